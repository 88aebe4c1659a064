/** The two commands that are expressions: `(( ))` and `[[ ]]`. */
import { evaluateArithmetic } from "../../expand/arithmetic/evaluate.ts";
import { fileComparison, unaryTest, type UnaryTest } from "../../expand/conditions.ts";
import { compileElement, isElement, withoutOuterQuotes } from "../../expand/element-words.ts";
import { partCompiler } from "../../expand/parts.ts";
import { patternCompiler } from "../../expand/patterns.ts";
import { isReferenceSet } from "../../expand/reference.ts";
import { compilePatternText, compileRegexText, compileText, compileTracedPattern } from "../../expand/words.ts";
import { os } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import { ArithmeticFailure, FAILURE, MISUSE, SUCCESS, type Run } from "../../state/flow.ts";
import { compareBytes } from "../../state/locale.ts";
import type { Shell } from "../../state/shell.ts";
import { INDEXED } from "../../state/slot.ts";
import { IndexedArray, toText, type Integer, type Scalar } from "../../state/values.ts";
import type { ArithmeticCommand, ConditionalCommand, Test, Word } from "../../syntax/tree.ts";
import { conclude } from "./conclude.ts";
import { beforeCommand, trace } from "./trace.ts";

/** Evaluates the expression of `(( ))` or of `for (( ))`. Undefined after an error, which has been reported. */
export function compileArithmeticStep(shell: Shell, word: Word, inLoop = false): () => Integer | undefined {
  const arithmetic = partCompiler(shell).arithmetic(word);
  const calculate = arithmetic.compile();
  const traced = (): Integer => {
    const text = arithmetic.expand();
    trace(shell, `(( ${inLoop ? text.trimStart() : text} ))`);
    return evaluateArithmetic(shell, text);
  };
  return () => {
    shell.stack.builtinName = "((";
    let value: Integer | undefined;
    try {
      value = shell.tracing && shell.state.options.xtrace ? traced() : calculate();
    } catch (error) {
      if (!(error instanceof ArithmeticFailure)) throw error;
    }
    shell.stack.builtinName = undefined;
    return value;
  };
}

export function compileArithmeticCommand(shell: Shell, node: ArithmeticCommand): Run {
  const evaluate = compileArithmeticStep(shell, node.expression);
  return () => {
    shell.now.command = node;
    const skipped = shell.tracing ? beforeCommand(shell) : undefined;
    return skipped ?? conclude(shell, evaluate() ? SUCCESS : FAILURE);
  };
}

export function compileConditional(shell: Shell, node: ConditionalCommand): Run {
  const test = compileTest(shell, node.test, "");
  return () => {
    shell.now.command = node;
    const skipped = shell.tracing ? beforeCommand(shell) : undefined;
    return skipped ?? conclude(shell, test());
  };
}

/** Gives a status. `sign` is the `! ` that a trace shows in front. */
function compileTest(shell: Shell, node: Test, sign: string): Run {
  switch (node.kind) {
    case "GroupedTest":
      return compileTest(shell, node.operand, "");
    case "NotTest": {
      const operand = compileTest(shell, node.operand, sign === "" ? "! " : "");
      return () => (operand() === SUCCESS ? FAILURE : SUCCESS);
    }
    case "LogicalTest": {
      const left = compileTest(shell, node.left, "");
      const right = compileTest(shell, node.right, "");
      return node.operator === "&&" ? () => left() || right() : () => left() && right();
    }
    case "UnaryTest": {
      const { operator } = node;
      const parts = withoutOuterQuotes(node.operand.parts);
      const operand =
        operator === "-v" && isElement(parts) ? compileElement(shell, parts) : compileText(shell, node.operand);
      const test: UnaryTest | undefined =
        operator === "-v" ? (_, text) => isReferenceSet(shell, text, "expanded") : unaryTest(operator);
      return () => {
        const text = toText(operand());
        if (shell.tracing) trace(shell, `[[ ${sign}${operator} ${text || "''"} ]]`);
        return test?.(shell, text) ? SUCCESS : FAILURE;
      };
    }
    case "BinaryTest":
      return compileBinary(shell, node, sign);
  }
}

