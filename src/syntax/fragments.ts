/** Pieces of syntax that are parsed while a script runs, because they were data until then. Each may throw. */

import * as char from "./characters.ts";
import { createLexer, unmasked } from "./grammar.ts";
import type { ParserSettings } from "./settings.ts";
import { PLAIN, Type } from "./tokens.ts";
import type { ArrayLiteral, Word, WordPart } from "./tree.ts";

export { subscriptEnd } from "./subscripts.ts";

/** Text read as a here-document is. A syntax error in it becomes a `BadSubstitution`. */
export function parseQuotedText(text: string, settings: ParserSettings): Word {
  const lexer = createLexer(text, settings, 1, true);
  return unmasked(lexer, lexer.readDocument());
}

/** The same, except that a backslash also quotes `"`. */
export function parsePromptText(text: string, settings: ParserSettings): Word {
  const lexer = createLexer(text, settings, 1, true);
  return unmasked(lexer, lexer.readDocument('$`"\\'));
}

/** One unquoted word in which blanks and operators are text. */
export function parseSubscript(text: string, settings: ParserSettings): Word {
  const lexer = createLexer(text, settings, 1, true);
  const parts: WordPart[] = [];
  lexer.readUnquoted(parts, 0);
  return unmasked(lexer, lexer.finishWord(parts, 0, 0));
}

/** Words separated by blanks, in which operators are text. */
export function parseWords(text: string, settings: ParserSettings): Word[] {
  const lexer = createLexer(text, settings, 1, true);
  const { input } = lexer;
  const words: Word[] = [];
  for (;;) {
    while (char.isIn(input.peek(), char.BLANKS)) input.index++;
    if (input.peek() === char.END) return unmasked(lexer, words);
    const { position, start } = input;
    const parts: WordPart[] = [];
    lexer.readWithSubstitutions(parts, char.BLANKS);
    words.push(lexer.finishWord(parts, position, start));
  }
}

/** `(…)`, as given to `declare -a` in quotes. */
export function parseArrayLiteral(text: string, settings: ParserSettings): ArrayLiteral {
  const lexer = createLexer(text, settings, 1, true);
  if (lexer.input.peek() !== char.OPEN_PAREN) throw lexer.unexpected("(");
  const array = lexer.readArrayLiteral();
  if (lexer.peek(PLAIN).type !== Type.End) throw lexer.unexpected();
  return unmasked(lexer, array);
}
