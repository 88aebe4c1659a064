/** Patterns for text that the engines, which know only bytes and UTF-8, cannot take as it is. */
import { append } from "../os/building.ts";
import { encodeCodePoint, isRawByte, type Bytes } from "../os/bytes.ts";
import type { Charset } from "../os/charset.ts";
import { lastInvalidByte, steps } from "./characters.ts";
import type { Pattern } from "./types.ts";

/** A byte that is no character gets a code point of its own, from an area for private use. */
const STRAY_BASE = 0xf700;

interface Recoded {
  readonly source: Bytes;
  readonly text: Bytes;
  /** By offset in `text`, the offset in `source`; and the other way round. */
  readonly back: number[];
  readonly forth: number[];
}

export function recode(source: Bytes, charset: Charset): Recoded {
  const back: number[] = [];
  const forth: number[] = [];
  let text = "";
  for (let index = 0; index < source.length;) {
    const length = charset.lengthAt(source, index);
    const point = charset.pointAt(source, index, length);
    const character = encodeCodePoint(isRawByte(point) ? STRAY_BASE + (point & 0xff) : point);
    for (let i = 0; i < character.length; i++) back.push(index);
    for (let i = 0; i < length; i++) forth.push(text.length);
    text = append(text, character);
    index += length;
  }
  back.push(source.length);
  forth.push(text.length);
  return { source, text, back, forth };
}

/** Matches text in a legacy encoding by way of UTF-8, for which `inner` has been compiled. */
export class RecodingPattern implements Pattern {
  matchEnd = 0;
  readonly literal = undefined;
  private last: Recoded | undefined = undefined;

  constructor(
    private readonly inner: Pattern,
    private readonly charset: Charset,
  ) {}

  matches(text: Bytes): boolean {
    return this.inner.matches(this.recoded(text).text);
  }

  prefixLength(source: Bytes, longest: boolean): number {
    const { text, back } = this.recoded(source);
    return back[this.inner.prefixLength(text, longest)] ?? -1;
  }

  suffixStart(source: Bytes, longest: boolean): number {
    const { text, back } = this.recoded(source);
    return back[this.inner.suffixStart(text, longest)] ?? -1;
  }

  find(source: Bytes, from: number): number {
    const { text, back, forth } = this.recoded(source);
    const start = this.inner.find(text, forth[from] ?? Infinity);
    if (start >= 0) this.matchEnd = back[this.inner.matchEnd] as number;
    return back[start] ?? -1;
  }

  private recoded(text: Bytes): Recoded {
    return this.last?.source === text ? this.last : (this.last = recode(text, this.charset));
  }
}

/** Text that is not valid UTF-8 is matched by bytes. That is checked only if the match has met a byte beyond ASCII. */
export class FallingBackPattern implements Pattern {
  matchEnd = 0;
  readonly literal = undefined;
  private bytewise: Pattern | undefined = undefined;
  private checked: Bytes = "";
  /** The offset of the last byte of `checked` that is no character, or -1. */
  private lastInvalid = -1;

  constructor(
    private readonly inner: Pattern,
    private readonly compileBytewise: () => Pattern,
  ) {}

  matches(text: Bytes): boolean {
    const { wide } = steps;
    const result = this.inner.matches(text);
    return steps.wide === wide ? result : (this.fallback(text)?.matches(text) ?? result);
  }

  prefixLength(text: Bytes, longest: boolean): number {
    const { wide } = steps;
    const result = this.inner.prefixLength(text, longest);
    return steps.wide === wide ? result : (this.fallback(text)?.prefixLength(text, longest) ?? result);
  }

  suffixStart(text: Bytes, longest: boolean): number {
    const { wide } = steps;
    const result = this.inner.suffixStart(text, longest);
    return steps.wide === wide ? result : (this.fallback(text)?.suffixStart(text, longest) ?? result);
  }

  find(text: Bytes, from: number): number {
    const { wide } = steps;
    const result = this.inner.find(text, from);
    // What is left after an earlier match is judged by itself.
    const other = steps.wide === wide ? undefined : this.fallback(text, from);
    const start = other ? other.find(text, from) : result;
    this.matchEnd = (other ?? this.inner).matchEnd;
    return start;
  }

  private fallback(text: Bytes, from = 0): Pattern | undefined {
    if (text !== this.checked) this.lastInvalid = lastInvalidByte((this.checked = text));
    return this.lastInvalid < from ? undefined : (this.bytewise ??= this.compileBytewise());
  }
}
