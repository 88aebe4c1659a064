/** The skimmer's half that passes over words, with regular expressions doing most of the work. */

import * as char from "../characters.ts";
import type { ParserSettings } from "../settings.ts";

/** Thrown at whatever is wrong or merely unusual; the parser then decides. */
export class Unsure extends Error {}

const DEEPEST = 50;

/** Text with simple quotes and expansions in it, up to one of `stops` or to something that takes more thought. */
function run(stops: string, quotes: string, escaped = "[^]"): RegExp {
  return new RegExp(`(?:[^${stops}\\\\"$\`]+|\\$[\\w$#]|\\$\\{\\w+\\}|\\\\${escaped}${quotes})*`, "y");
}

const QUOTES = `|'[^']*'|"[^"\\\\$\`]*"`;
const WORD = run(" \\t\\n;&|()<>'", QUOTES, "[^\\n]");
export const ARGUMENTS = run("\\n;&|()<>#'", QUOTES);
const GROUP = run("()'", QUOTES);
const SUBSCRIPT = run("[\\]'", QUOTES);
const STRING = run("", "");
const OPERAND = run("}<>'", "");
const ARITHMETIC = run("();'", "", "[^\\n]");
const CONTINUATION = /\\\n/y;
const BLANKS = /(?:[ \t]\\\n|[ \t])*/y;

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
    if (code !== char.SPACE && code !== char.TAB) return code;
    this.accept(BLANKS);
    return this.text.charCodeAt(this.index);
  }

  /** Passes over `pattern` and all quotes and expansions. Gives the character that stopped it, or NaN at the end. */
  protected scan(pattern: RegExp): number {
    const { text } = this;
    for (;;) {
      pattern.lastIndex = this.index;
      if (!pattern.test(text)) throw new Unsure();
      const code = text.charCodeAt((this.index = pattern.lastIndex));
      if (code === char.DOLLAR) this.dollar(pattern);
      else if (code === char.BACKQUOTE) this.escapedUntil("`");
      else if (code !== char.DOUBLE_QUOTE || pattern === STRING) return code;
      else {
        this.index++;
        this.assume(this.scan(STRING) === char.DOUBLE_QUOTE);
        this.index++;
      }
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

  private dollar(within: RegExp): void {
    const { text } = this;
    const code = text.charCodeAt(++this.index);
    if (code === char.OPEN_BRACE) this.braced();
    else if (code === char.OPEN_PAREN) {
      if (text.charCodeAt(++this.index) === char.OPEN_PAREN) this.doubleParenthesized();
      else this.substitution();
    } else if (code === char.SINGLE_QUOTE && within !== STRING) {
      this.assume(within !== OPERAND && within !== ARITHMETIC);
      this.escapedUntil("'");
    } else this.assume(code !== char.OPEN_BRACKET && !text.startsWith("\\\n", this.index));
  }

  private braced(): void {
    const { text } = this;
    this.descend();
    const first = text.charCodeAt(++this.index);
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

  private balanced(pattern: RegExp, opener: number, closer: number): void {
    for (let open = 0, code = opener; ; code = this.scan(pattern)) {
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
      this.assume(code !== char.LESS && code !== char.GREATER && code !== char.BACKSLASH && code !== char.SINGLE_QUOTE);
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
