import { isElementWord, keyRule, resolveReference } from "../../expand/assign.ts";
import { elementTarget } from "../../expand/reference.ts";
import { evaluateKey, isWholeArray, type Subscript } from "../../expand/subscript.ts";
import type { Bytes } from "../../os/bytes.ts";
import type { Builtin } from "../../state/builtin.ts";
import { SUCCESS } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { ABSENT, ARRAY, ASSOCIATIVE, DYNAMIC, NAMEREF, READONLY, type Variable } from "../../state/slot.ts";
import { IndexedArray, type Integer } from "../../state/values.ts";
import { invalidIdentifier, parseArguments } from "../arguments.ts";

/** A debugger relies on these. */
const PERMANENT = ["BASH_ARGC", "BASH_ARGV", "BASH_LINENO", "BASH_SOURCE"];

/** Each command sets these anew. */
const RENEWED = ["_", "PIPESTATUS"];

export const unset: Builtin = {
  name: "unset",
  usage: "unset [-f] [-v] [-n] [name ...]",
  special: true,
  run(shell, args) {
    const parsed = parseArguments(args, "fnv");
    const functions = parsed.has("f");
    const variables = parsed.has("v");
    if (functions && variables) return shell.complain("cannot simultaneously unset a function and a variable");
    let status = SUCCESS;
    for (const name of parsed.operands) {
      status |= functions ? unsetFunction(shell, name) : unsetName(shell, name, variables, parsed.has("n"));
    }
    return status;
  },
};

function unsetFunction(shell: Shell, name: Bytes): number {
  if (shell.state.functions.get(name)?.readonly) return shell.complain(`${name}: cannot unset: readonly function`);
  shell.state.functions.delete(name);
  return SUCCESS;
}

function unsetName(shell: Shell, text: Bytes, variablesOnly: boolean, namerefItself: boolean): number {
  const { variables } = shell.state;
  const reference = resolveReference(shell, text, isElementWord(shell, text) ? "whole" : keyRule(shell, text));
  if (reference === undefined)
    return variablesOnly ? shell.complain(invalidIdentifier(text)) : unsetFunction(shell, text);
  const { slot, subscript } = reference;
  const start = slot.variable;
  if (start.flags & ABSENT) return variablesOnly || namerefItself || subscript ? SUCCESS : unsetFunction(shell, text);
  const variable = namerefItself ? start : (variables.resolve(start) ?? start);
  if (PERMANENT.includes(variable.name)) return shell.complain(`${variable.name}: cannot unset`);
  // Of a chain, bash asks only the last nameref whether it is read-only.
  const guard = namerefItself && variable.flags & NAMEREF ? variables.lastNameref(variable) : variable;
  if (guard && guard.flags & READONLY) return shell.complain(`${guard.name}: cannot unset: readonly variable`);
  if (variable.flags & ABSENT || (namerefItself && !(variable.flags & NAMEREF))) return SUCCESS;
  if (subscript !== undefined) return unsetElement(shell, variable, subscript);
  const element = namerefItself ? undefined : elementTarget(variable);
  if (element?.endsWith("]")) return unsetName(shell, element, true, false);
  unsetVariable(shell, variable);
  return SUCCESS;
}

/** A function's own local stays local; one of a caller's is taken away, so that the next one out shows. */
export function unsetVariable(shell: Shell, variable: Variable): void {
  const { variables } = shell.state;
  if (variable.flags & DYNAMIC && RENEWED.includes(variable.name)) return;
  const staysLocal =
    variables.isLocal(variable) || (variable.scope.kind === "function" && shell.state.options.localvar_unset);
  if (staysLocal) variables.clear(variable);
  else variables.remove(variable);
}

function unsetElement(shell: Shell, variable: Variable, subscript: Subscript): number {
  const { variables } = shell.state;
  const { text } = subscript;
  const whole = isWholeArray(text);
  if (whole && shell.state.compatibility.value <= 51) {
    unsetVariable(shell, variable);
    return SUCCESS;
  }
  if (whole && variable.flags & ARRAY && !(variable.flags & ASSOCIATIVE)) {
    variables.store(variable, new IndexedArray());
    return SUCCESS;
  }
  const key = whole ? text : evaluateKey(shell, variable, subscript);
  if (!(variable.flags & ARRAY)) {
    if (key !== 0) return shell.complain(`${variable.name}: not an array variable`);
    unsetVariable(shell, variable);
  } else if (key === undefined) {
    return shell.complain(`[${text}]: bad array subscript`);
  } else if (variable.value !== undefined) {
    const array = variables.writableArray(variable);
    if (array instanceof IndexedArray) array.delete(key as Integer);
    else array.delete(key as Bytes);
  }
  return SUCCESS;
}
