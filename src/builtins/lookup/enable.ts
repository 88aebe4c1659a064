import type { Builtin } from "../../state/builtin.ts";
import { BuiltinError, MISUSE, SUCCESS } from "../../state/flow.ts";
import { parseArguments, restrictedError } from "../arguments.ts";

export const enable: Builtin = {
  name: "enable",
  usage: "enable [-a] [-dnps] [-f filename] [name ...]",
  run(shell, args) {
    const given = parseArguments(args, "adnpsf:");
    const { builtins } = shell;
    const { disabledBuiltins } = shell.state;
    const disabling = given.has("n");
    if (shell.state.restricted.value && (given.has("f") || given.has("d"))) throw restrictedError();
    if (given.operands.length === 0 || given.has("p")) {
      const lines = [...builtins.keys()]
        .filter((name) => given.has("a") || disabledBuiltins.has(name) === disabling)
        .filter((name) => !given.has("s") || builtins.get(name)?.special)
        .sort()
        .map((name) => `enable ${disabledBuiltins.has(name) ? "-n " : ""}${name}\n`);
      shell.print(lines.join(""));
      return SUCCESS;
    }
    if (given.has("f"))
      throw new BuiltinError("-f: builtins cannot be loaded from shared objects in this shell", MISUSE);
    let status = SUCCESS;
    for (const name of given.operands) {
      if (builtins.get(name) === undefined) status = shell.complain(`${name}: not a shell builtin`);
      else if (given.has("d")) status = shell.complain(`${name}: not dynamically loaded`);
      else if (disabling) disabledBuiltins.set(name, true);
      else if (shell.state.restricted.value && disabledBuiltins.has(name)) status = shell.complain("restricted");
      else disabledBuiltins.delete(name);
    }
    return status;
  },
};
