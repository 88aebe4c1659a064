/** Turns what should be shown into rows of cells, one for each column. Pure: the renderers do the drawing. */
import { sequenceLength, type Bytes } from "../../os/bytes.ts";
import type { StyledRange } from "../host.ts";
import { pointAt, pointWidth, standIn } from "../text.ts";

/** Printable text in one style. */
export interface Segment {
  text: Bytes;
  style: string;
}

export interface View {
  /** One line. Bytes 1 and 2 bracket text that takes no room. */
  prompt: Bytes;
  text: Bytes;
  point: number;
  styles: readonly StyledRange[];
  /** Shown dimmed after the text. */
  suggestion: Bytes;
  /** Rows under the line, each narrower than the screen. */
  below: readonly (readonly Segment[])[];
}

export interface Row {
  /** A wide character is followed by an empty cell. */
  cells: Bytes[];
  styles: string[];
  /** It is full, and the terminal's own wrapping carries on to the next. */
  wraps: boolean;
}

export interface Position {
  row: number;
  column: number;
}

export interface Frame {
  rows: Row[];
  cursor: Position;
  /** The first cell after the prompt. */
  textStart: Position;
}

export const DIM = "2";
const TAB_STOP = 8;

/** Bracketed text, and also escape sequences that the author of a prompt forgot to bracket. */
const INVISIBLE =
  /(\x01[^\x02]*\x02?|\x1b\[[ -?]*[@-~]|\x1b\][^\x07\x1b]*(?:\x07|\x1b\\)|\x1b[ -/]*[0-~]|[\x02\x07\r])/;

export function withoutBrackets(prompt: Bytes): Bytes {
  return prompt.replaceAll("\x01", "").replaceAll("\x02", "");
}

export function styled(text: Bytes, style: string): Bytes {
  return style === "" ? text : `\x1b[${style}m${text}\x1b[m`;
}

class Grid {
  row: Row = { cells: [], styles: [], wraps: false };
  readonly rows = [this.row];
  /** The cell that zero-width text is added to, and what came before there was one. */
  private last: { cells: Bytes[]; index: number } | undefined;
  private leading: Bytes = "";

  constructor(private readonly columns: number) {}

  get position(): Position {
    return { row: this.rows.length - 1, column: this.row.cells.length };
  }

  newRow(): void {
    this.row = { cells: [], styles: [], wraps: false };
    this.rows.push(this.row);
  }

  attach(text: Bytes): void {
    if (this.last === undefined) this.leading += text;
    else this.last.cells[this.last.index] = (this.last.cells[this.last.index] ?? "") + text;
  }

  /** A wide character does not start in the last column. */
  makeRoom(width: number): void {
    if (this.row.cells.length + width > this.columns) this.put(" ", 1, "");
  }

  private put(glyph: Bytes, width: number, style: string): void {
    const { cells, styles } = this.row;
    this.last = { cells, index: cells.length };
    for (let i = 0; i < width; i++) {
      cells.push(i === 0 ? this.leading + glyph : "");
      styles.push(style);
    }
    this.leading = "";
    if (cells.length < this.columns) return;
    this.row.wraps = true;
    this.newRow();
  }

  /** Adds `text`, and returns where its byte at `mark` went. */
  write(text: Bytes, styleAt: (index: number) => string, mark = text.length): Position {
    let marked: Position | undefined;
    for (let index = 0, end = 0; index < text.length; index = end) {
      end = index + sequenceLength(text, index);
      const point = pointAt(text, index);
      const substitute = standIn(point);
      const width = substitute === undefined ? pointWidth(point) : 1;
      this.makeRoom(width);
      if (index >= mark) marked ??= this.position;
      if (substitute !== undefined) this.writeControl(point, substitute, styleAt(index));
      else if (width === 0) this.attach(text.slice(index, end));
      else this.put(text.slice(index, end), width, styleAt(index));
    }
    return marked ?? this.position;
  }

  private writeControl(point: number, substitute: Bytes, style: string): void {
    if (point === 0x0a && this.columns !== Infinity) {
      this.newRow();
      return;
    }
    const shown = point === 0x09 ? " ".repeat(TAB_STOP - (this.row.cells.length % TAB_STOP)) : substitute;
    for (const character of shown) this.put(character, 1, style);
  }
}

/** With `columns` infinite, everything is on one row. */
export function layOut(view: View, columns: number): Frame {
  const grid = new Grid(columns);
  view.prompt.split(INVISIBLE).forEach((piece, index) => {
    if (index % 2 === 1) grid.attach(withoutBrackets(piece));
    else grid.write(piece, () => "");
  });
  const textStart = grid.position;
  const styles = new Array<string>(view.text.length).fill("");
  for (const { start, end, style } of view.styles) styles.fill(style, start, end);
  const cursor = grid.write(view.text, (index) => styles[index] ?? "", view.point);
  grid.write(view.suggestion, () => DIM);
  for (const segments of view.below) {
    grid.newRow();
    for (const { text, style } of segments) grid.write(text, () => style);
  }
  return { rows: grid.rows, cursor, textStart };
}

/** The first column in which two rows differ, never the second half of a wide character; -1 if they are alike. */
export function firstDifference(wanted: Row, actual: Row | undefined): number {
  if (actual === undefined) return 0;
  const length = Math.max(wanted.cells.length, actual.cells.length);
  for (let column = 0; column < length; column++) {
    if (wanted.cells[column] !== actual.cells[column] || wanted.styles[column] !== actual.styles[column]) return column;
  }
  return -1;
}
