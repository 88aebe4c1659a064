/**
 * Draws by difference: it keeps the rows that are on the screen, and rewrites each wanted row from
 * its first changed cell. All movement is relative, so it never needs to ask where the cursor is.
 * Long lines wrap by the terminal's own margin, which keeps them whole for copying.
 */
import type { Bytes } from "../../os/bytes.ts";
import type { Size } from "../host.ts";
import { firstDifference, lastingStyle, layOut, type Frame, type Position, type Row, type View } from "./layout.ts";

/** Each method returns the bytes to send. */
export interface Renderer {
  draw(view: View, size: Size): Bytes;
  /** Draws all of the view and moves to a new line under it. The next drawing starts there. */
  finish(view: View, size: Size): Bytes;
  /** Removes what was drawn. `reflowedTo` is the new width, if the terminal has wrapped it anew. */
  erase(reflowedTo?: number): Bytes;
}

const CSI = "\x1b[";
const ERASE_RIGHT = CSI + "K";
const ERASE_BELOW = CSI + "J";

export class WrappingRenderer implements Renderer {
  private shown: Row[] = [];
  private view: View | undefined;
  private cursor: Position = { row: 0, column: 0 };
  /** The first row shown, when there are more than fit. */
  private top = 0;
  private hasRightPrompt = false;
  private output: Bytes = "";

  draw(view: View, size: Size): Bytes {
    const frame = layOut(view, size.columns);
    const { row, column } = frame.cursor;
    const top = Math.max(0, row - size.rows + 1, Math.min(this.top, row, frame.rows.length - size.rows));
    this.paint(view, frame, top, size.rows);
    this.moveTo(row - top, column);
    return this.take();
  }

  finish(view: View, size: Size): Bytes {
    const frame = layOut(view, size.columns);
    this.paint(view, frame, 0, frame.rows.length);
    const last = frame.rows.length - 1;
    const length = frame.rows[last]?.cells.length ?? 0;
    this.moveTo(last, length);
    // A line that just fills its last row has put the cursor on a new one already.
    if (length > 0 || frame.rows[last - 1]?.wraps !== true) this.output += "\n";
    return this.forget();
  }

  erase(reflowedTo?: number): Bytes {
    const row = reflowedTo === undefined ? this.cursor.row : this.rowAfterReflow(reflowedTo);
    // Erasing below from the screen's first cell would make tmux copy the screen into its scrollback.
    this.output += "\r" + (row > 0 ? `${CSI}${row}A` : "") + " " + ERASE_BELOW + "\r" + ERASE_RIGHT;
    return this.forget();
  }

  private rowAfterReflow(columns: number): number {
    const { view, cursor } = this;
    if (view === undefined || this.top > 0) return cursor.row;
    const { rows, cursor: moved } = layOut(view, columns);
    // Text that now just fills a row keeps the cursor on that row, since nothing follows to be wrapped.
    const atMargin = cursor.column > 0 && rows[moved.row]?.cells.length === 0;
    // A right prompt has made the first row longer than its text.
    const padded = this.hasRightPrompt && cursor.row > 0 ? Math.ceil((this.shown[0]?.cells.length ?? 0) / columns) : 0;
    return moved.row - (atMargin ? 1 : 0) + Math.max(0, padded - 1 - rows.findIndex(({ wraps }) => !wraps));
  }

  private paint(view: View, frame: Frame, top: number, height: number): void {
    const rows = frame.rows.slice(top, top + height);
    // A prompt's escape sequences build on each other, so it is only ever drawn whole.
    const promptRows = view.prompt !== this.view?.prompt || top !== this.top ? frame.textStart.row + 1 - top : 0;
    const plain = CSI + "m" + lastingStyle(view.prompt);
    let flowing = false;
    rows.forEach((row, index) => {
      const old = this.shown[index];
      const start = flowing || index < promptRows ? 0 : firstDifference(row, old);
      if (start < 0) return;
      if (!flowing) this.moveTo(index, start);
      // The space makes the terminal wrap, and erasing only after it keeps this row joined to the one above.
      const emptyWrap = row.cells.length === 0 && rows[index - 1]?.wraps === true;
      if (emptyWrap) this.output += " " + ERASE_RIGHT + "\r";
      this.writeCells(row, start, plain);
      flowing = row.wraps && index < rows.length - 1;
      if (flowing) this.arrive(index + 1, 0);
      else if (row.wraps) this.carriageReturn(index);
      else this.arrive(index, row.cells.length);
      if (!row.wraps && !emptyWrap && (old?.cells.length ?? 0) > row.cells.length) this.output += ERASE_RIGHT;
    });
    for (let index = rows.length; index < this.shown.length; index++) {
      this.moveTo(index, 0);
      this.output += ERASE_RIGHT;
    }
    this.shown = rows;
    this.view = view;
    this.top = top;
    this.hasRightPrompt = frame.hasRightPrompt;
  }

  private writeCells({ cells, styles }: Row, start: number, plain: Bytes): void {
    let current = "";
    for (let column = start; column <= cells.length; column++) {
      const style = styles[column] ?? "";
      if (style !== current) this.output += (current === "" ? "" : plain) + (style === "" ? "" : `${CSI}${style}m`);
      current = style;
      this.output += cells[column] ?? "";
    }
  }

  private moveTo(row: number, column: number): void {
    const rise = this.cursor.row - row;
    if (rise > 0) this.output += `${CSI}${rise}A`;
    if (rise < 0) {
      this.output += "\r" + "\n".repeat(-rise);
      this.cursor.column = 0;
    }
    const shift = column - this.cursor.column;
    if (shift !== 0) this.output += shift === -1 ? "\b" : `${CSI}${Math.abs(shift)}${shift > 0 ? "C" : "D"}`;
    this.arrive(row, column);
  }

  /** After the last column, terminals disagree on where the cursor is until it is sent somewhere. */
  private carriageReturn(row: number): void {
    this.output += "\r";
    this.arrive(row, 0);
  }

  private arrive(row: number, column: number): void {
    this.cursor = { row, column };
  }

  private forget(): Bytes {
    this.shown = [];
    this.view = undefined;
    this.top = 0;
    this.arrive(0, 0);
    return this.take();
  }

  private take(): Bytes {
    const { output } = this;
    this.output = "";
    return output;
  }
}
