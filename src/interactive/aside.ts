/** Runs what happens between the user's commands without disturbing what those left behind. */
import { Checkpoint } from "../exec/checkpoint.ts";
import { reportSyntaxError } from "../exec/input/script.ts";
import { CommandAborted, Interrupted } from "../state/flow.ts";
import { copyNow } from "../state/position.ts";
import type { Shell } from "../state/shell.ts";
import { ParseError } from "../syntax/errors.ts";

/** Keeps `$?`, `$_` and `PIPESTATUS`. Undefined after an error, which has been reported; Ctrl-C gets through. */
export function aside<T>(shell: Shell, action: () => T): T | undefined {
  const now = copyNow(shell.now);
  const checkpoint = new Checkpoint(shell);
  try {
    return action();
  } catch (error) {
    if (error instanceof ParseError) reportSyntaxError(shell, error);
    else if (!(error instanceof CommandAborted) || error instanceof Interrupted) throw error;
    checkpoint.restore();
    return undefined;
  } finally {
    copyNow(now, shell.now);
  }
}
