/**
 * Stops a whole command line. The rest of the line is nothing but the interpreter's call stack, so the shell forks
 * where it stands. The copy, a continuation, joins the stopped job's process group and runs the rest there without
 * job control, so that one signal stops, resumes or ends all of it. The original unwinds to its prompt.
 */
import { Disposition, os } from "../../os/addon.ts";
import { SIGCHLD, SIGCONT, SIGINT, SIGQUIT, SIGTSTP } from "../../os/constants.ts";
import { LineAborted } from "../../state/flow.ts";
import { Job, type Process } from "../../state/jobs.ts";
import type { StoppableLine } from "../../state/processes.ts";
import type { Shell } from "../../state/shell.ts";
import { anonymousFile } from "../redirection/here-document.ts";
import {
  dispositionOf,
  setDisposition,
  setOwnDisposition,
  signalsToReset,
  updateAllDispositions,
} from "../signals/dispositions.ts";
import { resumeJob } from "./control.ts";
import { cpuTimes } from "./cpu-times.ts";
import { reapOne } from "./reap.ts";
import { forkShell } from "./start.ts";
import { openStatusPipe } from "./status-pipe.ts";
import { reclaimTerminal, restoreModes } from "./terminal.ts";

const { signals } = os;

/** Nothing may be under way that would have to be undone: a subshell in place is let finish first. */
function lineToStop(shell: Shell): StoppableLine | undefined {
  const { processes } = shell;
  const { journal } = shell.state;
  return journal.epoch === 0 && processes.jobControl ? processes.stoppableLine : undefined;
}

/** A foreground job has stopped. Gives false if that is all there is to it, and true in the continuation. */
export function stopLine(shell: Shell, job: Job): boolean {
  const line = lineToStop(shell);
  if (line === undefined || !job.controlled || isWholeLine(shell, line, job)) return false;
  const pid = forkContinuation(shell, line, job);
  if (pid > 0) returnToPrompt(shell, line, job);
  if (pid < 0) return false;
  job.kind = "foreground";
  // From here on, the job is known only by how it ends.
  for (const process of [...job.processes, ...(job.whole?.successors ?? [])]) {
    if (process.state === "stopped") process.state = "running";
  }
  return true;
}

/** Whether the line is just this job, or just the `fg` that resumed it. */
function isWholeLine(shell: Shell, { command }: StoppableLine, job: Job): boolean {
  if (command.kind === "Pipeline" && (command.negated || command.timed !== undefined)) return false;
  return command === job.command || (command === shell.now.command && shell.stack.builtinName === "fg");
}

/** Ctrl-Z has come while the shell itself was at work, as in a loop of builtins. Returns only in the continuation. */
export function stopShellCode(shell: Shell): void {
  const line = lineToStop(shell);
  if (shell.processes.stoppableLine && shell.state.journal.epoch !== 0) shell.processes.signalsDeferred = true;
  else signals[SIGTSTP] = 0;
  if (line === undefined) return;
  const job = new Job(line.command, "background", true, false);
  const pid = forkContinuation(shell, line, job);
  if (pid === 0) os.kill(os.getpid(), SIGTSTP);
  if (pid <= 0) return;
  for (; job.state === "running"; signals[0] = 0) reapOne(shell, true);
  signals[0] = 1;
  reclaimTerminal(shell, job);
  shell.jobs.add(job, shell.state.directory.path);
  returnToPrompt(shell, line, job);
}

/** The line may have changed the terminal's modes with a view to changing them back later. */
function returnToPrompt(shell: Shell, line: StoppableLine, job: Job): never {
  restoreModes(shell, line.modes);
  throw new LineAborted(job.status);
}

/** Gives the continuation's pid, 0 in the continuation, or minus an errno after a message. */
function forkContinuation(shell: Shell, line: StoppableLine, job: Job): number {
  const { descriptors, processes } = shell;
  const file = anonymousFile(shell);
  const statuses = file < 0 ? file : openStatusPipe(shell);
  if (typeof statuses === "number") {
    if (file >= 0) os.close(file);
    shell.error(`cannot stop the whole command: ${os.strerror(-statuses)}`);
    return statuses;
  }
  const changes = descriptors.adopt(file);
  // Ctrl-\ is for the programs, which may well survive it.
  const defaultSignals = signalsToReset(shell).filter((signal) => signal !== SIGQUIT);
  const spent = cpuTimes(shell);
  const pid = forkShell(shell, { group: job.group, terminal: -1, defaultSignals, ignoredSignals: [] });
  if (pid === 0) {
    descriptors.release(statuses.write);
    processes.inheritedTimes = spent;
    processes.continuation = { statuses, changes, mark: shell.state.journal.open() };
    // After Ctrl-C, what has been changed so far is still handed back.
    for (const signal of [SIGINT, SIGCHLD]) setOwnDisposition(shell, signal, Disposition.Catch);
    setOwnDisposition(shell, SIGQUIT, Disposition.Ignore);
    updateAllDispositions(shell);
    return 0;
  }
  const process = job.add(pid, line.command);
  const successors = job.whole?.successors ?? [];
  if (job.group === 0) job.group = pid;
  else successors.push(job.processes.pop() as Process);
  if (job.whole) descriptors.release(job.whole.changes);
  job.whole = { text: line.text, successors, changes };
  processes.statusPipes.set(pid, statuses);
  shell.jobs.children.set(pid, process);
  shell.jobs.enrol(job, pid);
  return pid;
}

/**
 * A continuation's way to wait. It stops only after its program has, so that an editor can put the screen right
 * before the prompt comes, and also when the program stops all by itself.
 */
export function followingStops(shell: Shell, job: Job, wait: (shell: Shell, job: Job) => void): void {
  const usual = dispositionOf(shell, SIGTSTP);
  const inherited = job.controlled;
  for (;;) {
    if (usual === Disposition.Default) setDisposition(shell, SIGTSTP, Disposition.Catch);
    wait(shell, job);
    setDisposition(shell, SIGTSTP, Disposition.Default);
    // The shell that started a job deals with its stops.
    const asked = !inherited && usual === Disposition.Default && signals[SIGTSTP] !== 0;
    if (usual === Disposition.Default) signals[SIGTSTP] = 0;
    const stopped = job.state === "stopped";
    if (stopped || asked) os.kill(os.getpid(), SIGTSTP);
    setDisposition(shell, SIGTSTP, usual);
    if (!stopped) return;
    for (const { pid, state } of job.processes) if (state === "stopped") resumeOwnGroup(pid);
    resumeJob(shell, job);
  }
}

/** An interactive shell moves to a process group of its own, which the signal that resumed this one has missed. */
function resumeOwnGroup(pid: number): void {
  const [group, own] = [os.getpgid(pid), os.getpgid(0)];
  if (group < 0 || group === own) return;
  const terminal = [0, 1, 2].find((fd) => os.tcgetpgrp(fd) === own);
  if (terminal !== undefined) os.tcsetpgrp(terminal, group);
  os.kill(-group, SIGCONT);
}
