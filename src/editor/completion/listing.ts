/** Prints matches under the line as readline does: asking first if they are many, and a screenful at a time. */
import { styled } from "../display/layout.ts";
import type { Editor } from "../editor.ts";
import type { Choices } from "./choices.ts";
import { Columns } from "./columns.ts";

const MORE = "--More--";

function ask({ input, display }: Editor, paging: boolean): "yes" | "no" | "line" {
  for (;;) {
    const key = input.readCharacter();
    if ("yY ".includes(key)) return "yes";
    if ("nNqQ\x7f\x07".includes(key)) return "no";
    if (paging && "\r\n".includes(key)) return "line";
    display.bell();
  }
}

export function printListing(editor: Editor, choices: Choices): void {
  const { settings } = editor;
  const { terminal } = editor.workspace;
  const count = choices.matches.length;
  const threshold = settings["completion-query-items"];
  editor.park();
  if (threshold > 0 && count >= threshold) {
    terminal.write(`Display all ${count} possibilities? (y or n)`);
    const answer = ask(editor, false);
    terminal.write("\n");
    if (answer === "no") return;
  }
  const size = terminal.size();
  const columns = new Columns(choices, size.columns, settings);
  const page = settings["page-completions"] ? Math.max(1, size.rows - 1) : Infinity;
  for (let row = 0, room = page; row < columns.rows; row++, room--) {
    if (room === 0) {
      terminal.write(MORE);
      const answer = ask(editor, true);
      terminal.write(`\r${" ".repeat(MORE.length)}\r`);
      if (answer === "no") return;
      room = answer === "line" ? 1 : page;
    }
    const segments = columns.row(row, (index) => choices.label(index, settings["colored-stats"]));
    terminal.write(segments.map(({ text, style }) => styled(text, terminal.dumb ? "" : style)).join("") + "\n");
  }
}
