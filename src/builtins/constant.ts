/** `:`, `true` and `false`. */
import type { Builtin } from "../state/builtin.ts";
import { FAILURE, SUCCESS } from "../state/flow.ts";

function constant(name: string, status: number, special: boolean): Builtin {
  const run = (): number => status;
  return {
    name,
    usage: name,
    special,
    ignoresHelp: true,
    run,
    specialise: (_shell, operands) => (operands.length === 0 ? run : undefined),
  };
}

export const colon = constant(":", SUCCESS, true);
export const succeed = constant("true", SUCCESS, false);
export const fail = constant("false", FAILURE, false);
