/** Finds or makes the variable that an operand of `declare` or its kin is about. */
import { parseReference } from "../../expand/subscript.ts";
import type { Bytes } from "../../os/bytes.ts";
import { BuiltinError } from "../../state/flow.ts";
import { Shell } from "../../state/shell.ts";
import * as v from "../../state/slot.ts";
import { Slot, Variable, type Scope } from "../../state/slot.ts";
import { AssociativeArray, IndexedArray, toText, type Scalar } from "../../state/values.ts";

export interface Request {
  added: number;
  removed: number;
  /** A function's scope for a local, the global one for `-g`, or undefined for the visible variable. */
  scope: Scope | undefined;
  /** A new local takes the value and attributes of the variable that it hides. */
  inherit: boolean;
}

export interface Target {
  readonly variable: Variable;
  /** The operand's own, or that of a nameref to an element. */
  readonly subscript: Bytes | undefined;
  /** The nameref that led to it, which also loses the attributes that are taken away. */
  readonly nameref?: Variable;
}

export function readonlyError(name: Bytes): BuiltinError {
  return new BuiltinError(`${name}: readonly variable`);
}

export function createLocal(shell: Shell, slot: Slot, scope: Scope, inherit: boolean): Variable {
  const { variables } = shell.state;
  const { name } = slot;
  const hidden = slot.variable;
  if (hidden.flags & v.READONLY && hidden.scope.depth === 0) throw readonlyError(name);
  if (hidden.flags & v.UNASSIGNABLE) throw new BuiltinError(`${name}: variable may not be assigned value`);
  const local = variables.bind(slot, scope);
  if (inherit || hidden.scope.kind === "temporary") {
    const { value } = variables.refresh(hidden);
    variables.changeFlags(local, hidden.flags & ~(v.ABSENT | v.NAMEREF | v.DYNAMIC | v.READONLY | v.LOCAL));
    variables.store(local, typeof value === "object" ? value.clone() : value);
  } else if (hidden.flags & (v.EXPORTED | v.WATCHED)) {
    variables.changeFlags(local, hidden.flags & v.EXPORTED);
    variables.store(local, undefined);
  }
  return local;
}

function obtainLocal(shell: Shell, name: Bytes, scope: Scope, inherit: boolean): Variable {
  const { variables } = shell.state;
  const slot = variables.slot(name);
  const visible = slot.variable;
  // `x=1 f` lets `f` adopt the temporary `x` as its local.
  if (variables.isTemporaryOf(visible, scope)) {
    variables.changeFlags(visible, v.LOCAL);
    return visible;
  }
  let own = visible;
  while (own.scope.depth > scope.depth) own = own.outer as Variable;
  if (own === visible && own.scope === scope) return own;
  return own.flags & v.READONLY && own.scope === scope ? own : createLocal(shell, slot, scope, inherit);
}

/** The kind of array that attributes and a subscript ask for, or 0. */
export function arrayKind(added: number, subscript: Bytes | undefined): number {
  return added & v.ASSOCIATIVE || (added & v.INDEXED || subscript !== undefined ? v.INDEXED : 0);
}

/** Unlike a global, a local that becomes an array starts with no element. */
export function makeLocalArray(shell: Shell, variable: Variable, kind: number): void {
  const { flags, value } = variable;
  if (flags & v.ARRAY) return;
  shell.state.variables.changeFlags(variable, kind, v.NAMEREF);
  if (value !== undefined)
    shell.state.variables.store(variable, kind === v.ASSOCIATIVE ? new AssociativeArray() : new IndexedArray());
}

function localTarget(shell: Shell, request: Request, name: Bytes, subscript: Bytes | undefined): Target {
  const { variables } = shell.state;
  const { added, removed, inherit } = request;
  const start = variables.slot(name).variable;
  const nameref = added & v.NAMEREF ? undefined : variables.lastNameref(start);
  // Through one of the function's own namerefs, it is the name at the end that is made local.
  const end = nameref && variables.isLocal(nameref) ? parseReference(toText(nameref.value as Scalar)) : undefined;
  const follows = end !== undefined && !(removed & v.NAMEREF && variables.lookUp(name));
  const variable = obtainLocal(shell, follows ? end.name : name, request.scope as Scope, inherit);
  const element = (follows ? end.subscript : undefined) ?? subscript;
  const kind = arrayKind(added, element);
  if (kind && !inherit) makeLocalArray(shell, variable, kind);
  return { variable, subscript: element };
}

/** `assigns` says that the operand has a value. */
export function findTarget(
  shell: Shell,
  request: Request,
  name: Bytes,
  subscript: Bytes | undefined,
  assigns: boolean,
): Target {
  const { variables } = shell.state;
  const { added, scope } = request;
  if (scope?.kind === "function") return localTarget(shell, request, name, subscript);
  const binding = (wanted: Bytes): Variable => variables.slot(wanted)[scope ? "global" : "variable"];
  const start = binding(name);
  if (added & v.NAMEREF || !(start.flags & v.NAMEREF)) return { variable: start, subscript };
  if (subscript !== undefined && assigns) {
    shell.warn(`${name}: removing nameref attribute`);
    variables.changeFlags(start, 0, v.NAMEREF);
    variables.store(start, undefined);
  }
  const nameref = variables.lastNameref(start, scope !== undefined);
  const end = nameref && parseReference(toText(nameref.value as Scalar));
  if (end) return { variable: binding(end.name), subscript: end.subscript ?? subscript, nameref };
  return { variable: (start.value === undefined ? start : variables.resolve(start)) ?? start, subscript };
}
