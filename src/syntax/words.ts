/**
 * Quotes and expansions. Two loops do the work, one for unquoted text and one for text read by the rules of double
 * quotes. Each gathers parts until it meets one of its caller's delimiters, which it leaves unread.
 */

import { decode, encode } from "../os/bytes.ts";
import * as char from "./characters.ts";
import { ParseError } from "./errors.ts";
import { decodeEscapes } from "./escapes.ts";
import { readBraced, type OperandReader, type Quoting } from "./parameters.ts";
import { addParts, addText, plainParameter } from "./parts.ts";
import { INLINE_OPENER, Scanner } from "./scanner.ts";
import type { CommandSubstitution, List, SingleQuoted, Word, WordPart } from "./tree.ts";

/** A variety of the rules of double quotes. */
interface QuotedRules {
  quoting: Quoting;
  /** What a backslash quotes; undefined for everything. */
  escapable: string | undefined;
  /** What a `"` does. */
  doubleQuote: "closes" | "opens" | "text";
  /** Whether `'…'`, though it is text, hides delimiters: `"${v:-'}'}"`. */
  pairsSingleQuotes: boolean;
}

const STRING: QuotedRules = { quoting: "double", escapable: '$`"\\', doubleQuote: "closes", pairsSingleQuotes: false };
const DOCUMENT: QuotedRules = { quoting: "document", escapable: "$`\\", doubleQuote: "text", pairsSingleQuotes: false };
const ARITHMETIC: QuotedRules = { ...STRING, doubleQuote: "opens", pairsSingleQuotes: true };
const OPERAND: QuotedRules = { ...ARITHMETIC, escapable: '$`"\\}' };
const STRING_IN_OPERAND: QuotedRules = { ...STRING, escapable: undefined };

const STRING_IN_DOCUMENT: QuotedRules = { ...STRING, doubleQuote: "text" };

function endsInSubscript(parts: readonly WordPart[]): boolean {
  const text = parts.map((part) => (part.kind === "Literal" ? part.value : "")).join("");
  return text.lastIndexOf("[") > text.lastIndexOf("]");
}

