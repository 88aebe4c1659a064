/** The variables and functions that a new shell starts with. */
import { FUNCTION_PREFIX, FUNCTION_SUFFIX } from "../exec/programs/environment.ts";
import { DEFAULT_PATH, searchPath } from "../exec/programs/search.ts";
import { DEFAULT_IFS } from "../expand/ifs.ts";
import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import { isDirectory, isSameFile, joinPath } from "../os/files.ts";
import { setOption } from "../state/option-effects.ts";
import { findShopt, setOptionNames } from "../state/options.ts";
import type { Shell } from "../state/shell.ts";
import { ABSENT, ARRAY, DYNAMIC, EXPORTED, INTEGER, READONLY } from "../state/slot.ts";
import { defineSpecialVariables, watchSpecialVariables, WORD_BREAKS } from "../state/special-variables.ts";
import { IndexedArray, type Value } from "../state/values.ts";
import { BASH_RELEASE } from "../state/version.ts";
import { ParseError } from "../syntax/errors.ts";
import { isName } from "../syntax/names.ts";
import { parseScript } from "../syntax/parser.ts";
import { frozen } from "../syntax/settings.ts";

const MAX_SHELL_LEVEL = 1000;

/** `trusted` is false where the environment may have been made by someone with fewer rights. */
export function initialiseVariables(shell: Shell, entries: readonly Bytes[], trusted: boolean): void {
  const { variables } = shell.state;
  const { dialect } = shell.launch;
  const inherited = new Map<Bytes, Bytes>();
  for (const entry of entries) {
    const equals = entry.indexOf("=");
    if (equals > 0) inherited.set(entry.slice(0, equals), entry.slice(equals + 1));
  }

  shell.processes.alwaysFork = inherited.get("SH42_FORK") === "always";
  shell.now.lastArgument = inherited.get("_") ?? shell.launch.argv[0] ?? "";
  inherited.delete("_");
  if (!dialect.inheritsEnvironment) inherited.clear();
  // Whoever sets these for root's shell would choose what it runs.
  if (!trusted || os.ids().euid === 0) inherited.delete("PS4");
  for (const name of trusted ? [] : ["SHELLOPTS", "BASHOPTS", "CDPATH", "GLOBIGNORE"]) inherited.delete(name);

  for (const [name, value] of inherited) {
    if (isName(name)) variables.set(name, value, EXPORTED);
    else if (!(trusted && importFunction(shell, name, value))) shell.launch.foreignEnvironment.push(`${name}=${value}`);
  }
  defineSpecialVariables(shell);
  setDirectory(shell);
  setDefaults(shell);
  setShellLevel(shell);
  watchSpecialVariables(shell);
  shell.state.locale.start(!dialect.ownFeatures);
  importOptions(shell, inherited);
}

function setDefaults(shell: Shell): void {
  const { variables } = shell.state;
  const { uid, euid } = os.ids();
  const processor = process.arch === "arm64" ? "aarch64" : "x86_64";
  const machine = `${processor}-${processor === "x86_64" ? "pc" : "unknown"}-linux-gnu`;
  const fallBack = (name: Bytes, value: () => Value, flags = 0): void => {
    if (variables.slot(name).global.flags & ABSENT) variables.set(name, value(), flags);
  };
  variables.set("IFS", DEFAULT_IFS);
  variables.set("OPTIND", 1, INTEGER);
  variables.set("OPTERR", 1);
  variables.set("PPID", os.getppid(), INTEGER | READONLY);
  variables.set("UID", uid, INTEGER | READONLY);
  variables.set("EUID", euid, INTEGER | READONLY);
  variables.set("BASH_VERSION", `${BASH_RELEASE}(1)-release`);
  variables.set("BASH_VERSINFO", new IndexedArray([...BASH_RELEASE.split("."), "1", "release", machine]), READONLY);
  variables.set("COMP_WORDBREAKS", WORD_BREAKS);
  if (shell.launch.dialect.inheritsEnvironment) fallBack("PATH", () => DEFAULT_PATH);
  fallBack("PS4", () => "+ ");
  fallBack("BASH_LOADABLES_PATH", () => "/usr/local/lib/bash:/usr/lib/bash:.");
  fallBack("TERM", () => "dumb");
  fallBack("HOSTTYPE", () => processor);
  fallBack("MACHTYPE", () => machine);
  fallBack("OSTYPE", () => "linux-gnu");
  fallBack("HOSTNAME", () => os.hostname());
  const startPath = variables.get("PATH");
  const startDirectory = variables.get("PWD");
  setLazily(shell, "BASH", () => ownPath(shell, startPath, startDirectory));
  if (variables.find("SHELL") === undefined) setLazily(shell, "SHELL", () => os.user(uid)?.shell ?? "/bin/sh");
}

