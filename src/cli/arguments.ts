/** The command line, parsed into a request. Nothing here acts. */
import type { Bytes } from "../os/bytes.ts";
import { baseName } from "../os/files.ts";
import { DEFAULT_DIALECT, dialectNames, findDialect, type Dialect } from "../state/dialects.ts";
import { findShopt, OPTION_LETTERS, setOptionNames, type OptionName } from "../state/options.ts";

export interface Request {
  dialect: Dialect;
  /** What to do in place of running commands. */
  action: "help" | "version" | "dump-strings" | "dump-po-strings" | "pretty-print" | "serve" | "setup" | undefined;
  options: [OptionName, boolean][];
  /** Commands that print options, for `-o` and `-O` without a name. */
  listings: Bytes[];
  hasCommand: boolean;
  readsStdin: boolean;
  interactive: boolean;
  login: boolean;
  restricted: boolean;
  norc: boolean;
  noprofile: boolean;
  noediting: boolean;
  rcfile: Bytes | undefined;
  profile: { file: Bytes | undefined } | undefined;
  coverage: Bytes | undefined;
  operands: Bytes[];
}

/** `usageOf` is given if the reader needs reminding of the whole synopsis. */
export class ArgumentError extends Error {
  constructor(
    message: string,
    readonly usageOf?: Dialect,
  ) {
    super(message);
  }
}

export function parseCommandLine(argv: readonly Bytes[]): Request {
  const argv0 = argv[0] ?? "";
  const words = argv.slice(1);
  const base = baseName(argv0);
  const name = argv0.startsWith("-") || base.startsWith("-r") ? base.replace(/^-/, "") : base;
  // `rsh` is the remote shell.
  const restricted = name.startsWith("r") && name !== "rsh" && findDialect(name.slice(1)) !== undefined;
  const request: Request = {
    dialect: (findDialect(restricted ? name.slice(1) : name) ?? findDialect(DEFAULT_DIALECT)) as Dialect,
    action: undefined,
    options: [],
    listings: [],
    hasCommand: false,
    readsStdin: false,
    interactive: false,
    login: argv0.startsWith("-"),
    restricted,
    norc: false,
    noprofile: false,
    noediting: false,
    rcfile: undefined,
    profile: undefined,
    coverage: undefined,
    operands: words,
  };
  const { ownFeatures } = request.dialect;
  let sawShort = false;
  for (let word = words[0]; word !== undefined && /^[-+]/.test(word); word = words[0]) {
    words.shift();
    if (word === "--" || word === "-") break;
    if (word.startsWith("-") && (ownFeatures || !sawShort) && applyLong(request, word, ownFeatures)) continue;
    if (word.startsWith("--"))
      throw new ArgumentError(`${sawShort && !ownFeatures ? "--" : word}: invalid option`, request.dialect);
    sawShort = true;
    for (const letter of word.slice(1)) applyShort(request, letter, word.startsWith("-"));
  }
  if (request.hasCommand && words.length === 0) throw new ArgumentError("-c: option requires an argument");
  if (request.action === "setup" && words.length > 0) throw new ArgumentError("--setup takes no operands");
  if (request.profile && request.coverage !== undefined)
    throw new ArgumentError("--coverage would distort the times of --profile; use one at a time");
  return request;
}

/** Gives false if there is no such option. One dash will do, as in bash. */
function applyLong(request: Request, word: Bytes, ownFeatures: boolean): boolean {
  const equals = ownFeatures ? word.indexOf("=") : -1;
  const name = word.slice(word.startsWith("--") ? 2 : 1, equals < 0 ? undefined : equals);
  const attached = equals < 0 ? undefined : word.slice(equals + 1);
  const value = (): Bytes => {
    const text = attached ?? request.operands.shift();
    if (text === undefined) throw new ArgumentError(`${name}: option requires an argument`);
    return text;
  };
  if (name === "rcfile" || name === "init-file") request.rcfile = value();
  else if (ownFeatures && name === "dialect") request.dialect = namedDialect(value());
  else if (ownFeatures && name === "coverage") request.coverage = value();
  else if (ownFeatures && name === "profile") request.profile = { file: attached };
  else return attached === undefined && applyLongFlag(request, name, ownFeatures);
  return true;
}

function applyLongFlag(request: Request, name: Bytes, ownFeatures: boolean): boolean {
  switch (name) {
    case "help":
    case "version":
    case "dump-strings":
    case "dump-po-strings":
    case "pretty-print":
      request.action = name;
      return true;
    case "login":
    case "restricted":
    case "norc":
    case "noprofile":
    case "noediting":
      return (request[name] = true);
    case "posix":
    case "verbose":
      return request.options.push([name, true]) > 0;
    case "debug":
    case "debugger":
      return request.options.push(["extdebug", true]) > 0;
    case "ast-print":
    case "explain":
      return ownFeatures && request.options.push([name === "explain" ? name : "ast_print", true]) > 0;
    case "serve":
    case "setup":
      if (ownFeatures) request.action = name;
      return ownFeatures;
    default:
      return false;
  }
}

function namedDialect(name: Bytes): Dialect {
  const dialect = findDialect(name);
  if (dialect === undefined)
    throw new ArgumentError(`${name}: no such dialect (there are ${dialectNames().join(", ")})`);
  return dialect;
}

function applyShort(request: Request, letter: string, on: boolean): void {
  const option = OPTION_LETTERS[letter];
  if (option) request.options.push([option, on]);
  else if (letter === "c") request.hasCommand = true;
  else if (letter === "s") request.readsStdin = true;
  else if (letter === "l") request.login = true;
  else if (letter === "i") request.interactive = on;
  else if (letter === "r" && (on || !request.restricted)) request.restricted = on;
  else if (letter === "D") request.action = "dump-strings";
  else if (letter === "o" || letter === "O") applyNamed(request, letter === "O", on);
  else throw new ArgumentError(`${on ? "-" : "+"}${letter}: invalid option`, request.dialect);
}

function applyNamed(request: Request, shopt: boolean, on: boolean): void {
  const name = request.operands.shift();
  if (name === undefined) {
    request.listings.push(shopt ? (on ? "shopt" : "shopt -p") : on ? "set -o" : "set +o");
    return;
  }
  const option = shopt ? findShopt(name, request.dialect.ownFeatures) : setOptionNames().get(name);
  if (option === undefined) throw new ArgumentError(`line 0: ${name}: invalid ${shopt ? "shell " : ""}option name`);
  request.options.push([option, on]);
}
