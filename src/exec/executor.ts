import type { Executor } from "../state/hooks.ts";
import type { Shell } from "../state/shell.ts";
import { compile } from "./commands/compile.ts";
import { setJobControl } from "./jobs/terminal.ts";
import { guardedWrite, handleSignals } from "./signals/signals.ts";
import { requireProcess } from "./subshells/subshell.ts";
import { compileProcessSubstitution, compileSubstitution } from "./subshells/substitution.ts";

/** The executor as the layers below it see it. */
export function createExecutor(shell: Shell): Executor {
  return {
    compile: (node, last) => compile(shell, node, last),
    compileSubstitution: (node) => compileSubstitution(shell, node),
    compileProcessSubstitution: (node) => compileProcessSubstitution(shell, node),
    write: (fd, text) => guardedWrite(shell, fd, text),
    requireProcess(): void {
      requireProcess(shell);
    },
    handleSignals(): void {
      handleSignals(shell);
    },
    setJobControl(on): void {
      setJobControl(shell, on);
    },
  };
}
