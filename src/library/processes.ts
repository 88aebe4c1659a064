/**
 * Ending what a shell has started. Signalling its process group is not enough: an open shell must survive that,
 * and a program may have made a group of its own. So the processes are looked up in /proc.
 */
import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

/** How long a process has to clean up between TERM and KILL. */
const GRACE_MILLISECONDS = 1000;
const POLL_MILLISECONDS = 10;

interface Entry {
  parent: number;
  session: number;
}

/** The fields of its `stat` from the state on; none if it has gone. */
function statusOf(pid: number): string[] {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, "latin1");
    return stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  } catch {
    return [];
  }
}

export function isAlive(pid: number): boolean {
  return (statusOf(pid)[0] ?? "Z") !== "Z";
}

const EXIT_CODE_FIELD = 49;

/** The signal of which a child is dying, or 0. It can be asked only until Node has reaped the child. */
export function fatalSignalOf(pid: number): number {
  return Number(statusOf(pid)[EXIT_CODE_FIELD] ?? 0) & 0x7f;
}

export function allProcesses(): number[] {
  return readdirSync("/proc")
    .filter((name) => /^\d/.test(name))
    .map(Number);
}

function livingProcesses(): Map<number, Entry> {
  const table = new Map<number, Entry>();
  for (const pid of allProcesses()) {
    const [state = "Z", parent, , session] = statusOf(pid);
    if (state !== "Z") table.set(pid, { parent: Number(parent), session: Number(session) });
  }
  return table;
}

/** False if the process is gone, or is not ours to signal. */
export function send(pid: number, signal: NodeJS.Signals | number): boolean {
  try {
    return process.kill(pid, signal);
  } catch {
    return false;
  }
}

/** Those in the shell's session, and the descendants of the shell or of a `known` process; not the `spared` or theirs. */
function offspring(shell: number, known: ReadonlySet<number>, spared: readonly number[]): number[] {
  let table: Map<number, Entry>;
  try {
    table = livingProcesses();
  } catch {
    // With no descriptor left to look with, the shell's process group is all that can be reached.
    return send(-shell, 0) ? [-shell] : [];
  }
  return [...table.keys()].filter((pid) => {
    let ours = false;
    let ancestor = pid;
    // The table is not read in an instant, so its links are not trusted to end.
    for (let steps = 0, entry; steps < table.size && (entry = table.get(ancestor)); steps++, ancestor = entry.parent) {
      if (spared.includes(ancestor)) return false;
      ours ||= ancestor === shell || entry.session === shell || known.has(ancestor);
    }
    return ours && pid !== shell;
  });
}

/**
 * Sends TERM to all that the shell has started, and KILL to what outlasts the grace period. `interrupt` stops the
 * shell itself; it is called once its children are known, since they cannot be traced to it after it has gone.
 */
function* ending(
  shell: number,
  spared: readonly number[],
  interrupt: () => void,
  settled: () => boolean,
): Generator<void> {
  const deadline = performance.now() + GRACE_MILLISECONDS;
  const known = new Set<number>();
  const untouchable = new Set<number>();
  let found = offspring(shell, known, spared);
  interrupt();
  for (;;) {
    const late = performance.now() > deadline;
    for (const pid of found) {
      if ((late || !known.has(pid)) && !(send(pid, late ? "SIGKILL" : "SIGTERM") && send(pid, "SIGCONT")))
        untouchable.add(pid);
      if (late && pid < 0) untouchable.add(pid);
      known.add(pid);
    }
    yield;
    const done = settled();
    // The shell gets a second grace period, since it may have been waiting for those just killed.
    if (!done && performance.now() > deadline + GRACE_MILLISECONDS) send(shell, "SIGKILL");
    found = offspring(shell, known, spared).filter((pid) => !untouchable.has(pid));
    if (done && found.length === 0) return;
  }
}

export async function endOffspring(
  shell: number,
  spared: readonly number[] = [],
  interrupt = (): void => undefined,
  settled = (): boolean => true,
): Promise<void> {
  for (const steps = ending(shell, spared, interrupt, settled); steps.next().done !== true;)
    await sleep(POLL_MILLISECONDS);
}

/** For a shell that has gone. */
export function endOffspringNow(shell: number): void {
  const never = new Int32Array(new SharedArrayBuffer(4));
  const steps = ending(
    shell,
    [],
    () => undefined,
    () => true,
  );
  while (steps.next().done !== true) Atomics.wait(never, 0, 0, POLL_MILLISECONDS);
}
