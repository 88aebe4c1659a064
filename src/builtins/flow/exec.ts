import { adjustShellLevel } from "../../exec/programs/environment.ts";
import { replaceProcess } from "../../exec/programs/program.ts";
import { locateProgram } from "../../exec/programs/search.ts";
import { os } from "../../os/addon.ts";
import { EACCES, EISDIR, X_OK } from "../../os/constants.ts";
import { isDirectory, joinPath } from "../../os/files.ts";
import type { Builtin } from "../../state/builtin.ts";
import { NOT_FOUND, ShellExit, SUCCESS } from "../../state/flow.ts";
import { parseArguments, restrictedError } from "../arguments.ts";

export const exec: Builtin = {
  name: "exec",
  usage: "exec [-cl] [-a name] [command [argument ...]] [redirection ...]",
  special: true,
  run(shell, args) {
    const parsed = parseArguments(args, "cla:");
    const [name, ...rest] = parsed.operands;

    shell.descriptors.keep(shell.stack.redirectionMark);
    if (name === undefined) return SUCCESS;
    if (shell.state.restricted.value) throw restrictedError();
    const found = locateProgram(shell, name);
    let status = NOT_FOUND;
    if (found === undefined) {
      shell.complain(`${name}: not found`);
    } else {
      const path = found.startsWith("/")
        ? found
        : joinPath(shell.state.directory.path ?? "", found.replace(/^\.\//, ""));
      const argv = [(parsed.has("l") ? "-" : "") + (parsed.value("a") ?? name), ...rest];
      const change = shell.processes.frame?.kind === "parentheses" ? 0 : 1;
      adjustShellLevel(shell, -change);
      status = replaceProcess(shell, path, argv, { bare: parsed.has("c"), named: false });
      adjustShellLevel(shell, change);
      const refusal = isDirectory(path) ? EISDIR : -os.access(path, X_OK);
      if (refusal === EISDIR || refusal === EACCES) shell.complain(`${path}: cannot execute: ${os.strerror(refusal)}`);
    }
    if (shell.stack.subshellDepth === 0 && (shell.launch.interactive || shell.state.options.execfail)) return status;
    throw new ShellExit(status);
  },
};
