/** Gathers the statuses of children with `waitpid`. No signal handler ever does. */
import { os } from "../../os/addon.ts";
import { ECHILD, SIGCHLD, WCONTINUED, WNOHANG, WUNTRACED } from "../../os/constants.ts";
import { NOT_FOUND, SIGNALLED } from "../../state/flow.ts";
import type { Process } from "../../state/jobs.ts";
import type { Shell } from "../../state/shell.ts";

const CONTINUED = 0xffff;
const STOPPED = 0x7f;
const CORE_DUMPED = 0x80;

/** Records one change of one child. Gives its pid, 0 if there was none and `block` is off, or minus an errno. */
export function reapOne(shell: Shell, block: boolean): number {
  const flags =
    (block ? 0 : WNOHANG) | (shell.options.monitor && shell.processes.forkDepth === 0 ? WUNTRACED | WCONTINUED : 0);
  const pid = os.waitpid(-1, flags, block);
  const process = shell.jobs.children.get(pid);
  if (process) record(shell, process, os.waitStatus[0] as number);
  // Children that vanished unseen must not be awaited for ever.
  if (pid === -ECHILD) for (const lost of shell.jobs.children.values()) record(shell, lost, NOT_FOUND << 8);
  return pid;
}

export function reapChildren(shell: Shell): void {
  while (shell.jobs.children.size > 0 && reapOne(shell, false) > 0);
}

function record(shell: Shell, process: Process, raw: number): void {
  const { job } = process;
  const before = job.state;
  const stopped = (raw & 0xff) === STOPPED;
  process.state = raw === CONTINUED ? "running" : stopped ? "stopped" : "done";
  process.signal = raw === CONTINUED ? 0 : stopped ? raw >> 8 : raw & 0x7f;
  process.status = raw === CONTINUED ? 0 : process.signal === 0 ? raw >> 8 : SIGNALLED + process.signal;
  if (job.state !== before) job.reported = job.state === "running";
  if (process.state !== "done") return;
  process.dumpedCore = (raw & CORE_DUMPED) !== 0;
  shell.jobs.children.delete(process.pid);
  if (job.kind !== "helper" && shell.traps.get(SIGCHLD)) {
    shell.processes.endedChildren++;
    os.signals[0] = 1;
  }
  if (job.state === "done") job.onDone?.();
}
