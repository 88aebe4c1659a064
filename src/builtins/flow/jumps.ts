/** `break`, `continue` and `return`. */
import type { Bytes } from "../../os/bytes.ts";
import { DECLINED, type Builtin } from "../../state/builtin.ts";
import { BREAK, BuiltinError, CONTINUE, LineAborted, MISUSE, RETURN, SIGNALLED, SUCCESS } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { DEBUG_TRAP } from "../../state/traps.ts";
import type { Integer } from "../../state/values.ts";
import { parseInteger } from "../arguments.ts";

/** The one optional number of these builtins and of `exit`: undefined if absent, null after a message if it is bad. */
export function numericOperand(shell: Shell, args: readonly Bytes[]): Integer | null | undefined {
  const [text, extra] = args[0] === "--" ? args.slice(1) : args;
  if (text === undefined) return undefined;
  const value = parseInteger(text) ?? null;
  if (value === null) shell.complain(`${text}: numeric argument required`);
  else if (extra !== undefined) throw new LineAborted(shell.complain("too many arguments"));
  return value;
}

export function toStatus(value: Integer | null): number {
  return value === null ? MISUSE : typeof value === "number" ? value & 0xff : Number(value & 0xffn);
}

function loopJump(name: string, jump: number): Builtin {
  const take = (shell: Shell, levels: number, status: number): number => {
    shell.now.loopsToLeave = Math.min(levels, shell.stack.loopDepth);
    shell.now.pipeStatus = shell.now.status = status;
    return status === SUCCESS ? jump : BREAK;
  };
  return {
    name,
    usage: `${name} [n]`,
    special: true,
    run(shell, args) {
      if (shell.stack.loopDepth === 0) {
        if (!shell.state.options.posix) shell.complain("only meaningful in a `for', `while', or `until' loop");
        return SUCCESS;
      }
      const levels = numericOperand(shell, args);
      if (levels === null) throw shell.fatality(shell.now.status | SIGNALLED);
      if (levels === undefined || levels > 0) return take(shell, Number(levels ?? 1), SUCCESS);
      return take(shell, Infinity, shell.complain(`${args[0] ?? ""}: loop count out of range`));
    },
    specialise: (shell, operands) =>
      operands.length > 0 ? undefined : () => (shell.stack.loopDepth === 0 ? DECLINED : take(shell, 1, SUCCESS)),
  };
}

function leaveWith(shell: Shell, status: number): number {
  if (shell.state.traps.return !== undefined) shell.now.statusBeforeReturn = shell.now.status;
  shell.now.status = status;
  return RETURN;
}

const returnBuiltin: Builtin = {
  name: "return",
  usage: "return [n]",
  special: true,
  run(shell, args) {
    const given = numericOperand(shell, args);
    if (shell.stack.calls === undefined && !shell.stack.returnable)
      throw new BuiltinError("can only `return' from a function or sourced script", MISUSE);
    if (given !== undefined) return leaveWith(shell, toStatus(given));
    // In a trap, a bare `return` gives the status from before the trap.
    const { interrupted } = shell.stack;
    const { traps } = shell.state;
    return leaveWith(shell, interrupted && traps.running.at(-1) !== DEBUG_TRAP ? interrupted.status : shell.now.status);
  },
  specialise(shell, [operand, extra]) {
    if (extra) return undefined;
    const constant = operand?.constant === undefined ? undefined : parseInteger(operand.constant);
    return (values) => {
      const value = constant ?? values[0] ?? shell.now.status;
      if (typeof value !== "number" || shell.stack.calls === undefined || shell.stack.interrupted) return DECLINED;
      return leaveWith(shell, value & 0xff);
    };
  },
};

export const jumpBuiltins = [loopJump("break", BREAK), loopJump("continue", CONTINUE), returnBuiltin];
