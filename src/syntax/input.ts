/**
 * The characters that the parser reads, as a sequence of chunks: a whole script, a line from a reader, or the text
 * of an alias. Chunks are never joined, so the cost stays linear however the input arrives.
 *
 * There are two kinds of coordinate. A *position* counts the characters read, alias text included, and serves to
 * slice and to rewind. An *offset* counts the source alone, and goes into the tree.
 */

import {
  ANGLES,
  BACKSLASH,
  END,
  endsInEscape,
  findIn,
  isIn,
  isNamePart,
  METACHARACTERS,
  NEWLINE,
  OPEN_PAREN,
  QUOTING,
} from "./characters.ts";
import type { Place } from "./errors.ts";
import type { Span } from "./tree.ts";

/**
 * Gives the next line with its newline, or undefined at the end. `continuation` is true inside a command. After
 * skimming, it is asked for all the lines as far as the offset `through`.
 */
export type LineReader = (continuation: boolean, through?: number) => string | undefined;

/** An alias being read. Its span is that of the name in the source. */
export interface AliasUse extends Span {
  name: string;
  outer: AliasUse | undefined;
}

interface Chunk {
  text: string;
  /** The part of `text` that belongs to the chunk; `to` is known once the chunk has been left. */
  from: number;
  to: number;
  /** The offset of `text[0]`. */
  origin: number;
  /** The line of `text[from]`. */
  line: number;
  alias: AliasUse | undefined;
}

export class Input {
  /** The current chunk's text and the cursor in it, open to the scanner's inner loops. */
  text: string;
  index = 0;
  /** Copies of the current chunk's fields. */
  origin: number;
  alias: AliasUse | undefined = undefined;
  /** An alias that ends in a blank has just been read, so the next word may be an alias too. */
  afterBlankAlias = false;

  private chunk: Chunk;
  /** The position of `text[0]`. */
  private base = 0;
  private passed: Chunk[] = [];
  /** Chunks to read before any new line, the next one last. */
  private pending: Chunk[] = [];
  /** The positions of the backslash-newline pairs that were skipped. */
  private continuations: number[] = [];
  private lastContinuation = -3;
  private countedLine: number;
  private nextNewline = -1;
  private insideCommand = false;
  private ended = false;
  private readonly reader: LineReader | undefined;
  /** Whether a missing final newline is supplied, as it is for commands but not for fragments of words. */
  private readonly terminated: boolean;

  constructor(source: string | LineReader, line: number, origin: number, terminated: boolean, from = 0) {
    this.text = typeof source === "string" ? source : "";
    this.reader = typeof source === "string" ? undefined : source;
    this.terminated = terminated;
    this.origin = origin;
    this.countedLine = line;
    this.index = from;
    this.chunk = { text: this.text, from, to: 0, origin, line, alias: undefined };
  }

  get position(): number {
    return this.base + this.index;
  }

  /** The offset of something that starts at the cursor. */
  get start(): number {
    return this.alias === undefined ? this.origin + this.index : this.alias.start;
  }

  /** The offset of something that ends at the cursor. */
  get end(): number {
    return this.alias === undefined ? this.origin + this.index : this.alias.end;
  }

  /** The line of the last character read, or the one that a continuation just read has led to. */
  get line(): number {
    if (this.lastContinuation + 2 === this.base + this.index) return this.nextLine;
    return this.nextNewline >= this.index - 1 ? this.countedLine : this.lineAt(this.index - 1);
  }

  /** The line of the next character. */
  get nextLine(): number {
    return this.lineAt(this.index);
  }

  shiftLines(count: number): void {
    this.countedLine += count;
  }

  private lineAt(index: number): number {
    if (this.alias !== undefined) return this.countedLine;
    if (this.nextNewline < 0) this.nextNewline = this.newlineFrom(this.chunk.from);
    let line = this.countedLine;
    while (this.nextNewline < index) {
      line++;
      // The newline just read is counted only for this answer: `line` may be asked for next.
      if (this.nextNewline === this.index - 1) break;
      this.countedLine = line;
      this.nextNewline = this.newlineFrom(this.nextNewline + 1);
    }
    return line;
  }

  private newlineFrom(index: number): number {
    const found = this.text.indexOf("\n", index);
    return found < 0 ? this.text.length : found;
  }

  /** The next character, or END. Line continuations are skipped. */
  peek(): number {
    const { text, index } = this;
    if (index < text.length) {
      const code = text.charCodeAt(index);
      if (code !== BACKSLASH) return code;
    }
    for (;;) {
      const code = this.peekRaw();
      if (code !== BACKSLASH || this.peekSecond() !== NEWLINE) return code;
      this.continuations.push((this.lastContinuation = this.position));
      this.index += 2;
    }
  }

