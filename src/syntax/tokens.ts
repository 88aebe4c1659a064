/** Tokens, the modes in which the grammar asks for them, and the operators. */

import * as char from "./characters.ts";
import type { Input } from "./input.ts";
import type { ParserSettings } from "./settings.ts";
import type { Assignment, RedirectOperator, Span, Word } from "./tree.ts";

/** A mode is a set of these bits: what the next word may be besides a plain word. */
export const PLAIN = 0;
export const ALIAS = 1;
export const KEYWORD = 2;
export const ASSIGNMENT = 4;
/** An argument of `declare` and its kin, which may end in `=(…)`. */
export const DECLARATION = 8;
/** An element of `(…)`, which may start with `[key]=`. */
export const ELEMENT = 16;
/** The right side of `==` in `[[ ]]`, where extended patterns are always on. */
export const PATTERN = 32;
/** The right side of `=~`, where `(`, `)` and `|` are text. */
export const REGEX = 64;
export const COMMAND = ALIAS | KEYWORD | ASSIGNMENT;

export type Token = Span & { text: string } & (
    | { type: "word" | "keyword" | "arithmetic"; value: Word }
    | { type: "assignment"; value: Assignment }
    | { type: "descriptor"; value: number | string }
    | { type: "redirect"; value: RedirectOperator }
    | { type: "operator" | "end"; value: undefined }
  );

/** Whether the token is this operator or keyword. */
export function is(token: Token, text: string): boolean {
  return token.text === text && (token.type === "operator" || token.type === "keyword");
}

/** How bash names a token in a message. */
export function describe(token: Token): string {
  if (token.type === "arithmetic") return token.value.text;
  return token.type === "end" ? "EOF" : token.text === "\n" ? "newline" : token.text;
}

/** Reads the operator that starts with the metacharacter peeked. */
export function readOperator(input: Input, settings: ParserSettings): Token {
  const start = input.start;
  const code = input.text.charCodeAt(input.index++);
  const value = readRedirectOperator(input, code, settings);
  if (value !== undefined) return { type: "redirect", text: value, value, start, end: input.end };
  const text = readControlOperator(input, code);
  return { type: "operator", text, value, start, end: input.end };
}

function readRedirectOperator(input: Input, code: number, settings: ParserSettings): RedirectOperator | undefined {
  if (code === char.LESS) {
    if (input.accept(char.LESS)) return input.accept(char.LESS) ? "<<<" : input.accept(char.MINUS) ? "<<-" : "<<";
    return input.accept(char.AMPERSAND) ? "<&" : input.accept(char.GREATER) ? "<>" : "<";
  }
  if (code === char.GREATER) {
    if (input.accept(char.GREATER)) return settings.appendBoth && input.accept(char.AMPERSAND) ? "&>>" : ">>";
    if (input.accept(char.AMPERSAND)) return settings.cshOperators ? "&>" : ">&";
    return input.accept(char.BAR) ? ">|" : ">";
  }
  if (code === char.AMPERSAND && input.accept(char.GREATER)) return input.accept(char.GREATER) ? "&>>" : "&>";
  return undefined;
}

function readControlOperator(input: Input, code: number): string {
  switch (code) {
    case char.SEMICOLON:
      if (input.accept(char.SEMICOLON)) return input.accept(char.AMPERSAND) ? ";;&" : ";;";
      return input.accept(char.AMPERSAND) ? ";&" : ";";
    case char.AMPERSAND:
      return input.accept(char.AMPERSAND) ? "&&" : "&";
    case char.BAR:
      return input.accept(char.BAR) ? "||" : input.accept(char.AMPERSAND) ? "|&" : "|";
    default:
      return code === char.NEWLINE ? "\n" : code === char.OPEN_PAREN ? "(" : ")";
  }
}
