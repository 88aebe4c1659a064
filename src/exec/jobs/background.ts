/** Takes a job that has been started with `&` or `coproc` into the table. */
import type { Job } from "../../state/jobs.ts";
import type { Shell } from "../../state/shell.ts";

export function registerBackground(shell: Shell, job: Job): void {
  shell.jobs.add(job);
  shell.jobs.lastBackgroundPid = job.processes.at(-1)?.pid;
}
