/** Names of files and commands. What is typed may hold `~` and plain variables; nothing in it is ever run. */
import { expandLeadingTilde } from "../expand/tilde.ts";
import type { Bytes } from "../os/bytes.ts";
import { baseName, contentsOf, isDirectory, isExecutableFile, joinPath, namesIn } from "../os/files.ts";
import type { Shell } from "../state/shell.ts";
import { RESERVED_WORDS } from "../syntax/names.ts";
import { loosely, loosePaths } from "./loose.ts";
import { completions } from "./specs.ts";
import { correctPath } from "./spelling.ts";

/** The path that typed text stands for. A folder that really has a `$` in its name wins over a variable. */
export function resolvePath(shell: Shell, typed: Bytes): Bytes {
  const path = expandLeadingTilde(shell, typed);
  const folder = path.slice(0, path.lastIndexOf("/") + 1);
  if (!shell.launch.interactive || !folder.includes("$") || isDirectory(folder)) return path;
  const expanded = folder.replace(
    /\$(?:(\w+)|\{(\w+)\})/g,
    (whole, bare?: Bytes, braced?: Bytes) => shell.state.variables.get(bare ?? braced ?? "") ?? whole,
  );
  return expanded + path.slice(folder.length);
}

/** In the order of the folder, each with the folder's name as it was typed. */
export function fileNames(shell: Shell, typed: Bytes, wanted?: (path: Bytes) => boolean): Bytes[] {
  const { attempt } = completions(shell);
  const resolve = (name: Bytes): Bytes => resolvePath(shell, name);
  attempt?.soughtNames.raise();
  if (attempt?.loose) return loosePaths(shell, typed, resolve, wanted ?? (() => true));
  const start = baseName(typed);
  let shown = typed.slice(0, typed.length - start.length);
  let folder = resolvePath(shell, shown);
  if (attempt && shell.state.options.dirspell && folder !== "" && !isDirectory(folder)) {
    shown = folder = correctPath(folder) ?? folder;
  }
  if (attempt && shell.state.options.direxpand) shown = folder;
  const accepts = attempt?.accepts ?? ((name: Bytes): boolean => name.startsWith(start));
  const dots = start !== "" && isDirectory(folder || ".") ? [".", ".."] : [];
  const names = [...dots, ...namesIn(folder)].filter((name) => accepts(name, start)).map((name) => shown + name);
  return wanted ? names.filter((name) => wanted(resolve(name))) : names;
}

export function folderNames(shell: Shell, typed: Bytes): Bytes[] {
  return fileNames(shell, typed, isDirectory);
}

/** Aliases, keywords, functions, builtins and the programs on `PATH`; a name may come more than once. */
export function commandNames(shell: Shell, prefix: Bytes, starts = (name: Bytes) => name.startsWith(prefix)): Bytes[] {
  const inShell = [
    ...shell.state.aliases.sortedEntries().map(([name]) => name),
    ...RESERVED_WORDS,
    ...shell.state.functions.sortedEntries().map(([name]) => name),
    ...[...shell.builtins.keys()].sort().filter((name) => !shell.state.disabledBuiltins.has(name)),
  ];
  const folders = shell.state.variables.get("PATH")?.split(":") ?? [];
  const programs = folders.flatMap((entry) => {
    const folder = expandLeadingTilde(shell, entry);
    return namesIn(folder).filter((name) => starts(name) && isExecutableFile(joinPath(folder, name)));
  });
  return inShell.filter(starts).concat(programs);
}

/** What may start a command: with a slash, programs and the folders that lead to them. */
export function commandWords(shell: Shell, typed: Bytes): Bytes[] {
  if (typed.includes("/")) return fileNames(shell, typed, (path) => isDirectory(path) || isExecutableFile(path));
  const names = completions(shell).attempt?.loose
    ? loosely(shell, (test) => commandNames(shell, typed, (name) => test(name, typed)))
    : commandNames(shell, typed);
  return names.concat(shell.state.options.autocd ? folderNames(shell, typed) : []);
}

const LARGEST_HOST_FILE = 64 << 20;

/** The names in `HOSTFILE` or /etc/hosts. */
export function hostNames(shell: Shell): Bytes[] {
  const text = contentsOf(shell.state.variables.get("HOSTFILE") || "/etc/hosts", LARGEST_HOST_FILE);
  return text.replace(/#.*|^[ \t]*\d\S*/gm, "").match(/\S+/g) ?? [];
}
