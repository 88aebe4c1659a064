/**
 * Compiles a simple command. Three shapes make up most of what a script runs, and get closures of their
 * own: a lone assignment, a builtin with a literal name, a function with a literal name.
 */
import { assignSlot } from "../expand/assign.ts";
import { assignmentShape } from "../expand/assignment-word.ts";
import { appendFields, compileText, expandAll, type CompiledWord } from "../expand/words.ts";
import type { Bytes } from "../os/bytes.ts";
import { DECLINED, type Builtin, type Operand } from "../state/builtin.ts";
import type { ShellFunction } from "../state/calls.ts";
import { SUCCESS, type Run } from "../state/flow.ts";
import type { Shell } from "../state/shell.ts";
import { toText, type Scalar } from "../state/values.ts";
import type { Assignment, Literal, SimpleCommand, Word } from "../syntax/tree.ts";
import { compileAssignment, failAssignment } from "./assignments.ts";
import { callBuiltin, reportBuiltinError } from "./builtin-call.ts";
import { conclude } from "./conclude.ts";
import { isFunction, resolveCommand, yieldsToPrograms } from "./dispatch.ts";
import { callFunction, compileFunction } from "./functions.ts";
import { Invocation } from "./invocation.ts";
import { beforeCommand } from "./trace.ts";
import { handleFailure } from "./traps.ts";

export function compileSimple(shell: Shell, node: SimpleCommand, last: boolean): Run {
  const [assignment] = node.assignments;
  if (assignment && node.assignments.length === 1 && node.words.length === 0 && node.redirects.length === 0) {
    return compileLoneAssignment(shell, node, assignment);
  }
  const invocation = new Invocation(shell, node, last);
  const general = compileGeneral(shell, node, invocation, last);
  const name = invocation.words[0]?.constant;
  if (name === undefined || assignment || node.redirects.length > 0 || yieldsToPrograms(shell, name)) return general;
  // Whatever runs only once is not worth a shortcut.
  let version = -2;
  let shortcut = general;
  return () => {
    if (shell.tracing) return general();
    if (version !== shell.commandsVersion) {
      if (version++ === -2) return general();
      version = shell.commandsVersion;
      shortcut = compileShortcut(shell, node, name, invocation, last) ?? general;
    }
    return last && shell.processes.frame?.hurried ? general() : shortcut();
  };
}

function compileGeneral(shell: Shell, node: SimpleCommand, invocation: Invocation, last: boolean): Run {
  let withKeywords: Invocation | undefined;
  return () => {
    shell.command = node;
    let chosen = invocation;
    if (shell.tracing) {
      const skipped = beforeCommand(shell);
      if (skipped !== undefined) return skipped;
      if (shell.options.keyword) chosen = withKeywords ??= new Invocation(shell, moveAssignments(node), last);
    }
    const trapped = shell.traps.error !== undefined;
    return concludeCall(shell, chosen.run(), trapped);
  };
}

/** An ERR trap that the command itself has just set does not apply to it. */
function concludeCall(shell: Shell, status: number, trapped: boolean): number {
  if (status <= 0 || trapped || shell.traps.error === undefined) return conclude(shell, status);
  shell.pipeStatus = shell.status = status;
  return shell.testDepth > 0 ? status : handleFailure(shell, status, false);
}

/** `set -k`: every word that looks like an assignment is one. */
function moveAssignments(node: SimpleCommand): SimpleCommand {
  const assignments = [...node.assignments];
  const words = node.words.filter((word) => {
    const shape = assignmentShape(word.parts);
    if (shape === undefined || shape.subscripted) return true;
    const [first, ...rest] = word.parts as [Literal, ...Word["parts"]];
    const parts = [{ ...first, value: first.value.slice(first.value.indexOf("=") + 1) }, ...rest];
    assignments.push({ ...word, ...shape, kind: "Assignment", subscript: undefined, value: { ...word, parts } });
    return false;
  });
  return { ...node, assignments, words };
}

