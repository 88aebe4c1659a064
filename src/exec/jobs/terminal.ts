/** Job control: who has the terminal. */
import { os } from "../../os/addon.ts";
import type { Job } from "../../state/jobs.ts";
import type { Shell } from "../../state/shell.ts";

/** `set -m` and `set +m`. */
export function setJobControl(shell: Shell, on: boolean): void {
  shell.processes.jobControl = on;
}

/** After a foreground job has ended or stopped. */
export function reclaimTerminal(shell: Shell, job: Job): void {
  const { terminal } = shell.processes;
  if (terminal && job.controlled) os.tcsetpgrp(terminal.fd, os.getpgid(0));
}
