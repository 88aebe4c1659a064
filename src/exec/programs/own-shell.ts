/**
 * Tells when a program is this very shell: by its path, by a `#!` line, or through `env`. Such a program needs no
 * `exec`, which would load the engine all over again. Wherever the difference could show, or anything is out of the
 * ordinary, the answer is no, and the kernel decides.
 */

import { os } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import { ENOENT, ENOTDIR, SIGCHLD, S_IFMT, S_IFREG, S_ISGID, S_ISUID, X_OK } from "../../os/constants.ts";
import { baseName, isSameFile, joinPath } from "../../os/files.ts";
import { perOwner } from "../../state/cache.ts";
import type { ShellStart } from "../../state/hooks.ts";
import { installedEngine } from "../../state/launch.ts";
import type { Shell } from "../../state/shell.ts";
import { isIgnoredByScript } from "../signals/dispositions.ts";
import { readHead } from "./launch-errors.ts";

const ENV = ["/usr/bin/env", "/bin/env"];
/** A script, `env`, and the shell. */
const MOST_STEPS = 3;
/** Every system lets exec have this much, with room for the pointers and for what the launcher adds. */
const MOST_BYTES = 100_000;
const POINTER_BYTES = 8;
/** The loader and libc read these only at the start of a process. */
const READ_AT_EXEC = /^(?:LD_|MALLOC_|(?:GLIBC_TUNABLES|GCONV_PATH|LOCPATH|NLSPATH)=)/;
const INTERPRETER = /^#![ \t]*(\/[^ \t\n\0]+)(?:[ \t]+([^ \t\n\0]+))?[ \t]*\n/;
const PLAIN_NAME = /^\w[\w.-]*$/;

/** One exec: the file that is named to the kernel, and the arguments. */
interface Step {
  readonly path: Bytes;
  readonly argv: readonly Bytes[];
  /** What `ps` will call the process. */
  readonly name: Bytes;
}

/** Paths that have led to a binary of some other program. Should that change, `exec` is still right. */
const otherPrograms = new Set<Bytes>();
const MOST_REMEMBERED = 1000;

/** `environment` gives the program's, and is asked only if that looks like a shell. */
export function findOwnShell(
  shell: Shell,
  path: Bytes,
  argv: readonly Bytes[],
  environment: () => Bytes[],
): ShellStart | undefined {
  if (shell.processes.alwaysFork || otherPrograms.has(path)) return undefined;
  const files: Bytes[] = [];
  let entries: Bytes[] | undefined;
  let step: Step | undefined = { path, argv, name: baseName(path) };
  while (step !== undefined && files.push(step.path) <= MOST_STEPS) {
    const status = os.stat(step.path);
    if (typeof status === "number" || (status.mode & (S_IFMT | S_ISUID | S_ISGID)) !== S_IFREG) return undefined;
    if (status.identity === launcherIdentity(shell)) {
      const start = { name: step.name, argv: step.argv, environment: entries ?? environment() };
      return isThisShell(shell, step.path) && goesUnseen(shell, start, files) ? start : undefined;
    }
    step = ENV.includes(step.path) ? throughEnv(step, (entries ??= environment())) : throughInterpreter(step);
  }
  return undefined;
}

const launcherIdentity = perOwner((shell: Shell) => {
  const status = os.stat(shell.launch.executable);
  return typeof status === "number" ? undefined : status.identity;
});

/** The launcher finds its engine by where it really is, and an upgrade may have put another engine there. */
function isThisShell({ launch }: Shell, launcher: Bytes): boolean {
  const isOurs = launcher.startsWith("/") && os.realpath(launcher) === launch.executable;
  return isOurs && isSameFile(installedEngine(launch), "/proc/self/exe");
}

function throughInterpreter({ path, argv, name }: Step): Step | undefined {
  const head = readHead(path);
  if (head.startsWith("\x7fELF") && otherPrograms.size < MOST_REMEMBERED) otherPrograms.add(path);
  const line = head.startsWith("#!") ? INTERPRETER.exec(head) : null;
  if (line === null) return undefined;
  const interpreter = line[1] as Bytes;
  const words = line[2] === undefined ? [interpreter, path] : [interpreter, line[2], path];
  return { path: interpreter, argv: words.concat(argv.slice(1)), name };
}

function throughEnv({ argv }: Step, environment: readonly Bytes[]): Step | undefined {
  const name = argv[1] ?? "";
  const folders = environment.find((entry) => entry.startsWith("PATH="))?.slice("PATH=".length);
  if (folders === undefined || !PLAIN_NAME.test(name)) return undefined;
  for (const folder of folders.split(":")) {
    const path = joinPath(folder, name);
    const mode = os.fileMode(path, true);
    if (mode !== -ENOENT && mode !== -ENOTDIR) return { path, argv: argv.slice(1), name };
  }
  return undefined;
}

const startedPlainly = perOwner((shell: Shell) => !shell.launch.environment.some((entry) => READ_AT_EXEC.test(entry)));

const checkedInterpreters = new Set<Bytes>();

/** Asking the kernel is dear. What more it knows of `env` and the launcher than `access` does cannot change for us. */
function mayExec(file: Bytes, isInterpreter: boolean): boolean {
  if (isInterpreter && checkedInterpreters.has(file)) return os.access(file, X_OK) === 0;
  const allowed = os.checkExec(file) === 0;
  if (allowed && isInterpreter) checkedInterpreters.add(file);
  return allowed;
}

function goesUnseen(shell: Shell, { argv, environment }: ShellStart, files: readonly Bytes[]): boolean {
  let bytes = 0;
  for (const text of argv) bytes += text.length + POINTER_BYTES;
  for (const entry of environment) bytes += READ_AT_EXEC.test(entry) ? Infinity : entry.length + POINTER_BYTES;
  return (
    bytes <= MOST_BYTES &&
    startedPlainly(shell) &&
    // The shell never really ignores it, so it has no such disposition to leave behind.
    !isIgnoredByScript(shell, SIGCHLD) &&
    os.canRenew() &&
    // A path through /proc may lead elsewhere for the child.
    files.every(
      (file, step) => mayExec(file, ENV.includes(file) || step === files.length - 1) && !os.leadsThroughProc(file),
    )
  );
}
