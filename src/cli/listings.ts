/** The modes that print something about a script in place of running it. */
import type { Input } from "../exec/input/input.ts";
import { runInput } from "../exec/input/script.ts";
import type { Bytes } from "../os/bytes.ts";
import type { Shell } from "../state/shell.ts";
import { printCommand } from "../syntax/printer.ts";
import type { List } from "../syntax/tree.ts";
import { walk } from "../syntax/walk.ts";

export type Listing = "dump-strings" | "dump-po-strings" | "pretty-print";

export function listScript(shell: Shell, input: Input, listing: Listing): number {
  shell.state.storeOption("noexec", true);
  const onCommand = (list: List): void => {
    shell.write(1, listing === "pretty-print" ? `${printCommand(list)}\n` : translatable(shell, list, listing));
  };
  return runInput(shell, input, { onCommand });
}

/** The `$"…"` strings of a command, plain or as entries of a gettext catalogue. */
function translatable(shell: Shell, list: List, listing: Listing): Bytes {
  const { text, name } = shell.stack.source;
  let found = "";
  walk(list, (node) => {
    if (node.kind !== "DoubleQuoted" || !node.dollar) return;
    const quoted = text.slice(node.start + 1, node.end);
    const line = list.line + text.slice(list.start, node.start).split("\n").length - 1;
    const message = quoted.replaceAll("\n", '\\n"\n"');
    found += listing === "dump-strings" ? `${quoted}\n` : `#: ${name || "-c"}:${line}\nmsgid ${message}\nmsgstr ""\n`;
  });
  return found;
}
