/** Counts text that is expanded again at run time, since it can lead back to itself, as `p='${p@P}'` does. */

import { MAX_EXPANSION_DEPTH } from "../state/limits.ts";
import type { Shell } from "../state/shell.ts";

export function expandNested<Argument, Result>(
  shell: Shell,
  expand: (argument: Argument) => Result,
  argument: Argument,
): Result {
  const { stack } = shell;
  if (stack.expansionDepth >= MAX_EXPANSION_DEPTH) {
    shell.exceed(`expansions are nested too deeply (the limit is ${MAX_EXPANSION_DEPTH})`);
  }
  stack.expansionDepth++;
  try {
    return expand(argument);
  } finally {
    stack.expansionDepth--;
  }
}
