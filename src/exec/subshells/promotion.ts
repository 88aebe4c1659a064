/**
 * How a subshell that runs in place becomes a process; `placement.ts` says when. It forks where it stands: the child
 * carries on, and the parent unwinds to where the subshell began.
 */

import { os } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import { CommandAborted, FAILURE, Unwinding } from "../../state/flow.ts";
import type { Frame } from "../../state/frame.ts";
import type { Job } from "../../state/jobs.ts";
import type { Held } from "../../state/private-descriptors.ts";
import type { Shell } from "../../state/shell.ts";
import { forkProcess, reportShortage, spawnProcess, spawnStandIn } from "../jobs/start.ts";
import { checkFatalSignals } from "../signals/signals.ts";

/** Unwinds the parent out of a subshell that now goes on in a child. */
export class Departure extends Unwinding {
  constructor(readonly frame: Frame) {
    super();
  }
}

/** Both ends are the shell's own until they are released. `failure` begins the message if there are none to be had. */
export function openPipe(shell: Shell, failure = "pipe error"): [read: Held, write: Held] {
  const ends = os.pipe();
  if (typeof ends === "number") throw new CommandAborted(reportFailure(shell, failure, ends));
  return [shell.descriptors.adopt(ends[0]), shell.descriptors.adopt(ends[1])];
}

function reportFailure(shell: Shell, subject: Bytes, failure: number): number {
  reportShortage(shell, `${subject}: ${os.strerror(-failure)}`);
  return FAILURE;
}

/** Gives the innermost subshell, `frame`, a process. Gives true in the parent. */
export function fork(shell: Shell, frame: Frame): boolean {
  promoteAround(shell, frame);
  if (split(shell, frame, shell.descriptors.mark)) return true;
  shell.descriptors.layered = false;
  shell.processes.inPlace = undefined;
  enterFolder(shell);
  return false;
}

/** Makes the current subshell a process of its own, unless it has one. */
export function promote(shell: Shell): void {
  const frame = shell.processes.inPlace;
  if (frame && fork(shell, frame)) throw new Departure(frame);
}

/** Gives a process to the first of the subshells in place, of which `innermost` is the last. */
export function promoteOutermost(shell: Shell, innermost: Frame): void {
  let frame = innermost;
  let end = -1;
  for (let inner = innermost; inner.outer && !inner.outer.real; inner = inner.outer) {
    if (inner.outer.spent && inner.kind === "stage") continue;
    frame = inner.outer;
    end = inner.descriptorMark;
  }
  if (end < 0) promote(shell);
  else if (split(shell, frame, end)) throw new Departure(frame);
}

/** Starts a program as the process of the innermost subshell, `frame`. Returns only on failure, with the errno. */
export function launch(shell: Shell, frame: Frame, path: Bytes, argv: readonly Bytes[]): number {
  const { outer } = frame;
  if (frame.kind === "program" && outer?.spent && !outer.real) {
    promoteAround(shell, outer);
    pipeCapture(shell, outer.job, frame.descriptorMark);
    if (spawnStandIn(shell, outer, frame.descriptorMark, path, argv)) throw new Departure(outer);
  }
  promoteAround(shell, frame);
  pipeCapture(shell, frame.job, shell.descriptors.mark);
  const pid = spawnProcess(shell, frame.job, frame.command, path, argv);
  if (pid > 0) throw new Departure(frame);
  return -pid;
}

/** Call when the innermost subshell has turned out to be a process, which may still be in another's folder. */
export function enterFolder(shell: Shell): void {
  const result = shell.state.directory.settle();
  // Going on would let the subshell's commands loose in the wrong folder.
  if (result < 0) os.exit(reportFailure(shell, `cd: ${shell.state.directory.path ?? "."}`, result));
}

/** The subshells around `frame` will have to wait for its process, so they need their own, the outermost first. */
function promoteAround(shell: Shell, frame: Frame): void {
  const { outer } = frame;
  if (outer === undefined || outer.real) return;
  promoteAround(shell, outer);
  if (!(outer.spent && frame.kind === "stage") && split(shell, outer, frame.descriptorMark)) throw new Departure(outer);
}

/** Forks for `frame`, whose layers end at the mark `end`. Gives true in the parent. */
function split(shell: Shell, frame: Frame, end: number): boolean {
  const { descriptors } = shell;
  const { job } = frame;
  // Nobody has seen the subshell yet, so a signal that has come by now came before it began.
  if (os.signals[0] !== 0) checkFatalSignals(shell);
  pipeCapture(shell, job, end);
  if (forkProcess(shell, job, frame.command) > 0) return true;

  for (let left: Frame | undefined = frame; left && !left.real; left = left.outer) left.real = true;
  if (job.output) descriptors.release(job.output.pipe);
  const result = descriptors.realise(frame.descriptorMark, end);
  if (result < 0) os.exit(reportFailure(shell, "redirection error: cannot duplicate fd", result));
  descriptors.releaseBefore(frame.firstHeld);
  return false;
}

/** Output that is gathered in memory has to go through a pipe from now on, which `job` drains. */
function pipeCapture(shell: Shell, job: Job, end: number): void {
  const capture = shell.descriptors.captureBelow(end);
  if (capture === undefined || capture.pipe) return;
  const [read, write] = openPipe(shell, "cannot make pipe for command substitution");
  capture.pipe = write;
  job.output = { pipe: read, capture };
}
