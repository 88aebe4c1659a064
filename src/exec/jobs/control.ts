/** Sends signals to whole jobs. */
import { os } from "../../os/addon.ts";
import { ESRCH, SIGCONT, SIGHUP, SIGKILL, SIGTERM } from "../../os/constants.ts";
import type { Job } from "../../state/jobs.ts";
import type { Shell } from "../../state/shell.ts";

/** Gives 0, or minus an errno. */
function send(job: Job, signal: number): number {
  if (job.group !== 0) return os.kill(-job.group, signal);
  // The pid of a process that has been reaped may be someone else's by now.
  const results = job.processes.filter(({ state }) => state !== "done").map(({ pid }) => os.kill(pid, signal));
  return results.find((result) => result < 0 && result !== -ESRCH) ?? 0;
}

/** Lets a job run on. It counts as running at once, before the kernel says so. */
export function resumeJob(shell: Shell, job: Job, keepsCurrent = false): number {
  const wasStopped = job.state === "stopped";
  for (const process of [...job.processes, ...(job.whole?.successors ?? [])]) {
    if (process.state !== "stopped") continue;
    process.state = "running";
    process.status = process.signal = 0;
  }
  if (wasStopped && shell.jobs.owns(job)) shell.jobs.update(job, keepsCurrent);
  return send(job, SIGCONT);
}

/** A stopped job is woken up to take a signal that is meant to end it. Gives 0, or minus an errno. */
export function signalJob(shell: Shell, job: Job, signal: number): number {
  if (signal === SIGCONT) return resumeJob(shell, job, true);
  const result = send(job, signal);
  const wakes = job.state === "stopped" || shell.launch.dialect.killContinues;
  if (result === 0 && wakes && [SIGTERM, SIGHUP, SIGKILL].includes(signal)) resumeJob(shell, job);
  return result;
}

export function hangUpJobs(shell: Shell): void {
  for (const job of [...shell.jobs.active]) if (!job.sparedHangUp) signalJob(shell, job, SIGHUP);
}

/** Nobody could resume them once the shell has gone. */
export function endStoppedJobs(shell: Shell): void {
  for (const job of shell.jobs.active.filter(({ state }) => state === "stopped")) signalJob(shell, job, SIGTERM);
}
