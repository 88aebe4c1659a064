/** `exit` and `logout`. */
import type { Bytes } from "../../os/bytes.ts";
import type { Builtin } from "../../state/builtin.ts";
import { SUCCESS, ShellExit } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { EXIT_TRAP } from "../../state/traps.ts";
import { numericOperand, toStatus } from "./jumps.ts";

function leave(shell: Shell, args: readonly Bytes[]): never {
  const given = numericOperand(shell, args);
  if (given !== undefined) throw new ShellExit(toStatus(given));
  // In the EXIT trap, a bare `exit` keeps the status that the shell was already leaving with.
  const leaving = shell.traps.running.at(-1) === EXIT_TRAP ? shell.interrupted?.status : undefined;
  throw new ShellExit(leaving ?? (shell.dialect.exitKeepsStatus ? shell.status : SUCCESS));
}

const exit: Builtin = {
  name: "exit",
  usage: "exit [n]",
  special: true,
  run(shell, args) {
    if (shell.forgiving) shell.write(2, shell.options.login_shell ? "logout\n" : "exit\n");
    return leave(shell, args);
  },
};

const logout: Builtin = {
  name: "logout",
  usage: "logout [n]",
  run(shell, args) {
    const allowed = shell.options.login_shell || shell.dialect.logoutExits;
    return allowed ? leave(shell, args) : shell.complain("not login shell: use `exit'");
  },
};

export const exitBuiltins = [exit, logout];
