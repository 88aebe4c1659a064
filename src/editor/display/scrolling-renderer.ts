/**
 * Keeps the line on one row and scrolls it sideways, with nothing but backspaces and spaces.
 * It serves `TERM=dumb`, input that is not a terminal, and `horizontal-scroll-mode`.
 */
import type { Bytes } from "../../os/bytes.ts";
import type { Size } from "../host.ts";
import { firstDifference, layOut, type Row, type View } from "./layout.ts";
import type { Renderer } from "./renderer.ts";

export class ScrollingRenderer implements Renderer {
  private shown: Bytes[] = [];
  private column = 0;
  /** The first column of the line that is shown. */
  private offset = 0;

  draw(view: View, size: Size): Bytes {
    const { rows, cursor } = layOut(view, Infinity);
    const all = rows[0]?.cells ?? [];
    const width = size.columns - 1;
    if (cursor.column < width - 1) this.offset = 0;
    else if (cursor.column <= this.offset || cursor.column >= this.offset + width - 1) {
      this.offset = cursor.column - (width >> 1);
    }
    const cells = all.slice(this.offset, this.offset + width);
    // A marker that covers half of a wide character takes the other half too.
    if (this.offset > 0) cells.splice(0, 2, "<", cells[1] === "" ? " " : (cells[1] ?? " "));
    if (all.length > this.offset + width) cells.splice(-2, 2, cells.at(-1) === "" ? " " : (cells.at(-2) ?? " "), ">");
    return this.paint(cells, cursor.column - this.offset);
  }

  finish(view: View): Bytes {
    const cells = layOut(view, Infinity).rows[0]?.cells ?? [];
    return this.paint(cells, cells.length) + this.restart("\n");
  }

  erase(): Bytes {
    return this.paint([], 0) + this.restart("\r");
  }

  private paint(cells: Bytes[], column: number): Bytes {
    const asRow = (row: Bytes[]): Row => ({ cells: row, styles: [], wraps: false });
    const start = firstDifference(asRow(cells), asRow(this.shown));
    let output = "";
    if (start >= 0) {
      output = this.moveTo(start) + cells.slice(start).join("");
      output += " ".repeat(Math.max(0, this.shown.length - cells.length));
      this.column = Math.max(cells.length, this.shown.length);
      this.shown = cells;
    }
    return output + this.moveTo(column);
  }

  private moveTo(column: number): Bytes {
    const from = this.column;
    this.column = column;
    return column < from ? "\b".repeat(from - column) : this.shown.slice(from, column).join("");
  }

  private restart(movement: Bytes): Bytes {
    this.shown = [];
    this.column = this.offset = 0;
    return movement;
  }
}
