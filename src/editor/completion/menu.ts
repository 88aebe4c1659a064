/**
 * The completion menu: the matches in columns under the line. The selected one is in the line all
 * along, so any key that the menu has no use for just closes it and goes on editing.
 */
import { caseless, type Bytes } from "../../os/bytes.ts";
import { clippedRow, DIM, type Segment } from "../display/layout.ts";
import type { Editor } from "../editor.ts";
import type { Size } from "../host.ts";
import { BACK_TAB } from "../keys/defaults.ts";
import { commandOf, type Key } from "../keys/input.ts";
import type { Settings } from "../settings.ts";
import { previousChar, visible } from "../text.ts";
import type { Choices } from "./choices.ts";
import { Columns } from "./columns.ts";

const SELECTED_STYLE = "7";
const NOTHING = -1;

class Menu {
  /** What is being searched for, once a search has begun. */
  query: Bytes | undefined;
  private shown: number[];
  /** A place in `shown`. */
  private selected = NOTHING;
  private top = 0;
  private layout: { width: number; columns: Columns } | undefined;

  constructor(
    private readonly choices: Choices,
    private readonly settings: Settings,
  ) {
    this.shown = choices.matches.map((_, index) => index);
  }

  /** The index of the selected match. */
  get choice(): number | undefined {
    return this.shown[this.selected];
  }

  /** Keeps the matches whose name or description holds `query` in any case, and selects the first. */
  search(query: Bytes | undefined): void {
    const { choices } = this;
    const wanted = caseless(query ?? "");
    const holds = (index: number): boolean =>
      caseless(`${choices.matches[index] ?? ""}\n${choices.description(index)}`).includes(wanted);
    this.query = query;
    this.shown = choices.matches.map((_, index) => index).filter(holds);
    this.selected = wanted === "" ? NOTHING : 0;
    this.layout = undefined;
  }

  /** How far a key moves the selection; undefined for one that does not. */
  stepOf(key: Key, size: Size): number | undefined {
    const { down, right } = this.columnsFor(size);
    const page = down * (key.keys.endsWith("~") ? this.heightFor(size) : 1);
    const steps: Record<string, number> = {
      complete: 1,
      "menu-complete": 1,
      "menu-complete-backward": -1,
      "next-history": down,
      "previous-history": -down,
      "next-row-or-history": down,
      "previous-row-or-history": -down,
      "forward-char": right,
      "backward-char": -right,
      "history-search-forward": page,
      "history-search-backward": -page,
    };
    return key.keys === BACK_TAB ? -1 : steps[commandOf(key) ?? ""];
  }

  /** Off either end, the selection comes round to the other. */
  move(step: number): void {
    const last = this.shown.length - 1;
    const target = this.selected === NOTHING ? Infinity * step : this.selected + step;
    this.selected = target > last ? 0 : target < 0 ? last : target;
  }

  rows(size: Size): Segment[][] {
    const [columns, height] = [this.columnsFor(size), this.heightFor(size)];
    const current = this.choice === undefined ? 0 : columns.rowOf(this.selected);
    const top = (this.top = Math.max(0, current - height + 1, Math.min(this.top, current, columns.rows - height)));
    const label = (index: number): Segment[] => {
      const segments = this.choices.label(index, true);
      return index === this.choice ? segments.map(({ text }) => ({ text, style: SELECTED_STYLE })) : segments;
    };
    const rows = Array.from({ length: height }, (_, row) => columns.row(top + row, label));
    if (this.query !== undefined) rows.unshift([{ text: `search: ${visible(this.query)}`, style: "" }]);
    if (height === 0) rows.push([{ text: "no matches", style: DIM }]);
    if (height < columns.rows)
      rows.push([{ text: `rows ${top + 1} to ${top + height} of ${columns.rows}`, style: DIM }]);
    return rows.map((row) => clippedRow(row, size.columns - 1));
  }

  private columnsFor({ columns: width }: Size): Columns {
    if (this.layout?.width !== width)
      this.layout = { width, columns: new Columns(this.choices, width, this.settings, this.shown) };
    return this.layout.columns;
  }

  private heightFor(size: Size): number {
    return Math.min(this.columnsFor(size).rows, Math.max(1, size.rows >> 1));
  }
}

/** False for a key that has nothing to do with searching the menu. */
function searchBy(editor: Editor, menu: Menu, key: Key): boolean {
  const { query } = menu;
  const command = commandOf(key);
  if (command === "forward-search-history" && editor.host.enabled("menuSearch"))
    menu.search(query === undefined ? "" : undefined);
  else if (query === undefined) return false;
  else if (command === "self-insert") menu.search(query + key.keys);
  else if (command !== "backward-delete-char") return false;
  else menu.search(query === "" ? undefined : query.slice(0, previousChar(query, query.length)));
  return true;
}

export function runMenu(editor: Editor, choices: Choices): void {
  const menu = new Menu(choices, editor.settings);
  const original = editor.line;
  editor.menu = (size) => menu.rows(size);
  for (;;) {
    editor.settle();
    const key = editor.input.takeLoneEscape() ? undefined : editor.readKey();
    if (key === undefined || commandOf(key) === "abort") {
      editor.line = original;
      break;
    }
    const step = menu.stepOf(key, editor.workspace.terminal.size());
    if (step !== undefined) menu.move(step);
    else if (!searchBy(editor, menu, key)) {
      // Return takes the selection without running the line, and a space after it is there already.
      const taken = commandOf(key) === "accept-line" || (key.keys === " " && editor.line.text.endsWith(" "));
      if (!taken || (menu.choice === undefined && menu.query === undefined)) editor.input.unread(key.keys);
      break;
    }
    editor.line = menu.choice === undefined ? original : choices.finished(menu.choice);
  }
  editor.menu = undefined;
}