  peekRaw(): number {
    while (this.index >= this.text.length) if (!this.advanceChunk()) return END;
    return this.text.charCodeAt(this.index);
  }

  /** The character after the one peeked, if it is on the same line. */
  peekSecond(): number {
    return this.index + 1 < this.text.length ? this.text.charCodeAt(this.index + 1) : END;
  }

  /** Whether `code` comes after the character peeked, perhaps on a continued line. */
  follows(code: number): boolean {
    const second = this.peekSecond();
    if (second !== BACKSLASH) return second === code;
    const { position } = this;
    this.index++;
    const found = this.peek() === code;
    this.rewind(position);
    return found;
  }

  /** Reads the character peeked and the one that `follows` it. */
  takePair(): void {
    this.index++;
    this.peek();
    this.index++;
  }

  accept(code: number): boolean {
    if (this.peek() !== code) return false;
    this.index++;
    return true;
  }

  /** Reads the character peeked. */
  take(): string {
    return this.text.charAt(this.index++);
  }

  /** Reads the character peeked and those after it, up to one in `sets` or the end of the chunk. */
  takeRun(sets: number): string {
    const from = this.index;
    this.index = findIn(this.text, from + 1, sets);
    return this.text.slice(from, this.index);
  }

  /** Reads a word that has no character in `sets`, if a metacharacter other than `(`, `<` and `>` ends it in this chunk. */
  takePlainWord(sets: number): string | undefined {
    const { text, index } = this;
    const end = findIn(text, index, sets | METACHARACTERS | QUOTING);
    const code = end < text.length ? text.charCodeAt(end) : END;
    if (end === index || !isIn(code, METACHARACTERS) || code === OPEN_PAREN || isIn(code, ANGLES)) return undefined;
    this.index = end;
    return text.slice(index, end);
  }

  /** Reads letters, digits and underscores. */
  takeName(): string {
    let name = "";
    // It takes more than one round only across a line continuation.
    while (isNamePart(this.peek())) {
      const { text, index } = this;
      let end = index + 1;
      while (end < text.length && isNamePart(text.charCodeAt(end))) end++;
      this.index = end;
      name += text.slice(index, end);
    }
    return name;
  }

  /** Reads raw text up to the next `character`, which is left unread, or to the end. */
  takeUntil(character: string): string {
    let result = "";
    while (this.peekRaw() !== END) {
      const found = this.text.indexOf(character, this.index);
      const to = found < 0 ? this.text.length : found;
      result += this.text.slice(this.index, to);
      this.index = to;
      if (found >= 0) break;
    }
    return result;
  }

  /** What has been read since `position`, less line continuations. */
  textFrom(position: number): string {
    const from = position - this.base;
    if (from >= this.chunk.from && position > this.lastContinuation) {
      return this.text.slice(from, this.index);
    }
    const raw = this.rawFrom(position);
    const { continuations } = this;
    let result = "";
    let end = raw.length;
    for (let i = continuations.length - 1; i >= 0; i--) {
      const at = (continuations[i] ?? 0) - position;
      if (at < 0) break;
      result = raw.slice(at + 2, end) + result;
      end = at;
    }
    return end === raw.length ? raw : raw.slice(0, end) + result;
  }

  private rawFrom(position: number): string {
    let missing = this.base + this.chunk.from - position;
    if (missing <= 0) return this.text.slice(position - this.base, this.index);
    let result = this.text.slice(this.chunk.from, this.index);
    for (let i = this.passed.length - 1, chunk; missing > 0 && (chunk = this.passed[i]); i--) {
      result = chunk.text.slice(Math.max(chunk.from, chunk.to - missing), chunk.to) + result;
      missing -= chunk.to - chunk.from;
    }
    return result;
  }

  /** Goes back to an earlier position. Aliases that were expanded since then stay expanded. */
  rewind(position: number): void {
    for (let previous; position < this.base + this.chunk.from && (previous = this.passed.pop());) {
      this.pending.push(this.chunk);
      this.base += this.chunk.from - previous.to;
      // A chunk that an alias cut short must not run on into the text that follows the alias.
      this.enter({ ...previous, text: previous.text.slice(0, previous.to) });
    }
    const index = position - this.base;
    if (this.nextNewline > index) {
      for (let i = index; i < this.nextNewline; i++) if (this.text.charCodeAt(i) === NEWLINE) this.countedLine--;
      this.nextNewline = this.newlineFrom(index);
    }
    this.index = index;
    while ((this.continuations.at(-1) ?? -1) >= position) this.continuations.pop();
  }

  /** Whether the cursor is in the source itself, with no alias text before it or to come. */
  get inSource(): boolean {
    return this.alias === undefined && this.pending.length === 0 && !this.afterBlankAlias;
  }

