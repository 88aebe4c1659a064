/**
 * Faster forms of a simple command whose literal name is a function or a builtin. Each holds until the
 * name may mean something else, and does nothing that `Invocation` would not do.
 */
import { constantText } from "../../expand/parts.ts";
import { appendFields, expandAll, type CompiledWord } from "../../expand/words.ts";
import type { Bytes } from "../../os/bytes.ts";
import { DECLINED, type Builtin, type Operand, type Specialised } from "../../state/builtin.ts";
import type { ShellFunction } from "../../state/calls.ts";
import { FAILURE, type Run } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { toText, type Scalar } from "../../state/values.ts";
import type { SimpleCommand } from "../../syntax/tree.ts";
import { callBuiltin, reportBuiltinError } from "./builtin-call.ts";
import { conclude, concludeCall } from "./conclude.ts";
import { isFunction, resolveCommand, yieldsToPrograms } from "./dispatch.ts";
import { callFunction, compileFunction } from "./functions.ts";
import type { Invocation } from "./invocation.ts";
import { compileDiversion, compileHereText } from "../redirection/redirect.ts";

export function compileShortcut(
  shell: Shell,
  node: SimpleCommand,
  invocation: Invocation,
  last: boolean,
): Run | undefined {
  const name = invocation.words[0]?.constant;
  if (name === undefined || invocation.arrayArguments || yieldsToPrograms(shell, name)) return undefined;
  const target = resolveCommand(shell, name);
  if (target === undefined) return undefined;
  const words = invocation.words.slice(1);
  if (!isFunction(target) && target.name === "read" && node.assignments.length + node.redirects.length > 0) {
    return compileRead(shell, node, target, invocation);
  }
  if (node.assignments.length > 0) return undefined;
  if (isFunction(target)) return node.redirects.length > 0 ? undefined : compileCall(shell, node, target, words, last);
  const specialised = last && target.runsCode ? undefined : compileSpecialised(shell, node, target, invocation);
  if (specialised || node.redirects.length > 0) return specialised;
  return () => {
    shell.now.command = node;
    return runBuiltin(shell, target, expandAll(words), last);
  };
}

function compileCall(
  shell: Shell,
  node: SimpleCommand,
  callee: ShellFunction,
  words: CompiledWord[],
  last: boolean,
): Run {
  const body = compileFunction(shell, callee, last);
  const { length } = words;
  return () => {
    shell.now.command = node;
    // Numbers are passed as they are, so that `$1` in arithmetic needs no conversion.
    let args = new Array<Scalar>(length);
    for (let i = 0; i < length; i++) {
      const fields = (words[i] as CompiledWord).expand();
      if (typeof fields === "object") {
        args = joinFields(args, i, fields, words);
        break;
      }
      args[i] = fields;
    }
    const trapped = shell.state.traps.error !== undefined;
    const status = callFunction(shell, callee, args, body);
    shell.now.lastArgument = args.length === 0 ? callee.name : (args[args.length - 1] as Scalar);
    return concludeCall(shell, status, trapped);
  };
}

/** The word at `position` has given other than one field: gives all the arguments, expanding those after it. */
function joinFields(
  values: readonly Scalar[],
  position: number,
  fields: Bytes[],
  words: readonly CompiledWord[],
): Bytes[] {
  const args = appendFields(values.slice(0, position).map(toText), fields);
  return position + 1 < words.length ? appendFields(args, expandAll(words, position + 1)) : args;
}

function runBuiltin(shell: Shell, builtin: Builtin, args: Bytes[], last: boolean): number {
  const lastArgument = args.length === 0 ? builtin.name : (args[args.length - 1] as Bytes);
  shell.stack.redirectionMark = shell.descriptors.mark;
  const status = callBuiltin(shell, builtin, args, last);
  shell.now.lastArgument = lastArgument;
  return conclude(shell, status);
}

function callSpecialised(shell: Shell, builtin: Builtin, specialised: Specialised): number {
  let status: number;
  shell.stack.builtinName = builtin.name;
  try {
    status = specialised();
  } catch (error) {
    status = reportBuiltinError(shell, builtin, error);
  }
  shell.stack.builtinName = undefined;
  return status;
}

/**
 * `IFS=, read -r a b <<<$line`. `read` starts no program, so lending `IFS` another value needs no scope, and a
 * here-document needs no descriptor.
 */
