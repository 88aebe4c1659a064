import { evaluateArithmetic } from "../../expand/arithmetic/evaluate.ts";
import { escapeForSubscript } from "../../expand/subscript.ts";
import type { Bytes } from "../../os/bytes.ts";
import type { Builtin } from "../../state/builtin.ts";
import { ArithmeticFailure, FAILURE, SUCCESS } from "../../state/flow.ts";
import { Shell } from "../../state/shell.ts";
import { ASSOCIATIVE } from "../../state/slot.ts";
import type { Integer } from "../../state/values.ts";

/** Under `assoc_expand_once` a key runs to the first `]` and is not expanded again; nor is an index under `array_expand_once`. */
function protectSubscripts({ state }: Shell, text: Bytes): Bytes {
  if (!state.options.assoc_expand_once) return text;
  return text.replace(/\b([A-Za-z_]\w*)\[([^\]]*)/g, (whole, name: Bytes, key: Bytes) => {
    if ((state.variables.lookUp(name)?.flags ?? 0) & ASSOCIATIVE) return `${name}[${escapeForSubscript(key)}`;
    return state.options.array_expand_once ? whole.replace(/[$`]/g, "\\$&") : whole;
  });
}

export const letBuiltin: Builtin = {
  name: "let",
  usage: "let arg [arg ...]",
  run(shell, args) {
    const expressions = args[0] === "--" ? args.slice(1) : args;
    if (expressions.length === 0) return shell.complain("expression expected");
    let value: Integer = 0;
    try {
      for (const expression of expressions) value = evaluateArithmetic(shell, protectSubscripts(shell, expression));
    } catch (error) {
      if (error instanceof ArithmeticFailure) return FAILURE;
      throw error;
    }
    return value === 0 ? FAILURE : SUCCESS;
  },
};
