/** `command` and `builtin`, which run a name while passing over some of its meanings. */
import { callBuiltin } from "../../exec/commands/builtin-call.ts";
import { activeBuiltin, refuseRestricted, runMissing } from "../../exec/commands/dispatch.ts";
import { descend } from "../../exec/input/script.ts";
import { runningCommand } from "../../exec/jobs/start.ts";
import { runProgram } from "../../exec/programs/program.ts";
import { STANDARD_PATH, locateProgram, searchPath } from "../../exec/programs/search.ts";
import type { Bytes } from "../../os/bytes.ts";
import type { Builtin } from "../../state/builtin.ts";
import { FAILURE, SUCCESS } from "../../state/flow.ts";
import { Shell } from "../../state/shell.ts";
import { parseArguments, restrictedError } from "../arguments.ts";
import { describeCommand } from "../lookup/type.ts";

function passOn(shell: Shell, target: Builtin, args: Bytes[]): number {
  // Only these two can call each other without end and without anything else counting.
  const chains = target === command || target === builtin;
  if (chains) descend(shell, target.name);
  const status = callBuiltin(shell, target, args, shell.stack.builtinIsLast, false);
  if (chains) shell.stack.callDepth--;
  return status;
}

const command: Builtin = {
  name: "command",
  usage: "command [-pVv] command [arg ...]",
  run(shell, args) {
    const parsed = parseArguments(args, "pvV");
    const { operands } = parsed;
    const [name] = operands;
    if (name === undefined) return SUCCESS;
    const path = parsed.has("p") ? STANDARD_PATH : undefined;
    if (path && shell.state.restricted.value) throw restrictedError("-p");
    const form = parsed.last("vV");
    if (form) {
      const style = form === "v" ? ({ style: "word" } as const) : ({ style: "sentence", absolute: true } as const);
      const found = operands.filter((operand) => {
        const described = describeCommand(shell, operand, { ...style, path });
        if (!described && form === "V") shell.complain(`${operand}: not found`);
        return described;
      });
      return found.length > 0 ? SUCCESS : FAILURE;
    }
    const builtin = activeBuiltin(shell, name);
    if (builtin) {
      const { underCommand } = shell.stack;
      shell.stack.underCommand = true;
      const status = passOn(shell, builtin, operands.slice(1));
      shell.stack.underCommand = underCommand;
      return status;
    }
    const refusal = refuseRestricted(shell, name);
    if (refusal !== undefined) return refusal;
    const program = path && !name.includes("/") ? searchPath(shell, name, path) : locateProgram(shell, name);
    return program === undefined
      ? runMissing(shell, runningCommand(shell), operands)
      : runProgram(shell, program, operands, shell.stack.builtinIsLast);
  },
};

const builtin: Builtin = {
  name: "builtin",
  usage: "builtin [shell-builtin [arg ...]]",
  run(shell, args) {
    const [name, ...rest] = parseArguments(args, "").operands;
    if (name === undefined) return SUCCESS;
    const found = shell.findBuiltin(name);
    return found ? passOn(shell, found, rest) : shell.complain(`${name}: not a shell builtin`);
  },
};

export const commandBuiltins = [command, builtin];
