/** Runs the commands of traps, and decides what a failing command leads to. */
import { os } from "../../os/addon.ts";
import { SIGNAL_COUNT } from "../../os/signals.ts";
import { ErrorExit, RETURN, SUCCESS } from "../../state/flow.ts";
import { copyNow, copyStack } from "../../state/position.ts";
import type { Shell } from "../../state/shell.ts";
import { DEBUG_TRAP, ERR_TRAP, EXIT_TRAP, RETURN_TRAP } from "../../state/traps.ts";
import { descend, evaluateRoaming, evaluateText, SYNTAX_ERROR } from "../input/script.ts";

function labelOf(condition: number): string {
  if (condition === EXIT_TRAP) return "exit trap";
  if (condition === DEBUG_TRAP) return "debug trap";
  if (condition === ERR_TRAP) return "error trap";
  return condition === RETURN_TRAP ? "return trap" : "trap";
}

/** Leaves `$?` and its kin as they were, but not `$_`. Gives the trap's own status, or the jump that it made. */
export function runTrap(shell: Shell, condition: number, text = shell.state.traps.get(condition)): number {
  const { traps } = shell.state;
  const { processes } = shell;
  if (!text || (condition >= SIGNAL_COUNT && traps.running.includes(condition))) return SUCCESS;
  const isStage = traps.stage?.command === shell.now.command && traps.stage.callDepth === shell.stack.callDepth;
  if (isStage && (condition === DEBUG_TRAP || condition === ERR_TRAP)) return SUCCESS;
  const now = copyNow(shell.now);
  const { status, command } = now;
  const stack = copyStack(shell.stack);
  descend(shell, "trap");
  traps.running.push(condition);
  const latest = condition !== DEBUG_TRAP && command === shell.now.endedCall ? shell.now.endedWith : command;
  shell.stack.interrupted = {
    command: stack.interrupted?.command ?? latest,
    status,
    subshellDepth: shell.stack.subshellDepth,
  };
  shell.stack.builtinName = undefined;
  shell.stack.traceDepth++;
  if (condition < SIGNAL_COUNT) shell.stack.testDepth = stack.testedText ? 1 : 0;
  const label = labelOf(condition);
  const result =
    condition < SIGNAL_COUNT
      ? evaluateText(shell, text, label, false, 1)
      : evaluateRoaming(shell, text, label, command.line);

  traps.running.pop();
  copyStack(stack, shell.stack);
  const own = result === SYNTAX_ERROR ? shell.now.status : result;
  // A jump that the trap made is still under way.
  now.loopsToLeave = shell.now.loopsToLeave;
  now.lastArgument = shell.now.lastArgument;
  if (own === RETURN) {
    now.status = shell.now.status;
    now.statusBeforeReturn = shell.now.statusBeforeReturn;
  }
  copyNow(now, shell.now);
  if (processes.signalsDeferred) os.signals[0] = 1;
  return own;
}

/** A command has failed where its status is not tested. Gives a jump that the ERR trap made, or `status`. */
export function handleFailure(shell: Shell, status: number, trapped = shell.state.traps.error !== undefined): number {
  if (shell.now.command === shell.stack.negated) return status;
  const result = trapped ? runTrap(shell, ERR_TRAP) : SUCCESS;
  if (result < 0) return result;
  if (!shell.state.options.errexit) return status;
  shell.explain("errexit", status);
  if (shell.state.traps.get(EXIT_TRAP)) leaveRedirectedCall(shell);
  throw new ErrorExit(status);
}

/** After a simple command, the EXIT trap runs outside the innermost call that has redirections. */
function leaveRedirectedCall({ stack, now, state: { variables }, descriptors }: Shell): void {
  const call = stack.redirectedCall;
  if (call === undefined || now.command.kind !== "SimpleCommand" || typeof now.pipeStatus !== "number") return;
  descriptors.restore(call.mark);
  while (variables.innermostScope.depth > call.scopeDepth) variables.popScope();
  stack.calls = call.calls;
  stack.positionals = call.positionals;
}
