/** Reading variables that are named by text at run time. */
import type { Bytes } from "../os/bytes.ts";
import type { Shell } from "../state/shell.ts";
import { ASSOCIATIVE, NAMEREF, type Variable } from "../state/slot.ts";
import { scalarOf, toText, type Scalar } from "../state/values.ts";
import { isName } from "../syntax/names.ts";
import { isReference, keyRule, resolveReference, type KeyRule } from "./assign.ts";
import { elementOf, evaluateKey, isWholeArray, type Subscript } from "./subscript.ts";

/** A bad subscript is reported, and reads as unset. */
export function readElement(shell: Shell, start: Variable, subscript: Subscript): Scalar | undefined {
  const variable = shell.state.variables.resolve(start);
  if (variable === undefined || variable.flags & NAMEREF) return undefined;
  const key = evaluateKey(shell, variable, subscript);
  if (key !== undefined) return elementOf(variable.value, key);
  shell.report(`${variable.name}: bad array subscript`);
  return undefined;
}

/** The text of the element that a resolved nameref names, if it names one. */
export function elementTarget(resolved: Variable): Bytes | undefined {
  return resolved.flags & NAMEREF && resolved.value ? toText(resolved.value as Scalar) : undefined;
}

/** What `$name` gives, where a whole array stands for its first element. */
export function readScalar(shell: Shell, start: Variable): Scalar | undefined {
  const variable = shell.state.variables.resolve(start);
  const target = variable && elementTarget(variable);
  return target === undefined ? scalarOf(variable?.value) : readReference(shell, target, "expanded");
}

export function readReference(shell: Shell, text: Bytes, rule?: KeyRule): Scalar | undefined {
  const reference = resolveReference(shell, text, rule);
  if (reference === undefined) return undefined;
  const { slot, subscript } = reference;
  if (subscript === undefined) return readScalar(shell, slot.variable);
  const variable = shell.state.variables.resolve(slot.variable);
  if (variable === undefined) return undefined;
  if (!isWholeArray(subscript.text) || variable.flags & ASSOCIATIVE) return readElement(shell, variable, subscript);
  return typeof variable.value === "object" ? variable.value.values()[0] : variable.value;
}

/** `test -v`. */
export function isReferenceSet(shell: Shell, text: Bytes, rule = keyRule(shell, "")): boolean {
  if (/^\d+$/.test(text)) return Number(text) <= shell.stack.positionals.length;
  // bash takes the target of a nameref for a plain name here, so an element is never found.
  if (isName(text)) return scalarOf(shell.state.variables.lookUp(text)?.value) !== undefined;
  // Even a key that is taken as it is must have its quotes in pairs here.
  return isReference(text) && readReference(shell, text, rule) !== undefined;
}

/** The error of `set -u`. */
export function failUnbound(shell: Shell, name: Bytes): never {
  shell.error(`${name}: unbound variable`);
  const error = shell.fatality();
  shell.explain("nounset", 1);
  throw error;
}
