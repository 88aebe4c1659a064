/** The grammar of `[[ ]]`, which has its own operators and its own error messages. */

import type { ParseError } from "./errors.ts";
import type { Lexer } from "./lexer.ts";
import { BINARY_OPERATORS, isUnaryOperator } from "./operators.ts";
import { Type, PATTERN, PLAIN, REGEX, describe, is, type Token } from "./tokens.ts";
import type { Test, Word } from "./tree.ts";

/** Reads what follows `[[`, and the `]]`. */
export function readCondition(lexer: Lexer): Test {
  const line = lexer.input.line;
  const test = readLogical(lexer, "||");
  const token = lexer.peek(PLAIN);
  if (token.type === Type.End) throw failure(lexer, token, "unexpected EOF while looking for `]]'", line);
  if (!isCloser(token)) {
    const culprit = token.type === Type.Word ? "" : `: unexpected token \`${describe(token)}'`;
    throw failure(lexer, token, "syntax error in conditional expression" + culprit, line);
  }
  lexer.mark("keyword", token.start, token.end);
  lexer.advance();
  return test;
}

function isCloser(token: Token): boolean {
  return token.type === Type.Word && token.text === "]]";
}

function failure(lexer: Lexer, token: Token, message: string, line = lexer.input.line): ParseError {
  const incomplete = token.type === Type.End;
  const found = incomplete ? undefined : describe(token);
  return lexer.error([message], { offset: token.start, line, found, expected: "]]", incomplete });
}

/** Both operators group to the right, as in bash. A chain is gathered in a loop, so its length costs no stack. */
function readLogical(lexer: Lexer, operator: "&&" | "||"): Test {
  const before: Test[] = [];
  for (;;) {
    const last = operator === "||" ? readLogical(lexer, "&&") : readTerm(lexer);
    if (!lexer.accept(operator, PLAIN)) {
      return before.reduceRight(
        (right, left) => ({ kind: "LogicalTest", operator, left, right, start: left.start, end: right.end }),
        last,
      );
    }
    lexer.checkDepth(before.push(last));
  }
}

function readTerm(lexer: Lexer): Test {
  const token = lexer.skipNewlines(PLAIN);
  let test: Test;
  if (is(token, "(")) {
    test = readGrouped(lexer, token.start);
  } else if (token.type !== Type.Word) {
    const line = token.type === Type.End ? lexer.input.nextLine : undefined;
    throw failure(lexer, token, `unexpected token \`${describe(token)}' in conditional command`, line);
  } else if (isCloser(token)) {
    throw failure(lexer, token, "syntax error near `]]'");
  } else {
    lexer.advance();
    test = readStartingWith(lexer, token.value);
  }
  lexer.skipNewlines(PLAIN);
  return test;
}

function readGrouped(lexer: Lexer, start: number): Test {
  const line = lexer.input.line;
  lexer.advance();
  lexer.enter("(", start);
  const operand = readLogical(lexer, "||");
  const token = lexer.peek(PLAIN);
  if (!is(token, ")")) {
    const culprit = token.type === Type.Word && !isCloser(token) ? "" : `unexpected token \`${describe(token)}', `;
    throw failure(lexer, token, culprit + "expected `)'", line);
  }
  lexer.advance();
  lexer.leave();
  return { kind: "GroupedTest", operand, start, end: token.end };
}

function readStartingWith(lexer: Lexer, first: Word): Test {
  const { text, start } = first;
  if (text === "!") {
    lexer.enter("!", start);
    const operand = readTerm(lexer);
    lexer.leave();
    return { kind: "NotTest", operand, start, end: operand.end };
  }
  if (isUnaryOperator(text)) {
    const operand = readOperand(lexer, PLAIN, "unary");
    return { kind: "UnaryTest", operator: text, operand, start, end: operand.end };
  }
  const token = lexer.peek(PLAIN);
  const operator = token.text;
  if (BINARY_OPERATORS.includes(operator)) {
    lexer.mark("operator", token.start, token.end);
    lexer.advance();
    const right = readOperand(lexer, operator === "=~" ? REGEX : operator.endsWith("=") ? PATTERN : PLAIN, "binary");
    return { kind: "BinaryTest", operator, left: first, right, start, end: right.end };
  }
  if (isCloser(token) || is(token, "&&") || is(token, "||") || is(token, ")")) {
    return { kind: "UnaryTest", operator: "-n", operand: first, start, end: first.end };
  }
  const culprit = token.type === Type.Word ? "" : `unexpected token \`${describe(token)}', `;
  throw failure(lexer, token, culprit + "conditional binary operator expected");
}

function readOperand(lexer: Lexer, mode: number, arity: "unary" | "binary"): Word {
  const token = lexer.peek(mode);
  if (token.type !== Type.Word || isCloser(token)) {
    throw failure(lexer, token, `unexpected argument \`${describe(token)}' to conditional ${arity} operator`);
  }
  lexer.advance();
  return token.value;
}
