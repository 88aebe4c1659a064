/** What a compiled pattern offers, whichever engine is behind it. All offsets count bytes. */
import type { Bytes } from "../os/bytes.ts";

export const PatternFlag = {
  /** `?( )`, `*( )`, `+( )`, `@( )` and `!( )` are operators. */
  Extended: 1,
  IgnoreCase: 2,
  /** `?` and brackets take one UTF-8 character, or one byte that starts none. */
  Utf8: 4,
  /** In `matches`, a leading period must be met by a literal one, as in file names. */
  LeadingPeriod: 8,
} as const;

/** Orders two characters for a range such as `[a-z]`. */
export type Collation = (left: Bytes, right: Bytes) => number;

export interface Pattern {
  matches(text: Bytes): boolean;
  /** The length of the shortest or longest matching prefix, or -1. */
  prefixLength(text: Bytes, longest: boolean): number;
  /** Where the shortest or longest matching suffix starts, or -1. */
  suffixStart(text: Bytes, longest: boolean): number;
  /** The start of the leftmost-longest match at or after `from`, or -1. The match may be empty. */
  find(text: Bytes, from: number): number;
  /** The end of the match that `find` last reported. */
  matchEnd: number;
  /** The one text that matches, if the pattern has no wildcard and case matters. */
  readonly literal: Bytes | undefined;
}
