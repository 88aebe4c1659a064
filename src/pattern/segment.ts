/**
 * A segment is the stretch of a pattern between two stars: a fixed number of characters. Plain text,
 * by far the commonest, is left to the engine's own string search.
 */
import { codePointAt, type Bytes } from "../os/bytes.ts";
import { lengthAt, lengthBefore } from "./characters.ts";
import type { FixedElement } from "./parse.ts";

/** Each method gives -1 where there is no match. */
export interface Segment {
  /** The end of the match that starts at `start`. */
  endFrom(text: Bytes, start: number): number;
  /** The start of the match that ends at `end`. */
  startFrom(text: Bytes, end: number): number;
  /** The start of the first match at or after `from`. */
  first(text: Bytes, from: number): number;
  /** The start of the last match that ends at or before `limit`. */
  last(text: Bytes, limit: number): number;
}

class TextSegment implements Segment {
  private readonly wanted: Bytes;

  constructor(wanted: Bytes) {
    this.wanted = wanted;
  }

  endFrom(text: Bytes, start: number): number {
    const { wanted } = this;
    if (start + wanted.length > text.length) return -1;
    for (let i = 0; i < wanted.length; i++) if (text.charCodeAt(start + i) !== wanted.charCodeAt(i)) return -1;
    return start + wanted.length;
  }

  startFrom(text: Bytes, end: number): number {
    const start = end - this.wanted.length;
    return start >= 0 && this.endFrom(text, start) >= 0 ? start : -1;
  }

  first(text: Bytes, from: number): number {
    return text.indexOf(this.wanted, from);
  }

  last(text: Bytes, limit: number): number {
    const latest = limit - this.wanted.length;
    return latest < 0 ? -1 : text.lastIndexOf(this.wanted, latest);
  }
}

class MixedSegment implements Segment {
  private readonly elements: readonly FixedElement[];
  private readonly utf8: boolean;

  constructor(elements: readonly FixedElement[], utf8: boolean) {
    this.elements = elements;
    this.utf8 = utf8;
  }

  endFrom(text: Bytes, start: number): number {
    let index = start;
    for (const element of this.elements) {
      if (index >= text.length) return -1;
      if (element.kind === "text") {
        if (!text.startsWith(element.text, index)) return -1;
        index += element.text.length;
      } else {
        const length = lengthAt(text, index, this.utf8);
        if (!element.set.has(codePointAt(text, index, length))) return -1;
        index += length;
      }
    }
    return index;
  }

  startFrom(text: Bytes, end: number): number {
    let start = end;
    for (let i = this.elements.length - 1; i >= 0; i--) {
      const element = this.elements[i];
      start -= element?.kind === "text" ? element.text.length : lengthBefore(text, start, this.utf8);
      if (start < 0) return -1;
    }
    return this.endFrom(text, start) === end ? start : -1;
  }

  first(text: Bytes, from: number): number {
    for (let start = from; start < text.length; start += lengthAt(text, start, this.utf8)) {
      if (this.endFrom(text, start) >= 0) return start;
    }
    return -1;
  }

  last(text: Bytes, limit: number): number {
    for (let end = limit; end > 0; end -= lengthBefore(text, end, this.utf8)) {
      const start = this.startFrom(text, end);
      if (start >= 0) return start;
    }
    return -1;
  }
}

export function createSegment(elements: readonly FixedElement[], utf8: boolean): Segment {
  const first = elements[0];
  if (first === undefined) return new TextSegment("");
  return elements.length === 1 && first.kind === "text"
    ? new TextSegment(first.text)
    : new MixedSegment(elements, utf8);
}