  /** Goes forward to an offset. */
  skipTo(offset: number): void {
    if (offset > this.origin + this.text.length) {
      this.index = this.text.length;
      const chunk = this.readChunk(offset);
      if (chunk !== undefined) this.switchTo(chunk);
    }
    this.index = offset - this.origin;
  }

  /** Makes `value` the next thing to be read. */
  insertAlias(value: string, alias: AliasUse): void {
    const line = this.line;
    // A continuation is recognised only within one chunk.
    const continues = endsInEscape(value) && this.peekRaw() === NEWLINE;
    const text = continues ? value + this.take() : value;
    this.pending.push({ ...this.chunk, from: this.index, line: continues ? this.nextLine : line });
    this.switchTo({ text, from: 0, to: 0, origin: 0, line, alias });
  }

  private enter(chunk: Chunk): void {
    this.chunk = chunk;
    this.text = chunk.text;
    this.origin = chunk.origin;
    this.alias = chunk.alias;
    this.index = chunk.from;
    this.countedLine = chunk.line;
    this.nextNewline = -1;
  }

  private switchTo(chunk: Chunk): void {
    this.chunk.to = this.index;
    this.passed.push(this.chunk);
    this.base += this.index - chunk.from;
    this.enter(chunk);
  }

  private advanceChunk(): boolean {
    const next = this.pending.pop() ?? this.readChunk();
    if (next === undefined) return false;
    // If the alias around this one ends here too, that one decides, and it does not end in a blank.
    if (this.alias !== undefined)
      this.afterBlankAlias = next.alias === this.alias.outer && /[ 	]/.test(this.text.slice(-1));
    this.switchTo(next);
    return true;
  }

  private readChunk(through?: number): Chunk | undefined {
    const previous = this.text;
    const endsLine = previous.length > 0 && previous.charCodeAt(previous.length - 1) === NEWLINE;
    let text: string | undefined;
    if (this.terminated && previous.length > 0 && !endsLine) text = "\n";
    else if (!this.ended) text = this.reader?.(this.insideCommand, through);
    this.insideCommand = true;
    this.ended = text === undefined;
    if (text === undefined) return undefined;
    return { text, from: 0, to: 0, origin: this.origin + this.index, line: this.nextLine, alias: undefined };
  }

  /** Forgets what has been read: nothing before a command is needed again. */
  beginCommand(): void {
    if (this.passed.length > 0) this.passed = [];
    if (this.continuations.length > 0) this.continuations = [];
    this.chunk.line = this.countedLine = this.nextLine;
    this.chunk.from = this.index;
    this.nextNewline = -1;
    this.insideCommand = this.index < this.text.length || this.pending.length > 0;
    this.ended = this.afterBlankAlias = false;
  }

  /** Drops the rest of the source line, without asking for another. */
  dropLine(): void {
    for (let next; this.alias !== undefined && (next = this.pending.pop());) this.switchTo(next);
    if (this.index > 0 && this.text.charCodeAt(this.index - 1) === NEWLINE) return;
    this.index = Math.min(this.newlineFrom(this.index) + 1, this.text.length);
  }

  /** Whether all that is known of the input is blank lines and comments. */
  onlyCommentsRemain(): boolean {
    const blank = (text: string, from: number): boolean => {
      for (let index = from; index < text.length; index++) {
        const character = text.charAt(index);
        if (character === "#") index = text.indexOf("\n", index);
        else if (!" \t\n".includes(character)) return false;
        if (index < 0) break;
      }
      return true;
    };
    return blank(this.text, this.index) && this.pending.every((chunk) => blank(chunk.text, chunk.from));
  }

  /** Describes an offset within the current command. */
  place(offset: number): Place {
    const chunks = [...this.passed, this.chunk].filter(({ alias }) => alias === undefined);
    // The supplied final newline belongs to the line before it.
    const holds = (chunk: Chunk): boolean => chunk.origin + chunk.from <= offset && chunk.text !== "\n";
    const { text, origin, from, line } = chunks.reverse().find(holds) ?? this.chunk;
    const index = Math.max(0, Math.min(offset - origin, text.endsWith("\n") ? text.length - 1 : text.length));
    const lineStart = index === 0 ? 0 : text.lastIndexOf("\n", index - 1) + 1;
    const lineEnd = text.indexOf("\n", index);
    let newlines = 0;
    for (let i = from; i < lineStart; i++) if (text.charCodeAt(i) === NEWLINE) newlines++;
    return {
      offset: origin + index,
      line: line + newlines,
      column: index - lineStart,
      text: text.slice(lineStart, lineEnd < 0 ? text.length : lineEnd),
    };
  }
}