/** For a value that costs system calls and is seldom wanted. It is an ordinary variable once assigned. */
function setLazily(shell: Shell, name: Bytes, compute: () => Bytes): void {
  const { variables } = shell.state;
  const slot = variables.slot(name);
  let value: Bytes | undefined;
  slot.dynamic = {
    get: () => (slot.global.flags & ARRAY ? slot.global.value : (value ??= compute())),
    set(): void {
      variables.changeFlags(slot.global, 0, DYNAMIC);
    },
  };
  variables.changeFlags(slot.global, DYNAMIC);
}

/** The path by which the shell was started, which also keeps the dialect that its name chose. */
function ownPath(shell: Shell, path: Bytes | undefined, directory: Bytes | undefined): Bytes {
  const { argv, executable } = shell.launch;
  const name = (argv[0] ?? "").replace(/^-/, "");
  const found = name.includes("/") ? name : (searchPath(shell, name, path) ?? "");
  const absolute = found.startsWith("/") ? found : joinPath(directory ?? "", found.replace(/^\.\//, ""));
  return absolute.startsWith("/") && os.realpath(absolute) === executable ? absolute : executable;
}

function setDirectory(shell: Shell): void {
  const { variables } = shell.state;
  const exported = shell.launch.dialect.inheritsEnvironment ? EXPORTED : 0;
  const inherited = variables.get("PWD");
  const usable = inherited?.startsWith("/") && !/\/\.\.?(\/|$)/.test(inherited) && isSameFile(inherited, ".");
  const path = usable && inherited ? inherited : os.getcwd();
  if (typeof path === "string") {
    shell.state.directory.path = path;
    variables.set("PWD", path, exported);
  } else {
    const reason = os.strerror(-path);
    shell.write(
      2,
      `shell-init: error retrieving current directory: getcwd: cannot access parent directories: ${reason}\n`,
    );
  }
  const previous = variables.get("OLDPWD");
  if (previous === undefined || !isDirectory(previous)) variables.set("OLDPWD", undefined, exported);
}

function setShellLevel(shell: Shell): void {
  const text = shell.state.variables.get("SHLVL") ?? "";
  let level = Math.max((/^\s*[-+]?\d+\s*$/.test(text) ? Number(text) : 0) + 1, 0);
  if (level >= MAX_SHELL_LEVEL) {
    shell.warn(`shell level (${level}) too high, resetting to 1`);
    level = 1;
  }
  shell.state.variables.set("SHLVL", level, shell.launch.dialect.inheritsEnvironment ? EXPORTED : 0);
}

function importOptions(shell: Shell, inherited: ReadonlyMap<Bytes, Bytes>): void {
  if (inherited.has("POSIXLY_CORRECT") || inherited.has("POSIX_PEDANTIC")) setOption(shell, "posix", true);
  for (const name of inherited.get("SHELLOPTS")?.split(":") ?? []) {
    const option = setOptionNames().get(name);
    if (option) setOption(shell, option, true);
  }
  for (const name of inherited.get("BASHOPTS")?.split(":") ?? []) {
    const option = findShopt(name, false);
    if (option && option !== "login_shell" && option !== "restricted_shell") setOption(shell, option, true);
  }
  for (const name of ["BASH_COMPAT", "IGNOREEOF"])
    if (inherited.has(name)) shell.state.variables.slot(name).watcher?.(false);
  for (const name of ["SECONDS", "BASH_ARGV0"]) {
    if (inherited.has(name)) shell.state.variables.slot(name).dynamic?.set?.(inherited.get(name));
  }
}

/** The text is parsed, never run, and is taken only if it is exactly one definition of that name. */
function importFunction(shell: Shell, key: Bytes, text: Bytes): boolean {
  if (!key.startsWith(FUNCTION_PREFIX) || !key.endsWith(FUNCTION_SUFFIX) || !text.startsWith("() {")) return false;
  const name = key.slice(FUNCTION_PREFIX.length, -FUNCTION_SUFFIX.length);
  const source = { name: "environment", text: `${name} ${text}`, firstLine: 0, label: undefined };
  try {
    const settings = { ...frozen(shell.parserSettings), extglob: true };
    const [node, extra] = parseScript(source.text, settings, source.firstLine).commands;
    if (node?.kind === "FunctionDefinition" && node.name.text === name && !name.includes("/") && extra === undefined) {
      shell.state.exportsFunctions = true;
      shell.state.functions.set(name, {
        name,
        body: node.body,
        source,
        line: 0,
        exported: true,
        readonly: false,
        traced: false,
      });
      return true;
    }
    if (extra) shell.warn(`${name}: ignoring function definition attempt`);
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    for (const message of error.messages)
      shell.write(2, `${shell.errorPrefix(0, name)}line ${error.line}: ${message}\n`);
  }
  shell.error(`error importing function definition for \`${name}'`);
  return true;
}
