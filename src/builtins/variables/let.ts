import { evaluateArithmetic } from "../../expand/arithmetic/evaluate.ts";
import type { Builtin } from "../../state/builtin.ts";
import { ArithmeticFailure, FAILURE, SUCCESS } from "../../state/flow.ts";
import type { Integer } from "../../state/values.ts";

export const letBuiltin: Builtin = {
  name: "let",
  usage: "let arg [arg ...]",
  run(shell, args) {
    const expressions = args[0] === "--" ? args.slice(1) : args;
    if (expressions.length === 0) return shell.complain("expression expected");
    let value: Integer = 0;
    try {
      for (const expression of expressions) value = evaluateArithmetic(shell, expression);
    } catch (error) {
      if (error instanceof ArithmeticFailure) return FAILURE;
      throw error;
    }
    return value === 0 ? FAILURE : SUCCESS;
  },
};
