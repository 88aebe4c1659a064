/** Turns what should be shown into rows of cells, one for each column. Pure: the renderers do the drawing. */
import { sequenceLength, type Bytes } from "../../os/bytes.ts";
import type { StyledRange } from "../host.ts";
import { clipped, joinedEmojiEnd, pointAt, pointWidth, standIn, textWidth } from "../text.ts";

/** Printable text in one style. */
export interface Segment {
  text: Bytes;
  style: string;
}

export interface View {
  /** One line. Bytes 1 and 2 bracket text that takes no room. */
  prompt: Bytes;
  /** Starts each further line of the text. */
  continuation?: Bytes;
  /** At the right of the first row, if there is room. */
  rightPrompt?: Bytes;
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
  hasRightPrompt: boolean;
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
  /** The prompt that follows each newline. */
  continuation: Bytes = "";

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

  writePrompt(prompt: Bytes): void {
    const { continuation } = this;
    this.continuation = "";
    prompt.split(INVISIBLE).forEach((piece, index) => {
      if (index % 2 === 1) this.attach(withoutBrackets(piece));
      else this.write(piece, () => "");
    });
    this.continuation = continuation;
  }

  /** Terminals disagree on the width of a joined emoji, so the cursor is then sent to where it should be. */
  private putJoined(emoji: Bytes, style: string): void {
    const next = this.row.cells.length + 2;
    this.put(next < this.columns && this.columns !== Infinity ? `${emoji}\x1b[${next + 1}G` : emoji, 2, style);
  }

  /** Adds `text`, and returns where its byte at `mark` went. */
  write(text: Bytes, styleAt: (index: number) => string, mark = text.length): Position {
    let marked: Position | undefined;
    for (let index = 0, end = 0; index < text.length; index = end) {
      const joined = joinedEmojiEnd(text, index);
      end = joined ?? index + sequenceLength(text, index);
      const point = pointAt(text, index);
      const substitute = standIn(point);
      const width = joined !== undefined ? 2 : substitute === undefined ? pointWidth(point) : 1;
      this.makeRoom(width);
      if (index >= mark) marked ??= this.position;
      if (substitute !== undefined) this.writeControl(point, substitute, styleAt(index));
      else if (joined !== undefined) this.putJoined(text.slice(index, end), styleAt(index));
      else if (width === 0) this.attach(text.slice(index, end));
      else this.put(text.slice(index, end), width, styleAt(index));
    }
    return marked ?? this.position;
  }

  private writeControl(point: number, substitute: Bytes, style: string): void {
    if (point === 0x0a && this.columns !== Infinity) {
      this.newRow();
      if (this.continuation === "") return;
      this.last = undefined;
      this.writePrompt(this.continuation);
      return;
    }
    const shown = point === 0x09 ? " ".repeat(TAB_STOP - (this.row.cells.length % TAB_STOP)) : substitute;
    for (const character of shown) this.put(character, 1, style);
  }
}

/** The colours that a prompt leaves switched on, which plain text keeps. */
export function lastingStyle(prompt: Bytes): Bytes {
  const sequences = prompt.match(/\x1b\[[0-9;:]*m/g) ?? [];
  return sequences.slice(sequences.findLastIndex((sequence) => /\[0*m/.test(sequence)) + 1).join("");
}

/** It keeps a column free on each side: for the cursor, and so that no terminal wraps. False if it does not fit. */
function addRightPrompt({ cells, styles }: Row, { prompt, rightPrompt = "" }: View, columns: number): boolean {
  if (rightPrompt === "" || columns === Infinity) return false;
  const grid = new Grid(Infinity);
  grid.writePrompt(rightPrompt);
  if (rightPrompt.includes("\x1b")) grid.attach("\x1b[m" + lastingStyle(prompt));
  const gap = columns - 1 - grid.row.cells.length - cells.length;
  if (gap < 1 || grid.row.cells.length === 0) return false;
  for (const cell of [...new Array<Bytes>(gap).fill(" "), ...grid.row.cells]) {
    cells.push(cell);
    styles.push("");
  }
  return true;
}

/** With `columns` infinite, everything is on one row. */
export function layOut(view: View, columns: number): Frame {
  const grid = new Grid(columns);
  const firstRow = grid.row;
  grid.writePrompt(view.prompt);
  const textStart = grid.position;
  const styles = new Array<string>(view.text.length).fill("");
  for (const { start, end, style } of view.styles) styles.fill(style, start, end);
  grid.continuation = view.continuation ?? "";
  const cursor = grid.write(view.text, (index) => styles[index] ?? "", view.point);
  grid.write(view.suggestion, () => DIM);
  const hasRightPrompt = addRightPrompt(firstRow, view, columns);
  for (const segments of view.below) {
    grid.newRow();
    for (const { text, style } of segments) grid.write(text, () => style);
  }
  return { rows: grid.rows, cursor, textStart, hasRightPrompt };
}

/** Cuts a row for under the line so that it takes at most `width` columns. */
export function clippedRow(segments: readonly Segment[], width: number): Segment[] {
  let room = width;
  return segments.map(({ text, style }) => {
    const shown = clipped(text, room);
    room = shown === text ? room - textWidth(text) : 0;
    return { text: shown, style };
  });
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
