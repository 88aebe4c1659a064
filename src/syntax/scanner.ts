/** What every level of the parser shares: the input, the constructs that are open, and the making of errors. */

import { ParseError } from "./errors.ts";
import type { Input } from "./input.ts";
import type { ParserSettings } from "./settings.ts";
import type { Span } from "./tree.ts";

export const NESTING_LIMIT = 1000;

export const INLINE_OPENER = "${ ";

export type MarkKind =
  | "command"
  | "function"
  | "argument"
  | "assignment"
  | "keyword"
  | "string"
  | "expansion"
  | "operator"
  | "redirection"
  | "comment"
  | "error";

/** A stretch of source and the part it plays. */
export interface Mark extends Span {
  kind: MarkKind;
  /** For a command that needs no expansion, its name with the quotes removed. */
  name?: string | undefined;
}

export interface Opening {
  opener: string;
  start: number;
}

export interface Failure {
  offset: number;
  line?: number;
  found?: string | undefined;
  expected?: string | undefined;
  incomplete?: boolean;
}

export class Scanner {
  readonly input: Input;
  readonly settings: ParserSettings;
  readonly open: Opening[] = [];
  /** The nesting of the text that this one is a fragment of. */
  outerDepth = 0;
  /** Collected only for highlighting. */
  marks: Mark[] | undefined;

  constructor(input: Input, settings: ParserSettings) {
    this.input = input;
    this.settings = settings;
  }

  mark(kind: MarkKind, start: number, end: number): void {
    this.marks?.push({ kind, start, end });
  }

  enter(opener: string, start: number): void {
    this.open.push({ opener, start });
    this.checkDepth(0);
  }

  /** Closes the innermost construct, which ends at the cursor. */
  leave(kind?: MarkKind): void {
    const opening = this.open.pop();
    if (kind !== undefined && opening !== undefined) this.mark(kind, opening.start, this.input.end);
  }

  checkDepth(extra: number): void {
    if (this.outerDepth + this.open.length + extra > NESTING_LIMIT) throw this.tooDeep();
  }

  tooDeep(): ParseError {
    const message = `syntax error: nested too deeply (the limit is ${NESTING_LIMIT} levels)`;
    this.open.length = 0;
    return this.error([message], { offset: this.input.start });
  }

  error(messages: string[], { offset, line, found, expected, incomplete = false }: Failure): ParseError {
    const { input } = this;
    const open = this.open.slice(-8).map(({ opener, start }) => ({ opener, place: input.place(start) }));
    const place = input.place(offset);
    return new ParseError(messages, { line: line ?? input.line, place, found, expected, open, incomplete });
  }

  /** The input ended inside the innermost construct. Bash names the line on which that began. */
  unclosed(closer: string, line?: number): ParseError {
    const offset = this.input.end;
    line ??= this.input.place(this.open.at(-1)?.start ?? offset).line;
    const message = `unexpected EOF while looking for matching \`${closer}'`;
    return this.error([message], { offset, line, expected: closer, incomplete: true });
  }
}
