/** Waiting that a trap can cut short, as the `wait` builtin does it. */
import { os } from "../../os/addon.ts";
import { SIGNALLED } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { checkFatalSignals, handleSignals, pendingTrap } from "../signals/signals.ts";
import { reapOne } from "./reap.ts";

/** Thrown with the status for `wait`; the trap runs once the builtin has returned. */
export class WaitInterrupted extends Error {
  constructor(readonly status: number) {
    super();
  }
}

export function waitUntil(shell: Shell, settled: () => boolean): void {
  if (settled()) return;
  shell.observer?.waiting(true);
  try {
    do {
      reapOne(shell, true);
      if (os.signals[0] !== 0) attend(shell);
    } while (!settled());
  } finally {
    shell.observer?.waiting(false);
    if (shell.processes.pendingJump !== 0) os.signals[0] = 1;
  }
}

function attend(shell: Shell): void {
  checkFatalSignals(shell);
  const signal = pendingTrap(shell);
  if (signal !== 0) throw new WaitInterrupted(SIGNALLED + signal);
  handleSignals(shell);
  // What is still flagged cannot be acted on before the wait is over, and must not keep it from sleeping.
  if (shell.processes.pendingJump !== 0) os.signals[0] = 0;
}
