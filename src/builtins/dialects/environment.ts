/** `setenv`, `unsetenv` and `env`. The environment is the shell's exported variables, so `$NAME` sees it too. */
import { buildEnvironment } from "../../exec/programs/environment.ts";
import { reportNotFound } from "../../exec/programs/launch-errors.ts";
import { runProgram } from "../../exec/programs/program.ts";
import { locateProgram } from "../../exec/programs/search.ts";
import { assignVariable } from "../../expand/assign.ts";
import type { Builtin } from "../../state/builtin.ts";
import { BuiltinError, FAILURE, SUCCESS, UsageError } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { EXPORTED, READONLY } from "../../state/slot.ts";
import { isName } from "../../syntax/names.ts";
import { invalidIdentifier } from "../arguments.ts";
import { unsetVariable } from "../variables/unset.ts";

function printEnvironment(shell: Shell): number {
  const lines = buildEnvironment(shell).map((entry) => `${entry}\n`);
  shell.print(lines.join(""));
  return SUCCESS;
}

export const setenv: Builtin = {
  name: "setenv",
  usage: "setenv [name [value]]",
  run(shell, [name, value = "", extra]) {
    if (name === undefined) return printEnvironment(shell);
    if (extra !== undefined) throw new UsageError("too many arguments");
    if (!isName(name)) throw new BuiltinError(invalidIdentifier(name));
    const variable = assignVariable(shell, name, value) ? shell.state.variables.lookUp(name) : undefined;
    if (variable) shell.state.variables.changeFlags(variable, EXPORTED);
    return variable ? SUCCESS : FAILURE;
  },
};

export const unsetenv: Builtin = {
  name: "unsetenv",
  usage: "unsetenv name [name ...]",
  run(shell, names) {
    if (names.length === 0) throw new UsageError("too few arguments");
    let status = SUCCESS;
    for (const name of names) {
      const variable = shell.state.variables.lookUp(name);
      if (!isName(name)) status = shell.complain(invalidIdentifier(name));
      else if (variable && variable.flags & READONLY)
        status = shell.complain(`${name}: cannot unset: readonly variable`);
      else if (variable) unsetVariable(shell, variable);
    }
    return status;
  },
};

/** With arguments it is the program of that name. */
export const env: Builtin = {
  name: "env",
  usage: "env",
  ignoresHelp: true,
  run(shell, args) {
    if (args.length === 0) return printEnvironment(shell);
    const path = locateProgram(shell, "env");
    return path === undefined ? reportNotFound(shell, "env") : runProgram(shell, path, ["env", ...args]);
  },
};
