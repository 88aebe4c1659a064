/**
 * Faster forms of a simple command that has a literal name and neither assignments nor redirections. Each is the
 * general form with the name looked up early, and keeps nothing from one run to the next.
 */

import { appendFields, expandAll, type CompiledWord } from "../../expand/words.ts";
import type { Bytes } from "../../os/bytes.ts";
import { DECLINED, type Builtin, type Specialised } from "../../state/builtin.ts";
import type { ShellFunction } from "../../state/calls.ts";
import type { Run } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { toText, type Scalar } from "../../state/values.ts";
import type { SimpleCommand } from "../../syntax/tree.ts";
import { callBuiltinBy, runBuiltin } from "./builtin-call.ts";
import { isFunction, resolveCommand, yieldsToPrograms } from "./dispatch.ts";
import { callFunction, compileFunction } from "./functions.ts";
import type { Invocation } from "./invocation.ts";

/** Like `Invocation.run`, it gives a status or a jump for the caller to conclude. */
export function compileShortcut(
  shell: Shell,
  node: SimpleCommand,
  invocation: Invocation,
  last: boolean,
): Run | undefined {
  const name = invocation.words[0]?.constant;
  const plain = node.assignments.length + node.redirects.length === 0 && !invocation.hasElements;
  const target =
    name === undefined || !plain || yieldsToPrograms(shell, name) ? undefined : resolveCommand(shell, name);
  // Commands in a word that run in the shell itself could change what the name means.
  if (target === undefined || node.words.some(({ text }) => /\$\{[\s|]/.test(text))) return undefined;
  const words = invocation.words.slice(1);
  return isFunction(target) ? compileCall(shell, target, words, last) : compileBuiltin(shell, target, words, last);
}

/** Numbers stay as they are, so that `$1` in arithmetic needs no conversion. Undefined if a word is not one field. */
function expandInto(values: Scalar[], words: readonly CompiledWord[]): Bytes[] | undefined {
  for (let i = 0; i < words.length; i++) {
    const word = words[i] as CompiledWord;
    const fields = word.constant ?? word.expand();
    if (typeof fields === "object")
      return appendFields(appendFields(values.map(toText), fields), expandAll(words, i + 1));
    values.push(fields);
  }
  return undefined;
}

function compileCall(shell: Shell, callee: ShellFunction, words: readonly CompiledWord[], last: boolean): Run {
  const { placement } = shell.services;
  const body = compileFunction(shell, callee, false);
  return () => {
    const values: Scalar[] = [];
    const args = expandInto(values, words) ?? values;
    if (shell.processes.inPlace) placement.beforeShellCode(undefined, last);
    const chosen = last && placement.callTakesOver(false) ? compileFunction(shell, callee, true) : body;
    const status = callFunction(shell, callee, args, chosen);
    shell.now.lastArgument = args.length === 0 ? callee.name : (args[args.length - 1] as Scalar);
    return status;
  };
}

function compileBuiltin(shell: Shell, builtin: Builtin, words: readonly CompiledWord[], last: boolean): Run {
  const specialised: Specialised | undefined = builtin.specialise?.(shell, words);
  const attempt = (_shell: Shell, _builtin: Builtin, values: Scalar[]): number => {
    const status = specialised ? specialised(values) : DECLINED;
    return status === DECLINED ? runBuiltin(shell, builtin, values.map(toText)) : status;
  };
  return () => {
    const values: Scalar[] = [];
    const fields = specialised ? expandInto(values, words) : expandAll(words);
    const args = fields ?? values;
    const lastArgument = args.length === 0 ? builtin.name : (args[args.length - 1] as Scalar);
    shell.stack.redirectionMark = shell.descriptors.mark;
    const status = fields
      ? callBuiltinBy(runBuiltin, shell, builtin, fields, last, true)
      : callBuiltinBy(attempt, shell, builtin, values, last, true);
    shell.now.lastArgument = lastArgument;
    return status;
  };
}
