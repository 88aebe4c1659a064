/** Leaves the process to a new shell, with only what `exec` would leave of the old one. */
import { closeCoprocs, spawnOptions } from "../exec/jobs/start.ts";
import { isIgnoredByScript, setDisposition } from "../exec/signals/dispositions.ts";
import { Disposition, os, type Inheritance } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import { SIGNAL_COUNT } from "../os/signals.ts";
import type { Shell } from "../state/shell.ts";

export function bequeath(shell: Shell, argv: Bytes[], environment: Bytes[]): Inheritance {
  closeCoprocs(shell);
  shell.descriptors.releaseAll();
  shell.state.locale.reset();
  const ignoredSignals: number[] = [];
  const kept = spawnOptions(shell).ignoredSignals;
  for (const [signal, disposition] of shell.processes.dispositions) {
    const own =
      shell.processes.ownDispositions.has(signal) && !isIgnoredByScript(shell, signal) && !kept.includes(signal);
    if (disposition === Disposition.Ignore && !own) ignoredSignals.push(signal);
    else setDisposition(shell, signal, Disposition.Default);
  }
  for (let signal = 0; signal < SIGNAL_COUNT; signal++) os.signals[signal] = 0;
  return { executable: shell.launch.executable, argv, environment, ignoredSignals };
}
