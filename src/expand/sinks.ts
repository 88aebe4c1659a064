/**
 * Where the pieces of an expanded word go. Each piece says whether it was quoted, so no marker bytes
 * travel inside the text, and each use of a word has its own way to protect what was quoted.
 */
import { backslashed } from "../os/building.ts";
import type { Bytes } from "../os/bytes.ts";
import { mask, unmask } from "../os/charset.ts";
import { escapePattern } from "../pattern/pattern.ts";
import type { Shell } from "../state/shell.ts";
import { currentIfs } from "./ifs.ts";
import { concatenate } from "./text.ts";

/** The value of `$@`, `$*` or a whole array. */
export class ValueList {
  constructor(
    readonly items: Bytes[],
    /** `*` rather than `@`. */
    readonly star: boolean,
  ) {}

  /** As one string, where there are no fields. */
  join(shell: Shell): Bytes {
    return this.items.join(this.star ? currentIfs(shell).first : " ");
  }
}

export interface Sink {
  /** Unquoted text of the script itself: a pattern, but never split. */
  literal(text: Bytes): void;
  quoted(text: Bytes): void;
  /** The result of an unquoted expansion. */
  expanded(text: Bytes): void;
  list(list: ValueList, quoted: boolean): void;
  /** A pair of quotes makes a field even if it is empty, unless it held an empty `$@`. */
  openQuotes(): boolean;
  closeQuotes(opened: boolean): void;
}

export type Emitter = (sink: Sink) => void;

/** Gathers one string, in which what was quoted is escaped. */
export class EscapingSink implements Sink {
  text: Bytes = "";

  constructor(
    private readonly shell: Shell,
    private readonly escape: Escaper,
  ) {}

  literal(text: Bytes): void {
    this.text = concatenate(this.shell, this.text, text);
  }

  quoted(text: Bytes): void {
    const { legacy } = this.shell.state.locale;
    this.literal(
      legacy ? unmask(this.escape(mask(text, legacy), mask(this.text, legacy))) : this.escape(text, this.text),
    );
  }

  expanded(text: Bytes): void {
    this.literal(text);
  }

  list(list: ValueList, quoted: boolean): void {
    if (quoted) this.quoted(list.join(this.shell));
    else this.literal(list.join(this.shell));
  }

  openQuotes(): boolean {
    return false;
  }

  closeQuotes(): void {
    // There are no fields here.
  }
}

/** `before` is the text so far. */
export type Escaper = (text: Bytes, before: Bytes) => Bytes;

/** A quoted `#` or `%` at the start must not anchor a replacement. */
export const escapeForPattern: Escaper = (text, before) =>
  (before === "" && (text.startsWith("#") || text.startsWith("%")) ? "\\" : "") + escapePattern(text);

export const escapeForReplacement: Escaper = (text) => backslashed(text, /[\\&]/g);

/** Inside a bracket expression a backslash would be a member, and nothing needs one. */
export const escapeForRegex: Escaper = (text, before) =>
  endsInsideBracket(before) ? text : backslashed(text, /[\\.[()*+?{|^$]/g);

function endsInsideBracket(regex: Bytes): boolean {
  const bracket = /\[\^?\]?(?:\[([:.=]).*?\1\]|[^\]])*/sy;
  for (let index = 0; index < regex.length; index++) {
    if (regex[index] === "\\") index++;
    else if (regex[(bracket.lastIndex = index)] === "[" && bracket.test(regex)) {
      if ((index = bracket.lastIndex) === regex.length) return true;
    }
  }
  return false;
}
