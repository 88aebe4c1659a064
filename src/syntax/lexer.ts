/**
 * Tokens, one at a time and only on demand. What a word is depends on where it stands, so the grammar names a mode
 * with each request. Aliases are expanded and here-documents are read here.
 */

import { mask } from "../os/charset.ts";
import * as char from "./characters.ts";
import { cutDocument } from "./documents.ts";
import type { ParseError } from "./errors.ts";
import { Input, type AliasUse } from "./input.ts";
import { isName, nameEnd } from "./names.ts";
import { addParts, addText, flattenArray, literalWord } from "./parts.ts";
import { INLINE_OPENER } from "./scanner.ts";
import { frozen, type ParserSettings } from "./settings.ts";
import { DeferredList } from "./skim/deferred.ts";
import type { Skimmer } from "./skim/skimmer.ts";
import { subscriptEnd } from "./subscripts.ts";
import {
  ALIAS,
  ASSIGNMENT,
  DECLARATION,
  describe,
  ELEMENT,
  HEADING,
  is,
  KEYWORD,
  keywordOf,
  PATTERN,
  PLAIN,
  readOperator,
  REGEX,
  Type,
  type Token,
} from "./tokens.ts";
import type { ArrayElement, ArrayLiteral, Assignment, List, Redirect, Word, WordPart } from "./tree.ts";
import { WordReader } from "./words.ts";

const LARGEST_DESCRIPTOR = 0x7fffffff;
/** A fragment's text is read twice, so here-documents within here-documents reach the nesting limit sooner. */
const FRAGMENT_DEPTH = 25;
/** Well under the limit on nesting, which must be reported before anything runs. */
const DEEPEST_SKIM = 100;
const SHORTEST_SKIM = 32;
const HEADING_WORDS = ["in", "do", "esac"];

export class Lexer extends WordReader {
  /** Here-documents whose text starts after the next newline. */
  documents: Redirect[] = [];
  /** How many `$(` are open. */
  substitutions = 0;
  /** If set, it knows the whole source, and bodies are left unparsed until they are needed. */
  skimmer: Skimmer | undefined = undefined;
  private lookahead: Token | undefined;
  /** The grammar's rule for the commands of a substitution. */
  private readonly readBody: (lexer: Lexer) => List;

  constructor(input: Input, settings: ParserSettings, readBody: (lexer: Lexer) => List) {
    super(input, settings);
    this.readBody = readBody;
  }

  /** Drops whatever an error left half read. */
  reset(): void {
    this.lookahead = undefined;
    this.notArithmetic = undefined;
    this.substitutions = 0;
    if (this.documents.length > 0) this.documents = [];
    if (this.open.length > 0) this.open.length = 0;
  }

  /** The next token. The mode counts only the first time a token is asked for. */
  peek(mode: number): Token {
    return (this.lookahead ??= this.readToken(mode));
  }

  /** Consumes the token peeked. */
  advance(): void {
    const token = this.lookahead;
    this.lookahead = undefined;
    if (this.marks === undefined || token === undefined || token.type < Type.Opener) return;
    this.mark(token.value === undefined ? "operator" : "keyword", token.start, token.end);
  }

  /** Consumes the next token if it is this operator or keyword. */
  accept(text: string, mode: number): boolean {
    const found = is(this.peek(mode), text);
    if (found) this.advance();
    return found;
  }

  expect(text: string, mode: number): void {
    if (!this.accept(text, mode)) throw this.unexpected(text);
  }

  skipNewlines(mode: number): Token {
    for (;;) {
      const token = this.peek(mode);
      if (token.type !== Type.Newline) return token;
      this.lookahead = undefined;
    }
  }

