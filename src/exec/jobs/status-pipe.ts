/**
 * Only a parent can wait for a process. So the shell passes the statuses of its older children on to each copy of
 * itself that holds a stopped command, as records of a fixed size.
 */
import { os } from "../../os/addon.ts";
import { F_GETPIPE_SZ, F_SETPIPE_SZ } from "../../os/constants.ts";
import type { StatusPipe } from "../../state/processes.ts";
import type { Shell } from "../../state/shell.ts";

const FIELD_BYTES = 8;
const RECORD_BYTES = 2 * FIELD_BYTES;

/** For all the children that the shell has now. Gives minus an errno if it fails. */
export function openStatusPipe(shell: Shell): StatusPipe | number {
  const ends = os.pipe();
  if (typeof ends === "number") return ends;
  const awaited = new Set(shell.jobs.children.keys());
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
  const record = [pid, raw].map((field) => String(field).padStart(FIELD_BYTES)).join("");
  for (const { write, awaited } of shell.processes.statusPipes.values()) {
    if (awaited.delete(pid)) os.write(write.fd, record);
  }
}

/** Call when the pipe is readable. Undefined if the shell has gone. */
export function receiveStatus({ read, awaited }: StatusPipe): [pid: number, raw: number] | undefined {
  const record = os.read(read.fd, RECORD_BYTES);
  if (typeof record === "number" || record === "") return undefined;
  const pid = Number(record.slice(0, FIELD_BYTES));
  awaited.delete(pid);
  return [pid, Number(record.slice(FIELD_BYTES))];
}
