/** The line being edited, as an immutable value. Offsets are in bytes and lie between characters. */
import type { Bytes } from "../os/bytes.ts";
import { pointStart } from "./text.ts";

export interface Line {
  readonly text: Bytes;
  readonly point: number;
  readonly mark: number;
}

export interface Range {
  readonly start: number;
  readonly end: number;
}

export function lineOf(text: Bytes, point = text.length): Line {
  return { text, point: clamp(text, point), mark: 0 };
}

/** The nearest offset at or before `offset` that is inside `text` and splits no code point. */
export function clamp(text: Bytes, offset: number): number {
  return offset >= text.length ? text.length : pointStart(text, Math.max(0, offset));
}

export function between(a: number, b: number): Range {
  return { start: Math.min(a, b), end: Math.max(a, b) };
}

export function moveTo(line: Line, point: number): Line {
  return { ...line, point };
}

/** Leaves the point after the new text. The mark keeps its offset, as it does in readline. */
export function replace(line: Line, { start, end }: Range, insertion: Bytes): Line {
  const text = line.text.slice(0, start) + insertion + line.text.slice(end);
  return { text, point: start + insertion.length, mark: line.mark === 0 ? 0 : clamp(text, line.mark) };
}

export function insert(line: Line, insertion: Bytes): Line {
  return replace(line, between(line.point, line.point), insertion);
}
