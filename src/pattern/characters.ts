/** Sets of characters, and stepping through bytes one character at a time in either direction. */
import { sequenceLength, type Bytes } from "../os/bytes.ts";

export type CharacterTest = (point: number) => boolean;

const Verdict = { Unknown: 0, Inside: 1, Outside: 2 } as const;

/** Remembers a test's answers for single bytes, so that a bracket costs one look-up however long it is. */
export class CharacterSet {
  private readonly verdicts = new Uint8Array(256);
  private readonly test: CharacterTest;

  constructor(test: CharacterTest) {
    this.test = test;
  }

  has(point: number): boolean {
    if (point > 255) return this.test(point);
    const verdict = this.verdicts[point];
    if (verdict !== Verdict.Unknown) return verdict === Verdict.Inside;
    const inside = this.test(point);
    this.verdicts[point] = inside ? Verdict.Inside : Verdict.Outside;
    return inside;
  }
}

/** Changes whenever a byte beyond ASCII is read as UTF-8. */
export const steps = { wide: 0 };

/** The length of the character that starts at `index`. */
export function lengthAt(text: Bytes, index: number, utf8: boolean): number {
  if (!utf8 || !(text.charCodeAt(index) >= 0x80)) return 1;
  steps.wide++;
  return sequenceLength(text, index);
}

/** The length of the character that ends at `end`. */
export function lengthBefore(text: Bytes, end: number, utf8: boolean): number {
  if (!utf8) return 1;
  let length = 1;
  while (length < 4 && length < end && (text.charCodeAt(end - length) & 0xc0) === 0x80) length++;
  return length > 1 && sequenceLength(text, end - length) === length ? length : 1;
}

/** The offset of the last byte that is no part of a UTF-8 character, or -1. */
export function lastInvalidByte(text: Bytes): number {
  let last = -1;
  for (let index = 0; index < text.length;) {
    const length = sequenceLength(text, index);
    if (length === 1 && text.charCodeAt(index) >= 0x80) last = index;
    index += length;
  }
  return last;
}

export function foldCase(point: number): number {
  if (point < 0x80) return point >= 0x41 && point <= 0x5a ? point + 0x20 : point;
  return String.fromCodePoint(point).toLowerCase().codePointAt(0) ?? point;
}

/** The members of `[:name:]` as glibc's UTF-8 locales have them; bytes that are not characters belong to none. */
export function namedClass(name: string): RegExp | undefined {
  switch (name) {
    case "alnum":
      return /[\p{Alphabetic}\p{Nd}]/u;
    case "alpha":
      return /(?![0-9])[\p{Alphabetic}\p{Nd}]/u;
    case "ascii":
      return /\p{ASCII}/u;
    case "blank":
      return /(?![\u00a0\u2007\u202f])[\t\p{Zs}]/u;
    case "cntrl":
      return /[\p{Cc}\u2028\u2029]/u;
    case "digit":
      return /[0-9]/;
    case "graph":
      return /[\u00a0\u2007\u202f]|[^\p{Z}\p{Cc}\p{Cs}\p{Cn}]/u;
    case "lower":
      return /\p{Lowercase}/u;
    case "print":
      return /[^\p{Cc}\p{Cs}\p{Cn}\u2028\u2029]/u;
    case "punct":
      return /[\u00a0\u2007\u202f]|[^\p{Alphabetic}\p{Nd}\p{Z}\p{Cc}\p{Cs}\p{Cn}]/u;
    case "space":
      return /(?![\u00a0\u2007\u202f])[\t-\r\p{Z}]/u;
    case "upper":
      return /\p{Uppercase}/u;
    case "word":
      return /[\p{Alphabetic}\p{Nd}_]/u;
    case "xdigit":
      return /[0-9A-Fa-f]/;
    default:
      return undefined;
  }
}
