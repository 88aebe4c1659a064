/** Starts the processes of a job, in the right process group and with the right signals. */
import { Disposition, os, type SpawnOptions } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import {
  EAGAIN,
  F_GETFD,
  FD_CLOEXEC,
  SIGCHLD,
  SIGHUP,
  SIGINT,
  SIGQUIT,
  SIGTSTP,
  SIGTTIN,
  SIGTTOU,
} from "../../os/constants.ts";
import { NoProcess, NOT_EXECUTABLE } from "../../state/flow.ts";
import type { Frame } from "../../state/frame.ts";
import { Job, type JobKind } from "../../state/jobs.ts";
import { MAX_SUBSHELL_DEPTH } from "../../state/limits.ts";
import type { Shell } from "../../state/shell.ts";
import type { Command } from "../../syntax/tree.ts";
import {
  dispositionOf,
  isIgnoredByScript,
  noteChildSignals,
  setOwnDisposition,
  signalsToReset,
} from "../signals/dispositions.ts";
import { passGate } from "./gate.ts";
import { reapChildren } from "./reap.ts";
import { closeStatusPipe } from "./status-pipe.ts";

export function createJob(shell: Shell, command: Command, kind: JobKind): Job {
  // Background children are reaped as they end, so that `kill -0` sees them go.
  if (kind === "background") watchChildren(shell);
  return new Job(command, kind, kind !== "helper" && shell.processes.jobControl, shell.state.options.pipefail);
}

/** The command for a job that the running builtin starts. */
export function runningCommand(shell: Shell): Command {
  const { command } = shell.now;
  return command.kind === "Place" ? { ...command, kind: "List", commands: [] } : command;
}

export function watchChildren(shell: Shell): void {
  setOwnDisposition(shell, SIGCHLD, Disposition.Catch);
}

/** In the background without job control, and so deaf to the terminal's INT and QUIT. */
export function isDetached(job: Job | undefined): boolean {
  return job?.kind === "background" && !job.controlled;
}

/** Without `job`, for a program that takes the place of this process. */
export function spawnOptions(shell: Shell, job?: Job): SpawnOptions {
  const { terminal } = shell.processes;
  const ignoredSignals: number[] = isIgnoredByScript(shell, SIGCHLD) ? [SIGCHLD] : [];
  const { frame } = shell.processes;
  if (isDetached(job ?? (frame?.command === shell.now.command ? frame.job : undefined)))
    ignoredSignals.push(SIGINT, SIGQUIT);
  if (job?.kind === "background" && shell.launch.dialect.cshSignals) ignoredSignals.push(SIGHUP);
  // What shares the process group of a shell at a terminal must not stop, since nobody could resume it.
  if (job && !job.controlled && terminal && shell.launch.interactive) ignoredSignals.push(SIGTSTP, SIGTTIN, SIGTTOU);
  return {
    group: job?.controlled ? job.group : -1,
    terminal: job?.controlled && job.kind === "foreground" ? (terminal?.device.fd ?? -1) : -1,
    defaultSignals: signalsToReset(shell).filter((signal) => !ignoredSignals.includes(signal)),
    ignoredSignals,
    withoutUnderscore: !shell.launch.dialect.inheritsEnvironment,
    lowersLevel: job !== undefined && job === frame?.job && replacesShell(shell),
    // The child may be running before the shell is back. A pipeline's later stages must not outlive an early Ctrl-C.
    catchesInterrupt:
      job?.kind === "foreground" &&
      job.command.kind !== "Pipeline" &&
      dispositionOf(shell, SIGINT) === Disposition.Default,
  };
}

/** Whether a program that takes the place of this subshell, or of the shell, does not count as nested in it. */
export function replacesShell({ processes }: Shell): boolean {
  if (processes.frame?.kind === "program") return false;
  for (let { frame } = processes; frame && frame.own.kind !== "Subshell"; frame = frame.outer)
    if (frame.kind === "stage") return frame.job.command === frame.command;
  return true;
}

function register(shell: Shell, job: Job, pid: number, command: Command): void {
  if (job.controlled && job.group === 0) job.group = pid;
  shell.jobs.children.set(pid, job.add(pid, command));
}

/** Reports a lack of processes or descriptors. A subshell in place must not try for a process just to say so. */
export function reportShortage(shell: Shell, message: Bytes): void {
  shell.processes.stranded = true;
  shell.error(message);
  shell.processes.stranded = false;
}

const FORK_ATTEMPTS = 4;

/** The system may be short of processes only for a moment. */
function withRetries(shell: Shell, start: () => number): number {
  for (let attempt = 0; ; attempt++) {
    const pid = start();
    if (pid !== -EAGAIN || attempt === FORK_ATTEMPTS) return pid;
    reportShortage(shell, `fork: retry: ${os.strerror(EAGAIN)}`);
    reapChildren(shell);
    os.waitReadable(-1, 250 << attempt);
  }
}

