/** Finds programs on `PATH`, and remembers where. */
import { expandLeadingTilde } from "../../expand/tilde.ts";
import { os } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import { S_IFDIR, X_OK } from "../../os/constants.ts";
import { fileType, folderOf, isExecutableFile, isSameFile, joinPath } from "../../os/files.ts";
import { compilePattern, PatternFlag } from "../../pattern/pattern.ts";
import type { HashedCommand } from "../../state/script-state.ts";
import type { Shell } from "../../state/shell.ts";

/** What `PATH` starts as when it is not inherited. */
export const DEFAULT_PATH = "/usr/local/bin:/usr/local/sbin:/usr/bin:/usr/sbin:/bin:/sbin:.";
/** Where `command -p` looks. */
export const STANDARD_PATH = "/bin:/usr/bin";

/** The files called `name` in the folders of `path`, in order, whether or not they can be run. */
export function* filesOnPath(shell: Shell, name: Bytes, path: Bytes | undefined): Generator<Bytes> {
  // Without `PATH`, bash looks in the current folder; a dialect that starts with no environment looks nowhere.
  if (name === "" || (path === undefined && !shell.launch.dialect.inheritsEnvironment)) return;
  for (const entry of (path ?? "").split(":")) {
    const folder = entry === "" ? "." : shell.state.options.posix ? entry : expandLeadingTilde(shell, entry);
    const file = joinPath(folder, name);
    const type = fileType(file);
    if (type !== 0 && type !== S_IFDIR) yield file;
  }
}

function isRunnable(shell: Shell, file: Bytes): boolean {
  const ignored = shell.state.variables.get("EXECIGNORE")?.split(":") ?? [];
  const flags = PatternFlag.Extended | PatternFlag.IgnoreCase;
  return os.access(file, X_OK) === 0 && !ignored.some((pattern) => compilePattern(pattern, flags).matches(file));
}

export function searchAll(shell: Shell, name: Bytes, path = shell.state.variables.get("PATH")): Bytes[] {
  return [...filesOnPath(shell, name, path)].filter((file) => isRunnable(shell, file));
}

/** The first executable file, or else the first that is not, whose failure will say why. */
export function searchPath(shell: Shell, name: Bytes, path = shell.state.variables.get("PATH")): Bytes | undefined {
  let fallback: Bytes | undefined;
  for (const file of filesOnPath(shell, name, path)) {
    if (isRunnable(shell, file)) return file;
    if (os.access(file, X_OK) !== 0) fallback ??= file;
  }
  return fallback;
}

/** Where the program `name` is, by way of the hash table. */
export function locateProgram(shell: Shell, name: Bytes): Bytes | undefined {
  if (name.includes("/")) return name;
  const { hashall, checkhash, posix } = shell.state.options;
  if (!hashall || shell.state.variables.slot("PATH").variable.scope.kind === "temporary")
    return searchPath(shell, name);
  const known = shell.state.hashed.get(name);
  const remembered = known && locateRemembered(name, known);
  if (known && remembered !== undefined && (!(checkhash || posix) || isExecutableFile(remembered))) {
    shell.state.hashed.set(name, { path: known.path, hits: known.hits + 1, afterDot: known.afterDot });
    return remembered;
  }
  const path = searchPath(shell, name);
  if (path === undefined) shell.state.hashed.delete(name);
  else rememberProgram(shell, name, path, 1);
  return path;
}

export function refuseToHash(shell: Shell, path: Bytes): Bytes | undefined {
  if (!shell.state.restricted.value) return undefined;
  return path.includes("/")
    ? `${path}: restricted`
    : searchPath(shell, path) === undefined
      ? `${path}: not found`
      : undefined;
}

/** Puts a program that has just been found on `PATH` into the hash table. */
export function rememberProgram(shell: Shell, name: Bytes, path: Bytes, hits: number): void {
  const folders = (shell.state.variables.get("PATH") ?? "").split(":").map((entry) => entry || ".");
  const passed = folders.slice(0, folders.findIndex((folder) => joinPath(folder, name) === path) + 1);
  const afterDot = passed.some((folder) => folder.startsWith(".") && isSameFile(folder, "."));
  shell.state.hashed.set(name, { path, hits, afterDot });
}

/** Where a remembered program is now, as the current folder may have changed. Undefined if it has to be sought again. */
export function locateRemembered(name: Bytes, { path, afterDot }: HashedCommand): Bytes | undefined {
  const relative = !path.startsWith("/");
  if (!relative && !afterDot) return path;
  const local = relative && path.startsWith("./") ? path : `./${relative ? path : name}`;
  if (isExecutableFile(local)) return local;
  return path.startsWith(".") && isSameFile(folderOf(path), ".") ? undefined : path;
}
