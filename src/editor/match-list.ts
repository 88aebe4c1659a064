/** The further matches that an incremental search shows under the line. */
import type { Entry } from "../history/list.ts";
import type { Bytes } from "../os/bytes.ts";
import { clippedRow, DIM, type Segment } from "./display/layout.ts";
import type { Size } from "./host.ts";
import { clamp } from "./line.ts";
import { textWidth, visible } from "./text.ts";

const MOST_ROWS = 6;
const INDENT = "  ";
const MATCH_STYLE = "1";

/** The depths of all entries that hold `query`, as far as the history has been looked through. */
interface Scan {
  readonly query: Bytes;
  readonly depths: number[];
  reached: number;
}

/** A longer query can only rule entries out, so a whole search costs one pass through the history. */
export class MatchFinder {
  /** Each query begins the next. */
  private readonly scans: Scan[] = [];

  /** `fold` brings a text into the form in which it is compared. */
  constructor(
    private readonly entries: readonly Entry[],
    private readonly fold: (text: Bytes) => Bytes,
  ) {}

  /** The depths of the entries that hold `query`, from the nearest beyond `depth` on. A step of 1 is to older ones. */
  *beyond(query: Bytes, depth: number, step: number): Generator<number> {
    const scan = this.scanFor(this.fold(query));
    const { depths } = scan;
    if (step < 0) {
      while (scan.reached < depth && this.extend(scan));
      yield* depths.filter((found) => found < depth).reverse();
    } else {
      for (let index = 0; index < depths.length || this.extend(scan); index++)
        if ((depths[index] as number) > depth) yield depths[index] as number;
    }
  }

  /** The nearest that differ from each other and from `current`. */
  further(query: Bytes, depth: number, step: number, current: Bytes): number[] {
    const found = new Map<Bytes, number>([[current, depth]]);
    for (const next of query === "" ? [] : this.beyond(query, depth, step)) {
      if (!found.has(this.textAt(next))) found.set(this.textAt(next), next);
      if (found.size > MOST_ROWS) break;
    }
    return [...found.values()].slice(1);
  }

  rows(depths: readonly number[], query: Bytes, { columns, rows }: Size): Segment[][] {
    return depths.slice(0, rows >> 1).map((depth) => {
      const text = this.textAt(depth);
      const start = this.fold(text).indexOf(this.fold(query));
      const end = start + query.length;
      // A match far along a line is brought into view.
      const far = textWidth(visible(text.slice(0, end))) > columns - INDENT.length - 2;
      const skipped = far ? clamp(text, start - (columns >> 2)) : 0;
      const segments = [
        { text: INDENT + (skipped > 0 ? "..." : "") + visible(text.slice(skipped, start)), style: DIM },
        { text: visible(text.slice(start, end)), style: MATCH_STYLE },
        { text: visible(text.slice(end, clamp(text, end + 4 * columns))), style: DIM },
      ];
      return clippedRow(segments, columns - 1);
    });
  }

  private textAt(depth: number): Bytes {
    const { text, edited } = this.entries[this.entries.length - depth] as Entry;
    return edited ?? text;
  }

  private scanFor(query: Bytes): Scan {
    const { scans } = this;
    while (!query.startsWith(scans.at(-1)?.query ?? "")) scans.pop();
    const last = scans.at(-1);
    if (last?.query === query) return last;
    const depths = last?.depths.filter((depth) => this.fold(this.textAt(depth)).includes(query)) ?? [];
    const scan = { query, depths, reached: last?.reached ?? 0 };
    scans.push(scan);
    return scan;
  }

  /** Finds one more. */
  private extend(scan: Scan): boolean {
    while (scan.reached < this.entries.length) {
      if (this.fold(this.textAt(++scan.reached)).includes(scan.query)) return scan.depths.push(scan.reached) > 0;
    }
    return false;
  }
}
