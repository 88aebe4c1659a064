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
/** After the word of `for` or `case`, and among the patterns, where no alias hides `in`, `do` and `esac`. */
export const HEADING = 128;
export const COMMAND = ALIAS | KEYWORD | ASSIGNMENT;

/** Numbers, because the grammar tests a token many times over. Those before `Newline` can start a command. */
export const enum Type {
  Word,
  Assignment,
  Descriptor,
  Redirect,
  /** A whole `((…))`. */
  Arithmetic,
  /** A keyword that starts a compound command. */
  Opener,
  /** `!`, `time`, `function` or `coproc`. */
  Prefix,
  OpenParen,
  Newline,
  /** Any other keyword. */
  Closer,
  Semicolon,
  Ampersand,
  Logical,
  Pipe,
  CloseParen,
  CaseEnd,
  End,
}

export type KeywordType = Type.Opener | Type.Prefix | Type.Closer;
type WordType = Type.Word | Type.Arithmetic | KeywordType;
type OperatorType = Exclude<Type, WordType | Type.Assignment | Type.Descriptor | Type.Redirect>;

export type Token = Span & { text: string } & (
    | { type: WordType; value: Word }
    | { type: Type.Assignment; value: Assignment }
    | { type: Type.Descriptor; value: number | string }
    | { type: Type.Redirect; value: RedirectOperator }
    | { type: OperatorType; value: undefined }
  );

/** A switch, because a table would first have to copy and hash each word that is looked up. */
// prettier-ignore
export function keywordOf(word: string): KeywordType | undefined {
  switch (word) {
    case "{": case "if": case "while": case "until": case "for": case "select": case "case": case "[[":
      return Type.Opener;
    case "!": case "time": case "function": case "coproc":
      return Type.Prefix;
    case "then": case "else": case "elif": case "fi": case "esac": case "do": case "done": case "in": case "}": case "]]":
      return Type.Closer;
    default:
      return undefined;
  }
}

/** The commands whose arguments may be `name=(…)`. */
export const DECLARATIONS: readonly string[] = [
  "declare",
  "typeset",
  "local",
  "export",
  "readonly",
  "alias",
  "eval",
  "let",
];

/** Whether the token is this operator or keyword. */
export function is(token: Token, text: string): boolean {
  return token.type >= Type.Opener && token.text === text;
}

/** How bash names a token in a message. */
export function describe(token: Token): string {
  if (token.type === Type.Arithmetic) return token.value.text;
  return token.type === Type.End ? "EOF" : token.type === Type.Newline ? "newline" : token.text;
}

/** Reads the operator that starts with the metacharacter peeked. */
export function readOperator(input: Input, settings: ParserSettings): Token {
  const start = input.start;
  const code = input.text.charCodeAt(input.index++);
  const value = readRedirectOperator(input, code, settings);
  if (value !== undefined) return { type: Type.Redirect, text: value, value, start, end: input.end };
  const [type, text] = readControlOperator(input, code);
  return { type, text, value, start, end: input.end };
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

function readControlOperator(input: Input, code: number): [OperatorType, string] {
  switch (code) {
    case char.SEMICOLON:
      if (input.accept(char.SEMICOLON)) return [Type.CaseEnd, input.accept(char.AMPERSAND) ? ";;&" : ";;"];
      return input.accept(char.AMPERSAND) ? [Type.CaseEnd, ";&"] : [Type.Semicolon, ";"];
    case char.AMPERSAND:
      return input.accept(char.AMPERSAND) ? [Type.Logical, "&&"] : [Type.Ampersand, "&"];
    case char.BAR:
      return input.accept(char.BAR) ? [Type.Logical, "||"] : [Type.Pipe, input.accept(char.AMPERSAND) ? "|&" : "|"];
    case char.NEWLINE:
      return [Type.Newline, "\n"];
    default:
      return code === char.OPEN_PAREN ? [Type.OpenParen, "("] : [Type.CloseParen, ")"];
  }
}
