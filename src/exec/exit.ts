/** The end of a shell process, whatever brought it about. */
import { Disposition, os } from "../os/addon.ts";
import { SIGTERM } from "../os/constants.ts";
import { ErrorExit, CommandAborted, FatalError, FatalSignal, SIGNALLED, SUCCESS, ShellExit } from "../state/flow.ts";
import type { Shell } from "../state/shell.ts";
import { EXIT_TRAP } from "../state/traps.ts";
import { reportFault } from "./faults.ts";
import { runTrap } from "./signals/traps.ts";

/** Runs `body` as all that is left for this process to do. */
export function runToEnd(shell: Shell, body: () => number): never {
  let outcome: unknown;
  try {
    const status = body();
    outcome = status < 0 ? shell.now.status : status;
  } catch (error) {
    outcome = error;
  }
  return endProcess(shell, outcome);
}

/** Gives the signal that the process must die of, or 0. */
function settleStatus(shell: Shell, cause: unknown): number {
  if (typeof cause === "number") shell.now.status = cause;
  else if (cause instanceof FatalSignal) return cause.signal;
  else if (cause instanceof ShellExit || cause instanceof CommandAborted) shell.now.status = cause.status;
  else shell.now.status = reportFault(shell, cause);
  return 0;
}

/** `cause` is a status, or the exception that unwound the shell. */
export function endProcess(shell: Shell, cause: unknown): never {
  const trap = shell.state.traps.get(EXIT_TRAP);
  let signal = settleStatus(shell, cause);
  const { status } = shell.now;
  try {
    if (trap) {
      shell.stack.callDepth = 0;
      const unwinds = typeof cause !== "number" && cause instanceof ErrorExit && shell.stack.subshellDepth === 0;
      while (unwinds && shell.state.variables.innermostScope.depth > 0) shell.state.variables.popScope();
      runTrap(shell, EXIT_TRAP, trap);
    }
  } catch (error) {
    const harmless = (error instanceof FatalError || error instanceof CommandAborted) && !shell.state.options.errexit;
    signal ||= settleStatus(shell, harmless ? status : error);
  }
  prepareToEnd(shell);
  if (signal === SIGTERM && shell.launch.dialect.cshSignals && shell.processes.forkDepth === 0) return os.exit(SUCCESS);
  if (signal !== 0) {
    os.setDisposition(signal, Disposition.Default);
    os.kill(os.getpid(), signal);
  }
  return os.exit(signal === 0 ? shell.now.status : SIGNALLED + signal);
}

/** Settles what outlives the process. Also called before `exec`, which may fail and leave the shell running. */
export function prepareToEnd(shell: Shell): void {
  try {
    if (shell.processes.forkDepth === 0) for (const finish of shell.processes.onEnding) finish();
    shell.observer?.ending();
  } catch (error) {
    if (!(error instanceof FatalSignal)) reportFault(shell, error);
  }
}