/** After a `}` in a subscript: the rest of the subscript and of the `${…}`, all in one word. */
const REST_OF_SUBSCRIPT = /[\w.{}-]*\][\w:=+?#%-]*\}/y;

export abstract class WordReader extends Scanner implements OperandReader {
  /** Positions where `((` proved not to be arithmetic. Without this, nested ones would take exponential time. */
  protected notArithmetic: Set<number> | undefined;

  /** Reads the commands after `$(`, `<(` or `${ `, and what closes them. */
  protected abstract readSubstitution(opener: string, start: number): List;

  /** A reader for text that was cut out of this one's input. */
  protected abstract fragment(text: string, start: number, line: number): WordReader;

  finishWord(parts: WordPart[], position: number, start: number): Word {
    return { kind: "Word", parts, text: this.input.textFrom(position), start, end: this.input.end };
  }

  /** Takes the character peeked as text. */
  protected takeText(parts: WordPart[]): void {
    const { input } = this;
    const start = input.start;
    addText(parts, input.take(), start, input.end);
  }

  /** Reads unquoted text up to a character in `stops`, and returns that character or END. */
  readUnquoted(parts: WordPart[], stops: number): number {
    const { input } = this;
    for (;;) {
      const code = input.peek();
      const start = input.start;
      if (!char.isIn(code, stops | char.QUOTING)) {
        if (code === char.END) return code;
        addText(parts, input.takeRun(stops | char.QUOTING), start, input.end);
      } else if (code === char.DOLLAR) this.readDollar(parts, "none", true);
      else if (code === char.DOUBLE_QUOTE) parts.push(this.readDoubleQuoted(STRING, start, false));
      else if (code === char.SINGLE_QUOTE) parts.push(this.readSingleQuoted(start));
      else if (code === char.BACKSLASH) this.readEscape(parts, undefined);
      else if (code === char.BACKQUOTE) parts.push(this.readBackquoted(false));
      else return code;
    }
  }

  private readQuoted(parts: WordPart[], stops: number, rules: QuotedRules): number {
    const { input } = this;
    for (;;) {
      const code = input.peek();
      const start = input.start;
      if (code === char.END || char.isIn(code, stops)) return code;
      if (code === char.DOLLAR) {
        this.readDollar(parts, rules.quoting, rules.pairsSingleQuotes && rules.quoting === "double");
      } else if (code === char.DOUBLE_QUOTE && rules.doubleQuote !== "text") {
        if (rules.doubleQuote === "closes") return code;
        parts.push(this.readDoubleQuoted(rules === ARITHMETIC ? STRING : STRING_IN_OPERAND, start, false));
      } else if (code === char.BACKSLASH) this.readEscape(parts, rules.escapable);
      else if (code === char.BACKQUOTE) parts.push(this.readBackquoted(rules === STRING));
      else if (code === char.SINGLE_QUOTE && rules.pairsSingleQuotes) this.readInertQuotes(parts, rules);
      else addText(parts, input.takeRun(stops | char.QUOTING), start, input.end);
    }
  }

  private readEscape(parts: WordPart[], escapable: string | undefined): void {
    const { input } = this;
    const start = input.start;
    const last = input.peekSecond() === char.END && input.alias === undefined;
    input.index++;
    if (last || input.peekRaw() === char.END) {
      addText(parts, "\\", start, input.end);
      return;
    }
    const value = input.take();
    if (escapable?.includes(value) === false) addText(parts, "\\" + value, start, input.end);
    else parts.push({ kind: "Escaped", value, start, end: input.end });
  }

  private readSingleQuoted(start: number): WordPart & { kind: "SingleQuoted" } {
    const { input } = this;
    this.enter("'", start);
    input.index++;
    const value = input.takeUntil("'");
    if (!input.accept(char.SINGLE_QUOTE)) throw this.unclosed("'");
    this.leave("string");
    return { kind: "SingleQuoted", value, dollar: false, start, end: input.end };
  }

  /** Single quotes that quote nothing: `"${v:-'$x'}"` expands `$x` and keeps them. */
  private readInertQuotes(parts: WordPart[], rules: QuotedRules): void {
    const { input } = this;
    const quoted = this.readSingleQuoted(input.start);
    const { value, start, end } = quoted;
    // In a subscript they do quote.
    if (rules === ARITHMETIC && endsInSubscript(parts)) return void parts.push(quoted);
    const inner = this.fragment(`'${value}'`, start, input.line);
    const found = inner.readLeniently({ ...rules, doubleQuote: "opens", pairsSingleQuotes: false });
    // What does not parse between them, such as a lone `"`, is text.
    if (found.at(-1)?.kind === "BadSubstitution") addText(parts, `'${value}'`, start, end);
    else addParts(parts, found);
  }

  /** Reads up to an unescaped `closer`, and returns the text with its backslashes. */
  private readEscapedUntil(closer: string): string {
    const { input } = this;
    input.index++;
    let text = "";
    for (;;) {
      const piece = input.takeUntil(closer);
      if (input.peekRaw() === char.END) throw this.unclosed(closer);
      input.index++;
      if (!char.endsInEscape(piece)) return text + piece;
      text += piece + closer;
    }
  }

  private readAnsiQuoted(start: number): SingleQuoted {
    this.enter("$'", start);
    const { decoded, charset } = this.settings;
    const text = this.readEscapedUntil("'");
    const bytes = decodeEscapes(decoded ? encode(text) : text, "ansi", charset).text;
    const value = decoded ? decode(bytes) : bytes;
    this.leave("string");
    return { kind: "SingleQuoted", value, dollar: true, start, end: this.input.end };
  }

  /** In `"${v-$'…'}"` the decoded text takes the place of the quotes, and is then expanded. */
  private readAnsiInString(parts: WordPart[], start: number): void {
    const inOperand = this.open.at(-1)?.opener === "${";
    if (inOperand && !this.settings.extquote) return addText(parts, "$", start, this.input.end);
    const quoted = this.readAnsiQuoted(start);
    const inner =
      inOperand && /[$`]./s.test(quoted.value) ? this.fragment(quoted.value, start, this.input.line) : undefined;
    const found = inner?.readLeniently(STRING_IN_DOCUMENT);
    addParts(parts, found === undefined || found.at(-1)?.kind === "BadSubstitution" ? [quoted] : found);
  }

  /** Inside double quotes, even the name in `${…}` may be written as `$'name'`. */
  readQuotedName(): string | undefined {
    const { input, open } = this;
    const quoted = open.findLast(({ opener }) => opener !== "${")?.opener === '"';
    const name =
      quoted && this.settings.extquote ? /^\$'([A-Za-z_]\w*)'/.exec(input.text.slice(input.index))?.[1] : undefined;
    if (name !== undefined) input.index += name.length + "$''".length;
    return name;
  }

  private readDoubleQuoted(rules: QuotedRules, start: number, dollar: boolean): WordPart {
    const { input } = this;
    const parts: WordPart[] = [];
    this.enter('"', start);
    input.index++;
    if (this.readQuoted(parts, 0, rules) === char.END) throw this.unclosed('"');
    input.index++;
    this.leave("string");
    return { kind: "DoubleQuoted", parts, dollar, start, end: input.end };
  }

  private readBackquoted(inString: boolean): WordPart {
    const { input } = this;
    const start = input.start;
    this.enter("`", start);
    let text = this.readEscapedUntil("`");
    let source = text;
    if (text.includes("\\")) {
      text = text.replace(/\\[^]/g, (pair) => (pair === "\\\n" ? "" : pair));
      source = text.replace(inString ? /\\([$`\\"])/g : /\\([$`\\])/g, "$1");
    }
    this.leave("expansion");
    return { kind: "Backquoted", source, text, line: input.line, start, end: input.end };
  }

  private readDollar(parts: WordPart[], quoting: Quoting, allowsQuotes: boolean): void {
    const { input } = this;
    const { position, start } = input;
    input.index++;
    const code = input.peek();
    if (char.isNamePart(code) || char.isIn(code, char.SPECIAL_PARAMETERS)) {
      const name = char.isNameStart(code) ? input.takeName() : input.take();
      const end = input.end;
      this.mark("expansion", start, end);
      parts.push(plainParameter(name, start, end));
    } else if (input.accept(char.OPEN_BRACE))
      parts.push(this.readInline(start) ?? readBraced(this, quoting, position, start));
    else if (input.accept(char.OPEN_PAREN)) parts.push(this.readParenthesized(start));
    else if (input.accept(char.OPEN_BRACKET)) parts.push(this.readBracketedArithmetic(start));
    else if (allowsQuotes && code === char.SINGLE_QUOTE && quoting === "double") this.readAnsiInString(parts, start);
    else if (allowsQuotes && code === char.SINGLE_QUOTE) parts.push(this.readAnsiQuoted(start));
    else if (allowsQuotes && code === char.DOUBLE_QUOTE) parts.push(this.readDoubleQuoted(STRING, start, true));
    else addText(parts, "$", start, input.end);
  }

  /** After `${`: the commands, if a blank or a bar says that there are any. */
  private readInline(start: number): WordPart | undefined {
    const { input } = this;
    const code = input.peek();
    if ((code !== char.BAR && !char.isIn(code, char.BLANKS)) || !this.settings.inlineSubstitutions) return undefined;
    const reply = input.accept(char.BAR);
    const body = this.readSubstitution(INLINE_OPENER, start);
    return { kind: "InlineSubstitution", reply, body, start, end: input.end };
  }

  private readParenthesized(start: number): WordPart {
    const expression = this.readDoubleParenthesized("$((", start);
    if (expression !== undefined) {
      this.mark("expansion", start, this.input.end);
      return { kind: "ArithmeticExpansion", expression, bracketed: false, start, end: this.input.end };
    }
    return { kind: "CommandSubstitution", ...this.readCommands("$(", start) };
  }

  private readCommands(opener: string, start: number): Omit<CommandSubstitution, "kind"> {
    const { input } = this;
    const { position } = input;
    const ambiguous = input.peek() === char.OPEN_PAREN;
    const body = this.readSubstitution(opener, start);
    return ambiguous
      ? { body, text: opener + input.textFrom(position), start, end: input.end }
      : { body, start, end: input.end };
  }

  private readBracketedArithmetic(start: number): WordPart {
    this.enter("$[", start);
    const expression = this.readArithmetic(char.BRACKETS);
    if (!this.input.accept(char.CLOSE_BRACKET)) throw this.unclosed("]");
    this.leave("expansion");
    return { kind: "ArithmeticExpansion", expression, bracketed: true, start, end: this.input.end };
  }

  /** After one `(`, reads `(…))` as arithmetic. If it is something else, as in `((a); b)`, nothing is consumed. */
  protected readDoubleParenthesized(opener: string, start: number): Word | undefined {
    const { input, marks } = this;
    if (input.peek() !== char.OPEN_PAREN) return undefined;
    const position = input.position;
    if (this.notArithmetic?.has(position)) return undefined;
    const marked = marks?.length ?? 0;
    this.enter(opener, start);
    input.index++;
    const expression = this.readArithmetic(char.PARENS);
    if (!input.accept(char.CLOSE_PAREN)) throw this.unclosed(")");
    this.leave();
    if (input.accept(char.CLOSE_PAREN)) return expression;
    (this.notArithmetic ??= new Set()).add(position);
    input.rewind(position);
    if (marks !== undefined) marks.length = marked;
    return undefined;
  }

  /** Reads `<(…)` or `>(…)` if that is what the `<` or `>` peeked begins. */
  protected readProcessSubstitution(parts: WordPart[], code: number): boolean {
    const { input } = this;
    if (!input.follows(char.OPEN_PAREN)) return false;
    const start = input.start;
    const operator = code === char.LESS ? "<" : ">";
    input.takePair();
    parts.push({ kind: "ProcessSubstitution", operator, ...this.readCommands(operator + "(", start) });
    return true;
  }

  /** Arithmetic text, up to a delimiter in `stops` that no `(`, `[` or `?` in the text has claimed. */
  readArithmetic(stops: number): Word {
    const { input } = this;
    const { position, start } = input;
    const parts: WordPart[] = [];
    for (let depth = 0; ; this.takeText(parts)) {
      const code = this.readQuoted(parts, stops, ARITHMETIC);
      if (code === char.OPEN_PAREN || code === char.OPEN_BRACKET || code === char.QUESTION) this.checkDepth(++depth);
      else if (code === char.END || code === char.CLOSE_BRACE || code === char.SEMICOLON || depth-- === 0) break;
    }
    return this.finishWord(parts, position, start);
  }

  /** An unquoted word in which blanks and operators are text, up to the `]` that closes it or one of `stops`. */
  readSubscript(stops: number): Word {
    const { position, start } = this.input;
    const parts: WordPart[] = [];
    for (let depth = 0; ; this.takeText(parts)) {
      const code = this.readUnquoted(parts, char.BRACKETS | stops);
      REST_OF_SUBSCRIPT.lastIndex = this.input.index;
      if (code === char.CLOSE_BRACE && REST_OF_SUBSCRIPT.test(this.input.text)) continue;
      if (code === char.OPEN_BRACKET) depth++;
      else if (code !== char.CLOSE_BRACKET || depth-- === 0) break;
    }
    return this.finishWord(parts, position, start);
  }

  /** An unquoted word up to `}` or one of `stops`. A leading `prefix` is text even if it is a delimiter. */
  readOperand(stops: number, prefix?: string): Word {
    const { input } = this;
    const { position, start } = input;
    const parts: WordPart[] = [];
    if (input.peek() === prefix?.charCodeAt(0)) this.takeText(parts);
    this.readWithSubstitutions(parts, stops | char.BRACE_END);
    return this.finishWord(parts, position, start);
  }

  /** Unquoted text in which `<` and `>` are text unless they begin a process substitution. */
  readWithSubstitutions(parts: WordPart[], stops: number): void {
    for (let code; char.isIn((code = this.readUnquoted(parts, stops | char.ANGLES)), char.ANGLES);) {
      if (!this.readProcessSubstitution(parts, code)) this.takeText(parts);
    }
  }

  readQuotedOperand(quoting: Quoting): Word {
    const { position, start } = this.input;
    const parts: WordPart[] = [];
    this.readQuoted(parts, char.BRACE_END, { ...OPERAND, quoting, pairsSingleQuotes: !this.settings.posix });
    return this.finishWord(parts, position, start);
  }

  /** The rest of the input as the text of a here-document. */
  readDocument(escapable = DOCUMENT.escapable): Word {
    const { position, start } = this.input;
    return this.finishWord(this.readLeniently({ ...DOCUMENT, escapable }), position, start);
  }

  /** Reads to the end. Bash looks at such text only when it expands it, so an error waits in the tree until then. */
  private readLeniently(rules: QuotedRules): WordPart[] {
    const { input } = this;
    const { position, start } = input;
    const parts: WordPart[] = [];
    try {
      this.readQuoted(parts, 0, rules);
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      while (input.peekRaw() !== char.END) input.index = input.text.length;
      const from = parts.at(-1)?.end ?? start;
      const whole = input.textFrom(position);
      const text = whole.slice(from - start);
      let message = error.message;
      if (text.startsWith("`")) message = `bad substitution: no closing "\`" in ${text}`;
      else if (text.startsWith("$((")) message = `bad substitution: no closing \`)' in ${whole}`;
      else if (error.expected === "}") message = `${whole}: bad substitution`;
      const line = message === error.message && text.startsWith("$(") ? error.line : undefined;
      parts.push({ kind: "BadSubstitution", text, message, line, start: from, end: input.end });
    }
    return parts;
  }
}
