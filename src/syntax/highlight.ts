/** What each stretch of a command line is, according to the real parser, even if the line is unfinished or wrong. */

import { ParseError } from "./errors.ts";
import { createLexer, readCommandLine } from "./grammar.ts";
import { INLINE_OPENER, type Mark, type MarkKind, type Opening } from "./scanner.ts";
import { frozen, type ParserSettings } from "./settings.ts";

export type { Mark, MarkKind };

/**
 * Marks in painting order: one that lies inside another comes after it, and wins. Aliases are not expanded, so the
 * name of one is marked as a command.
 */
export function highlight(text: string, settings: ParserSettings): Mark[] {
  const lexer = createLexer(text, frozen(settings), 1, false);
  const marks: Mark[] = (lexer.marks = []);
  for (let errors = 0; errors < MOST_ERRORS; errors++) {
    try {
      do lexer.input.beginCommand();
      while (readCommandLine(lexer));
      break;
    } catch (error) {
      if (error instanceof RangeError) break;
      if (!(error instanceof ParseError)) throw error;
      if (error.incomplete) marks.push(...unfinished(lexer.open, text.length));
      if (error.found === undefined) break;
      // The parser starts afresh after the token that does not fit.
      if (error.found !== "newline") lexer.mark("error", error.offset, lexer.input.end);
      lexer.reset();
    }
  }
  for (const mark of marks) mark.end = Math.min(mark.end, text.length);
  return marks
    .filter(({ start, end }) => start < end)
    .sort((a, b) => a.start - b.start || b.end - a.end || rank(a) - rank(b));
}

/** Past this the text is no script, and the rest is left plain. */
const MOST_ERRORS = 50;

/** Of marks with the same span, the role of a whole word goes beneath what the word is made of. */
function rank({ kind }: Mark): number {
  return kind === "command" || kind === "argument" ? 0 : 1;
}

/** Open quotes and expansions run to the end of the text, or to a substitution inside them. */
function unfinished(open: readonly Opening[], end: number): Mark[] {
  const marks: Mark[] = [];
  for (const { opener, start } of [...open].reverse()) {
    if (["'", '"', "$'"].includes(opener)) marks.push({ kind: "string", start, end });
    else if (["${", "$((", "$[", "((", "`"].includes(opener)) marks.push({ kind: "expansion", start, end });
    else if (opener === "$(" || opener === INLINE_OPENER) end = start;
  }
  return marks;
}
