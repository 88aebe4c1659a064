/**
 * Patterns without groups. Such a pattern is segments with stars between them, and it is always right to
 * put each inner segment at its earliest place (or, working backwards, its latest), so nothing backtracks.
 */
import type { Bytes } from "../os/bytes.ts";
import type { FixedElement } from "./parse.ts";
import { createSegment, type Segment } from "./segment.ts";
import { PatternFlag, type Pattern } from "./types.ts";

function refusesLeadingPeriod(first: FixedElement | undefined, flags: number): boolean {
  return (flags & PatternFlag.LeadingPeriod) !== 0 && first?.kind !== "text";
}

/** A pattern with no star. */
export class FixedPattern implements Pattern {
  matchEnd = 0;
  readonly literal: Bytes | undefined;
  private readonly segment: Segment;
  private readonly refusesPeriod: boolean;

  constructor(
    elements: readonly FixedElement[],
    flags: number,
    private readonly findable: boolean,
  ) {
    const first = elements[0];
    if (first === undefined) this.literal = "";
    else this.literal = elements.length === 1 && first.kind === "text" ? first.text : undefined;
    this.segment = createSegment(elements, (flags & PatternFlag.Utf8) !== 0);
    this.refusesPeriod = refusesLeadingPeriod(first, flags);
  }

  matches(text: Bytes): boolean {
    if (this.literal !== undefined) return text === this.literal;
    return this.segment.endFrom(text, 0) === text.length && !(this.refusesPeriod && text.startsWith("."));
  }

  prefixLength(text: Bytes): number {
    return this.segment.endFrom(text, 0);
  }

  suffixStart(text: Bytes): number {
    return this.segment.startFrom(text, text.length);
  }

  find(text: Bytes, from: number): number {
    const start = from > text.length || !this.findable ? -1 : this.segment.first(text, from);
    if (start >= 0) this.matchEnd = this.segment.endFrom(text, start);
    return start;
  }
}

/** `head*inner*...*tail`, where the head and the tail may be empty. */
export class StarPattern implements Pattern {
  matchEnd = 0;
  readonly literal = undefined;
  private readonly head: Segment;
  private readonly inner: Segment[] = [];
  private readonly tail: Segment;
  private readonly refusesPeriod: boolean;

  constructor(stretches: readonly FixedElement[][], flags: number) {
    const utf8 = (flags & PatternFlag.Utf8) !== 0;
    this.head = createSegment(stretches[0] ?? [], utf8);
    for (let i = 1; i < stretches.length - 1; i++) this.inner.push(createSegment(stretches[i] ?? [], utf8));
    this.tail = createSegment(stretches[stretches.length - 1] ?? [], utf8);
    this.refusesPeriod = refusesLeadingPeriod(stretches[0]?.[0], flags);
  }

  matches(text: Bytes): boolean {
    if (this.refusesPeriod && text.startsWith(".")) return false;
    const tailStart = this.tail.startFrom(text, text.length);
    if (tailStart < 0) return false;
    const reached = this.beforeTail(text, 0);
    return reached >= 0 && reached <= tailStart;
  }

  prefixLength(text: Bytes, longest: boolean): number {
    return this.endFrom(text, 0, longest);
  }

  suffixStart(text: Bytes, longest: boolean): number {
    let limit = this.tail.startFrom(text, text.length);
    for (let i = this.inner.length - 1; i >= 0 && limit >= 0; i--) limit = this.inner[i]?.last(text, limit) ?? -1;
    if (limit < 0) return -1;
    if (!longest) return this.head.last(text, limit);
    const start = this.head.first(text, 0);
    return start >= 0 && this.head.endFrom(text, start) <= limit ? start : -1;
  }

  find(text: Bytes, from: number): number {
    // If the rest fails after the first head, it fails after every later one.
    const start = from > text.length ? -1 : this.head.first(text, from);
    if (start < 0) return -1;
    this.matchEnd = this.endFrom(text, start, true);
    return this.matchEnd < 0 ? -1 : start;
  }

  /** The earliest place at which the tail may start, for a match from `start`; -1 if there is none. */
  private beforeTail(text: Bytes, start: number): number {
    let index = this.head.endFrom(text, start);
    for (const segment of this.inner) {
      if (index >= 0) index = segment.first(text, index);
      if (index >= 0) index = segment.endFrom(text, index);
    }
    return index;
  }

  private endFrom(text: Bytes, start: number, longest: boolean): number {
    const earliest = this.beforeTail(text, start);
    if (earliest < 0) return -1;
    const tailStart = longest ? this.tail.last(text, text.length) : this.tail.first(text, earliest);
    return tailStart < earliest ? -1 : this.tail.endFrom(text, tailStart);
  }
}
