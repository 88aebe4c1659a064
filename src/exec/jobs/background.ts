/** Takes a job that has been started with `&` or `coproc` into the table. */
import type { Job } from "../../state/jobs.ts";
import type { Shell } from "../../state/shell.ts";

export function registerBackground(shell: Shell, job: Job): void {
  const pids = job.processes.map(({ pid }) => pid).filter((pid) => pid !== 0);
  const { announcedPids } = shell.launch.dialect;
  shell.jobs.add(job, shell.state.directory.path);
  shell.jobs.lastBackgroundPid = pids.at(-1);
  // Start-up files and sourced files start their helpers quietly.
  const typed = shell.forgiving && shell.processes.forkDepth === 0 && !isSourcing(shell);
  if (pids.length === 0 || !(typed || (announcedPids !== "none" && shell.stack.subshellDepth === 0))) return;
  shell.write(2, `[${job.id}] ${pids.slice(announcedPids === "all" ? 0 : -1).join(" ")}\n`);
}

function isSourcing(shell: Shell): boolean {
  for (let frame = shell.stack.calls; frame; frame = frame.outer) if (frame.callee === undefined) return true;
  return false;
}
