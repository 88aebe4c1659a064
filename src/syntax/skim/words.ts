/** The skimmer's half that passes over words. */

import * as char from "../characters.ts";
import type { ParserSettings } from "../settings.ts";

/** Thrown at whatever is wrong or merely unusual; the parser then decides. */
export class Unsure extends Error {}

const DEEPEST = 50;

/** A kind of text with quotes and expansions in it. */
interface Stretch {
  /** The sets of characters that end it. */
  readonly stops: number;
  readonly singleQuote: "quotes" | "stops" | "text";
  /** Whether a line continuation is passed over. */
  readonly continues: boolean;
}

const WORD: Stretch = { stops: char.METACHARACTERS, singleQuote: "quotes", continues: false };
export const ARGUMENTS: Stretch = { stops: char.OPERATORS_AND_COMMENTS, singleQuote: "quotes", continues: true };
const GROUP: Stretch = { stops: char.PARENS, singleQuote: "quotes", continues: true };
const SUBSCRIPT: Stretch = { stops: char.BRACKETS, singleQuote: "quotes", continues: true };
const STRING: Stretch = { stops: 0, singleQuote: "text", continues: true };
const OPERAND: Stretch = { stops: char.BRACE_END | char.ANGLES, singleQuote: "stops", continues: true };
const ARITHMETIC: Stretch = { stops: char.PARENS | char.SEMICOLONS, singleQuote: "stops", continues: false };

const CONTINUATION = /\\\n/y;
const BLANKS = /(?:[ \t]\\\n|[ \t]|\\\n[ \t])*/y;
/** The quotes of `$'\n'`, whose contents are harmless whether or not they quote. */
const PLAIN_ESCAPES = /'(?:[\w ]|\\\w)*'/y;

export abstract class WordSkimmer {
  protected index = 0;
  protected depth = 0;

  constructor(
    readonly text: string,
    protected readonly settings: ParserSettings,
  ) {}

  /** Passes over the commands of a substitution, and its closing parenthesis. */
  protected abstract substitution(): void;

  protected assume(condition: boolean): void {
    if (!condition) throw new Unsure();
  }

  protected descend(): void {
    this.assume(++this.depth < DEEPEST);
  }

  /** Passes over a match of the sticky `pattern`, if there is one. */
  protected accept(pattern: RegExp): boolean {
    pattern.lastIndex = this.index;
    if (!pattern.test(this.text)) return false;
    this.index = pattern.lastIndex;
    return true;
  }

  /** Gives the character after the blanks. */
  protected blanks(): number {
    const code = this.text.charCodeAt(this.index);
    if (code !== char.SPACE && code !== char.TAB && code !== char.BACKSLASH) return code;
    this.accept(BLANKS);
    return this.text.charCodeAt(this.index);
  }

  /** Passes over text, quotes and expansions. Gives the character that stopped it, or NaN at the end. */
  protected scan(stretch: Stretch): number {
    const { text } = this;
    for (;;) {
      const index = (this.index = char.findIn(text, this.index, stretch.stops | char.QUOTING));
      const code = text.charCodeAt(index);
      if (code === char.DOLLAR) this.dollar(stretch);
      else if (code === char.DOUBLE_QUOTE && stretch !== STRING) {
        this.index++;
        this.assume(this.scan(STRING) === char.DOUBLE_QUOTE);
        this.index++;
      } else if (code === char.SINGLE_QUOTE && stretch.singleQuote !== "stops") {
        this.index = (stretch.singleQuote === "text" ? index : text.indexOf("'", index + 1)) + 1;
        this.assume(this.index > 0);
      } else if (code === char.BACKSLASH && (stretch.continues || text.charCodeAt(index + 1) !== char.NEWLINE)) {
        this.assume((this.index += 2) <= text.length);
      } else if (code === char.BACKQUOTE) this.escapedUntil("`");
      else return code;
    }
  }

  private escapedUntil(closer: string): void {
    const { text } = this;
    let from;
    do {
      from = this.index + 1;
      this.assume((this.index = text.indexOf(closer, from)) >= 0);
    } while (char.endsInEscape(text.slice(from, this.index)));
    this.index++;
  }