function compileLoneAssignment(shell: Shell, node: SimpleCommand, assignment: Assignment): Run {
  const { value, subscript, append, name } = assignment;
  let traced: Run | undefined;
  const general = (): number => (traced ??= compileGeneral(shell, node, new Invocation(shell, node, false), false))();
  if (value.kind === "ArrayLiteral" || subscript || append) {
    const assign = compileAssignment(shell, assignment);
    return () => {
      if (shell.tracing) return general();
      shell.command = node;
      shell.substitutionStatus = SUCCESS;
      assign();
      shell.lastArgument = "";
      return conclude(shell, shell.substitutionStatus);
    };
  }
  const slot = shell.variables.slot(name);
  const text = compileText(shell, value, "value");
  return () => {
    if (shell.tracing) return general();
    shell.command = node;
    shell.substitutionStatus = SUCCESS;
    if (!assignSlot(shell, slot, text())) failAssignment(shell, slot);
    shell.lastArgument = "";
    return conclude(shell, shell.substitutionStatus);
  };
}

function compileShortcut(
  shell: Shell,
  node: SimpleCommand,
  name: Bytes,
  invocation: Invocation,
  last: boolean,
): Run | undefined {
  const target = resolveCommand(shell, name);
  if (target === undefined || invocation.arrayArguments) return undefined;
  const args = invocation.words.slice(1);
  if (isFunction(target)) return compileFunctionCall(shell, node, target, args, last);
  return compileSpecialised(shell, node, target, args) ?? compileBuiltinCall(shell, node, target, args, last);
}

function compileFunctionCall(
  shell: Shell,
  node: SimpleCommand,
  callee: ShellFunction,
  words: CompiledWord[],
  last: boolean,
): Run {
  const body = compileFunction(shell, callee, last);
  return () => {
    shell.command = node;
    const args = expandAll(words);
    const trapped = shell.traps.error !== undefined;
    const status = callFunction(shell, callee, args, body);
    shell.lastArgument = args.length === 0 ? callee.name : (args[args.length - 1] as Bytes);
    return concludeCall(shell, status, trapped);
  };
}

function compileBuiltinCall(
  shell: Shell,
  node: SimpleCommand,
  builtin: Builtin,
  words: CompiledWord[],
  last: boolean,
): Run {
  return () => {
    shell.command = node;
    return runBuiltin(shell, builtin, expandAll(words), last);
  };
}

function runBuiltin(shell: Shell, builtin: Builtin, args: Bytes[], last: boolean): number {
  const lastArgument = args.length === 0 ? builtin.name : (args[args.length - 1] as Bytes);
  shell.redirectionMark = shell.descriptors.mark;
  const status = callBuiltin(shell, builtin, args, last);
  shell.lastArgument = lastArgument;
  return conclude(shell, status);
}

/** The words are expanded once, into `values`, where both the builtin's fast form and its general one find them. */
function compileSpecialised(
  shell: Shell,
  node: SimpleCommand,
  builtin: Builtin,
  words: CompiledWord[],
): Run | undefined {
  // A substitution could come back to this very command and overwrite the values.
  if (builtin.specialise === undefined || node.words.some(({ text }) => /\$\((?!\()|`/.test(text))) return undefined;
  const values: Scalar[] = words.map(({ constant }) => constant ?? "");
  const operands = words.map(({ constant }, i): Operand => ({ constant, peek: () => values[i] }));
  const specialised = builtin.specialise(shell, operands);
  if (specialised === undefined) return undefined;
  const positions = words.flatMap(({ constant }, i) => (constant === undefined ? [i] : []));
  const expansions = positions.map((i) => (words[i] as CompiledWord).expand);
  const lastPosition = words.length - 1;
  return () => {
    shell.command = node;
    for (let k = 0; k < positions.length; k++) {
      const fields = (expansions[k] as CompiledWord["expand"])();
      const position = positions[k] as number;
      if (typeof fields === "object") {
        const args = appendFields(values.slice(0, position).map(toText), fields);
        return runBuiltin(shell, builtin, appendFields(args, expandAll(words, position + 1)), false);
      }
      values[position] = fields;
    }
    const outer = shell.builtinName;
    let status: number;
    shell.builtinName = builtin.name;
    try {
      status = specialised();
    } catch (error) {
      status = reportBuiltinError(shell, builtin, error);
    }
    shell.builtinName = outer;
    if (status === DECLINED) return runBuiltin(shell, builtin, values.map(toText), false);
    shell.lastArgument = lastPosition < 0 ? builtin.name : (values[lastPosition] as Scalar);
    return conclude(shell, status);
  };
}
