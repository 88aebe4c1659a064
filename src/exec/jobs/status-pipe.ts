/**
 * Only a parent can wait for a process. So the shell passes the statuses of its older children on to each copy of
 * itself that holds a stopped command, as records of a fixed size.
 */
import { os } from "../../os/addon.ts";
import { F_GETPIPE_SZ, F_SETPIPE_SZ } from "../../os/constants.ts";
import type { StatusPipe } from "../../state/processes.ts";
import type { Shell } from "../../state/shell.ts";

const FIELD_BYTES = 16;
/** The pid, its status, and the microseconds that it spent as user and in the system. */
const RECORD_BYTES = 4 * FIELD_BYTES;

/** For all the children that the shell has now. Gives minus an errno if it fails. */
export function openStatusPipe(shell: Shell): StatusPipe | number {
  const ends = os.pipe();
  if (typeof ends === "number") return ends;
  const awaited = new Set(shell.jobs.children.keys());
  shell.processes.timesPassedOn = os.times();
  // The reader may be stopped, and the shell must never block on it.
  const room = awaited.size * RECORD_BYTES;
  if (room > os.fcntl(ends[1], F_GETPIPE_SZ, 0)) os.fcntl(ends[1], F_SETPIPE_SZ, room);
  // The shell keeps the reading end too, so that writing to a copy that has died raises no SIGPIPE.
  return { read: shell.descriptors.adopt(ends[0]), write: shell.descriptors.adopt(ends[1]), awaited };
}

export function closeStatusPipe(shell: Shell, copy: number): void {
  const pipe = shell.processes.statusPipes.get(copy);
  if (pipe === undefined) return;
  shell.processes.statusPipes.delete(copy);
  shell.descriptors.release(pipe.read);
  shell.descriptors.release(pipe.write);
}

/** Call when a child has ended. */
export function sendStatus(shell: Shell, pid: number, raw: number): void {
  closeStatusPipe(shell, pid);
  const [before, after] = [shell.processes.timesPassedOn, os.times()];
  shell.processes.timesPassedOn = after;
  const spent = ([2, 3] as const).map((index) => Math.round((after[index] - (before?.[index] ?? 0)) * 1e6));
  const record = [pid, raw, ...spent].map((field) => String(field).padStart(FIELD_BYTES)).join("");
  for (const { write, awaited } of shell.processes.statusPipes.values()) {
    if (awaited.delete(pid)) os.write(write.fd, record);
  }
}

/** Call when the pipe is readable. Undefined if the shell has gone. */
export function receiveStatus(shell: Shell, { read, awaited }: StatusPipe): [pid: number, raw: number] | undefined {
  const record = os.read(read.fd, RECORD_BYTES);
  if (typeof record === "number" || record === "") return undefined;
  const [pid = 0, raw = 0, user = 0, system = 0] = record.trim().split(/ +/).map(Number);
  const times = shell.processes.inheritedTimes;
  if (times) {
    times[2] += user / 1e6;
    times[3] += system / 1e6;
  }
  awaited.delete(pid);
  return [pid, raw];
}
