/** A syntax error: bash's words for it, and what is needed to explain it better. */

export interface Place {
  offset: number;
  line: number;
  /** Counted from 0, in the units of the source. */
  column: number;
  /** The whole source line, without its newline. */
  text: string;
}

/** Something begun and not yet finished, such as `if`, `"` or `$(`. */
export interface OpenConstruct {
  opener: string;
  place: Place;
}

export interface ErrorDetails {
  /** The line that bash names, which is not always that of the culprit. */
  line: number;
  place: Place;
  /** The token that does not fit; absent at the end of the input. */
  found: string | undefined;
  expected: string | undefined;
  /** Outermost first. */
  open: OpenConstruct[];
  /** Whether more input could finish the command. */
  incomplete: boolean;
}

export class ParseError extends Error {
  override readonly name = "ParseError";
  /** Bash's lines, without the `script: line N: ` prefix. */
  readonly messages: string[];
  readonly line: number;
  /** Of `place`, counted from 1. */
  readonly column: number;
  readonly offset: number;
  readonly place: Place;
  readonly found: string | undefined;
  readonly expected: string | undefined;
  readonly open: OpenConstruct[];
  readonly incomplete: boolean;
  /** After a bad token in `a=(…)` bash drops the line with status 1 and reads on, even in a script. */
  recoverable = false;

  constructor(messages: string[], details: ErrorDetails) {
    super(messages[0]);
    this.messages = messages;
    this.line = details.line;
    this.column = details.place.column + 1;
    this.offset = details.place.offset;
    this.place = details.place;
    this.found = details.found;
    this.expected = details.expected;
    this.open = details.open;
    this.incomplete = details.incomplete;
  }
}