function compileBinary(shell: Shell, node: Extract<Test, { kind: "BinaryTest" }>, sign: string): Run {
  const { operator } = node;
  const show = (left: Bytes | Integer, right: Bytes | Integer): void => {
    trace(shell, `[[ ${sign}${left === "" ? "''" : left} ${operator} ${right === "" ? "''" : right} ]]`);
  };
  const order = integerComparison(operator);
  if (order) return compileNumeric(shell, node, order, show);
  const left = compileText(shell, node.left);
  const matches = operator === "==" || operator === "=" || operator === "!=";
  const right = (matches ? compilePatternText : operator === "=~" ? compileRegex : compileText)(shell, node.right);
  const compare = matches ? patternComparison(shell, operator !== "!=") : textComparison(shell, operator);
  return () => {
    const a = toText(left());
    const traced = shell.tracing && shell.state.options.xtrace;
    const b = toText(traced && matches ? compileTracedPattern(shell, node.right)() : right());
    if (traced) show(a, b);
    return compare(a, b);
  };
}

/** Before bash 3.2, quotes made no difference to a regular expression. */
function compileRegex(shell: Shell, word: Word): () => Scalar {
  const regex = compileRegexText(shell, word);
  return () => (shell.state.compatibility.value > 31 ? regex() : compileText(shell, word)());
}

type Comparison = (left: Bytes, right: Bytes) => number;

function patternComparison(shell: Shell, wanted: boolean): Comparison {
  const compile = patternCompiler(shell, "conditional");
  return (text, pattern) => (compile(pattern).matches(text) === wanted ? SUCCESS : FAILURE);
}

function textComparison(shell: Shell, operator: string): Comparison {
  if (operator === "=~") return (text, regex) => matchRegex(shell, text, regex);
  const files = fileComparison(shell, operator);
  if (files) return (a, b) => (files(a, b) ? SUCCESS : FAILURE);
  const sign = operator === "<" ? -1 : 1;
  return (a, b) => {
    const compare = shell.state.compatibility.value > 40 ? shell.state.locale.comparator() : compareBytes;
    return compare(a, b) * sign > 0 ? SUCCESS : FAILURE;
  };
}

function matchRegex(shell: Shell, text: Bytes, regex: Bytes): number {
  shell.state.locale.use("LC_CTYPE");
  shell.state.locale.use("LC_COLLATE");
  const groups = os.regexMatch(regex, text, shell.state.options.nocasematch);
  if (typeof groups === "string") {
    if (shell.launch.dialect.newer) shell.complain(`invalid regular expression \`${regex}': ${groups}`, "[[");
    return MISUSE;
  }
  const { global } = shell.state.variables.slot("BASH_REMATCH");
  shell.state.variables.changeFlags(global, INDEXED, ~0);
  shell.state.variables.store(global, new IndexedArray(groups ?? []));
  return groups ? SUCCESS : FAILURE;
}

type Order = (left: Integer, right: Integer) => boolean;

function integerComparison(operator: string): Order | undefined {
  // prettier-ignore
  switch (operator) {
    case "-eq": return (a, b) => a === b;
    case "-ne": return (a, b) => a !== b;
    case "-lt": return (a, b) => a < b;
    case "-le": return (a, b) => a <= b;
    case "-gt": return (a, b) => a > b;
    case "-ge": return (a, b) => a >= b;
    default: return undefined;
  }
}

function compileNumeric(
  shell: Shell,
  node: Extract<Test, { kind: "BinaryTest" }>,
  order: Order,
  show: (left: Bytes | number, right: Bytes | number) => void,
): Run {
  const operand = (word: Word): (() => Bytes | number) => {
    const subscripted = withoutOuterQuotes(word.parts).some(
      (part) => part.kind === "Literal" && part.value.includes("["),
    );
    if (!subscripted) return compileText(shell, word);
    const arithmetic = partCompiler(shell).arithmetic(word);
    return () => arithmetic.expand();
  };
  const left = operand(node.left);
  const right = operand(node.right);
  return () => {
    const a = left();
    const b = right();
    if (shell.tracing) show(a, b);
    shell.stack.builtinName = "[[";
    let holds = false;
    try {
      holds = order(evaluateArithmetic(shell, a), evaluateArithmetic(shell, b));
    } catch (error) {
      if (!(error instanceof ArithmeticFailure)) throw error;
    }
    shell.stack.builtinName = undefined;
    return holds ? SUCCESS : FAILURE;
  };
}
