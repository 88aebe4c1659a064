import type { Executor } from "../state/hooks.ts";
import type { Shell } from "../state/shell.ts";
import { compile } from "./commands/compile.ts";
import { compileInlineSubstitution } from "./commands/inline-substitution.ts";
import { setJobControl } from "./jobs/terminal.ts";
import { refuseToHash } from "./programs/search.ts";
import { writeOutput } from "./redirection/transfer.ts";
import { handleSignals } from "./signals/signals.ts";
import { compileProcessSubstitution } from "./subshells/connected.ts";
import { compileSubstitution } from "./subshells/substitution.ts";

/** The executor as the layers below it see it. */
export function createExecutor(shell: Shell): Executor {
  return {
    compile: (node, last) => compile(shell, node, last),
    compileSubstitution: (node) => compileSubstitution(shell, node),
    compileInlineSubstitution: (node) => compileInlineSubstitution(shell, node),
    compileProcessSubstitution: (node) => compileProcessSubstitution(shell, node),
    write: (fd, text) => writeOutput(shell, fd, text),

    refuseToHash: (path) => refuseToHash(shell, path),
    handleSignals(): void {
      handleSignals(shell);
    },
    setJobControl(on): void {
      setJobControl(shell, on);
    },
  };
}
