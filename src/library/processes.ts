/**
 * Ending what a shell has started. Signalling its process group is not enough: an open shell must survive that,
 * and a program may have made a group of its own. So the processes are looked up in /proc.
 */
import { readFileSync, readdirSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

/** How long a process has to clean up between TERM and KILL. */
const GRACE_MILLISECONDS = 1000;
const POLL_MILLISECONDS = 10;

interface Entry {
  parent: number;
  session: number;
}

export function livingProcesses(): Map<number, Entry> {
  const table = new Map<number, Entry>();
  for (const name of readdirSync("/proc").filter((name) => /^\d/.test(name))) {
    let stat: string;
    try {
      stat = readFileSync(`/proc/${name}/stat`, "latin1");
    } catch {
      continue; // It has just ended.
    }
    const [state, parent, , session] = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    if (state !== "Z") table.set(Number(name), { parent: Number(parent), session: Number(session) });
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
  const table = livingProcesses();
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
export async function endOffspring(
  shell: number,
  spared: readonly number[],
  interrupt: () => void,
  settled: () => boolean,
): Promise<void> {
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
      known.add(pid);
    }
    await sleep(POLL_MILLISECONDS);
    const done = settled();
    // The shell gets a second grace period, since it may have been waiting for those just killed.
    if (!done && performance.now() > deadline + GRACE_MILLISECONDS) send(shell, "SIGKILL");
    found = offspring(shell, known, spared).filter((pid) => !untouchable.has(pid));
    if (done && found.length === 0) return;
  }
}
