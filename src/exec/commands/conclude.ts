/** What follows every command that has a status of its own. */
import { os } from "../../os/addon.ts";
import type { Shell } from "../../state/shell.ts";
import { attendToSignals } from "../signals/signals.ts";
import { handleFailure } from "../signals/traps.ts";

const { signals } = os;

/** Records the status, runs the traps of signals that have come, and applies `set -e` and the ERR trap. */
export function conclude(shell: Shell, status: number): number {
  if (status < 0) return status;
  shell.now.pipeStatus = status;
  return concludePipeline(shell, status);
}

/** The same, for a command that has set `PIPESTATUS` itself or leaves it alone. */
export function concludePipeline(shell: Shell, status: number): number {
  shell.now.status = status;
  if (signals[0] !== 0) {
    const jump = attendToSignals(shell);
    if (jump < 0) return jump;
  }
  return status === 0 || shell.stack.testDepth > 0 ? status : handleFailure(shell, status);
}

/** The same, for a call. An ERR trap applies only if it was `trapped` before the call, which may have set one. */
export function concludeCall(shell: Shell, status: number, trapped: boolean): number {
  if (status <= 0 || trapped || shell.state.traps.error === undefined) return conclude(shell, status);
  shell.now.pipeStatus = shell.now.status = status;
  return shell.stack.testDepth > 0 ? status : handleFailure(shell, status, false);
}
