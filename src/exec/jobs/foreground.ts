/** Waits for a job that the shell needs before it can go on. */
import { Disposition, os } from "../../os/addon.ts";
import { EINTR, SIGINT, SIGTSTP } from "../../os/constants.ts";
import { BREAK } from "../../state/flow.ts";
import type { Job } from "../../state/jobs.ts";
import type { Shell } from "../../state/shell.ts";
import { drain } from "../redirection/transfer.ts";
import { dispositionOf, isIgnoredByScript, setDisposition } from "../signals/dispositions.ts";
import { checkFatalSignals, deferJump, deferSignals, recallSignals } from "../signals/signals.ts";
import { followingStops, stopLine } from "./continuation.ts";
import { takeChanges } from "./hand-back.ts";
import { reapOne } from "./reap.ts";
import { reportForeground, reportJobs } from "./report.ts";
import { reclaimTerminal } from "./terminal.ts";

const { signals } = os;

/** Gives the job's status. Traps wait until it has ended; only a fatal signal does not. */
export function awaitJob(shell: Shell, job: Job): number {
  if (job.output === undefined && job.state === "done" && job.group === 0) return job.status;
  const { jobs } = shell;
  waitUntilSettled(shell, job);
  if (job.state === "stopped") {
    job.kind = "background";
    if (job.id === 0) jobs.add(job, shell.state.directory.path);
    // This gives true only in the copy of the shell that is to run the rest of the line.
    if (stopLine(shell, job)) return awaitJob(shell, job);
    if (job.decisive?.signal === SIGTSTP && shell.stack.loopDepth > 0) leaveLoops(shell);
  } else {
    jobs.remove(job);
    if (job.whole) takeChanges(shell, job.whole.changes);
  }
  settleInterrupt(shell, job);
  checkFatalSignals(shell);
  if (job.state === "done") reportForeground(shell, job);
  if (job.kind !== "helper") reportJobs(shell);
  return job.status;
}

/** Ctrl-C counts for the shell only if it ended the job: a program that handles it has the last word. */
function settleInterrupt(shell: Shell, job: Job): void {
  // A job in a group of its own takes the key in the shell's place, and a substitution passes its fate on.
  if ((job.controlled && !shell.processes.continuation) || job.kind === "helper") {
    if (job.decisive?.signal === SIGINT && !isIgnoredByScript(shell, SIGINT)) signals[SIGINT] = signals[0] = 1;
  } else if (job.lastToEnd?.signal !== SIGINT && !shell.state.traps.listed[SIGINT]) signals[SIGINT] = 0;
}

/** Where the whole command cannot stop, Ctrl-Z must at least not start the next round. */
function leaveLoops(shell: Shell): void {
  shell.now.loopsToLeave = shell.stack.loopDepth;
  deferJump(shell, BREAK);
}

function waitUntilSettled(shell: Shell, job: Job): void {
  const { processes } = shell;
  const borrowed = dispositionOf(shell, SIGINT) === Disposition.Default;
  if (borrowed) setDisposition(shell, SIGINT, Disposition.Catch);
  if (job.group !== 0) passOnKeys(shell, job);
  shell.observer?.waiting(true, job);
  try {
    drainOutput(shell, job);
    if (processes.continuation) followingStops(shell, job, waitWhileRunning);
    else waitWhileRunning(shell, job);
  } catch (error) {
    // A hang-up has to reach this job too.
    if (job.group !== 0 && job.id === 0) shell.jobs.add(job, shell.state.directory.path);
    throw error;
  } finally {
    shell.observer?.waiting(false);
    if (borrowed) setDisposition(shell, SIGINT, Disposition.Default);
    if (job.output) shell.descriptors.release(job.output.pipe);
    job.output = undefined;
    reclaimTerminal(shell, job);
    recallSignals(shell);
  }
}

function waitWhileRunning(shell: Shell, job: Job): void {
  while (job.state === "running") {
    if (reapOne(shell, true) !== -EINTR) continue;
    deferSignals(shell, SIGINT);
    // In a storm of signals, a wait that yields to them would never get to look.
    reapOne(shell, false);
  }
}

/** Ctrl-C or Ctrl-Z may have come just before the job had the terminal. */
function passOnKeys(shell: Shell, job: Job): void {
  for (const signal of [SIGINT, SIGTSTP]) {
    if (signals[signal] === 0 || !shell.launch.interactive || shell.state.traps.get(signal)) continue;
    signals[signal] = 0;
    os.kill(-job.group, signal);
  }
}

function drainOutput(shell: Shell, { output }: Job): void {
  if (output === undefined) return;
  const { pipe, capture } = output;
  if (capture.pipe) shell.descriptors.release(capture.pipe);
  capture.pipe = undefined;
  drain(shell, pipe.fd, capture, SIGINT);
}
