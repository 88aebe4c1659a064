/** Runs a program: in a child of its own, or in the place of the shell or subshell whose last command it is. */

import { os } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import { ENOEXEC } from "../../os/constants.ts";
import { NOT_EXECUTABLE } from "../../state/flow.ts";
import type { ShellStart } from "../../state/hooks.ts";
import type { Shell } from "../../state/shell.ts";
import type { Command } from "../../syntax/tree.ts";
import { prepareToEnd } from "../exit.ts";
import { isUtf16, looksBinary } from "../input/source-text.ts";
import { awaitJob } from "../jobs/foreground.ts";
import { createJob, forkProcess, replacesShell, runningCommand, spawnOptions, spawnProcess } from "../jobs/start.ts";
import { checkFatalSignals } from "../signals/signals.ts";
import { launch, promote } from "../subshells/promotion.ts";
import { adjustShellLevel, buildEnvironment, publishEnvironment, withUnderscore } from "./environment.ts";
import { readHead, reportLaunchFailure } from "./launch-errors.ts";
import { findOwnShell } from "./own-shell.ts";

/** Gives a status, after a message. Undefined for a script without `#!`, which is for this shell to run. */
function refuse(shell: Shell, path: Bytes, argv: readonly Bytes[], errno: number): number | undefined {
  if (errno !== ENOEXEC) return reportLaunchFailure(shell, argv[0] ?? path, path, errno);
  const head = readHead(path);
  if (!looksBinary(head) || (shell.launch.dialect.ownFeatures && isUtf16(head))) return undefined;
  shell.error(`${path}: cannot execute binary file: ${os.strerror(ENOEXEC)}`);
  return NOT_EXECUTABLE;
}

function programEnvironment(shell: Shell, path: Bytes, bare = false, named = true): Bytes[] {
  const entries = bare ? [] : buildEnvironment(shell);
  return named && shell.launch.dialect.inheritsEnvironment ? withUnderscore(entries, path) : entries;
}

function ownShell(
  shell: Shell,
  path: Bytes,
  argv: readonly Bytes[],
  bare = false,
  named = true,
): ShellStart | undefined {
  return findOwnShell(shell, path, argv, () => programEnvironment(shell, path, bare, named));
}

/**
 * Returns only if the program could not be started, with the status to fail with. `bare` gives it no
 * environment, and `named` tells it its own path in `_`.
 */
export function replaceProcess(
  shell: Shell,
  path: Bytes,
  argv: readonly Bytes[],
  { bare = false, named = true } = {},
): number {
  prepareToEnd(shell);
  if (shell.processes.serving) os.handOverLifeline();
  const own = ownShell(shell, path, argv, bare, named);
  if (own) shell.services.renew(own);
  if (bare) os.setEnvironment([]);
  else publishEnvironment(shell);
  const errno = -os.exec(path, argv, spawnOptions(shell), named);
  shell.state.variables.environmentChanged = true;
  return (
    refuse(shell, path, argv, errno) ?? shell.services.restart(path, argv.slice(1), bare ? [] : buildEnvironment(shell))
  );
}

/** Makes the program all that is left of the shell or subshell. Returns only on failure, with a status. */
export function becomeProgram(shell: Shell, path: Bytes, argv: readonly Bytes[]): number {
  const frame = shell.processes.inPlace;
  let own: ShellStart | undefined;
  if (frame) {
    own = ownShell(shell, path, argv);
    if (own === undefined) {
      publishEnvironment(shell);
      const status = refuse(shell, path, argv, launch(shell, frame, path, argv));
      if (status !== undefined) return status;
    }
    promote(shell);
  }
  if (replacesShell(shell)) adjustShellLevel(shell, -1);
  if (own === undefined) return replaceProcess(shell, path, argv);
  prepareToEnd(shell);
  return shell.services.renew({ ...own, environment: programEnvironment(shell, path) });
}

/** Starts the program as a child, and gives its status. */
export function awaitProgram(shell: Shell, command: Command, path: Bytes, argv: readonly Bytes[]): number {
  promote(shell);
  const job = createJob(shell, command, "foreground");
  const own = ownShell(shell, path, argv);
  if (own) return forkProcess(shell, job, command) === 0 ? shell.services.renew(own) : awaitJob(shell, job);
  publishEnvironment(shell);
  // A Ctrl-C that has come meanwhile would miss the program, and the shell would wait for that to end.
  if (os.signals[0] !== 0) checkFatalSignals(shell);
  const pid = spawnProcess(shell, job, command, path, argv);
  const status = pid > 0 ? undefined : refuse(shell, path, argv, -pid);
  if (status !== undefined) return status;
  if (pid < 0 && forkProcess(shell, job, command) === 0) {
    shell.services.restart(path, argv.slice(1), buildEnvironment(shell));
  }
  return awaitJob(shell, job);
}

/** For builtins that run a program, once their own redirections are in force. */
export function runProgram(shell: Shell, path: Bytes, argv: readonly Bytes[], last = false): number {
  const command = runningCommand(shell);
  const takesOver = shell.services.placement.programTakesOver(command, last);
  return takesOver ? becomeProgram(shell, path, argv) : awaitProgram(shell, command, path, argv);
}
