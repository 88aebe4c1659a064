/** Evaluates arithmetic that has been expanded to plain text, compiling each text once. */
import type { Bytes } from "../../os/bytes.ts";
import { perOwner, TextCache } from "../../state/cache.ts";
import { ArithmeticFailure, FAILURE } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import type { Integer, Scalar } from "../../state/values.ts";
import { subscriptFromText } from "../subscript.ts";
import { fillIn, standIn } from "../template.ts";
import { ArithmeticCompiler, type Calculation, type Origin } from "./compile.ts";
import { plainDecimal, wideDecimal } from "./operations.ts";
import { parseArithmetic, partsBeforeError } from "./parse.ts";
import { ArithmeticSyntaxError, isWordCharacter } from "./tokens.ts";

/** The most of an expression that a message repeats. */
const SHOWN_BYTES = 2000;

export function failArithmetic(shell: Shell, expression: Bytes, message: string, token: Bytes): never {
  const shown = (text: Bytes): Bytes => (text.length > SHOWN_BYTES ? `${text.slice(0, 40)}...` : text);
  const { builtinName } = shell.stack;
  shell.error(
    `${builtinName === undefined ? "" : `${builtinName}: `}${shown(expression.replace(/^[ \t]+/, ""))}: ${message} (error token is "${shown(token)}")`,
  );
  shell.explain("expansion", FAILURE);
  throw new ArithmeticFailure();
}

/** A syntax error is reported when the result runs, as any other error is. */
export function compileArithmeticText(shell: Shell, text: Bytes): Calculation {
  const fail = (message: string, position: number, end?: number): never =>
    failArithmetic(shell, text.slice(0, end), message, text.slice(position, end));
  const compiler = new ArithmeticCompiler(shell, {
    hole: () => () => 0,
    subscript: (subscript) => subscriptFromText(shell, subscript),
    fail,
  });
  try {
    return compiler.compile(parseArithmetic(text));
  } catch (error) {
    if (!(error instanceof ArithmeticSyntaxError)) throw error;
    // bash evaluates as it reads, so what comes before the error has had its effect.
    const before = partsBeforeError(text).map((part) => compiler.compile(part));
    return () => {
      for (const calculate of before) calculate();
      return fail(error.message, error.position, error.end);
    };
  }
}

/** Texts that differ only in their numbers, such as those of `let "sum += $n"`, share one compiled shape. */
class Shape {
  private text: Bytes = "";
  private numbers: readonly number[] = [];
  private readonly calculate: Calculation | undefined;

  constructor(shell: Shell, template: string) {
    this.calculate = tryCompile(shell, template, {
      hole: (index) => () => this.numbers[index] as number,
      subscript: (subscript) => subscriptFromText(shell, subscript),
      fail: (message, position) => {
        const token = fillIn(template.slice(position), (index) => String(this.numbers[index]));
        return failArithmetic(shell, this.text, message, token);
      },
    });
  }

  /** Undefined if the shape is no expression. */
  evaluate(text: Bytes, numbers: readonly number[]): Integer | undefined {
    // A variable's value may be another text of the same shape.
    const { text: outerText, numbers: outerNumbers } = this;
    this.text = text;
    this.numbers = numbers;
    try {
      return this.calculate?.();
    } finally {
      this.text = outerText;
      this.numbers = outerNumbers;
    }
  }
}

/** Undefined if the template makes no sense until it is filled in, as in `a $operator b` or `10#$n`. */
export function tryCompile(shell: Shell, template: string, origin: Origin): Calculation | undefined {
  try {
    return new ArithmeticCompiler(shell, origin).compile(parseArithmetic(template));
  } catch (error) {
    if (error instanceof ArithmeticSyntaxError) return undefined;
    throw error;
  }
}

const calculations = perOwner((shell: Shell) => new TextCache(1024, (text) => compileArithmeticText(shell, text)));
const shapes = perOwner((shell: Shell) => new TextCache(1024, (template) => new Shape(shell, template)));

const MOST_NUMBERS = 16;

function evaluateByShape(shell: Shell, text: Bytes): Integer | undefined {
  const numbers: number[] = [];
  let template = "";
  let copied = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === 0x5b || code === 0x23) return undefined;
    if (!isWordCharacter(code)) continue;
    const start = i;
    while (isWordCharacter(text.charCodeAt(i + 1))) i++;
    const number = code <= 0x39 && numbers.length < MOST_NUMBERS ? plainDecimal(text.slice(start, i + 1)) : undefined;
    if (number === undefined) continue;
    template += text.slice(copied, start) + standIn(numbers.length);
    numbers.push(number);
    copied = i + 1;
  }
  return numbers.length === 0
    ? undefined
    : shapes(shell)
        .get(template + text.slice(copied))
        .evaluate(text, numbers);
}

export function evaluateArithmetic(shell: Shell, text: Scalar): Integer {
  if (typeof text === "number") return text;
  return plainDecimal(text) ?? wideDecimal(text) ?? evaluateByShape(shell, text) ?? calculations(shell).get(text)();
}
