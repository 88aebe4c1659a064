/**
 * The rules of assignment: namerefs, read-only variables, attributes, `+=` and subscripts. A function
 * that gives false has printed why; what a failure means is up to its caller.
 */
import type { Bytes } from "../os/bytes.ts";
import { mask, unmaskAll } from "../os/charset.ts";
import type { Shell } from "../state/shell.ts";
import {
  ARRAY,
  ASSOCIATIVE,
  CAPITALIZED,
  CASE_CHANGING,
  EXPORTED,
  INDEXED,
  INTEGER,
  NAMEREF,
  READONLY,
  UNASSIGNABLE,
  UPPERCASE,
  type Slot,
  type Variable,
} from "../state/slot.ts";
import { IndexedArray, toScalar, toText, type Integer, type Scalar } from "../state/values.ts";
import { add } from "./arithmetic/operations.ts";
import { refuseExpansions, refuseNames } from "./guarded-values.ts";
import {
  elementOf,
  evaluateKey,
  isWholeArray,
  literalSubscript,
  parseReference,
  subscriptFromText,
  type Key,
  type Subscript,
} from "./subscript.ts";
import { capitalize, concatenate, convertCase } from "./text.ts";

export function assignSlot(shell: Shell, slot: Slot, value: Scalar): boolean {
  const { variable } = slot;
  const plain = variable.flags === 0 || (variable.flags === INTEGER && typeof value === "number");
  if (!plain || slot.stamp !== shell.state.journal.epoch || shell.state.options.allexport)
    return assignTo(shell, variable, value);
  variable.value = value;
  return true;
}

export function assignVariable(shell: Shell, name: Bytes, value: Scalar): boolean {
  return assignSlot(shell, shell.state.variables.slot(name), value);
}

export function assignTo(shell: Shell, start: Variable, value: Scalar, append = false): boolean {
  const variable = shell.state.variables.resolve(start);
  if (variable === undefined) return false;
  if (variable.flags & NAMEREF) {
    if (variable.value) return assignThrough(shell, toText(variable.value as Scalar), value, append);
    return checkWritable(shell, variable) && pointNameref(shell, variable, toText(value));
  }
  if (!checkWritable(shell, variable)) return false;
  if (variable.flags & ARRAY) {
    assignElement(shell, variable, variable.flags & ASSOCIATIVE ? "0" : 0, value, append);
    return true;
  }
  storeScalar(shell, variable, value, append);
  const { scope, outer } = variable;
  const reachesBeneath = scope.kind === "temporary" && (scope.command === undefined || scope.command === "program");
  return reachesBeneath && outer ? assignTo(shell, outer, value, append) : true;
}

/** `variable` has been checked, and is no array. */
export function storeScalar(shell: Shell, variable: Variable, value: Scalar, append: boolean): void {
  const old = append ? (variable.value as Scalar | undefined) : undefined;
  shell.state.variables.store(variable, convert(shell, variable.flags, value, old));
  if (shell.state.options.allexport) shell.state.variables.changeFlags(variable, EXPORTED);
}

/** Through a nameref to an element, where `@` and `*` are never keys. */
function assignThrough(shell: Shell, target: Bytes, value: Scalar, append: boolean): boolean {
  if (!isWholeArray(parseReference(target)?.subscript))
    return assignReference(shell, target, value, append, "expanded");
  shell.error(`${target}: bad array subscript`);
  return false;
}

function pointNameref(shell: Shell, nameref: Variable, target: Bytes): boolean {
  if (!isReference(target)) return !shell.complain(`\`${target}': not a valid identifier`);
  refuseExpansions(shell, target, "a nameref's target");
  storeScalar(shell, nameref, target, false);
  return true;
}

/** Applies the attributes in `flags` to a new value, which is added to `old` if that is given. */
export function convert(shell: Shell, flags: number, value: Scalar, old: Scalar | undefined): Scalar {
  if (flags & INTEGER) {
    const { expander } = shell.services;
    if (shell.processes.serving && typeof value === "string") refuseNames(shell, value);
    const base = old === undefined ? 0 : expander.evaluate(old);
    return toScalar(add(base, expander.evaluate(value)));
  }
  const whole = old === undefined ? value : concatenate(shell, toText(old), toText(value));
  if (!(flags & CASE_CHANGING) || typeof whole === "number") return whole;
  const converted = convertCase(shell, whole, (flags & UPPERCASE) !== 0);
  return flags & CAPITALIZED ? capitalize(shell, converted) : converted;
}

export function checkWritable(shell: Shell, variable: Variable, name = variable.name): boolean {
  if (variable.flags & READONLY) shell.report(`${name}: readonly variable`);
  return !(variable.flags & (READONLY | UNASSIGNABLE));
}

/** What `name` stands for, if it may be made an array and assigned to. */
export function assignableVariable(shell: Shell, name: Bytes): Variable | undefined {
  return assignableArray(shell, shell.state.variables.slot(name).variable);
}

