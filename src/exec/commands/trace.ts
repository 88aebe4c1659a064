/** What happens before a command while `shell.tracing` is set: the DEBUG trap, the observer and `set -x`. */
import { expandPrompt } from "../../expand/prompt.ts";
import { firstCharacter } from "../../expand/text.ts";
import type { Bytes } from "../../os/bytes.ts";
import { RETURN, SUCCESS } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { DEBUG_TRAP } from "../../state/traps.ts";
import { quoteIfNeeded } from "../../syntax/quote.ts";
import { runTrap } from "../signals/traps.ts";

/** Gives undefined if `shell.command` is to run, and otherwise what to end with in its place. */
export function beforeCommand(shell: Shell): number | undefined {
  if (shell.options.noexec) return SUCCESS;
  shell.observer?.command();
  return runDebugTrap(shell);
}

export function runDebugTrap(shell: Shell): number | undefined {
  if (shell.traps.debug === undefined) return undefined;
  const result = runTrap(shell, DEBUG_TRAP);
  if (result < 0) return result;
  if (result === SUCCESS || !shell.options.extdebug) return undefined;
  if (result !== 2 || shell.calls === undefined) return SUCCESS;
  shell.status = result;
  return RETURN;
}

export function quoteForTrace(shell: Shell, word: Bytes): Bytes {
  return word === "" ? "''" : quoteIfNeeded(word, shell.locale.utf8);
}

export function traceWords(shell: Shell, words: readonly Bytes[]): void {
  if (shell.options.xtrace) trace(shell, words.map((word) => quoteForTrace(shell, word)).join(" "));
}

/** Writes one line of `set -x`, if that is on. */
export function trace(shell: Shell, text: Bytes): void {
  if (!shell.options.xtrace) return;
  const { status, substitutionStatus, builtinName } = shell;
  shell.storeOption("xtrace", false);
  let prompt: Bytes;
  try {
    prompt = expandPrompt(shell, shell.variables.get("PS4") ?? "");
  } finally {
    shell.storeOption("xtrace", true);
    Object.assign(shell, { status, substitutionStatus, builtinName });
  }
  const line = `${firstCharacter(shell, prompt).repeat(shell.traceDepth - 1)}${prompt}${text}\n`;
  const fd = shell.variables.get("BASH_XTRACEFD") ?? "";
  if (!/^\d{1,9}$/.test(fd) || shell.write(Number(fd), line) < 0) shell.write(2, line);
}
