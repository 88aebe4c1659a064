/**
 * Where execution stood. Commands undo their own scopes and redirections only when they end normally;
 * whoever catches an exception goes back to a checkpoint, which keeps `try` off the hot path.
 */
import type { Shell } from "../state/shell.ts";

export class Checkpoint {
  private readonly scope;
  private readonly descriptorMark;
  private readonly substitutionCount;
  private readonly runningTraps;
  private readonly positionals;
  private readonly calls;
  private readonly callDepth;
  private readonly source;
  private readonly interrupted;
  private readonly builtinName;
  private readonly inputRedirected;
  private readonly loopDepth;
  private readonly testDepth;
  private readonly underCommand;
  private readonly traceDepth;

  constructor(private readonly shell: Shell) {
    this.scope = shell.variables.innermostScope;
    this.descriptorMark = shell.descriptors.mark;
    this.substitutionCount = shell.processes.substitutionFds.length;
    this.runningTraps = shell.traps.running.length;
    this.positionals = shell.positionals;
    this.calls = shell.calls;
    this.callDepth = shell.callDepth;
    this.source = shell.source;
    this.interrupted = shell.interrupted;
    this.builtinName = shell.builtinName;
    this.inputRedirected = shell.inputRedirected;
    this.loopDepth = shell.loopDepth;
    this.testDepth = shell.testDepth;
    this.underCommand = shell.underCommand;
    this.traceDepth = shell.traceDepth;
  }

  restore(): void {
    const { shell } = this;
    while (shell.variables.innermostScope.depth > this.scope.depth) shell.variables.popScope();
    shell.descriptors.restore(this.descriptorMark);
    closeSubstitutions(shell, this.substitutionCount);
    for (; shell.calls && shell.calls !== this.calls; shell.calls = shell.calls.outer)
      shell.observer?.leave(shell.calls);
    while (shell.traps.running.length > this.runningTraps) shell.traps.running.pop();
    shell.positionals = this.positionals;
    shell.callDepth = this.callDepth;
    shell.source = this.source;
    shell.interrupted = this.interrupted;
    shell.builtinName = this.builtinName;
    shell.inputRedirected = this.inputRedirected;
    shell.loopDepth = this.loopDepth;
    shell.testDepth = this.testDepth;
    shell.underCommand = this.underCommand;
    shell.traceDepth = this.traceDepth;
  }
}

/** Closes the descriptors of process substitutions until only `count` are left. */
export function closeSubstitutions(shell: Shell, count: number): void {
  const fds = shell.processes.substitutionFds;
  while (fds.length > count) shell.descriptors.close(fds.pop() as number);
}
