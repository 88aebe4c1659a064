/** `type`, and what `command -v` and `-V` print: the meanings of a name, in the order that the shell tries them. */
import { activeBuiltin } from "../../exec/commands/dispatch.ts";
import { searchAll, searchPath } from "../../exec/programs/search.ts";
import type { Bytes } from "../../os/bytes.ts";
import { isExecutableFile, joinPath } from "../../os/files.ts";
import type { Builtin } from "../../state/builtin.ts";
import { FAILURE, SUCCESS } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { isReservedWord } from "../../syntax/names.ts";
import { printFunction } from "../../syntax/printer.ts";
import { singleQuote } from "../../syntax/quote.ts";
import { parseArguments } from "../arguments.ts";
import { recall } from "./hash.ts";

export interface Query {
  /** `sentence` is that of `type`, `kind` of `type -t`, `path` of `type -p` and `word` of `command -v`. */
  style: "sentence" | "kind" | "path" | "word";
  all?: boolean;
  skipFunctions?: boolean;
  onlyPrograms?: boolean;
  /** A path found through a relative folder is made absolute, as `command -V` does. */
  absolute?: boolean;
  /** To search instead of `PATH`. */
  path?: Bytes;
}

interface Meaning {
  kind: "alias" | "keyword" | "function" | "builtin" | "file";
  word: Bytes;
  /** What follows "name is". */
  description(): Bytes;
}

export const type: Builtin = {
  name: "type",
  usage: "type [-afptP] name [name ...]",
  run(shell, args) {
    const given = parseArguments(withShortOptions(args), "afptP");
    const choice = given.last("tpP");
    const query: Query = {
      style: choice === undefined ? "sentence" : choice === "t" ? "kind" : "path",
      all: given.has("a"),
      skipFunctions: given.has("f"),
      onlyPrograms: given.has("P"),
    };
    let status = SUCCESS;
    for (const name of given.operands) {
      if (describeCommand(shell, name, query)) continue;
      status = query.style === "sentence" ? shell.complain(`${name}: not found`) : FAILURE;
    }
    return status;
  },
};

/** Old scripts write `-type`, `-path` and `-all`. */
function withShortOptions(args: Bytes[]): Bytes[] {
  const operand = args.findIndex((word) => !word.startsWith("-"));
  return args.map((word, index) =>
    operand >= 0 && index > operand ? word : word.replace(/^--?(?=type$|path$|all$)(.).*/, "-$1"),
  );
}

/** Prints what `name` means. False, with nothing printed, if it means nothing. */
export function describeCommand(shell: Shell, name: Bytes, query: Query): boolean {
  const inShell = query.onlyPrograms ? [] : shellMeanings(shell, name, query);
  const meanings =
    inShell.length > 0 && !query.all ? inShell.slice(0, 1) : [...inShell, ...programs(shell, name, query)];
  for (const meaning of meanings) {
    if (query.style === "sentence") shell.print(`${name} is ${meaning.description()}\n`);
    else if (query.style === "kind") shell.print(`${meaning.kind}\n`);
    else if (query.style === "word" || meaning.kind === "file") shell.print(`${meaning.word}\n`);
  }
  return meanings.length > 0;
}

function shellMeanings(shell: Shell, name: Bytes, query: Query): Meaning[] {
  const meanings: Meaning[] = [];
  const add = (kind: Meaning["kind"], description: () => Bytes, word = name): void => {
    meanings.push({ kind, word, description });
  };
  const alias = shell.state.options.expand_aliases ? shell.state.aliases.get(name) : undefined;
  if (alias !== undefined) add("alias", () => `aliased to \`${alias}'`, `alias ${name}=${singleQuote(alias)}`);
  if (isReservedWord(name)) add("keyword", () => "a shell keyword");
  const definition = query.skipFunctions ? undefined : shell.state.functions.get(name);
  if (definition)
    add("function", () => `a function\n${printFunction(name, definition.body, shell.state.options.posix)}`);
  const builtin = activeBuiltin(shell, name);
  if (builtin) add("builtin", () => `a ${shell.state.options.posix && builtin.special ? "special " : ""}shell builtin`);
  return meanings;
}

function programs(shell: Shell, name: Bytes, query: Query): Meaning[] {
  const file = (path: Bytes, description = path): Meaning => ({
    kind: "file",
    word: path,
    description: () => description,
  });
  if (name.includes("/")) return isExecutableFile(name) ? [file(name)] : [];
  const hashed = query.path === undefined && (!query.all || query.onlyPrograms) ? recall(shell, name) : undefined;
  if (hashed !== undefined) return [file(hashed, `hashed (${hashed})`)];
  const { posix } = shell.state.options;
  const inFull =
    query.absolute || (posix && query.style === "word") || !(query.path ?? shell.state.variables.get("PATH"));
  const found = query.all ? searchAll(shell, name, query.path) : [searchPath(shell, name, query.path)];
  return found
    .filter((path) => path !== undefined)
    .filter((path) => !(posix || query.all) || isExecutableFile(path))
    .map((path) => file(inFull ? absolute(shell, path) : path));
}

function absolute(shell: Shell, path: Bytes): Bytes {
  return path.startsWith("/") ? path : joinPath(shell.state.directory.path ?? ".", path.replace(/^\.\//, ""));
}