export function assignableArray(shell: Shell, start: Variable): Variable | undefined {
  const variable = shell.state.variables.resolve(start);
  if (variable === undefined) return undefined;
  if (variable.flags & NAMEREF && variable.value) {
    shell.complain(`\`${toText(variable.value as Scalar)}': not a valid identifier`);
    return undefined;
  }
  if (!checkWritable(shell, variable, start.name)) return undefined;
  if (variable.flags & NAMEREF) {
    shell.warn(`${variable.name}: removing nameref attribute`);
    shell.state.variables.changeFlags(variable, 0, NAMEREF);
  }
  return variable;
}

/** `variable` has been checked, and `key` suits its kind. */
export function assignElement(shell: Shell, variable: Variable, key: Key, value: Scalar, append = false): void {
  const converted = convert(shell, variable.flags, value, append ? elementOf(variable.value, key) : undefined);
  const array = shell.state.variables.writableArray(variable);
  if (array instanceof IndexedArray) array.set(key as Integer, converted);
  else array.set(key as Bytes, converted);
  shell.checkCount(array.size);
  shell.state.variables.arrayChanged(variable);
}

export function assignSubscripted(
  shell: Shell,
  start: Variable,
  subscript: Subscript,
  value: Scalar,
  append = false,
): boolean {
  if (start.flags & NAMEREF && start.value === undefined) return !shell.complain("`': not a valid identifier");
  const variable = start.flags === INDEXED || start.flags === ASSOCIATIVE ? start : assignableArray(shell, start);
  if (variable === undefined) return false;
  const meaningless = subscript.text === "" || (!(variable.flags & ASSOCIATIVE) && isWholeArray(subscript.text));
  // An existing scalar counts as element 0, so `x=a; x[-1]=b` has something to count from.
  if (!meaningless && variable.value !== undefined) shell.state.variables.writableArray(variable);
  const key = meaningless ? undefined : evaluateKey(shell, variable, subscript);
  if (key === undefined) shell.error(`${start.name}[${subscript.text}]: bad array subscript`);
  else assignElement(shell, variable, key, value, append);
  return key !== undefined;
}

/** A name, or a name with a subscript. */
export function isReference(text: Bytes): boolean {
  return parseReference(text) !== undefined;
}

/**
 * How the key of an associative array is read from a reference that is given as text. It is `expanded`; or it is taken
 * as it is, up to the `first` closing bracket or as the `whole` of what lies before the last.
 */
export type KeyRule = "expanded" | "first" | "whole";

/** Whether this argument of the running builtin was written as `name[…]`, so that its brackets are known. */
export function isElementWord(shell: Shell, text: Bytes): boolean {
  return shell.stack.elementWords?.includes(text) === true;
}

/** The rule for an argument of the running builtin. */
export function keyRule(shell: Shell, text: Bytes): KeyRule {
  return !shell.state.options.assoc_expand_once ? "expanded" : isElementWord(shell, text) ? "whole" : "first";
}

export function resolveReference(
  shell: Shell,
  text: Bytes,
  rule = keyRule(shell, text),
): { slot: Slot; subscript?: Subscript } | undefined {
  const { variables } = shell.state;
  const open = rule === "expanded" ? -1 : text.indexOf("[");
  const verbatim = open > 0 && ((variables.lookUp(text.slice(0, open))?.flags ?? 0) & ASSOCIATIVE) !== 0;
  const { legacy } = shell.state.locale;
  const masked = mask(text, legacy);
  if (verbatim && rule === "first" && masked.indexOf("]") < text.length - 1) return undefined;
  const reference = legacy ? unmaskAll(parseReference(masked, verbatim)) : parseReference(text, verbatim);
  if (reference === undefined) return undefined;
  const slot = variables.slot(reference.name);
  if (reference.subscript === undefined) return { slot };
  const once = verbatim || (open > 0 && shell.state.options.array_expand_once);
  return { slot, subscript: (once ? literalSubscript : subscriptFromText)(shell, reference.subscript) };
}

export function assignReference(shell: Shell, text: Bytes, value: Scalar, append = false, rule?: KeyRule): boolean {
  const reference = resolveReference(shell, text, rule);
  if (reference === undefined) return !shell.complain(`\`${text}': not a valid identifier`);
  const { slot, subscript } = reference;
  if (subscript) return assignSubscripted(shell, slot.variable, subscript, value, append);
  return assignTo(shell, slot.variable, value, append);
}

/** Replaces a variable's value with an indexed array, which takes over `values`. */
export function assignArray(shell: Shell, name: Bytes, values: Bytes[]): boolean {
  const variable = assignableVariable(shell, name);
  if (variable === undefined) return false;
  if (variable.flags & ASSOCIATIVE) return !shell.complain(`${name}: not an indexed array`);
  const { flags } = variable;
  const converted = flags & (INTEGER | CASE_CHANGING) ? values.map((v) => convert(shell, flags, v, undefined)) : values;
  shell.state.variables.changeFlags(variable, INDEXED);
  shell.state.variables.store(variable, new IndexedArray(converted));
  return true;
}