  private dollar(within: Stretch): void {
    const { text } = this;
    const code = text.charCodeAt(++this.index);
    if (code === char.DOLLAR || code === char.HASH) this.index++;
    else if (code === char.OPEN_BRACE) this.braced();
    else if (code === char.OPEN_PAREN) {
      if (text.charCodeAt(++this.index) === char.OPEN_PAREN) this.doubleParenthesized();
      else this.substitution();
    } else if (code === char.SINGLE_QUOTE && within !== STRING) {
      if (within.singleQuote === "quotes") this.escapedUntil("'");
      else this.assume(within === OPERAND && this.accept(PLAIN_ESCAPES));
    } else this.assume(code !== char.OPEN_BRACKET && (code !== char.BACKSLASH || text[this.index + 1] !== "\n"));
  }

  private braced(): void {
    const { text } = this;
    this.descend();
    const first = text.charCodeAt(++this.index);
    this.assume(first !== char.BAR && !char.isIn(first, char.BLANKS));
    this.assume(first !== char.BACKSLASH && (first !== char.DOLLAR || text[this.index + 1] === "}"));
    for (let code; (code = this.scan(OPERAND)) !== char.CLOSE_BRACE; this.index++) {
      if (code === char.SINGLE_QUOTE) {
        this.assume(!this.settings.posix && (this.index = text.indexOf("'", this.index + 1)) >= 0);
      } else this.assume(code >= 0 && text[this.index + 1] !== "(");
    }
    this.index++;
    this.depth--;
  }

  /** From the second `(` of `((`. */
  protected doubleParenthesized(semicolons = 0): void {
    this.descend();
    for (let open = 1; open > 0;) {
      this.index++;
      const code = this.scan(ARITHMETIC);
      if (code === char.OPEN_PAREN) this.assume(++open < DEEPEST);
      else if (code === char.CLOSE_PAREN) open--;
      else this.assume(code === char.SEMICOLON && open === 1 && semicolons-- > 0);
    }
    this.assume(semicolons === 0 && this.text.startsWith("))", this.index));
    this.index += 2;
    this.depth--;
  }

  /** From `[` to past its `]`. */
  protected subscript(): void {
    this.balanced(SUBSCRIPT, char.OPEN_BRACKET, char.CLOSE_BRACKET);
  }

  private balanced(stretch: Stretch, opener: number, closer: number): void {
    for (let open = 0, code = opener; ; code = this.scan(stretch)) {
      this.assume(code === opener ? ++open < DEEPEST : code === closer && open-- > 0);
      this.index++;
      if (open === 0) return;
    }
  }

  /** Passes over `<(…)`, or the parentheses of `@(…)`, if the character at the cursor begins one. */
  protected continuesWord(code: number, extglob: boolean): boolean {
    const { text, index } = this;
    if (code === char.OPEN_PAREN) {
      if (!extglob || !/^[^\\][@*+?!]$/.test(text.slice(index - 2, index))) return false;
      this.balanced(GROUP, char.OPEN_PAREN, char.CLOSE_PAREN);
      return true;
    }
    if ((code !== char.LESS && code !== char.GREATER) || text[index + 1] !== "(") return false;
    this.index += 2;
    this.substitution();
    return true;
  }

  /** Gives the character after the word. Line continuations are passed only where they cannot spell a keyword. */
  protected restOfWord(extglob = this.settings.extglob, continuable = false): number {
    for (;;) {
      const code = this.scan(WORD);
      if (this.continuesWord(code, extglob) || (continuable && this.accept(CONTINUATION))) continue;
      // After a word, `<` and `>` could make a descriptor of it.
      this.assume(code !== char.LESS && code !== char.GREATER && code !== char.BACKSLASH);
      return code;
    }
  }

  /** Passes over blanks and a word, and gives the word's start. */
  protected word(extglob = this.settings.extglob): number {
    const code = this.blanks();
    const start = this.index;
    this.assume(code !== char.HASH && code !== char.OPEN_PAREN);
    this.restOfWord(extglob);
    this.assume(this.index > start);
    return start;
  }

  /** The right side of `=~`. */
  protected regexWord(): number {
    this.assume(this.blanks() !== char.HASH);
    const start = this.index;
    for (let code; (code = this.restOfWord(false)) === char.BAR || code === char.OPEN_PAREN;) {
      if (code === char.BAR) this.index++;
      else this.balanced(GROUP, char.OPEN_PAREN, char.CLOSE_PAREN);
    }
    this.assume(this.index > start);
    return start;
  }
}
