/** Gathers the statuses of children with `waitpid`. No signal handler ever does. */
import { os } from "../../os/addon.ts";
import { ECHILD, SIGCHLD, SIGHUP, SIGKILL, SIGTERM, WCONTINUED, WNOHANG, WUNTRACED } from "../../os/constants.ts";
import { FAILURE, LineAborted, NOT_FOUND, SIGNALLED } from "../../state/flow.ts";
import type { Job, Process } from "../../state/jobs.ts";
import type { StatusPipe } from "../../state/processes.ts";
import type { Shell } from "../../state/shell.ts";
import { resumeJob, signalJob } from "./control.ts";
import { receiveStatus, sendStatus } from "./status-pipe.ts";

const CONTINUED = 0xffff;
const STOPPED = 0x7f;
const CORE_DUMPED = 0x80;

/** Records one change of one child. Gives its pid, 0 if there was none and `block` is off, or minus an errno. */
export function reapOne(shell: Shell, block: boolean): number {
  const { continuation, jobControl, terminal } = shell.processes;
  const flags = jobControl || terminal || continuation ? WUNTRACED | WCONTINUED : 0;
  if (continuation?.statuses.awaited.size) return reapEither(shell, continuation.statuses, flags, block);
  const pid = os.waitpid(-1, flags | (block ? 0 : WNOHANG), block);
  if (pid > 0) record(shell, pid, os.waitStatus[0] as number);
  // Children that vanished unseen must not be awaited for ever.
  if (pid === -ECHILD) for (const lost of shell.jobs.children.keys()) record(shell, lost, NOT_FOUND << 8);
  return pid;
}

/** A continuation has children of its own, and those of the shell that it was copied from. It catches CHLD. */
function reapEither(shell: Shell, statuses: StatusPipe, flags: number, block: boolean): number {
  const own = os.waitpid(-1, flags | WNOHANG, false);
  if (own > 0) {
    record(shell, own, os.waitStatus[0] as number);
    return own;
  }
  const ready = os.waitReadable(statuses.read.fd, block ? -1 : 0);
  if (ready <= 0) return ready;
  const received = receiveStatus(shell, statuses);
  if (received) {
    record(shell, ...received);
    return received[0];
  }
  if (!block) return 0;
  // Guessing a status could take the wrong side of an `&&`.
  for (const pid of statuses.awaited) shell.jobs.children.delete(pid);
  statuses.awaited.clear();
  shell.error("the shell that started this command has gone, so the rest of it cannot run");
  throw new LineAborted(FAILURE);
}

export function reapChildren(shell: Shell): void {
  const { children } = shell.jobs;
  for (let pid; (pid = reapOne(shell, false)) > 0;) {
    // A pipeline cannot stop while the shell itself runs its last stage, which might wait for it for ever.
    const job = children.get(pid)?.job;
    if (job?.kind === "foreground" && job.id === 0 && job.state === "stopped") resumeJob(shell, job);
  }
}

function record(shell: Shell, pid: number, raw: number): void {
  const process = shell.jobs.children.get(pid);
  if (process === undefined) return;
  const { job } = process;
  const before = job.state;
  decodeStatus(process, raw);
  if (process.state === "done") noteEnd(shell, process, raw);
  if (job.state === before) return;
  if (job.id !== 0) shell.jobs.update(job);
}

function decodeStatus(process: Process, raw: number): void {
  const stopped = (raw & 0xff) === STOPPED;
  process.state = raw === CONTINUED ? "running" : stopped ? "stopped" : "done";
  process.signal = raw === CONTINUED ? 0 : stopped ? raw >> 8 : raw & 0x7f;
  process.status = raw === CONTINUED ? 0 : process.signal === 0 ? raw >> 8 : SIGNALLED + process.signal;
  process.dumpedCore = process.state === "done" && (raw & CORE_DUMPED) !== 0;
}

function noteEnd(shell: Shell, process: Process, raw: number): void {
  const { processes } = shell;
  const { traps } = shell.state;
  const { pid, job } = process;
  job.lastToEnd = process;
  shell.jobs.children.delete(pid);
  if (processes.statusPipes.size > 0) sendStatus(shell, pid, raw);
  // The commands of the CHLD trap must not set it off again.
  if (traps.get(SIGCHLD) && (job.kind === "background" || !traps.running.includes(SIGCHLD))) {
    processes.endedChildren++;
    os.signals[0] = 1;
  }
  // Another program's `kill` reaches only the copy of the shell.
  if (job.whole && pid === job.handle && [SIGTERM, SIGHUP, SIGKILL].includes(process.signal))
    signalJob(shell, job, process.signal);
  if (job.whole) passToSuccessor(shell, job);
}

function passToSuccessor(shell: Shell, job: Job): void {
  while (job.state === "done" && job.whole?.successors.length) job.processes = job.whole.successors.splice(0, 1);
  // What a command changed is handed back only if it ends in the foreground.
  if (job.state === "done" && job.whole && job.kind === "background") shell.descriptors.release(job.whole.changes);
}
