/** The tokens of arithmetic. The text may be a template, whose stand-ins are operands not yet expanded. */
import type { Integer } from "../../state/values.ts";
import { subscriptEnd } from "../../syntax/fragments.ts";
import { standInIndex } from "../template.ts";
import { add, multiply, plainDecimal } from "./operations.ts";

/** `position` is where the offending token starts, and `end` cuts the expression that the message shows. */
export class ArithmeticSyntaxError extends Error {
  constructor(
    message: string,
    readonly position: number,
    readonly end?: number,
  ) {
    super(message);
  }
}

/** An operator is its own text; `++` and `--` before a name are `++x` and `--x`. */
export type TokenKind = string;

function isNameStart(code: number): boolean {
  return (code >= 0x61 && code <= 0x7a) || (code >= 0x41 && code <= 0x5a) || code === 0x5f;
}

function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}

export function isWordCharacter(code: number): boolean {
  return isNameStart(code) || isDigit(code);
}

function isBlank(code: number): boolean {
  return code === 0x20 || code === 0x09 || code === 0x0a;
}

export class Tokens {
  kind: TokenKind = "";
  /** Where the last real token started; the end of the text is none. */
  start = 0;
  value: Integer = 0;
  name = "";
  subscript: string | undefined = undefined;
  private position = 0;

  constructor(private readonly text: string) {
    this.advance();
  }

  advance(): void {
    const { text } = this;
    const from = this.skipBlanks(this.position);
    const previous = this.kind;
    if (from >= text.length) {
      this.kind = "end";
      return;
    }
    this.start = from;
    const code = text.charCodeAt(from);
    if (isNameStart(code)) this.readName(from);
    else if (isDigit(code)) this.readNumber(from);
    else if (standInIndex(text, from) >= 0) {
      this.kind = "hole";
      this.value = standInIndex(text, from);
      this.position = from + 1;
    } else this.readOperator(from, previous);
  }

  fail(message: string): never {
    throw new ArithmeticSyntaxError(message, this.start);
  }

  private skipBlanks(from: number): number {
    while (isBlank(this.text.charCodeAt(from))) from++;
    return from;
  }

  private readName(from: number): void {
    const { text } = this;
    let end = from;
    while (isWordCharacter(text.charCodeAt(end))) end++;
    this.kind = "name";
    this.name = text.slice(from, end);
    this.subscript = undefined;
    if (text[end] === "[") {
      const close = subscriptEnd(text, end);
      if (close < 0) this.fail("bad array subscript");
      this.subscript = text.slice(end + 1, close);
      end = close + 1;
    }
    this.position = end;
  }

  private readNumber(from: number): void {
    const { text } = this;
    let end = from;
    for (; ; end++) {
      const code = text.charCodeAt(end);
      if (!isWordCharacter(code) && code !== 0x23 && code !== 0x40) break;
    }
    const value = parseNumber(text.slice(from, end));
    if (typeof value === "string") throw new ArithmeticSyntaxError(value, from, end);
    this.kind = "number";
    this.value = value;
    this.position = end;
  }

  private readOperator(from: number, previous: TokenKind): void {
    const { text } = this;
    const first = text.charAt(from);
    if (!"=<>+-*/%!()&|^~?:,".includes(first)) {
      const afterOperand = previous === "name" || previous === "number";
      this.fail(afterOperand ? "syntax error: invalid arithmetic operator" : "syntax error: operand expected");
    }
    let length = 1;
    let suffix = "";
    if (text[from + 1] === first && "<>&|*".includes(first)) {
      length = "<>".includes(first) && text[from + 2] === "=" ? 3 : 2;
    } else if (text[from + 1] === first && "+-".includes(first)) {
      // Otherwise these are two signs, as in `1--2`.
      if (previous !== "name" && isNameStart(text.charCodeAt(this.skipBlanks(from + 2)))) suffix = "x";
      if (previous === "name" || suffix !== "") length = 2;
    } else if (text[from + 1] === "=" && "=<>!+-*/%&|^".includes(first)) {
      length = 2;
    }
    this.kind = text.slice(from, from + length) + suffix;
    this.position = from + length;
  }
}

const DIGITS = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ@_";

/** The value, or what is wrong with it. */
function parseNumber(text: string): Integer | string {
  const plain = plainDecimal(text);
  if (plain !== undefined) return plain;
  let base = text.startsWith("0") ? (/^0x/i.test(text) ? 16 : 8) : 10;
  let baseGiven = base !== 10;
  let value: Integer = 0;
  for (let i = base === 16 ? 2 : 0; i < text.length; i++) {
    const character = text.charAt(i);
    if (character === "#") {
      if (baseGiven) return "invalid number";
      if (value < 2 || value > 64) return "invalid arithmetic base";
      if (i + 1 === text.length || text[i + 1] === "#") return "invalid integer constant";
      base = Number(value);
      baseGiven = true;
      value = 0;
      continue;
    }
    const digit = DIGITS.indexOf(base <= 36 ? character.toLowerCase() : character);
    if (digit >= base) return "value too great for base";
    value = add(multiply(value, base), digit);
  }
  return value;
}
