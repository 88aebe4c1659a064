/** Arranges matches in columns, for the listing and the menu alike. */
import type { Segment } from "../display/layout.ts";
import type { Settings } from "../settings.ts";
import { textWidth } from "../text.ts";
import type { Choices } from "./choices.ts";

/** A name's mark, such as the slash of a folder, takes one of these. */
const GAP = 2;

export class Columns {
  readonly rows: number;
  /** How far the index moves for one step down, and one to the right. */
  readonly down: number;
  readonly right: number;
  private readonly columns: number;
  private readonly width: number;
  private readonly count: number;

  constructor(choices: Choices, screenWidth: number, settings: Settings) {
    const chosen = settings["completion-display-width"];
    const room = chosen >= 0 && chosen < screenWidth ? chosen : screenWidth;
    const widest = choices.matches.reduce((most, _, index) => Math.max(most, textWidth(choices.name(index))), 0);
    const across = settings["print-completions-horizontally"];
    this.count = choices.matches.length;
    this.width = widest + GAP;
    this.columns = Math.max(1, Math.floor((room - 1) / this.width));
    this.rows = Math.ceil(this.count / this.columns);
    this.down = across ? this.columns : 1;
    this.right = across ? 1 : this.rows;
  }

  rowOf(index: number): number {
    return Math.floor(index / this.down) % this.rows;
  }

  row(row: number, label: (index: number) => Segment[]): Segment[] {
    const segments: Segment[] = [];
    let used = 0;
    for (let column = 0; column < this.columns; column++) {
      const index = row * this.down + column * this.right;
      if (index >= this.count) break;
      const cell = label(index);
      segments.push({ text: " ".repeat(column * this.width - used), style: "" }, ...cell);
      used = column * this.width + textWidth(cell.map(({ text }) => text).join(""));
    }
    return segments;
  }
}
