/**
 * Holds back the first process of a pipeline under job control until the others have joined its group. Otherwise they
 * would miss the signal that the whole group gets when it reads the terminal, and the job would be only half stopped.
 */
import { os } from "../../os/addon.ts";
import type { Job } from "../../state/jobs.ts";
import type { Shell } from "../../state/shell.ts";

/** With no descriptors to spare, the pipeline does without. */
export function closeGate(shell: Shell, job: Job): void {
  const ends = os.pipe();
  if (typeof ends !== "number") job.gate = [shell.descriptors.adopt(ends[0]), shell.descriptors.adopt(ends[1])];
}

export function openGate(shell: Shell, job: Job): void {
  for (const end of job.gate ?? []) shell.descriptors.release(end);
  job.gate = undefined;
}

/** Call in a new process of `job`. */
export function passGate(shell: Shell, job: Job): void {
  if (job.gate === undefined) return;
  const [read, write] = job.gate;
  shell.descriptors.release(write);
  if (job.processes.length === 0) os.readAll(read.fd, 0);
  openGate(shell, job);
}
