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
  if (listing !== "pretty-print")
    return runInput(shell, input, { onCommand: (list) => void shell.write(1, translatable(shell, list, listing)) });
  let nextLine = 1;
  // Blank lines and comments become one empty line, and so does the end.
  const onCommand = (list: List): void => {
    shell.write(1, `${list.line > nextLine ? "\n" : ""}${printCommand(list, true)}\n`);
    nextLine = (shell.stack.commandLine?.lastLine ?? 0) + 1;
  };
  const status = runInput(shell, input, { onCommand });
  if (status >= 0) shell.write(1, "\n");
  return status;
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
