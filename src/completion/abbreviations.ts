/** The names that `abbr` has defined, each with its text. */
import type { Bytes } from "../os/bytes.ts";
import { perOwner } from "../state/cache.ts";
import { Table } from "../state/cells.ts";
import type { Shell } from "../state/shell.ts";

export const abbreviations = perOwner((shell: Shell) => new Table<Bytes>(shell.state.journal, "abbreviations"));

/** Undefined too while they are turned off. */
export function abbreviationText(shell: Shell, name: Bytes): Bytes | undefined {
  return shell.state.options.abbreviations ? abbreviations(shell).get(name) : undefined;
}