function failToFork(shell: Shell, errno: number): never {
  reportShortage(shell, `fork: ${os.strerror(errno)}`);
  throw new NoProcess(NOT_EXECUTABLE);
}

/** Gives the pid, or minus the errno of `exec`. */
export function spawnProcess(shell: Shell, job: Job, command: Command, path: Bytes, argv: readonly Bytes[]): number {
  const options = spawnOptions(shell, job);
  const pid = withRetries(shell, () => os.spawn(path, argv, options, shell.descriptors.changesForProgram()));
  if (pid === -EAGAIN) failToFork(shell, EAGAIN);
  if (pid > 0) register(shell, job, pid, command);
  // The child took the terminal before it found that it could not go on.
  else if (options.terminal >= 0 && job.group === 0) os.tcsetpgrp(options.terminal, os.getpgid(0));
  return pid;
}

/** Gives `job` a process that only runs a program and waits for it, at far less cost than a fork. False if it cannot. */
export function spawnStandIn(
  shell: Shell,
  { job, command, succeeds }: Frame,
  mark: number,
  path: Bytes,
  argv: readonly Bytes[],
): boolean {
  const pid = os.spawnUnderStandIn(path, argv, spawnOptions(shell, job), [
    ...shell.descriptors.changesAround(mark),
    succeeds,
  ]);
  if (pid > 0) register(shell, job, pid, command);
  return pid > 0;
}

/** Gives `job` a process that ends at once with `status`, at far less cost than a fork. */
export function spawnEnded(shell: Shell, job: Job, command: Command, status: number): void {
  const pid = withRetries(shell, () => os.spawnEnded(status));
  if (pid < 0) failToFork(shell, -pid);
  register(shell, job, pid, command);
}

/** Copies the shell's process, and leaves behind what belongs to the original. Gives the pid, and 0 in the copy. */
export function forkShell(shell: Shell, options: SpawnOptions): number {
  const { processes, descriptors } = shell;
  if (processes.forkDepth >= MAX_SUBSHELL_DEPTH) {
    reportShortage(shell, `maximum subshell nesting level exceeded (${MAX_SUBSHELL_DEPTH})`);
    throw new NoProcess();
  }
  const pid = withRetries(shell, () => os.fork(options));
  if (pid < 0) failToFork(shell, -pid);
  if (pid > 0) return pid;
  processes.forkDepth++;
  processes.jobControl = false;
  processes.hiddenTraps = {};
  processes.endedChildren = processes.pendingJump = 0;
  processes.stoppableLine = processes.continuation = processes.inheritedTimes = undefined;
  if (processes.statusPipes.size > 0) for (const copy of processes.statusPipes.keys()) closeStatusPipe(shell, copy);
  if (processes.terminal) descriptors.release(processes.terminal.device);
  processes.terminal = undefined;
  noteChildSignals(shell, options.defaultSignals, options.ignoredSignals);
  shell.observer?.forked();
  return 0;
}

/** Gives the child's pid, and 0 in the child. */
export function forkProcess(shell: Shell, job: Job, command: Command): number {
  const pid = forkShell(shell, spawnOptions(shell, job));
  if (pid > 0) {
    register(shell, job, pid, command);
    return pid;
  }
  if (job.kind === "background") closeCoprocs(shell);
  // bash gives the programs that such a subshell starts the usual INT and QUIT again.
  if (isDetached(job) && !shell.launch.dialect.cshSignals)
    shell.processes.ownDispositions.set(SIGINT, Disposition.Ignore).set(SIGQUIT, Disposition.Ignore);
  shell.jobs.enterChild(seesJobs(job, command));
  passGate(shell, job);
  return 0;
}

/** One that the script has closed, and perhaps reused, no longer has the flag. */
export function isCoprocEnd(fd: number): boolean {
  return os.fcntl(fd, F_GETFD, 0) === FD_CLOEXEC;
}

/** Closes the shell's ends of coprocesses: these, or else all. */
export function closeCoprocs({ processes }: Shell, fds: readonly number[] = processes.coprocFds): void {
  if (fds.length === 0) return;
  for (const fd of fds) if (isCoprocEnd(fd)) os.close(fd);
  processes.coprocFds = processes.coprocFds.filter((fd) => !fds.includes(fd));
}

/** Whether the subshell that runs `command` for `job` still lists the jobs of its parent. */
function seesJobs(job: Job, command: Command): boolean {
  return job.kind === "helper" || (command.kind === "SimpleCommand" && command.words[0]?.text === "jobs");
}
