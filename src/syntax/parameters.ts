/**
 * The inside of `${…}`. A malformed one is not a syntax error: it is read to its closing brace and fails only
 * if it is expanded.
 */

import * as char from "./characters.ts";
import type { Input } from "./input.ts";
import type { Scanner } from "./scanner.ts";
import type { Operation, Word, WordPart } from "./tree.ts";

/** What encloses an expansion. */
export type Quoting = "none" | "double" | "document";

/** Reads the words inside the braces, each up to and not including its delimiter. */
export interface OperandReader extends Scanner {
  readOperand(stops: number, prefix?: string): Word;
  readQuotedOperand(quoting: Quoting): Word;
  readSubscript(stops: number): Word;
  readArithmetic(stops: number): Word;
  readQuotedName(): string | undefined;
}

/** Reads from just after `${` to just after `}`. `position` and `start` are those of the `$`. */
export function readBraced(reader: OperandReader, quoting: Quoting, position: number, start: number): WordPart {
  const { input } = reader;
  reader.enter("${", start);
  const part = readContents(reader, quoting, start);
  if (part === undefined) reader.readOperand(0);
  if (!input.accept(char.CLOSE_BRACE)) throw reader.unclosed("}");
  reader.leave("expansion");
  if (part === undefined) return { kind: "BadSubstitution", text: input.textFrom(position), start, end: input.end };
  part.end = input.end;
  return part;
}

function readContents(reader: OperandReader, quoting: Quoting, start: number): WordPart | undefined {
  const { input } = reader;
  let prefix: "#" | "!" | undefined;
  let name = (input.peek() === char.DOLLAR ? reader.readQuotedName() : undefined) ?? readName(input);
  if ((name === "#" || name === "!") && isPrefix(reader, name)) {
    prefix = name;
    name = readName(input);
  }
  if (name === "") return undefined;
  // `${#%}` would be the length of a parameter called `%`.
  if (name === "#" && !prefix && input.peek() !== char.CLOSE_BRACE && input.peekSecond() === char.CLOSE_BRACE)
    return undefined;

  let subscript: Word | undefined;
  if (char.isNameStart(name.charCodeAt(0))) {
    const next = String.fromCharCode(input.peek());
    if (prefix === "!" && (next === "@" || next === "*") && input.peekSecond() === char.CLOSE_BRACE) {
      input.index++;
      return { kind: "NameList", prefix: name, suffix: next, start, end: start };
    }
    if (input.accept(char.OPEN_BRACKET)) {
      subscript = reader.readSubscript(char.BRACE_END);
      if (!input.accept(char.CLOSE_BRACKET) || subscript.text === "") return undefined;
    }
  }

  let operation: Operation | undefined;
  if (input.peek() !== char.CLOSE_BRACE) {
    operation = prefix === "#" ? undefined : readOperation(reader, quoting);
    if (operation === undefined) return undefined;
  }
  return { kind: "Parameter", name, braced: true, prefix, subscript, operation, start, end: start };
}

function readName(input: Input): string {
  const code = input.peek();
  if (char.isNameStart(code)) return input.takeName();
  let digits = "";
  while (char.isDigit(input.peek())) digits += input.take();
  if (digits !== "") return digits;
  const second = input.peekSecond();
  const nested = code === char.DOLLAR && (second === char.OPEN_BRACE || second === char.OPEN_PAREN);
  return char.isIn(code, char.SPECIAL_PARAMETERS) && !nested ? input.take() : "";
}

/** `${#-}` is the length of `$-`, but `${#-x}` is `$#` with a default. */
function isPrefix({ input, settings }: Scanner, sign: "#" | "!"): boolean {
  const code = input.peek();
  if (char.isNamePart(code)) return true;
  if (sign === "#") return char.isIn(code, char.SPECIAL_PARAMETERS) && input.peekSecond() === char.CLOSE_BRACE;
  return (settings.posix ? "@*" : "@*#?").includes(String.fromCharCode(code));
}

function readOperation(reader: OperandReader, quoting: Quoting): Operation | undefined {
  const { input } = reader;
  const colon = input.accept(char.COLON);
  const code = input.peek();
  const sign = String.fromCharCode(code);
  if (sign === "-" || sign === "=" || sign === "?" || sign === "+") {
    input.index++;
    const word = quoting === "none" ? reader.readOperand(0) : reader.readQuotedOperand(quoting);
    return { kind: "Default", operator: sign, colon, word };
  }
  if (colon) {
    if (code === char.CLOSE_BRACE) return undefined;
    const offset = reader.readArithmetic(char.BRACE_END | char.TERNARY);
    const length = input.accept(char.COLON) ? reader.readArithmetic(char.BRACE_END) : undefined;
    return { kind: "Slice", offset, length };
  }
  switch (sign) {
    case "#":
    case "%": {
      input.index++;
      const operator = input.accept(code) ? (sign === "#" ? "##" : "%%") : sign;
      return { kind: "Trim", operator, pattern: reader.readOperand(0) };
    }
    case "^":
    case ",":
    case "~": {
      input.index++;
      const operator = input.accept(code) ? (sign === "^" ? "^^" : sign === "," ? ",," : "~~") : sign;
      return { kind: "ChangeCase", operator, pattern: reader.readOperand(0) };
    }
    case "/":
      input.index++;
      return readReplacement(reader);
    case "@":
      input.index++;
      return { kind: "Transform", operator: reader.readOperand(0).text };
    default:
      return undefined;
  }
}

function readReplacement(reader: OperandReader): Operation {
  const { input } = reader;
  const next = String.fromCharCode(input.peek());
  const operator = next === "/" ? "//" : next === "#" ? "/#" : next === "%" ? "/%" : "/";
  if (operator !== "/") input.index++;
  // In `${v////x}` the third slash is the pattern.
  const pattern = reader.readOperand(char.SLASHES, operator === "//" ? "/" : undefined);
  const replacement = input.accept(char.SLASH) ? reader.readOperand(0) : undefined;
  return { kind: "Replace", operator, pattern, replacement };
}
