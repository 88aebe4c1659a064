/**
 * Builds long strings in bounded memory. The engine spends some 32 bytes on every piece that is joined on, and on
 * every match of a replacement, and it aborts when memory runs out.
 */
import type { Bytes } from "./bytes.ts";

export const LONG = 1 << 16;
const ANYTHING = /[^]/;

/** Searching a string makes the engine copy its pieces into one. */
export function compacted(text: string): string {
  ANYTHING.test(text);
  return text;
}

/** `left + right`, for a string that may grow by millions of short pieces. */
export function append(left: string, right: string): string {
  const text = left + right;
  // The shorter the pieces, the more of the length's top bits count as a step. Steps grow with the length, so the
  // copying stays in proportion to it.
  return text.length > LONG && (left.length ^ text.length) > (text.length >> 3) * right.length ? compacted(text) : text;
}

/** Applies a `change` that treats each character by itself. No slice ends inside a UTF-8 sequence. */
export function changeInSlices(text: Bytes, change: (slice: Bytes) => Bytes): Bytes {
  if (text.length <= LONG) return change(text);
  let result = "";
  for (let start = 0, end; start < text.length; start = end) {
    end = start + LONG;
    while (end < start + LONG + 3 && (text.charCodeAt(end) & 0xc0) === 0x80) end++;
    result += compacted(change(text.slice(start, end)));
  }
  return result;
}

/** Puts a backslash before each character of a class, given as a global expression. */
export function backslashed(text: Bytes, characters: RegExp): Bytes {
  return changeInSlices(text, (slice) => slice.replace(characters, "\\$&"));
}