function compileRead(shell: Shell, node: SimpleCommand, builtin: Builtin, invocation: Invocation): Run | undefined {
  const [assignment, another] = node.assignments;
  const plain = assignment?.name === "IFS" && !assignment.append && !assignment.subscript && another === undefined;
  const separators = plain && assignment.value.kind === "Word" ? constantText(assignment.value.parts) : undefined;
  if (assignment && (separators === undefined || separators.includes("~"))) return undefined;
  const hereText = compileHereText(shell, node.redirects);
  if (node.redirects.length > 0 && hereText === undefined) return undefined;
  const slot = shell.state.variables.slot("IFS");
  const args = invocation.words.slice(1).flatMap(({ constant }) => constant ?? []);
  if (args.length < invocation.words.length - 1) return undefined;
  const operands = args.map((constant): Operand => ({ constant, assigns: undefined, peek: () => constant }));
  const specialised = hereText ? undefined : builtin.specialise?.(shell, operands);
  const lastArgument = args.at(-1) ?? builtin.name;
  return () => {
    shell.now.command = node;
    const { variable } = slot;
    if (variable.flags !== 0 && assignment) return conclude(shell, invocation.run());
    const text = hereText?.();
    const { value } = variable;
    let status: number;
    if (assignment) {
      shell.state.journal.touch(slot);
      variable.value = separators;
    }
    shell.descriptors.hereText = text;
    try {
      status = specialised ? callSpecialised(shell, builtin, specialised) : DECLINED;
      if (status === DECLINED) status = callBuiltin(shell, builtin, args.slice());
    } finally {
      if (assignment) variable.value = value;
      shell.descriptors.hereText = undefined;
    }
    shell.now.lastArgument = lastArgument;
    return conclude(shell, status);
  };
}

/** The words are expanded once, into `values`, where both the builtin's fast form and its general one find them. */
function compileSpecialised(
  shell: Shell,
  node: SimpleCommand,
  builtin: Builtin,
  invocation: Invocation,
): Run | undefined {
  // A substitution could come back to this very command and overwrite the values.
  const texts = [...node.words, ...node.redirects.map(({ target }) => target)];
  if (builtin.specialise === undefined || texts.some(({ text }) => /\$\((?!\()|`/.test(text))) return undefined;
  const words = invocation.words.slice(1);
  const values: Scalar[] = words.map(({ constant }) => constant ?? "");
  const operands = words.map(({ constant, assigns }, i): Operand => {
    return {
      constant,
      assigns: assigns?.name,
      peek: constant === undefined ? () => values[i] as Scalar : () => constant,
    };
  });
  const plain = builtin.specialise(shell, operands);
  const specialised = plain && node.redirects.length > 0 ? diverted(shell, node, builtin, plain) : plain;
  if (specialised === undefined) return undefined;
  const positions = words.flatMap(({ constant }, i) => (constant === undefined ? [i] : []));
  const expansions = positions.map((i) => {
    const word = words[i] as CompiledWord;
    return word.assigns?.value ?? word.expand;
  });
  const general = (args: Bytes[]): number =>
    node.redirects.length > 0
      ? conclude(shell, invocation.runExpanded([builtin.name, ...args]))
      : runBuiltin(shell, builtin, args, false);
  const assigns = words.some((word) => word.constant === undefined && word.assigns);
  const whole = (value: Scalar, i: number): Scalar => {
    const word = words[i] as CompiledWord;
    return word.constant === undefined && word.assigns ? `${word.assigns.name}=${value}` : value;
  };
  const lastPosition = words.length - 1;
  return () => {
    shell.now.command = node;
    for (let k = 0; k < positions.length; k++) {
      const fields = (expansions[k] as CompiledWord["expand"])();
      const position = positions[k] as number;
      if (typeof fields === "object") return general(joinFields(values.map(whole), position, fields, words));
      values[position] = fields;
    }
    const final = lastPosition < 0 ? builtin.name : (values[lastPosition] as Scalar);
    const status = callSpecialised(shell, builtin, specialised);
    if (status === DECLINED) return general(values.map(whole).map(toText));
    shell.now.lastArgument = assigns ? whole(final, lastPosition) : final;
    return conclude(shell, status);
  };
}

/** `echo text >>file` can write straight to the file, with no descriptor moved there and back. */
function diverted(shell: Shell, node: SimpleCommand, builtin: Builtin, print: Specialised): Specialised | undefined {
  const [redirect, another] = node.redirects;
  const printsOnly = builtin.name === "echo" || builtin.name === "printf";
  const divert = printsOnly && redirect && another === undefined ? compileDiversion(shell, redirect) : undefined;
  if (divert === undefined) return undefined;
  return () => divert(print) ?? FAILURE;
}
