/** The assignments of a simple command: lasting ones, and those that hold for one command only. */
import { assignEntries, becomeArray, compileArrayLiteral, elementText } from "../../expand/array-literal.ts";
import { assignableArray, assignSubscripted, assignTo, checkWritable, convert } from "../../expand/assign.ts";
import { partCompiler } from "../../expand/parts.ts";
import { compileSubscript } from "../../expand/subscript.ts";
import { compileText } from "../../expand/words.ts";
import type { Bytes } from "../../os/bytes.ts";
import { CommandAborted, FAILURE } from "../../state/flow.ts";
import { savePosixOptions } from "../../state/option-effects.ts";
import type { Shell } from "../../state/shell.ts";
import {
  ASSOCIATIVE,
  EXPORTED,
  INTEGER,
  LASTING,
  NAMEREF,
  READONLY,
  UNASSIGNABLE,
  Variable,
  type Slot,
} from "../../state/slot.ts";
import { scalarOf, toText, type Scalar } from "../../state/values.ts";
import type { ArrayElement, ArrayLiteral, Assignment } from "../../syntax/tree.ts";
import { resolveCommand } from "./dispatch.ts";
import { quoteForTrace, trace } from "./trace.ts";

function targetText({ name, subscript, append }: Assignment): Bytes {
  return `${name}${subscript ? `[${subscript.text}]` : ""}${append ? "+" : ""}=`;
}

function traceAssignment(shell: Shell, node: Assignment, value: Scalar): void {
  if (!shell.state.options.xtrace) return;
  trace(shell, targetText(node) + (value === "" ? "" : quoteForTrace(shell, toText(value))));
}

/** POSIX has a script end when an assignment fails. */
function isFatal(shell: Shell): boolean {
  return shell.state.options.posix && !shell.stack.underCommand;
}

/** The message has been printed. */
export function failAssignment(shell: Shell, slot: Slot): void {
  if ((slot.variable.flags & (UNASSIGNABLE | READONLY)) === UNASSIGNABLE) return;
  shell.explain("expansion", FAILURE);
  throw isFatal(shell) ? shell.fatality() : new CommandAborted();
}

export function compileAssignment(shell: Shell, node: Assignment): () => void {
  const slot = shell.state.variables.slot(node.name);
  const { value: word, append } = node;
  if (word.kind === "ArrayLiteral") return compileArrayAssignment(shell, node, word, slot);
  const text = compileText(shell, word, "value");
  const subscript = node.subscript && compileSubscript(shell, node.subscript);
  return () => {
    const value = text();
    if (shell.tracing) traceAssignment(shell, node, value);
    const { variable } = slot;
    const done = subscript
      ? assignSubscripted(shell, variable, subscript, value, append)
      : assignTo(shell, variable, value, append);
    if (!done) failAssignment(shell, slot);
  };
}

function compileArrayAssignment(shell: Shell, node: Assignment, literal: ArrayLiteral, slot: Slot): () => void {
  const expand = compileArrayLiteral(shell, literal);
  const show = (index: number): Bytes => elementText(literal.elements[index] as ArrayElement);
  return () => {
    if (shell.state.options.xtrace) trace(shell, `${targetText(node)}(${literal.elements.map(elementText).join(" ")})`);
    if (node.subscript)
      shell.abort(`${node.name}[${node.subscript.text}]: cannot assign list to array member`, isFatal(shell));
    const variable = assignableArray(shell, slot.variable);
    if (variable === undefined) return failAssignment(shell, slot);
    // The words already find an array, so `${name[@]:0:1}` takes an element of a scalar and not a character.
    becomeArray(shell, variable);
    assignEntries(shell, variable, expand((variable.flags & ASSOCIATIVE) !== 0), node.append, show);
  };
}

export type TemporaryValue = readonly [slot: Slot, value: Scalar];

/** Opens a temporary scope, which the caller closes. Each value may use those before it. */
export function compileTemporaries(shell: Shell, nodes: readonly Assignment[]): (command: Bytes) => TemporaryValue[] {
  const { variables } = shell.state;
  const compiled = nodes.map((node) => {
    const { value } = node;
    const text =
      value.kind === "Word" ? compileText(shell, value, "value") : partCompiler(shell).piece(value, false, "none");
    return { node, text, slot: variables.slot(node.name) };
  });
  return (command) => {
    const values: TemporaryValue[] = [];
    openTemporaries(shell, resolveCommand(shell, command) === undefined);
    for (const { node, text, slot } of compiled) {
      if (node.subscript) {
        shell.error(`\`${node.name}[${node.subscript.text}]': not a valid identifier`);
        continue;
      }
      let value = text();
      const resolved = variables.resolve(slot.variable);
      const current = resolved === undefined || resolved.flags & NAMEREF ? slot.variable : resolved;
      if (!checkWritable(shell, current)) {
        if (shell.state.options.posix)
          throw shell.findBuiltin(command)?.special ? shell.fatality() : new CommandAborted();
        continue;
      }
      if (node.append) value = convert(shell, current.flags & INTEGER, value, scalarOf(current.value));
      if (shell.tracing) traceAssignment(shell, { ...node, append: false }, value);
      values.push([current.slot, value]);
      bindTemporary(shell, [current.slot, value]);
    }
    return values;
  };
}

export function openTemporaries(shell: Shell, forProgram: boolean): void {
  shell.state.variables.pushScope("temporary").command = forProgram ? "program" : undefined;
}

export function bindTemporary(shell: Shell, [slot, value]: TemporaryValue): void {
  const { variables } = shell.state;
  const variable = variables.bind(slot, variables.innermostScope);
  if (slot.name === "POSIXLY_CORRECT") variable.scope.onLeave ??= savePosixOptions(shell);
  variables.changeFlags(variable, EXPORTED);
  variables.store(variable, value);
}

/** Closes the temporary scope. Lasting values go on to the variables that they hid; with `persist`, all do. */
export function closeTemporaries(shell: Shell, persist: boolean): void {
  const { variables } = shell.state;
  const scope = variables.innermostScope;
  const kept: Variable[] = [];
  for (const { variable } of scope.slots)
    if (variable.scope === scope && (persist || variable.flags & LASTING)) kept.push(variable);
  variables.popScope();
  for (const { slot, value, flags } of kept) {
    const { variable } = slot;
    if (typeof value === "object") variables.set(slot.name, value);
    else if (value !== undefined) assignTo(shell, variable, value);
    variables.changeFlags(
      variable,
      (flags & (EXPORTED | READONLY)) | (persist && variable.scope.kind === "temporary" ? LASTING : 0),
    );
  }
}
