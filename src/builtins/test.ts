/**
 * `test` and `[`. Up to four arguments, POSIX decides the meaning by their number; longer expressions are
 * parsed by precedence. Where the operator is literal, a comparison is compiled with no parsing left to do.
 */
import { fileComparison, unaryTest } from "../expand/conditions.ts";
import type { Bytes } from "../os/bytes.ts";
import type { Builtin, Operand, Specialised } from "../state/builtin.ts";
import { BuiltinError, FAILURE, MISUSE, SUCCESS } from "../state/flow.ts";
import type { Shell } from "../state/shell.ts";
import { toText, type Integer, type Scalar } from "../state/values.ts";
import { NESTING_LIMIT } from "../syntax/scanner.ts";
import { parseInteger } from "./arguments.ts";

export const test: Builtin = {
  name: "test",
  usage: "test [expr]",
  ignoresHelp: true,
  run: (shell, args) => new Expression(shell, args, undefined).status(),
  specialise: (shell, operands) => specialise(shell, operands, 0),
};

export const bracket: Builtin = {
  name: "[",
  usage: "[ arg... ]",
  ignoresHelp: true,
  run(shell, args) {
    if (args.pop() !== "]") throw malformed("missing `]'");
    return new Expression(shell, args, "]").status();
  },
  specialise: (shell, operands) =>
    operands.at(-1)?.constant === "]" ? specialise(shell, operands.slice(0, -1), 0) : undefined,
};

function malformed(message: Bytes): BuiltinError {
  return new BuiltinError(message, MISUSE);
}

/** The outcomes of a comparison, as bits, so that an operator is the set of those that satisfy it. */
const LESS = 1;
const EQUAL = 2;
const GREATER = 4;

function integerOutcomes(operator: Bytes): number | undefined {
  switch (operator) {
    case "-eq":
      return EQUAL;
    case "-ne":
      return LESS | GREATER;
    case "-lt":
      return LESS;
    case "-le":
      return LESS | EQUAL;
    case "-gt":
      return GREATER;
    case "-ge":
      return GREATER | EQUAL;
    default:
      return undefined;
  }
}

function compare(left: Integer, right: Integer): number {
  return left < right ? LESS : left > right ? GREATER : EQUAL;
}

function requireInteger(operand: Scalar): Integer {
  const value = typeof operand === "number" ? operand : parseInteger(operand);
  if (value === undefined) throw malformed(`${operand}: integer expression expected`);
  return value;
}

function binaryTest(shell: Shell, operator: Bytes): ((left: Scalar, right: Scalar) => boolean) | undefined {
  if (operator === "=" || operator === "==") return (left, right) => toText(left) === toText(right);
  if (operator === "!=") return (left, right) => toText(left) !== toText(right);
  if (operator === "<") return (left, right) => toText(left) < toText(right);
  if (operator === ">") return (left, right) => toText(left) > toText(right);
  const outcomes = integerOutcomes(operator);
  if (outcomes !== undefined) {
    return (left, right) => (compare(requireInteger(left), requireInteger(right)) & outcomes) !== 0;
  }
  const files = fileComparison(shell, operator);
  return files && ((left, right) => files(toText(left), toText(right)));
}

class Expression {
  private position = 0;
  private depth = 0;

  constructor(
    private readonly shell: Shell,
    private readonly words: readonly Bytes[],
    /** What follows the words, for messages. */
    private readonly closer: Bytes | undefined,
  ) {}

  status(): number {
    return this.byCount(0, this.words.length) ? SUCCESS : FAILURE;
  }

  private word(index: number): Bytes {
    const word = this.words[index];
    if (word === undefined) throw malformed("argument expected");
    return word;
  }

  private byCount(start: number, count: number): boolean {
    if (count === 0) return false;
    const first = this.word(start);
    if (count === 1) return first !== "";
    if (count > 4) return this.byPrecedence();
    const second = this.word(start + 1);
    const last = this.word(start + count - 1);
    if (count === 3) {
      const binary = binaryTest(this.shell, second);
      if (binary) return binary(first, last);
      if (second === "-a") return first !== "" && last !== "";
      if (second === "-o") return first !== "" || last !== "";
    }
    if (first === "!") return !this.byCount(start + 1, count - 1);
    if (count === 2) {
      const unary = unaryTest(first);
      if (!unary) throw malformed(`${first}: unary operator expected`);
      return unary(this.shell, second);
    }
    if (first === "(" && last === ")") return this.byCount(start + 1, count - 2);
    if (count === 3) throw malformed(`${second}: binary operator expected`);
    return this.byPrecedence();
  }

  private byPrecedence(): boolean {
    const value = this.disjunction();
    const extra = this.words[this.position];
    if (extra === undefined) return value;
    throw malformed(extra.startsWith("-") ? `syntax error: \`${extra}' unexpected` : "too many arguments");
  }

  private accept(word: Bytes): boolean {
    if (this.words[this.position] !== word) return false;
    this.position++;
    return true;
  }

  /** Both sides of `-o` and `-a` are always evaluated, so an error in either is reported. */
  private disjunction(): boolean {
    let value = this.conjunction();
    while (this.accept("-o")) value = this.conjunction() || value;
    return value;
  }

  private conjunction(): boolean {
    let value = this.negation();
    while (this.accept("-a")) value = this.negation() && value;
    return value;
  }

  private negation(): boolean {
    let negated = false;
    while (this.accept("!")) negated = !negated;
    return this.primary() !== negated;
  }

  private primary(): boolean {
    if (this.accept("(")) {
      if (++this.depth > NESTING_LIMIT)
        throw malformed(`parentheses are nested too deeply (the limit is ${NESTING_LIMIT})`);
      const value = this.disjunction();
      this.depth--;
      if (this.accept(")")) return value;
      const found = this.words[this.position] ?? this.closer;
      throw malformed(found === undefined ? "`)' expected" : `\`)' expected, found ${found}`);
    }
    const first = this.word(this.position++);
    const remaining = this.words.length - this.position;
    const binary = remaining >= 2 ? binaryTest(this.shell, this.word(this.position)) : undefined;
    if (binary) return binary(first, this.word((this.position += 2) - 1));
    const unary = remaining >= 1 ? unaryTest(first) : undefined;
    if (!unary) return first !== "";
    // `-t` leaves alone a word that is no number, since its operand used to be optional.
    if (first === "-t" && parseInteger(this.word(this.position)) === undefined) return false;
    return unary(this.shell, this.word(this.position++));
  }
}

/** `start` is where the expression begins among the operands. */
function specialise(shell: Shell, operands: readonly Operand[], start: number): Specialised | undefined {
  const [first, second, third] = operands.slice(start);
  const count = operands.length - start;
  if (first === undefined || count > 4) return undefined;
  // Only `!` is ever passed over.
  const yes = start % 2 === 0 ? SUCCESS : FAILURE;
  const no = SUCCESS + FAILURE - yes;
  if (second === undefined) return (values) => (values[start] === "" ? no : yes);
  if (count === 3) {
    // Until the middle word is known, it may turn out to be an operator.
    if (second.constant === undefined || second.constant === "-a" || second.constant === "-o") return undefined;
    const binary = binaryTest(shell, second.constant);
    if (binary) return (values) => (binary(values[start] as Scalar, values[start + 2] as Scalar) ? yes : no);
  }
  if (first.constant === "!") return specialise(shell, operands, start + 1);
  const unary = third === undefined && first.constant !== undefined ? unaryTest(first.constant) : undefined;
  return unary && ((values) => (unary(shell, toText(values[start + 1] as Scalar)) ? yes : no));
}
