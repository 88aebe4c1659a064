/** The parser's face: a script, or a source of lines, read one complete command at a time. */

import { ParseError } from "./errors.ts";
import { createLexer, readCommandLine, unmasked } from "./grammar.ts";
import type { LineReader } from "./input.ts";
import type { Lexer } from "./lexer.ts";
import type { ParserSettings } from "./settings.ts";
import type { Skimmer } from "./skim/skimmer.ts";
import type { Command, List } from "./tree.ts";

export type { LineReader };

/** With more than this open, running out of stack is the script's fault rather than the caller's. */
const SUSPICIOUS_DEPTH = 100;

export class Parser {
  private readonly lexer: Lexer;

  constructor(source: string | LineReader, settings: ParserSettings, firstLine = 1) {
    this.lexer = createLexer(source, settings, firstLine, false);
  }

  /**
   * The next command line, without asking for a line beyond it: an empty list for a blank line, undefined at the
   * end. After an error the rest of the line is dropped, and reading can go on. With a skimmer for the whole source,
   * the bodies of compound commands are only checked, and are parsed when they are first looked at.
   */
  next(skimmer?: Skimmer): List | undefined {
    const { lexer } = this;
    lexer.skimmer = skimmer;
    lexer.input.beginCommand();
    try {
      return unmasked(lexer, readCommandLine(lexer));
    } catch (error) {
      const thrown = error instanceof RangeError && lexer.open.length > SUSPICIOUS_DEPTH ? lexer.tooDeep() : error;
      if (thrown instanceof ParseError) lexer.input.dropLine();
      unmasked(lexer, thrown);
      throw thrown;
    } finally {
      lexer.reset();
    }
  }

  /** Passes over as many command lines as are plainly sound. */
  skip(skimmer: Skimmer): void {
    const { input } = this.lexer;
    if (input.inSource) input.skipTo(skimmer.endOfLines(input.start));
  }

  /** Passes over blank lines and comments. */
  skipComments(skimmer: Skimmer): void {
    const { input } = this.lexer;
    if (input.inSource) input.skipTo(skimmer.endOfComments(input.start));
  }

  /** The line on which the last command line ended. */
  get line(): number {
    return this.lexer.input.line;
  }

  get nextLine(): number {
    return this.lexer.input.nextLine;
  }

  /** Counts on as if the last command line had ended on `line`. */
  renumber(line: number): void {
    this.lexer.input.shiftLines(Math.min(line - this.line, 0));
  }

  /** For a string source: whether only blanks, comments and newlines remain. */
  atEnd(): boolean {
    return this.lexer.input.onlyCommentsRemain();
  }
}

export function parseScript(text: string, settings: ParserSettings, firstLine = 1): List {
  const parser = new Parser(text, settings, firstLine);
  const commands: Command[] = [];
  for (let list; (list = parser.next());) for (const command of list.commands) commands.push(command);
  return { kind: "List", commands, line: firstLine, start: 0, end: text.length };
}
