/** Keeps a script that has changed the terminal's modes from dying before it has put them back. */
import { Disposition } from "../../os/addon.ts";
import { SIGHUP, SIGINT, SIGTERM } from "../../os/constants.ts";
import type { Shell } from "../../state/shell.ts";
import { setOwnDisposition } from "./dispositions.ts";

/** While `action` runs, the usual fatal signals unwind it, by way of `handleSignals`, and only then end the shell. */
export function catchingFatalSignals<T>(shell: Shell, action: () => T): T {
  const uncaught = [SIGHUP, SIGINT, SIGTERM].filter((signal) => !shell.processes.ownDispositions.has(signal));
  for (const signal of uncaught) setOwnDisposition(shell, signal, Disposition.Catch);
  try {
    return action();
  } finally {
    for (const signal of uncaught) setOwnDisposition(shell, signal, undefined);
  }
}
