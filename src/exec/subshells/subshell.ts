/** Runs a subshell. One that stays in place has the journal open, and its changes are undone at its end. */

import { CommandAborted, Interrupted, NoProcess, ShellExit, type Run } from "../../state/flow.ts";
import { Frame, type SubshellKind } from "../../state/frame.ts";
import type { Job } from "../../state/jobs.ts";
import { copyNow } from "../../state/position.ts";
import type { Shell } from "../../state/shell.ts";
import type { Command } from "../../syntax/tree.ts";
import { Checkpoint } from "../checkpoint.ts";
import { endProcess } from "../exit.ts";
import { awaitJob } from "../jobs/foreground.ts";
import { createJob, isCoprocEnd } from "../jobs/start.ts";
import { recallSignals } from "../signals/signals.ts";
import { Departure, enterFolder, fork } from "./promotion.ts";

export interface SubshellPlan {
  readonly kind: SubshellKind;
  readonly command: Command;
  readonly job: Job;
  /** Lays its standard descriptors over the shell's. */
  readonly connect: (() => void) | undefined;
  /** Whether it counts in `BASH_SUBSHELL`. */
  readonly counted: boolean;
}

let lastSubshellId = 0;

/** Gives its status if it ran to its end here; undefined if it has become a process of `plan.job`. */
export function runSubshell(shell: Shell, plan: SubshellPlan, body: Run): number | undefined {
  const { kind, command, job } = plan;
  const { descriptors, processes } = shell;
  const { journal, traps, variables } = shell.state;
  const { frame: outer, jobControl } = processes;
  const start = shell.services.placement.startOf(kind, job, command.kind === "SimpleCommand");
  const frame = new Frame(kind, start, command, job, outer, descriptors.mark, descriptors.serial, shell.stack.calls);
  const checkpoint = new Checkpoint(shell);
  const now = copyNow(shell.now);
  const { depth } = variables.innermostScope;
  const mark = journal.open();
  if (processes.inPlace === undefined) processes.hiddenTraps = traps.commands;
  processes.frame = processes.inPlace = frame;
  processes.jobControl = false;
  descriptors.layered = true;
  enterSubshell(shell, plan.counted);
  plan.connect?.();
  if (processes.coprocFds.length > 0 && (kind === "parentheses" || kind === "stage")) hideCoprocs(shell);

  let result: number;
  try {
    if (start === "fork" && fork(shell, frame)) return undefined;
    const own = body();
    result = own < 0 ? shell.now.status : own;
  } catch (error) {
    if (frame.real) {
      checkpoint.beforeEnd(error, kind === "capture" || kind === "process substitution");
      return endProcess(shell, error);
    }
    if (error instanceof Departure && error.frame === frame) return undefined;
    const ends = error instanceof ShellExit || (error instanceof CommandAborted && !(error instanceof Interrupted));
    // A process that could not be had is a failure of the command that wanted the subshell.
    if (!ends || error instanceof NoProcess) throw error;
    result = error.status;
  } finally {
    if (!frame.real) {
      variables.abandonScopes(depth);
      checkpoint.restore();
      journal.rollBack(mark);
      copyNow(now, shell.now);
      processes.frame = outer;
      processes.inPlace = outer?.real === false ? outer : undefined;
      processes.jobControl = jobControl;
      descriptors.layered = processes.inPlace !== undefined;
      if (!descriptors.layered) enterFolder(shell);
      recallSignals(shell);
    }
  }
  return frame.real ? endProcess(shell, result) : result;
}

/** In bash, only a substitution may talk to a coprocess in the shell's place. */
function hideCoprocs({ descriptors, processes, launch }: Shell): void {
  if (launch.dialect.ownFeatures) return;
  for (const fd of processes.coprocFds)
    if (descriptors.route(fd) === fd && isCoprocEnd(fd)) descriptors.close(fd, true);
}

/** Runs a subshell as a foreground job of its own, and gives its status. */
export function awaitSubshell(shell: Shell, kind: SubshellKind, command: Command, body: Run): number {
  const job = createJob(shell, command, "foreground");
  const plan = { kind, command, job, connect: undefined, counted: kind === "parentheses" };
  return runSubshell(shell, plan, body) ?? awaitJob(shell, job);
}

/** What makes the environment a subshell's. */
export function enterSubshell(shell: Shell, counted: boolean): void {
  const { options, traps } = shell.state;
  traps.enterSubshell(options.errtrace, options.functrace);
  shell.stack.subshellDepth++;
  shell.stack.redirectedCall = undefined;
  if (counted) shell.now.subshellLevel++;
  shell.stack.subshellId = ++lastSubshellId;
}
