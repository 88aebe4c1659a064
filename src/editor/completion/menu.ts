/**
 * The completion menu: the matches in columns under the line. The selected one is in the line all
 * along, so any key that the menu has no use for just closes it and goes on editing.
 */
import { DIM, type Segment } from "../display/layout.ts";
import type { Editor } from "../editor.ts";
import { BACK_TAB } from "../keys/defaults.ts";
import { commandOf, type Key } from "../keys/input.ts";
import type { Choices } from "./choices.ts";
import { Columns } from "./columns.ts";

const SELECTED_STYLE = "7";
const NOTHING = -1;

class Menu {
  selected = NOTHING;
  private top = 0;
  private readonly columns: Columns;
  private readonly height: number;

  constructor(
    editor: Editor,
    private readonly choices: Choices,
  ) {
    const size = editor.workspace.terminal.size();
    this.columns = new Columns(choices, size.columns, editor.settings);
    this.height = Math.min(this.columns.rows, Math.max(1, size.rows >> 1));
  }

  /** How far a key moves the selection; undefined for one that does not. */
  stepOf(key: Key): number | undefined {
    const { down, right } = this.columns;
    const steps: Record<string, number> = {
      complete: 1,
      "menu-complete": 1,
      "menu-complete-backward": -1,
      "next-history": down,
      "previous-history": -down,
      "forward-char": right,
      "backward-char": -right,
      "history-search-forward": down * (key.keys.endsWith("~") ? this.height : 1),
      "history-search-backward": -down * (key.keys.endsWith("~") ? this.height : 1),
    };
    return key.keys === BACK_TAB ? -1 : steps[commandOf(key) ?? ""];
  }

  /** Off either end, the selection comes round to the other. */
  move(step: number): void {
    const last = this.choices.matches.length - 1;
    const target = this.selected === NOTHING ? Infinity * step : this.selected + step;
    this.selected = target > last ? 0 : target < 0 ? last : target;
    const row = this.columns.rowOf(this.selected);
    this.top = Math.max(row - this.height + 1, Math.min(this.top, row));
  }

  rows(): Segment[][] {
    const { columns, top, height } = this;
    const label = (index: number): Segment[] => {
      const segments = this.choices.label(index, true);
      return index === this.selected ? segments.map(({ text }) => ({ text, style: SELECTED_STYLE })) : segments;
    };
    const rows = Array.from({ length: height }, (_, row) => columns.row(top + row, label));
    if (height < columns.rows)
      rows.push([{ text: `rows ${top + 1} to ${top + height} of ${columns.rows}`, style: DIM }]);
    return rows;
  }
}

export function runMenu(editor: Editor, choices: Choices): void {
  const menu = new Menu(editor, choices);
  const original = editor.line;
  for (;;) {
    editor.menu = menu.rows();
    editor.settle();
    const key = editor.input.takeLoneEscape() ? undefined : editor.readKey();
    if (key === undefined || commandOf(key) === "abort") {
      editor.line = original;
      break;
    }
    const step = menu.stepOf(key);
    if (step === undefined) {
      // Return takes the selection without running the line, and a space after it is there already.
      const taken = commandOf(key) === "accept-line" || (key.keys === " " && editor.line.text.endsWith(" "));
      if (!taken || menu.selected === NOTHING) editor.input.unread(key.keys);
      break;
    }
    menu.move(step);
    editor.line = choices.finished(menu.selected);
  }
  editor.menu = [];
}
