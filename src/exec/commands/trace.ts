/** What happens before a command while `shell.tracing` is set: the DEBUG trap, the observer and `set -x`. */
import { expandPrompt } from "../../expand/prompt.ts";
import { firstCharacter } from "../../expand/text.ts";
import type { Bytes } from "../../os/bytes.ts";
import { EBADF } from "../../os/constants.ts";
import { RETURN, SUCCESS } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { DEBUG_TRAP } from "../../state/traps.ts";
import { quoteIfNeeded } from "../../syntax/quote.ts";
import { runTrap } from "../signals/traps.ts";

/** Gives undefined if `shell.now.command` is to run, and otherwise what to end with in its place. */
export function beforeCommand(shell: Shell): number | undefined {
  if (shell.state.options.noexec) return SUCCESS;
  shell.observer?.command();
  return runDebugTrap(shell);
}

export function runDebugTrap(shell: Shell): number | undefined {
  if (shell.state.traps.debug === undefined) return undefined;
  const result = runTrap(shell, DEBUG_TRAP);
  if (result < 0) return result;
  if (result === SUCCESS || !shell.state.options.extdebug) return undefined;
  if (result !== 2 || shell.stack.calls === undefined) return SUCCESS;
  shell.now.status = result;
  return RETURN;
}

export function quoteForTrace(shell: Shell, word: Bytes): Bytes {
  return word === "" ? "''" : quoteIfNeeded(word, shell.state.locale.charset);
}

export function traceWords(shell: Shell, words: readonly Bytes[]): void {
  if (shell.state.options.xtrace) trace(shell, words.map((word) => quoteForTrace(shell, word)).join(" "));
}

/** Writes one line of `set -x`, if that is on. */
export function trace(shell: Shell, text: Bytes): void {
  if (!shell.state.options.xtrace) return;
  const { builtinName } = shell.stack;
  shell.state.storeOption("xtrace", false);
  let prompt: Bytes;
  try {
    prompt = expandPrompt(shell, shell.state.variables.get("PS4") ?? "");
  } finally {
    shell.state.storeOption("xtrace", true);
    shell.stack.builtinName = builtinName;
  }
  const line = `${firstCharacter(shell, prompt).repeat(shell.stack.traceDepth - 1)}${prompt}${text}\n`;
  const fd = shell.state.variables.get("BASH_XTRACEFD") ?? "";
  if (!/^\d{1,9}$/.test(fd) || shell.write(Number(fd), line) === -EBADF) shell.write(2, line);
}
