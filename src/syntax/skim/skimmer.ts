/**
 * Checks the commonest syntax and finds where it ends, many times faster than the parser because it builds nothing.
 * Whatever it passes, the parser would accept and end at the same place; a property test holds it to that.
 */

import * as char from "../characters.ts";
import { BINARY_OPERATORS, isUnaryOperator } from "../operators.ts";
import { keywordOf, Type } from "../tokens.ts";
import { SimpleSkimmer } from "./simple-commands.ts";
import { Unsure } from "./words.ts";

const PARENTHESES = /[ \t]*\([ \t]*\)/y;
const FUNCTION_NAME = /^[\w:.-]+$/;
const CASE_END = /;;&|;;|;&/y;
const LOGICAL = /&&|\|\|/y;
const ORDER = /[<>](?=[ \t])/y;
const COMMENT_LINES = /(?:[ \t]*(?:#[^\n]*)?\n)*/y;
const LONGEST_TEST = 100;

/** In place of an end, for a list that must be parsed. */
const UNKNOWN = -1;

export class Skimmer extends SimpleSkimmer {
  /** The end of each list that has been met, by its start, so that no text is skimmed twice. */
  private readonly ends = new Map<number, number>();

  /** Where the token is that ends the list at `start`; undefined unless there are commands, all of them sound. */
  endOfList(start: number): number | undefined {
    if (!this.ends.has(start)) this.attempt(start, () => this.list());
    const end = this.ends.get(start);
    return end === UNKNOWN ? undefined : end;
  }

  /** The end of the whole lines from `start` on that are sound. */
  endOfLines(start: number): number {
    let end = start;
    this.attempt(start, () => {
      for (let code; (code = this.gap()) >= 0; end = this.index) {
        while (code !== char.NEWLINE && code !== char.HASH) {
          this.assume(this.andOr());
          code = this.separator() ? this.blanks() : char.NEWLINE;
        }
        this.lineEnd();
      }
    });
    return end;
  }

  /** The end of the blank lines and comments from `start` on. */
  endOfComments(start: number): number {
    this.index = start;
    this.accept(COMMENT_LINES);
    return this.index;
  }

  private attempt(start: number, skim: () => void): void {
    this.index = start;
    this.depth = this.substitutions = 0;
    this.documents = [];
    try {
      skim();
    } catch (error) {
      if (!(error instanceof Unsure)) throw error;
    }
  }

  /** Says whether there were any commands. */
  private list(): boolean {
    const start = this.index;
    const detachable = this.documents.length === 0 && this.substitutions === 0;
    let found = false;
    this.ends.set(start, UNKNOWN);
    this.descend();
    for (let code; (code = this.gap()) !== char.CLOSE_PAREN && code !== char.SEMICOLON && this.andOr();) {
      found = true;
      if (this.separator()) continue;
      code = this.text.charCodeAt(this.index);
      this.assume(code === char.NEWLINE || code === char.HASH || code === char.SEMICOLON || code === char.CLOSE_PAREN);
    }
    this.depth--;
    if (found && detachable && this.documents.length === 0) this.ends.set(start, this.index);
    return found;
  }

  /** Passes over a lone `;` or `&`. */
  private separator(): boolean {
    const { text, index } = this;
    const code = text.charCodeAt(index);
    if (code !== char.SEMICOLON && code !== char.AMPERSAND) return false;
    const next = text.charCodeAt(index + 1);
    if (code === char.SEMICOLON && (next === char.SEMICOLON || next === char.AMPERSAND)) return false;
    this.index++;
    return true;
  }

  /** False at a keyword that closes a list. */
  private andOr(): boolean {
    const { text } = this;
    if (!this.command(true)) return false;
    for (;;) {
      const code = text.charCodeAt(this.index);
      const logical = text.charCodeAt(this.index + 1) === code;
      if (code !== char.BAR && (code !== char.AMPERSAND || !logical)) return true;
      this.index += logical ? 2 : 1;
      this.gap();
      this.assume(this.command(logical));
    }
  }

  /** Passes over a command and the blanks after it. False at a keyword that closes a list. */
  private command(startsPipeline: boolean): boolean {
    const { text } = this;
    let name = this.name();
    const keyword = keywordOf(name);
    if (keyword === Type.Closer) return false;
    if (keyword === Type.Opener || text[this.index] === "(") this.compound(name);
    else if (name === "!" && startsPipeline) {
      this.index++;
      this.blanks();
      this.assume(this.command(false));
    } else if (name === "function") {
      this.index += name.length;
      this.assume(FUNCTION_NAME.test(text.slice(this.word(), this.index)));
      this.accept(PARENTHESES);
      this.functionBody();
    } else {
      const start = this.index;
      this.assume(keyword === undefined);
      if (this.prefix()) name = this.name();
      else if (name !== "" && this.definesFunction(name)) return true;
      // It could be `{name}>file`, after which the command's name is still to come.
      this.assume(text[this.index] !== "{");
      this.words(name);
      this.assume(this.index > start);
    }
    return true;
  }

  private definesFunction(name: string): boolean {
    PARENTHESES.lastIndex = this.index + name.length;
    if (!PARENTHESES.test(this.text)) return false;
    this.assume(FUNCTION_NAME.test(name));
    this.index = PARENTHESES.lastIndex;
    this.functionBody();
    return true;
  }

  private functionBody(): void {
    this.gap();
    this.compound(this.name());
  }

  /** Passes over the keyword, if it is at the cursor. */
  private keyword(keyword: string): boolean {
    if (!this.text.startsWith(keyword, this.index) || this.name().length !== keyword.length) return false;
    this.index += keyword.length;
    return true;
  }

  private block(closer: string): void {
    this.assume(this.list() && this.keyword(closer));
  }

  private compound(opener: string): void {
    this.index += opener.length;
    if (opener === "if") this.ifCommand();
    else if (opener === "case") this.caseCommand();
    else if (opener === "{") this.block("}");
    else if (opener === "[[") this.conditional();
    else if (opener === "for" || opener === "select") this.forLoop(opener === "for");
    else if (opener === "while" || opener === "until") {
      this.block("do");
      this.block("done");
    } else {
      this.assume(opener === "" && this.text[this.index++] === "(");
      if (this.text[this.index] === "(") this.doubleParenthesized();
      else this.assume(this.list() && this.text[this.index++] === ")");
    }
    do this.blanks();
    while (this.redirection());
  }

  protected override substitution(): void {
    this.substitutions++;
    this.list();
    this.assume(this.text[this.index++] === ")");
    this.substitutions--;
  }

  private ifCommand(): void {
    do {
      this.block("then");
      this.assume(this.list());
    } while (this.keyword("elif"));
    if (this.keyword("else")) this.block("fi");
    else this.assume(this.keyword("fi"));
  }

  private forLoop(mayCount: boolean): void {
    const { text } = this;
    if (this.blanks() === char.OPEN_PAREN) {
      this.assume(mayCount && text[++this.index] === "(");
      this.doubleParenthesized(2);
    } else {
      this.word();
      if (this.blanks() !== char.SEMICOLON) this.loopWords();
    }
    if (this.blanks() === char.SEMICOLON) this.index++;
    this.gap();
    this.assume(this.keyword("do"));
    this.block("done");
  }

  private loopWords(): void {
    this.assume(this.gap() !== char.SEMICOLON);
    if (!this.keyword("in")) return;
    for (let code; (code = this.blanks()) !== char.SEMICOLON && code !== char.NEWLINE;) this.word();
  }

  private caseCommand(): void {
    this.word();
    this.gap();
    this.assume(this.keyword("in"));
    for (let code; (code = this.gap()), !this.keyword("esac");) {
      if (code === char.OPEN_PAREN) this.index++;
      do {
        this.word();
        code = this.blanks();
        this.index++;
      } while (code === char.BAR);
      this.assume(code === char.CLOSE_PAREN);
      this.list();
      if (!this.accept(CASE_END)) return this.assume(this.keyword("esac"));
    }
  }

  private conditional(): void {
    this.tests();
    this.assume(this.testWord() === "]]");
  }

  private tests(): void {
    let count = 0;
    this.descend();
    do {
      this.test();
      this.assume(++count < LONGEST_TEST);
    } while (this.accept(LOGICAL));
    this.depth--;
  }

  private testWord(extglob?: boolean): string {
    return this.text.slice(this.word(extglob), this.index);
  }

  private test(): void {
    const { text } = this;
    if (this.gap() === char.OPEN_PAREN) {
      this.index++;
      this.tests();
      this.assume(text[this.index++] === ")");
    } else {
      const first = this.testWord();
      this.assume(first !== "]]");
      if (first === "!") {
        this.descend();
        this.test();
        this.depth--;
      } else if (isUnaryOperator(first)) this.assume(this.testWord() !== "]]");
      else this.comparison();
    }
    this.gap();
  }

  /** What follows the first word of a test, if anything does. */
  private comparison(): void {
    const { text } = this;
    const code = this.blanks();
    if (code === char.AMPERSAND || code === char.BAR || code === char.CLOSE_PAREN) return;
    if (text.startsWith("]]", this.index)) return;
    const operator = this.accept(ORDER) ? "<" : this.testWord();
    this.assume(BINARY_OPERATORS.includes(operator));
    const start = operator === "=~" ? this.regexWord() : this.word(operator.endsWith("=") || undefined);
    this.assume(text.slice(start, this.index) !== "]]");
  }
}
