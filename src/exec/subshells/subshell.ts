/**
 * Subshells. One starts in place, with the journal open, and its changes are undone at its end. When it
 * comes to need a process it forks at that moment: the child carries on, and the parent unwinds to
 * where the subshell began.
 */
import { os } from "../../os/addon.ts";
import type { Capture, Held } from "../../state/descriptors.ts";
import { CommandAborted, Interrupted, ShellExit, type Run } from "../../state/flow.ts";
import type { Job } from "../../state/jobs.ts";
import { copyNow } from "../../state/position.ts";
import type { Frame } from "../../state/processes.ts";
import type { Shell } from "../../state/shell.ts";
import type { Command } from "../../syntax/tree.ts";
import { walk } from "../../syntax/walk.ts";
import { Checkpoint } from "../checkpoint.ts";
import { endProcess } from "../exit.ts";
import { forkProcess } from "../jobs/start.ts";

/** Unwinds the parent out of a subshell that now goes on in a child. */
class Departure extends Error {
  constructor(readonly frame: Frame) {
    super();
  }
}

export interface SubshellPlan {
  command: Command;
  job: Job;
  /** `place` runs in place until it cannot; `launch` only as far as starting a program; `fork` not at all. */
  start: "place" | "launch" | "fork";
  /** Gathers its standard output. */
  capture?: Capture;
  /** Nothing else will write to the output that it inherits before its job has been awaited. */
  ownsOutput?: boolean;
  nextInput?: Held;
  /** A simple command in a pipeline does not count in `BASH_SUBSHELL`. */
  uncounted?: boolean;
}

/** Expanding it runs nothing, so the shell can do that itself without holding up what is still to start. */
export function isLaunchable(command: Command): boolean {
  let launchable = command.kind === "SimpleCommand";
  if (!launchable) return false;
  walk(command, ({ kind }) => {
    launchable &&= kind !== "CommandSubstitution" && kind !== "Backquoted" && kind !== "ProcessSubstitution";
  });
  return launchable;
}

let lastSubshellId = 0;

/** Gives its status if it ran to its end here; undefined if it has become a process of `plan.job`. */
export function runSubshell(shell: Shell, plan: SubshellPlan, body: Run): number | undefined {
  const { descriptors, processes } = shell;
  const { journal } = shell.state;
  const { frame: outer, jobControl } = processes;
  const now = copyNow(shell.now);
  const inherited = descriptors.capture;
  const shared = plan.capture === undefined && inherited !== undefined && !plan.ownsOutput;
  const frame: Frame = {
    command: plan.command,
    job: plan.job,
    real: false,
    hurried: plan.start === "launch",
    capture: plan.capture ?? inherited,
    sharesCaptureWith: shared ? (outer?.sharesCaptureWith ?? outer) : undefined,
    descriptorMark: descriptors.mark,
    nextInput: plan.nextInput,
  };
  const processCount = plan.job.processes.length;
  // A csh pipeline has to see for itself that a stage cannot be started.
  const mustLaunch = plan.start === "launch" && shell.launch.dialect.cshPipelines;
  const forksNow = plan.start === "fork" || (processes.alwaysFork && !mustLaunch);
  if (forksNow && split(shell, frame)) return undefined;

  const checkpoint = new Checkpoint(shell);
  const mark = frame.real ? undefined : journal.open();
  if (mark && !processes.inPlace) processes.hiddenTraps = shell.state.traps.commands;
  processes.frame = frame;
  processes.jobControl = false;
  descriptors.capture = frame.capture?.piped ? undefined : frame.capture;
  enterSubshell(shell, plan.uncounted);
  let result: number | undefined;
  try {
    const own = body();
    result = own < 0 ? shell.now.status : own;
  } catch (error) {
    if (frame.real) return endProcess(shell, error);
    if (error instanceof ShellExit || (error instanceof CommandAborted && !(error instanceof Interrupted))) {
      result = error.status;
    } else if (!(error instanceof Departure && error.frame === frame)) {
      throw error;
    }
  } finally {
    if (!frame.real && mark) {
      checkpoint.restore();
      journal.rollBack(mark);
      descriptors.capture = inherited?.piped ? undefined : inherited;
      processes.frame = outer;
      processes.jobControl = jobControl;
      if (processes.signalsDeferred) os.signals[0] = 1;
      copyNow(now, shell.now);
    }
  }
  if (frame.real) endProcess(shell, result ?? shell.now.status);
  return frame.job.processes.length > processCount ? undefined : result;
}

/** What makes the environment a subshell's. */
export function enterSubshell(shell: Shell, uncounted = false): void {
  const { options } = shell.state;
  shell.state.traps.enterSubshell(options.errtrace, options.functrace);
  shell.stack.subshellDepth++;
  if (!uncounted) shell.now.subshellLevel++;
  shell.stack.subshellId = ++lastSubshellId;
}

/** Both ends are the shell's own until they are released. */
export function openPipe(shell: Shell): [read: Held, write: Held] {
  const ends = os.pipe();
  if (typeof ends === "number") {
    shell.error(`pipe error: ${os.strerror(-ends)}`);
    throw new CommandAborted();
  }
  return [shell.descriptors.adopt(ends[0]), shell.descriptors.adopt(ends[1])];
}

/** Forks for `frame`. Gives true in the parent. */
function split(shell: Shell, frame: Frame): boolean {
  const { descriptors } = shell;
  const { job, sharesCaptureWith } = frame;
  if (sharesCaptureWith && !frame.capture?.piped) promote(shell, sharesCaptureWith);
  const capture = frame.capture?.piped ? undefined : frame.capture;
  const pipe = capture && openPipe(shell);
  if (pipe) job.output = { pipe: pipe[0], capture };
  let pid = -1;
  try {
    pid = forkProcess(shell, job, frame.command);
    if (pid > 0) return true;
    frame.real = true;
    frame.hurried = false;
    descriptors.forget(frame.descriptorMark);
    if (frame.nextInput) descriptors.release(frame.nextInput);
    if (pipe) descriptors.materialise(capture, pipe[1].fd, frame.descriptorMark);
    return false;
  } finally {
    if (pipe) descriptors.release(pipe[1]);
    if (pipe && pid <= 0) descriptors.release(pipe[0]);
  }
}

function promote(shell: Shell, frame: Frame): void {
  if (split(shell, frame)) throw new Departure(frame);
}

/** Makes the current subshell a process of its own, unless it has one. */
export function requireProcess(shell: Shell): void {
  const frame = shell.processes.inPlace;
  if (frame) promote(shell, frame);
}

/**
 * Call before starting programs. A program can see its parent, so a subshell forks first, unless these
 * programs are the `last` thing that it does.
 */
export function prepareToLaunch(shell: Shell, last: boolean): void {
  const frame = shell.processes.inPlace;
  if (frame === undefined) return;
  if (!last) promote(shell, frame);
  else if (frame.sharesCaptureWith && !frame.capture?.piped) promote(shell, frame.sharesCaptureWith);
}

/** Before a program starts: replaces output that is gathered in memory by a pipe, which `job` will drain. */
export function pipeCapturedOutput(shell: Shell, job: Job): void {
  const { descriptors } = shell;
  const { capture } = descriptors;
  if (capture === undefined) return;
  const [read, write] = openPipe(shell);
  job.output = { pipe: read, capture };
  descriptors.redirect(1, write.fd);
  descriptors.release(write);
}
