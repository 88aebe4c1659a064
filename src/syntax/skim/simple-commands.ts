/** The skimmer's rules for simple commands, redirections and here-documents. */

import * as char from "../characters.ts";
import { isReservedWord, nameEnd } from "../names.ts";
import { DECLARATIONS } from "../tokens.ts";
import { ARGUMENTS, WordSkimmer } from "./words.ts";

const GAP = /(?:[ \t]\\\n|[ \t\n]|\\\n[ \t]|#[^\n]*)*/y;
const LINE_END = /[ \t]*(?:#[^\n]*)?\n/y;
const EQUALS = /\+?=/y;
const REDIRECTION = /\d{0,9}(?:<<[<-]?|<[>&]?|>[>|&]?)(?![(<>])|&>>?/y;
const DELIMITER = /[ \t]*(?:(\\?)(\w[\w.-]*)|(['"])(\w[\w.-]*)\3)(?=[ \t\n;&|)])/y;
const ARRAY_ARGUMENT = /[^\\<>&| \t\n][ \t]+[A-Za-z_]\w*\+?=$/;

interface Document {
  delimiter: string;
  quoted: boolean;
  stripsTabs: boolean;
}

export abstract class SimpleSkimmer extends WordSkimmer {
  /** Here-documents whose text starts after the next newline. */
  protected documents: Document[] = [];
  protected substitutions = 0;

  /** Passes over blanks, comments, newlines and here-documents. Gives the character after them. */
  protected gap(): number {
    if (this.documents.length > 0) {
      const code = this.blanks();
      if (code !== char.NEWLINE && code !== char.HASH) return code;
      this.lineEnd();
    }
    GAP.lastIndex = this.index;
    if (GAP.test(this.text)) this.index = GAP.lastIndex;
    return this.text.charCodeAt(this.index);
  }

  protected lineEnd(): void {
    this.assume(this.accept(LINE_END));
    if (this.documents.length === 0) return;
    this.assume(this.substitutions === 0);
    for (const document of this.documents.splice(0)) this.document(document);
  }

  private document({ delimiter, quoted, stripsTabs }: Document): void {
    const { text, index } = this;
    let end = index - 1;
    let lineStart;
    do {
      this.assume((end = text.indexOf(`${delimiter}\n`, end + 1)) >= 0);
      for (lineStart = end; stripsTabs && text[lineStart - 1] === "\t";) lineStart--;
    } while (text[lineStart - 1] !== "\n");
    // A continued line could hide this delimiter, or spell an earlier one.
    const body = quoted ? "" : text.slice(index, lineStart);
    for (let at = 0; (at = body.indexOf("\\\n", at) + 2) > 1;) {
      const line = body.slice(body.lastIndexOf("\n", at - 2) + 1, at - 2);
      this.assume(at < body.length && !delimiter.startsWith(line.trimStart()));
    }
    this.index = end + delimiter.length + 1;
  }

  /** Passes over a redirection, if one starts at the cursor. */
  protected redirection(): boolean {
    const { text, index } = this;
    const code = text.charCodeAt(index);
    const possible = code === char.LESS || code === char.GREATER || code === char.AMPERSAND || char.isDigit(code);
    if (!possible || !this.accept(REDIRECTION)) return false;
    const operator = text.slice(index, this.index);
    const stripsTabs = operator.endsWith("-");
    if (stripsTabs || (operator.endsWith("<<") && !operator.endsWith("<<<"))) {
      DELIMITER.lastIndex = this.index;
      const [, backslash, bare, quote, quoted = ""] = DELIMITER.exec(text) ?? [];
      this.assume(this.substitutions === 0 && (bare ?? quote) !== undefined);
      this.index = DELIMITER.lastIndex;
      this.documents.push({ delimiter: bare ?? quoted, quoted: Boolean(backslash ?? quote), stripsTabs });
    } else {
      // After `>&`, a `-` is a word by itself.
      const start = this.word();
      this.assume(text[start] !== "-" || this.index === start + 1);
    }
    return true;
  }

  /** The word at the cursor if it is plain text, and otherwise "". It is left unread, and is no alias. */
  protected name(): string {
    const { text, index } = this;
    const end = char.findIn(text, index, char.METACHARACTERS | char.QUOTING);
    const code = text.charCodeAt(end);
    if (code === char.BACKSLASH) this.assume(text[end + 1] !== "\n");
    if (char.isIn(code, char.QUOTING)) return "";
    const name = text.slice(index, end);
    if (code === char.OPEN_PAREN || code === char.LESS || code === char.GREATER) this.assume(!isReservedWord(name));
    this.assume(this.settings.alias(name) === undefined);
    return name;
  }

  /** Passes over the assignments and redirections before a command's name, and says whether there were any. */
  protected prefix(): boolean {
    const { text, index: start } = this;
    for (; ; this.blanks()) {
      const end = nameEnd(text, this.index);
      const code = end > this.index ? text.charCodeAt(end) : char.END;
      if (code === char.EQUALS || code === char.OPEN_BRACKET || (code === char.PLUS && text[end + 1] === "="))
        this.assignment(end);
      else if (!this.redirection()) return this.index > start;
    }
  }

  private assignment(afterName: number): void {
    this.index = afterName;
    if (this.text[this.index] === "[") this.subscript();
    this.assume(this.accept(EQUALS));
    if (this.text[this.index] === "(") this.array();
    else this.assume(this.restOfWord(this.settings.extglob, true) !== char.OPEN_PAREN);
  }

  private array(): void {
    this.descend();
    this.index++;
    for (let code; (code = this.gap()) !== char.CLOSE_PAREN;) {
      if (code === char.OPEN_BRACKET) {
        this.subscript();
        this.restOfWord();
      } else this.word();
    }
    this.assume(" \t\n;&|)".includes(this.text[++this.index] ?? "("));
    this.depth--;
  }

  /** From a command's name to its end. */
  protected words(name: string): void {
    const { text } = this;
    for (;;) {
      const code = this.scan(ARGUMENTS);
      const { index } = this;
      if (code === char.NEWLINE || code === char.SEMICOLON || code === char.BAR || code === char.CLOSE_PAREN) return;
      if (code === char.HASH) {
        const before = text.charAt(index - 1);
        this.assume(before !== "\n" && text[index - 2] !== "\\");
        if (before === " " || before === "\t") return;
        this.index++;
      } else if (
        code === char.OPEN_PAREN &&
        DECLARATIONS.includes(name) &&
        ARRAY_ARGUMENT.test(text.slice(Math.max(0, index - 80), index))
      ) {
        this.array();
      } else if (!this.redirection() && !this.continuesWord(code, this.settings.extglob)) {
        this.assume(code === char.AMPERSAND);
        return;
      }
    }
  }
}
