/** What a command's name means, and running what is neither a function nor a builtin. */
import type { Bytes } from "../../os/bytes.ts";
import type { Builtin } from "../../state/builtin.ts";
import type { ShellFunction } from "../../state/calls.ts";
import { FAILURE } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import type { Command } from "../../syntax/tree.ts";
import { reportNotFound } from "../programs/launch-errors.ts";
import { searchAll } from "../programs/search.ts";
import { awaitSubshell } from "../subshells/subshell.ts";
import { callFunction } from "./functions.ts";

/** Undefined for a program. */
export type Target = Builtin | ShellFunction | undefined;

export function isFunction(target: Builtin | ShellFunction): target is ShellFunction {
  return "body" in target;
}

/** Whether the meaning of `name` also depends on `PATH`. */
export function yieldsToPrograms(shell: Shell, name: Bytes): boolean {
  const { dialect } = shell.launch;
  return dialect.extrasYield && dialect.extraBuiltins.includes(name);
}

export function activeBuiltin(shell: Shell, name: Bytes): Builtin | undefined {
  return yieldsToPrograms(shell, name) && searchAll(shell, name).length > 0 ? undefined : shell.findBuiltin(name);
}

export function resolveCommand(shell: Shell, name: Bytes): Target {
  const defined = shell.state.functions.get(name);
  if (defined && !shell.state.options.posix) return defined;
  const builtin = activeBuiltin(shell, name);
  return builtin?.special ? builtin : (defined ?? builtin);
}

export const NOT_FOUND_HANDLER = "command_not_found_handle";

/** Gives the status of a command that is nowhere to be found. */
export function runMissing(shell: Shell, command: Command, words: readonly Bytes[]): number {
  const handler = shell.state.functions.get(NOT_FOUND_HANDLER);
  if (handler === undefined) return reportNotFound(shell, words[0] ?? "");

  const body = (): number => {
    // A handler that itself runs something missing must not call itself for ever.
    shell.state.functions.delete(NOT_FOUND_HANDLER);
    return callFunction(shell, handler, words);
  };
  return awaitSubshell(shell, "other", command, body);
}

/** Gives a status, after a message, if a restricted shell may not run `name`. */
export function refuseRestricted(shell: Shell, name: Bytes): number | undefined {
  if (!shell.state.restricted.value || !name.includes("/")) return undefined;
  shell.error(`${name}: restricted: cannot specify \`/' in command names`);
  return FAILURE;
}
