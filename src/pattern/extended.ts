/**
 * Patterns with groups, run as automata (see terms.ts) in one pass over the text. Suffixes are read
 * backwards with the mirrored pattern. A search first reads the text backwards once to learn where matches
 * start, so that replacing every match does not try each place in turn.
 */
import { codePointAt, type Bytes } from "../os/bytes.ts";
import { lengthAt, lengthBefore } from "./characters.ts";
import type { Element } from "./parse.ts";
import { Terms, type Term } from "./terms.ts";
import { PatternFlag, type Pattern } from "./types.ts";

/** What successive searches of one text share. */
interface Search {
  readonly text: Bytes;
  /** 1 where some match starts. */
  readonly starts: Uint8Array;
  /** The term in which an earlier scan passed each place beyond the end of its match. */
  readonly fruitless: Int32Array;
}

export class ExtendedPattern implements Pattern {
  matchEnd = 0;
  readonly literal = undefined;
  private readonly terms = new Terms();
  private readonly elements: readonly Element[];
  private readonly utf8: boolean;
  private readonly guardsPeriod: boolean;
  private readonly forward: Term;
  private mirrored: Term | undefined;
  private search: Search | undefined;

  constructor(elements: readonly Element[], flags: number) {
    this.elements = elements;
    this.utf8 = (flags & PatternFlag.Utf8) !== 0;
    this.guardsPeriod = (flags & PatternFlag.LeadingPeriod) !== 0;
    this.forward = this.terms.build(elements, this.utf8, false);
  }

  matches(text: Bytes): boolean {
    const hidden = this.guardsPeriod && text.startsWith(".");
    const term = hidden ? this.terms.stepLeadingPeriod(this.forward) : this.forward;
    return this.scanForward(term, text, hidden ? 1 : 0, true) === text.length;
  }

  prefixLength(text: Bytes, longest: boolean): number {
    return this.scanForward(this.forward, text, 0, longest);
  }

  suffixStart(text: Bytes, longest: boolean): number {
    return this.scanBackward(this.backward(), text, longest);
  }

  find(text: Bytes, from: number): number {
    const search = from > 0 && this.search?.text === text ? this.search : this.beginSearch(text);
    const start = search.starts.indexOf(1, from);
    this.search = start < 0 ? undefined : search;
    if (start < 0) return -1;
    // The marks hold only for scans that start at or past the end of the previous match.
    if (start < this.matchEnd) search.fruitless.fill(0);
    this.matchEnd = this.scanForward(this.forward, text, start, true, search.fruitless);
    return start;
  }

  private backward(): Term {
    return (this.mirrored ??= this.terms.build(this.elements, this.utf8, true));
  }

  private beginSearch(text: Bytes): Search {
    const starts = new Uint8Array(text.length + 1);
    this.scanBackward(this.terms.sequence(this.terms.everything, this.backward()), text, true, starts);
    return { text, starts, fruitless: new Int32Array(text.length + 1) };
  }

  private scanForward(first: Term, text: Bytes, start: number, longest: boolean, fruitless?: Int32Array): number {
    const { terms, utf8 } = this;
    let end = -1;
    for (let term = first, index = start; term !== terms.nothing;) {
      if (term.accepts) {
        end = index;
        if (!longest) break;
        if (term === terms.everything) return text.length;
      } else if (fruitless !== undefined && index > start) {
        // Without this, `@(a|a*b)` would read to the end of a run of a's once for each of them.
        if (fruitless[index] === term.id) break;
        fruitless[index] = term.id;
      }
      if (index >= text.length) break;
      const length = lengthAt(text, index, utf8);
      term = terms.step(term, codePointAt(text, index, length));
      index += length;
    }
    return end;
  }

  private scanBackward(first: Term, text: Bytes, longest: boolean, starts?: Uint8Array): number {
    const { terms, utf8 } = this;
    let start = -1;
    for (let term = first, index = text.length; term !== terms.nothing;) {
      if (term.accepts) {
        start = index;
        if (!longest) break;
        if (starts !== undefined) starts[index] = 1;
      }
      if (index === 0) break;
      const length = lengthBefore(text, index, utf8);
      index -= length;
      term = terms.step(term, codePointAt(text, index, length));
    }
    return start;
  }
}
