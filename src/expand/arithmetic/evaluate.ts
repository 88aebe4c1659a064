/** Evaluates arithmetic that has been expanded to plain text, compiling each text once. */
import type { Bytes } from "../../os/bytes.ts";
import { TextCache, perOwner } from "../../state/cache.ts";
import { ArithmeticFailure, FAILURE } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import type { Integer, Scalar } from "../../state/values.ts";
import { needsExpanding, subscriptFromText } from "../subscript.ts";
import { ArithmeticCompiler, type Calculation } from "./compile.ts";
import { plainDecimal } from "./operations.ts";
import { parseArithmetic } from "./parse.ts";
import { ArithmeticSyntaxError } from "./tokens.ts";

/** The most of an expression that a message repeats. */
const SHOWN_BYTES = 2000;

export function failArithmetic(shell: Shell, expression: Bytes, message: string, token: Bytes): never {
  const shown = (text: Bytes): Bytes => (text.length > SHOWN_BYTES ? `${text.slice(0, 40)}...` : text);
  shell.complain(`${shown(expression.replace(/^[ \t]+/, ""))}: ${message} (error token is "${shown(token)}")`);
  shell.explain("expansion", FAILURE);
  throw new ArithmeticFailure();
}

/** A syntax error is reported when the result runs, as any other error is. */
export function compileArithmeticText(shell: Shell, text: Bytes): Calculation {
  const fail = (message: string, position: number, end?: number): never =>
    failArithmetic(shell, text.slice(0, end), message, text.slice(position, end));
  try {
    return new ArithmeticCompiler(shell, {
      hole: () => () => 0,
      subscript(subscript) {
        const expanded = subscriptFromText(shell, subscript);
        if (!needsExpanding(subscript)) return expanded;
        const once = (): boolean => shell.options.assoc_expand_once && shell.builtinName === "let";
        return { text: subscript, index: () => expanded.index(), key: () => (once() ? subscript : expanded.key()) };
      },
      fail,
    }).compile(parseArithmetic(text));
  } catch (error) {
    if (!(error instanceof ArithmeticSyntaxError)) throw error;
    return () => fail(error.message, error.position, error.end);
  }
}

const calculations = perOwner((shell: Shell) => new TextCache(1024, (text) => compileArithmeticText(shell, text)));

export function evaluateArithmetic(shell: Shell, text: Scalar): Integer {
  if (typeof text === "number") return text;
  return plainDecimal(text) ?? calculations(shell).get(text)();
}
