/**
 * Where execution stood. Commands undo their own scopes and redirections only when they end normally;
 * whoever catches an exception goes back to a checkpoint, which keeps `try` off the hot path.
 */
import { os } from "../os/addon.ts";
import { Stack, copyStack } from "../state/position.ts";
import type { Shell } from "../state/shell.ts";

export class Checkpoint {
  private readonly stack: Stack;
  private readonly scopeDepth: number;
  private readonly descriptorMark: number;
  private readonly substitutionCount: number;
  private readonly runningTraps: number;

  constructor(private readonly shell: Shell) {
    this.stack = copyStack(shell.stack);
    this.scopeDepth = shell.state.variables.innermostScope.depth;
    this.descriptorMark = shell.descriptors.mark;
    this.substitutionCount = shell.processes.substitutionFds.length;
    this.runningTraps = shell.state.traps.running.length;
  }

  restore(): void {
    const { shell } = this;
    const { stack } = shell;
    const { variables, traps } = shell.state;
    while (variables.innermostScope.depth > this.scopeDepth) variables.popScope();
    shell.descriptors.restore(this.descriptorMark);
    closeSubstitutions(shell, this.substitutionCount);
    for (; stack.calls && stack.calls !== this.stack.calls; stack.calls = stack.calls.outer) {
      shell.observer?.leave(stack.calls);
    }
    while (traps.running.length > this.runningTraps) traps.running.pop();
    copyStack(this.stack, stack);
  }
}

/** Closes the descriptors of process substitutions until only `count` are left. */
export function closeSubstitutions(shell: Shell, count: number): void {
  const fds = shell.processes.substitutionFds;
  while (fds.length > count) os.close(fds.pop() as number);
}
