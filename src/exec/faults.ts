/** Turns what the engine throws into the shell's own errors, so that no stack trace ever shows. */
import { encode } from "../os/bytes.ts";
import { PatternTooDeep } from "../pattern/parse.ts";
import { FAILURE, Unwinding } from "../state/flow.ts";
import type { Shell } from "../state/shell.ts";

/** `EX_SOFTWARE`. */
const INTERNAL_ERROR = 70;

/** Prints one line about an exception that is not the shell's own, and gives the status to fail with. */
export function reportFault(shell: Shell, error: unknown): number {
  const message = error instanceof Error || error instanceof Unwinding ? error.message : String(error);
  if (error instanceof PatternTooDeep) {
    shell.error(message);
    return FAILURE;
  }
  if (error instanceof RangeError && /stack|memory|length/i.test(message)) {
    shell.error(/stack/i.test(message) ? "commands or expressions are nested too deeply" : "out of memory");
    return FAILURE;
  }
  shell.error(`internal error (a bug in 42sh): ${encode(message.replaceAll("\n", " "))}`);
  return INTERNAL_ERROR;
}
