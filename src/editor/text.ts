/**
 * Characters of the line being edited. The line stays in bytes, as the parser, the history and
 * completion have it, and is read as UTF-8 whatever the locale: that is what terminals send, also
 * where LANG was never set. For the same reason widths come from Unicode's properties, not from libc.
 */
import { codePointAt, isAscii, isRawByte, sequenceLength, type Bytes } from "../os/bytes.ts";

const ELLIPSIS = "\xe2\x80\xa6";
const ZERO_WIDTH_JOINER = "\xe2\x80\x8d";

/** East Asian wide and full-width blocks, as inclusive pairs. */
const WIDE_RANGES = [
  0x1100, 0x115f, 0x2329, 0x232a, 0x2e80, 0x303e, 0x3041, 0xa4cf, 0xa960, 0xa97f, 0xac00, 0xd7a3, 0xf900, 0xfaff,
  0xfe10, 0xfe19, 0xfe30, 0xfe6f, 0xff01, 0xff60, 0xffe0, 0xffe6, 0x16fe0, 0x1b2ff, 0x1f200, 0x1f265, 0x20000, 0x3fffd,
];

/** The columns that a printable code point takes. */
export function pointWidth(point: number): number {
  if (point < 0x300) return 1;
  const character = String.fromCodePoint(point);
  if (/[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff]/u.test(character)) return 0;
  // A flag is two regional indicators of one column each.
  if (/\p{Emoji_Presentation}/u.test(character)) return point >= 0x1f1e6 && point <= 0x1f1ff ? 1 : 2;
  const above = WIDE_RANGES.findIndex((limit, index) => point < limit + (index % 2));
  return above % 2 === 1 ? 2 : 1;
}

/** What to show in place of a code point that the terminal would obey or garble; undefined for a printable one. */
export function standIn(point: number): Bytes | undefined {
  if (point < 0x20 || point === 0x7f) return "^" + String.fromCharCode(point ^ 0x40);
  if (point < 0x7f) return undefined;
  if (point < 0xa0 || isRawByte(point)) return "\\" + (point & 0xff).toString(8);
  const reordersText = (point >= 0x202a && point <= 0x202e) || (point >= 0x2066 && point <= 0x2069);
  return reordersText ? "\\u" + point.toString(16) : undefined;
}

export function pointAt(text: Bytes, index: number): number {
  return codePointAt(text, index, sequenceLength(text, index));
}

/** `text` with every control character and invalid byte spelled out. */
export function visible(text: Bytes): Bytes {
  if (!/[^ -~]/.test(text)) return text;
  let shown = "";
  for (let i = 0; i < text.length;) {
    const end = i + sequenceLength(text, i);
    shown += standIn(pointAt(text, i)) ?? text.slice(i, end);
    i = end;
  }
  return shown;
}

/** The end of an emoji that is joined from several with U+200D, if one starts at `index`. It is two columns wide. */
export function joinedEmojiEnd(text: Bytes, index: number): number | undefined {
  if (text.charCodeAt(index) < 0xe2) return undefined;
  const end = nextChar(text, index);
  const joined = text.slice(index, end - 1).includes(ZERO_WIDTH_JOINER);
  return joined && /\p{Extended_Pictographic}/u.test(String.fromCodePoint(pointAt(text, index))) ? end : undefined;
}

/** The columns that printable text takes. */
export function textWidth(text: Bytes): number {
  if (isAscii(text)) return text.length;
  let width = 0;
  for (let i = 0; i < text.length;) {
    const joined = joinedEmojiEnd(text, i);
    width += joined === undefined ? pointWidth(pointAt(text, i)) : 2;
    i = joined ?? i + sequenceLength(text, i);
  }
  return width;
}

/** Printable text in at most `width` columns, with an ellipsis for what had to go. */
export function clipped(text: Bytes, width: number): Bytes {
  if (textWidth(text) <= width) return text;
  let end = 0;
  for (let used = 0, next; (used += textWidth(text.slice(end, (next = nextChar(text, end))))) < width;) end = next;
  return width > 0 ? text.slice(0, end) + ELLIPSIS : "";
}

/** The start of the code point that holds the byte at `index`. */
export function pointStart(text: Bytes, index: number): number {
  for (let start = index; start >= 0 && start > index - 4; start--) {
    if ((text.charCodeAt(start) & 0xc0) !== 0x80) return start + sequenceLength(text, start) > index ? start : index;
  }
  return index;
}

function joinsPrevious(text: Bytes, index: number): boolean {
  if (index >= text.length || text.charCodeAt(index) < 0xcc) return false;
  const point = pointAt(text, index);
  const isSkinTone = point >= 0x1f3fb && point <= 0x1f3ff;
  return isSkinTone || pointWidth(point) === 0 || text.endsWith(ZERO_WIDTH_JOINER, index);
}

/** The end of the character at `index`: a base with its combining marks, or a whole joined emoji. */
export function nextChar(text: Bytes, index: number): number {
  if (index >= text.length) return text.length;
  let end = index + sequenceLength(text, index);
  while (joinsPrevious(text, end)) end += sequenceLength(text, end);
  return end;
}

export function previousChar(text: Bytes, index: number): number {
  if (index <= 0) return 0;
  let start = pointStart(text, index - 1);
  while (start > 0 && joinsPrevious(text, start)) start = pointStart(text, start - 1);
  return start;
}

export function isAlphanumericAt(text: Bytes, index: number): boolean {
  if (text.charCodeAt(index) < 0x80) return /[0-9A-Za-z]/.test(text.charAt(index));
  return index < text.length && /[\p{L}\p{N}]/u.test(String.fromCodePoint(pointAt(text, index)));
}

export function isBlankAt(text: Bytes, index: number): boolean {
  const character = text[index];
  return character === " " || character === "\t" || character === "\n";
}
