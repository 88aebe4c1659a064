/** Runs the commands of traps, and decides what a failing command leads to. */
import { os } from "../../os/addon.ts";
import { SIGNAL_COUNT } from "../../os/signals.ts";
import { RETURN, SUCCESS, ErrorExit } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { DEBUG_TRAP, ERR_TRAP, EXIT_TRAP, RETURN_TRAP } from "../../state/traps.ts";
import { SYNTAX_ERROR, descend, evaluateText } from "../input/script.ts";

function labelOf(condition: number): string {
  if (condition === EXIT_TRAP) return "exit trap";
  return { [DEBUG_TRAP]: "debug trap", [ERR_TRAP]: "error trap", [RETURN_TRAP]: "return trap" }[condition] ?? "trap";
}

/** Leaves `$?` and its kin as they were. Gives the trap's own status, or the jump that it made. */
export function runTrap(shell: Shell, condition: number, text = shell.traps.get(condition)): number {
  const { traps, processes } = shell;
  if (!text || (condition >= SIGNAL_COUNT && traps.running.includes(condition))) return SUCCESS;
  const isStage = traps.stage?.command === shell.command && traps.stage.callDepth === shell.callDepth;
  if (isStage && (condition === DEBUG_TRAP || condition === ERR_TRAP)) return SUCCESS;
  const { status, pipeStatus, lastArgument, substitutionStatus, command, interrupted, builtinName, testDepth } = shell;
  descend(shell, "trap");
  traps.running.push(condition);
  const latest = condition !== DEBUG_TRAP && command === shell.endedCall ? shell.endedWith : command;
  shell.interrupted = { command: interrupted?.command ?? latest, status, subshellDepth: shell.subshellDepth };
  shell.builtinName = undefined;
  shell.traceDepth++;
  if (condition < SIGNAL_COUNT) shell.testDepth = 0;
  const result = evaluateText(shell, text, labelOf(condition), false, condition < SIGNAL_COUNT ? 1 : command.line);
  traps.running.pop();
  shell.callDepth--;
  shell.traceDepth--;
  const own = result === SYNTAX_ERROR ? shell.status : result;
  Object.assign(shell, { pipeStatus, lastArgument, substitutionStatus, command, interrupted, builtinName, testDepth });
  if (own !== RETURN) shell.status = status;
  if (processes.signalsDeferred) os.signals[0] = 1;
  return own;
}

/** A command has failed where its status is not tested. Gives a jump that the ERR trap made, or `status`. */
export function handleFailure(shell: Shell, status: number, trapped = shell.traps.error !== undefined): number {
  if (shell.command === shell.negated) return status;
  const result = trapped ? runTrap(shell, ERR_TRAP) : SUCCESS;
  if (result < 0) return result;
  if (!shell.options.errexit) return status;
  shell.explain("errexit", status);
  throw new ErrorExit(status);
}
