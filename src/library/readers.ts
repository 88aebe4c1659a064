/**
 * A `>(…)` prints after the command that fed it has ended, so a call on an open shell must wait for it. One that is
 * still being fed, by a background job or after `exec 3> >(…)`, may last for ever, and is left alone.
 */
import { constants, lstatSync, readdirSync, readlinkSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { allProcesses, isAlive } from "./processes.ts";
import type { Reader } from "./protocol.ts";

const POLL_MILLISECONDS = 2;

/** Processes and descriptors come and go while they are looked at. */
function attempt<Found>(look: () => Found[]): Found[] {
  try {
    return look();
  } catch {
    return [];
  }
}

function writtenBy(pid: number): string[] {
  const paths = attempt(() => readdirSync(`/proc/${pid}/fd`)).map((fd) => `/proc/${pid}/fd/${fd}`);
  return paths.flatMap((path) => attempt(() => (lstatSync(path).mode & constants.S_IWUSR ? [readlinkSync(path)] : [])));
}

/** Those whose input has ended. A new process holds its own pipe's other end for a moment. */
function finishing(readers: readonly Reader[]): number[] {
  const living = readers.filter(([pid]) => isAlive(pid));
  if (living.length === 0) return [];
  const writers = attempt(allProcesses).map((pid) => ({ pid, files: writtenBy(pid) }));
  return living
    .filter(([reader, pipe]) => !writers.some(({ pid, files }) => pid !== reader && files.includes(pipe)))
    .map(([pid]) => pid);
}

/** One reader can start another, which adds to `readers`, and its end can end the input of another. */
export async function awaitReaders(readers: readonly Reader[], isWanted: () => boolean): Promise<void> {
  for (let seen = 0, pids: number[] = []; isWanted() && (pids.length > 0 || seen < readers.length);) {
    seen = readers.length;
    pids = finishing(readers);
    do await sleep(POLL_MILLISECONDS);
    while (isWanted() && pids.length > 0 && pids.every(isAlive));
  }
}