  /** The error for the token peeked. */
  unexpected(expected?: string): ParseError {
    const token = this.peek(PLAIN);
    const { input } = this;
    if (token.type === Type.End) {
      const inline = this.open.findLast(({ opener }) => /^([$<>]\(|\$\{ )$/.test(opener))?.opener === INLINE_OPENER;
      if (this.substitutions > 0) return this.unclosed(inline ? "}" : ")", input.nextLine);
      const failure = { offset: token.start, line: input.nextLine, expected, incomplete: true };
      return this.error(["syntax error: unexpected end of file"], failure);
    }
    const found = describe(token);
    const line = input.alias === undefined ? input.place(token.end - 1).text : input.text;
    const messages = [`syntax error near unexpected token \`${found}'`, `\`${line}'`];
    return this.error(messages, { offset: token.start, found, expected });
  }

  /** The list that starts at the cursor, if the skimmer can vouch for it. */
  skimList(): List | undefined {
    const { input, skimmer } = this;
    if (skimmer === undefined || !input.inSource || this.documents.length > 0 || this.substitutions > 0)
      return undefined;
    const { start } = input;
    const end = this.open.length < DEEPEST_SKIM ? skimmer.endOfList(start) : undefined;
    if (end === undefined || end - start < SHORTEST_SKIM) return undefined;
    const { readBody } = this;
    const line = input.nextLine;
    const settings = frozen(this.settings);
    input.skipTo(end);
    return new DeferredList(() => {
      const lexer = new Lexer(new Input(skimmer.text, line, 0, true, start), settings, readBody);
      lexer.skimmer = skimmer;
      return readBody(lexer);
    });
  }

  protected override fragment(text: string, start: number, line: number): Lexer {
    const lexer = new Lexer(new Input(text, line, start, false), this.settings, this.readBody);
    lexer.outerDepth = this.outerDepth + this.open.length + FRAGMENT_DEPTH;
    lexer.marks = this.marks;
    return lexer;
  }

  protected override readSubstitution(opener: string, start: number): List {
    const outerDocuments = this.documents;
    this.documents = [];
    this.mark("expansion", start, this.input.end);
    this.enter(opener, start);
    this.substitutions++;
    const body = this.readBody(this);
    const closer = this.peek(PLAIN);
    const wanted = opener === INLINE_OPENER ? "}" : ")";
    if (!is(closer, wanted)) throw this.unexpected(wanted);
    this.lookahead = undefined;
    this.substitutions--;
    this.leave();
    this.mark("expansion", closer.start, closer.end);
    const count = this.documents.length;
    if (count > 0) {
      const warning = `command substitution: ${count} unterminated here-document${count > 1 ? "s" : ""}`;
      this.settings.warn(warning, this.input.line);
    }
    this.documents = count > 0 ? this.documents.concat(outerDocuments) : outerDocuments;
    return body;
  }

  /** Skips blanks and a comment, and returns the character after them. */
  skipBlanks(): number {
    const { input } = this;
    let code;
    while ((code = input.peek()) === char.SPACE || code === char.TAB) input.index++;
    if (code !== char.HASH || !this.settings.comments) return code;
    const start = input.start;
    input.takeUntil("\n");
    this.mark("comment", start, input.end);
    return input.peekRaw();
  }

  private readToken(asked: number): Token {
    const { input } = this;
    for (let mode = asked; ;) {
      const code = this.skipBlanks();
      const { start, alias } = input;
      const { afterBlankAlias } = input;
      if (afterBlankAlias) mode |= ALIAS;
      input.afterBlankAlias = false;
      if (code === char.END) {
        this.readDocuments();
        return { type: Type.End, text: "", value: undefined, start, end: start };
      }
      if (char.isIn(code, char.METACHARACTERS) && !this.startsWord(code, mode)) return this.readOperator(mode);
      // The word around `${ …; }` may go on right after the brace.
      if (code === char.CLOSE_BRACE && mode & KEYWORD && this.open.at(-1)?.opener === INLINE_OPENER) {
        const value = literalWord(input.take(), start, input.end);
        return { type: Type.Closer, text: "}", value, start, end: input.end };
      }
      const token = this.readWordToken(mode);
      if (token.type !== Type.Word) return token;
      // A quoted word is no candidate, so the next one takes its turn.
      if (afterBlankAlias && /["'\\]/.test(token.text)) input.afterBlankAlias = true;
      const keyword = mode & KEYWORD ? keywordOf(token.text) : undefined;
      const protectedKeyword =
        mode & HEADING ? HEADING_WORDS.includes(token.text) : keyword !== undefined && this.settings.posix;
      if (mode & ALIAS && !protectedKeyword && this.expandAlias(token.value, alias)) {
        // An empty alias uses the turn up.
        if (input.text === "") mode = asked;
        continue;
      }
      token.type = keyword ?? Type.Word;
      return token;
    }
  }

  private startsWord(code: number, mode: number): boolean {
    if (code === char.LESS || code === char.GREATER) return this.input.follows(char.OPEN_PAREN);
    return (mode & REGEX) !== 0 && (code === char.OPEN_PAREN || code === char.BAR);
  }

  private readOperator(mode: number): Token {
    const token = readOperator(this.input, this.settings);
    if (token.type === Type.Newline) this.readDocuments();
    if (token.type !== Type.OpenParen || !(mode & KEYWORD)) return token;
    const value = this.readDoubleParenthesized("((", token.start);
    if (value === undefined) return token;
    return { type: Type.Arithmetic, text: "((", value, start: token.start, end: this.input.end };
  }

  private expandAlias({ text: name, start, end, parts }: Word, outer: AliasUse | undefined): boolean {
    // In a substitution, bash leaves aliases until it runs, except in POSIX mode.
    const text = this.substitutions > 0 && !this.settings.posix ? undefined : this.settings.alias(name);
    if (text === undefined || parts.length !== 1 || parts[0]?.kind !== "Literal") return false;
    if (outer !== undefined && !this.settings.nestedAliases) return false;
    let depth = 0;
    for (let use = outer; use !== undefined; use = use.outer, depth++) if (use.name === name) return false;
    this.checkDepth(depth);
    this.notArithmetic = undefined;
    this.input.insertAlias(mask(text, this.settings.legacy), { name, start, end, outer });
    return true;
  }

  private readDocuments(): void {
    if (this.documents.length === 0) return;
    for (const redirect of this.documents.splice(0)) {
      const line = this.input.nextLine;
      const { text, quoted, start, end } = cutDocument(this, redirect, this.substitutions > 0);
      this.mark("string", start, this.input.end);
      redirect.body = quoted ? literalWord(text, start, end) : this.fragment(text, start, line).readDocument();
    }
  }

  private readWordToken(mode: number): Token {
    const { input } = this;
    const { position, start, alias } = input;
    const plain = mode & REGEX ? undefined : input.takePlainWord(mode & (ASSIGNMENT | ELEMENT) ? char.ASSIGNING : 0);
    if (plain !== undefined) {
      const { end } = input;
      return { type: Type.Word, text: plain, value: literalWord(plain, start, end), start, end };
    }
    const parts: WordPart[] = [];
    if (mode & (ASSIGNMENT | ELEMENT)) {
      const value = this.readAssignment(parts, mode);
      if (value !== undefined)
        return { type: Type.Assignment, text: input.textFrom(position), value, start, end: value.end };
    }
    const next = this.readWordParts(parts, mode, position);
    const text = input.textFrom(position);
    const end = input.end;
    if ((next === char.LESS || next === char.GREATER) && alias === input.alias && !this.settings.cshOperators) {
      const value = descriptorOf(text);
      if (value !== undefined) return { type: Type.Descriptor, text, value, start, end };
    }
    return { type: Type.Word, text, value: { kind: "Word", parts, text, start, end }, start, end };
  }

  /** Reads to the end of a word, and returns the character that ends it. */
  private readWordParts(parts: WordPart[], mode: number, position: number): number {
    for (;;) {
      const code = this.readUnquoted(parts, char.METACHARACTERS);
      if (code === char.OPEN_PAREN) {
        if (mode & REGEX || ((mode & PATTERN || this.settings.extglob) && endsInPatternSign(parts))) {
          this.readGroup(parts);
        } else if (mode & DECLARATION && isAssignmentHead(this.input.textFrom(position))) {
          const array = this.readArrayLiteral();
          addParts(parts, this.atWordEnd() ? [array] : flattenArray(array));
        } else {
          return code;
        }
      } else if (code === char.BAR && mode & REGEX) this.takeText(parts);
      else if ((code !== char.LESS && code !== char.GREATER) || !this.readProcessSubstitution(parts, code)) return code;
    }
  }

  private atWordEnd(): boolean {
    const code = this.input.peek();
    return code === char.END || char.isIn(code, char.METACHARACTERS);
  }

  /** The parentheses of `@(a|b c)` or of a regular expression, in which blanks and operators are text. */
  private readGroup(parts: WordPart[]): void {
    this.enter("(", this.input.start);
    this.takeText(parts);
    for (let depth = 1; depth > 0; this.takeText(parts)) {
      const code = this.readUnquoted(parts, char.PARENS);
      if (code === char.END) throw this.unclosed(")");
      depth += code === char.OPEN_PAREN ? 1 : -1;
      this.checkDepth(depth);
    }
    this.leave();
  }

  /**
   * Reads `name[subscript]+=value`, or `[key]=value` for an array's element. If the word turns out to be no
   * assignment, what was read of it is left in `parts`.
   */
  private readAssignment(parts: WordPart[], mode: number): Assignment | undefined {
    const { input } = this;
    const start = input.start;
    const first = input.peek();
    if (mode & ELEMENT ? first !== char.OPEN_BRACKET : !char.isNameStart(first)) return undefined;
    const name = input.takeName();
    const headEnd = input.end;
    let subscript: Word | undefined;
    if (input.accept(char.OPEN_BRACKET)) {
      this.enter("[", headEnd);
      subscript = this.readSubscript(0);
      if (!input.accept(char.CLOSE_BRACKET)) throw this.unclosed("]");
      this.leave();
    }
    const append = input.accept(char.PLUS);
    if (input.accept(char.EQUALS)) {
      this.mark("assignment", start, input.end);
      const value = this.readValue(mode);
      return { kind: "Assignment", name, subscript, append, value, start, end: input.end };
    }
    addText(parts, name, start, headEnd);
    if (subscript !== undefined) {
      addText(parts, "[", headEnd, subscript.start);
      addParts(parts, subscript.parts);
      addText(parts, "]", subscript.end, input.end);
    }
    if (append) addText(parts, "+", start, input.end);
    return undefined;
  }

  private readValue(mode: number): Word | ArrayLiteral {
    const { position, start } = this.input;
    let parts: WordPart[] = [];
    if (!(mode & ELEMENT) && this.input.peek() === char.OPEN_PAREN) {
      const array = this.readArrayLiteral();
      if (this.atWordEnd()) return array;
      parts = flattenArray(array);
    }
    this.readWordParts(parts, PLAIN, position);
    return this.finishWord(parts, position, start);
  }

  /** Reads from the `(` peeked to its `)`. */
  readArrayLiteral(): ArrayLiteral {
    const { input } = this;
    const start = input.start;
    const elements: ArrayElement[] = [];
    this.enter("=(", start);
    input.index++;
    for (let token; !is((token = this.skipNewlines(ELEMENT)), ")"); this.advance()) {
      const { start, end } = token;
      if (token.type === Type.Word) {
        elements.push({ kind: "ArrayElement", key: undefined, append: false, value: token.value, start, end });
      } else if (token.type === Type.Assignment && token.value.value.kind === "Word") {
        const { subscript: key, append, value } = token.value;
        elements.push({ kind: "ArrayElement", key, append, value, start, end });
      } else {
        throw Object.assign(token.type === Type.End ? this.unclosed(")") : this.unexpected(")"), { recoverable: true });
      }
    }
    this.lookahead = undefined;
    this.leave();
    return { kind: "ArrayLiteral", elements, start, end: input.end };
  }
}

function endsInPatternSign(parts: readonly WordPart[]): boolean {
  const last = parts.at(-1);
  if (last?.kind === "Parameter") return !last.braced && "@*?!".includes(last.name);
  return last?.kind === "Literal" && "@*+?!".includes(last.value.slice(-1));
}

/** The index just past `name` or `name[subscript]` at the start of the text; 0 if it starts with neither. */
function referenceEnd(text: string): number {
  const end = nameEnd(text);
  return end > 0 && text[end] === "[" ? subscriptEnd(text, end) + 1 : end;
}

function isAssignmentHead(text: string): boolean {
  const end = referenceEnd(text);
  return end > 0 && (text.slice(end) === "=" || text.slice(end) === "+=");
}

/** What the word just before `<` or `>` says of the descriptor: the number in `2>`, or the name in `{fd}>`. */
function descriptorOf(text: string): number | string | undefined {
  if (/^\d+$/.test(text)) return Number(text) <= LARGEST_DESCRIPTOR ? Number(text) : undefined;
  if (!text.startsWith("{") || !text.endsWith("}")) return undefined;
  const name = text.slice(1, -1);
  return isName(name) || (name.endsWith("]") && referenceEnd(name) === name.length) ? name : undefined;
}
