/**
 * Where execution stood. Commands undo their own scopes and redirections only when they end normally;
 * whoever catches an exception goes back to a checkpoint, which keeps `try` off the hot path.
 */
import { os } from "../os/addon.ts";
import { ArithmeticFailure, CommandAborted, ErrorExit, FatalError, ShellExit } from "../state/flow.ts";
import { copyStack, Stack } from "../state/position.ts";
import type { Shell } from "../state/shell.ts";
import { EXIT_TRAP } from "../state/traps.ts";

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

  /**
   * Before the EXIT trap, bash undoes some of the calls and redirections that were under way. Where this is the start of
   * a `text` (`-c`, `eval`, a sourced file, a trap or a substitution), any end does so, though `exit` and `set -e` only
   * outside functions. Elsewhere only a failed expansion does, and only outside any such text.
   */
  beforeEnd(cause: unknown, text: boolean): void {
    const { stack, state } = this.shell;
    if (!state.traps.get(EXIT_TRAP) || !(cause instanceof ShellExit || cause instanceof CommandAborted)) return;
    // `set -e` has left a redirected call that lies outside this text.
    if (this.shell.descriptors.mark < this.descriptorMark) return;
    let functions = 0;
    for (let frame = stack.calls; frame; frame = frame.outer) if (frame.callee) functions++;
    const failed = state.options.errexit
      ? cause instanceof ArithmeticFailure
      : cause instanceof FatalError || cause instanceof CommandAborted;
    if (state.options.errexit && cause instanceof FatalError) return;
    // In a function, `set -e` takes only the locals away.
    while (text && !failed && cause instanceof ErrorExit && state.variables.innermostScope.depth > 0)
      state.variables.popScope();
    if (text ? !failed && functions > 0 : !failed || stack.callDepth > functions) return;
    const { subshellDepth, subshellId } = stack;
    this.restore();
    stack.subshellDepth = subshellDepth;
    stack.subshellId = subshellId;
  }
}

/** Closes the descriptors of process substitutions until only `count` are left. */
export function closeSubstitutions(shell: Shell, count: number): void {
  const fds = shell.processes.substitutionFds;
  while (fds.length > count) os.close(fds.pop() as number);
}
