/** Arranges matches in columns, with their descriptions, for the listing and the menu alike. */
import { DIM, type Segment } from "../display/layout.ts";
import type { Settings } from "../settings.ts";
import { clipped, textWidth } from "../text.ts";
import type { Choices } from "./choices.ts";

/** A name's mark, such as the slash of a folder, takes one of these. */
const GAP = 2;

/** A place counts the matches that are shown; an index counts all. */
export class Columns {
  readonly rows: number;
  /** How far the place moves for one step down, and one to the right. */
  readonly down: number;
  readonly right: number;
  private readonly columns: number;
  private readonly width: number;
  private readonly nameWidth: number;
  private readonly room: number;

  constructor(
    private readonly choices: Choices,
    screenWidth: number,
    settings: Settings,
    private readonly shown: readonly number[] = choices.matches.map((_, index) => index),
  ) {
    const chosen = settings["completion-display-width"];
    const room = (chosen >= 0 && chosen < screenWidth ? chosen : screenWidth) - 1;
    const widest = (text: (index: number) => string): number =>
      shown.reduce((most, index) => Math.max(most, textWidth(text(index))), 0);
    const names = widest((index) => choices.name(index)) + GAP;
    const descriptions = widest((index) => choices.description(index));
    const across = settings["print-completions-horizontally"];
    this.room = screenWidth - 1;
    // One long name must not squeeze out every description.
    this.nameWidth = descriptions > 0 && names + descriptions > room ? Math.min(names, this.room >> 1) : names;
    this.width = descriptions > 0 ? names + descriptions + GAP : names;
    this.columns = Math.max(1, Math.floor(room / this.width));
    this.rows = Math.ceil(shown.length / this.columns);
    this.down = across ? this.columns : 1;
    this.right = across ? 1 : this.rows;
  }

  rowOf(place: number): number {
    return Math.floor(place / this.down) % this.rows;
  }

  row(row: number, label: (index: number) => Segment[]): Segment[] {
    const segments: Segment[] = [];
    let used = 0;
    const add = (column: number, cell: Segment[]): void => {
      segments.push({ text: " ".repeat(column - used), style: "" }, ...cell);
      used = column + textWidth(cell.map(({ text }) => text).join(""));
    };
    for (let column = 0; column < this.columns; column++) {
      const index = this.shown[row * this.down + column * this.right];
      if (index === undefined) break;
      add(column * this.width, label(index));
      const start = Math.max(used + 1, column * this.width + this.nameWidth);
      const description = clipped(this.choices.description(index), this.room - start);
      if (description !== "") add(start, [{ text: description, style: DIM }]);
    }
    return segments;
  }
}
