/** Applies one operand of `declare` or its kin: checks it, sets attributes, assigns. */
import {
  assignElement,
  assignSubscripted,
  convert,
  isElementWord,
  isReference,
  storeScalar,
} from "../../expand/assign.ts";
import { holdsValue, refuseExpansions } from "../../expand/guarded-values.ts";
import { literalSubscript, parseReference, subscriptFromText } from "../../expand/subscript.ts";
import type { Bytes } from "../../os/bytes.ts";
import { BuiltinError } from "../../state/flow.ts";
import { Shell } from "../../state/shell.ts";
import * as v from "../../state/slot.ts";
import { Variable } from "../../state/slot.ts";
import { IndexedArray, toText, type Scalar } from "../../state/values.ts";
import { isName, nameEnd } from "../../syntax/names.ts";
import { subscriptEnd } from "../../syntax/subscripts.ts";
import { invalidIdentifier } from "../arguments.ts";
import { assignQuotedList } from "./quoted-list.ts";
import { arrayKind, findTarget, readonlyError, type Request } from "./target.ts";

export interface Operand {
  name: Bytes;
  subscript: Bytes | undefined;
  append: boolean;
  value: Bytes | undefined;
}

/** A `verbatim` subscript has no quotes or brackets of its own. */
export function parseOperand(text: Bytes, verbatim = false): Operand | undefined {
  const end = nameEnd(text, 0);
  const close = text[end] !== "[" ? end - 1 : verbatim ? text.indexOf("]", end) : subscriptEnd(text, end);
  const append = text.startsWith("+=", close + 1);
  const equals = close + (append ? 2 : 1);
  const name = text.slice(0, end);
  if (close < 0 || !isName(name) || (equals < text.length && text[equals] !== "=")) return undefined;
  const subscript = close >= end ? text.slice(end + 1, close) : undefined;
  if (subscript === "" && equals >= text.length) return undefined;
  return { name, subscript, append, value: equals < text.length ? text.slice(equals + 1) : undefined };
}

/** Throws `BuiltinError`, with or without a message, if it cannot be done. */
export function declareOperand(shell: Shell, request: Request, text: Bytes): Variable {
  const { variables } = shell.state;
  const { added, removed } = request;
  const verbatim = shell.state.options.assoc_expand_once && isElementWord(shell, text);
  const operand = parseOperand(text, verbatim);
  if (operand === undefined) throw new BuiltinError(invalidIdentifier(text));
  const { name, value } = operand;
  if (added & v.NAMEREF) checkNamerefOperand(shell, operand);
  const { variable, subscript, nameref } = findTarget(shell, request, name, operand.subscript, value !== undefined);
  const dropped = nameref ?? variable;
  if (removed & v.NAMEREF && dropped.flags & v.NAMEREF) {
    if (dropped.flags & v.READONLY && dropped.value !== undefined) throw readonlyError(name);
    if (added === 0 && removed === v.NAMEREF && value === undefined) {
      variables.changeFlags(dropped, 0, v.NAMEREF);
      return dropped;
    }
  }
  const { flags } = variable;
  if (flags & v.ABSENT && subscript !== undefined && removed & v.INDEXED)
    variables.set(name, value === undefined ? undefined : new IndexedArray(), v.INDEXED);
  checkTarget(request, variable, operand);
  const makesArray = arrayKind(added, subscript);
  const retargets = flags & v.NAMEREF && !makesArray && !((added | removed) & v.NAMEREF) && value !== undefined;
  if (retargets && request.scope?.kind === "function" && !isReference(value)) throw badReference(value);
  if (makesArray && flags & v.NAMEREF && variable.value === undefined) variables.clear(variable);
  setAttributes(shell, request, variable, flags & v.ARRAY || makesArray);
  if (value !== undefined && variable.flags & v.ARRAY) {
    const listed = value.startsWith("(") && value.endsWith(")");
    if (listed && (added & v.ARRAY || (subscript === undefined && flags & v.ARRAY && !holdsValue(shell, value))))
      assignQuotedList(shell, variable, value, operand.append);
    else {
      if (listed && !(flags & v.ARRAY)) shell.warn(`${text}: quoted compound array assignment deprecated`);
      if (flags & v.ABSENT) variables.writableArray(variable);
      // bash makes the array read-only before it comes to the element.
      if (subscript === undefined || !(added & v.READONLY) || shell.launch.dialect.ownFeatures)
        assignMember(shell, variable, { ...operand, subscript }, verbatim);
      else shell.report(`${name}: readonly variable`);
    }
  } else if (value !== undefined && (added | variable.flags) & v.NAMEREF) {
    pointAt(shell, request, variable, operand, flags);
  } else if (value !== undefined) {
    storeScalar(shell, variable, value, operand.append);
  } else if (flags & v.ABSENT && !makesArray && shell.state.options.allexport) {
    variables.changeFlags(variable, v.EXPORTED);
  }
  const nameOnly = variable.flags & v.ARRAY ? 0 : v.NAMEREF;
  variables.changeFlags(variable, added & ~removed & (v.READONLY | nameOnly), removed & v.NAMEREF);
  if (nameref) variables.changeFlags(nameref, 0, removed & ~v.READONLY);
  if (added & (v.READONLY | v.EXPORTED) && variable.scope.kind === "temporary") {
    variables.changeFlags(variable, v.LASTING);
    if (variable.scope.command === undefined && variable.outer?.scope.kind === "temporary")
      variables.changeFlags(variable.outer, v.LASTING);
  }
  if (added & v.ASSOCIATIVE && added & v.INDEXED) throw new BuiltinError(`${name}: ${NOT_TO_INDEXED}`);
  return variable;
}

function checkNamerefOperand(shell: Shell, { name, subscript, append, value }: Operand): void {
  if (subscript !== undefined) throw new BuiltinError(`${name}[${subscript}]: ${NOT_AN_ARRAY}`);
  if (value !== undefined && parseReference(value)?.name === name) {
    if (shell.state.variables.functionScope === undefined)
      throw new BuiltinError(`${name}: nameref variable self references not allowed`);
    shell.complain(`warning: ${name}: circular name reference`);
  }
  if (value && !append && !isReference(value)) throw badReference(value);
}

const NOT_AN_ARRAY = "reference variable cannot be an array";
const NOT_TO_INDEXED = "cannot convert associative to indexed array";

function badReference(target: Bytes): BuiltinError {
  return new BuiltinError(`\`${target}': invalid variable name for name reference`);
}

function checkTarget(
  { added, removed }: Request,
  { flags, value: old, slot }: Variable,
  { name, value }: Operand,
): void {
  if (added & v.NAMEREF) {
    if (flags & v.ARRAY) throw new BuiltinError(`${name}: ${NOT_AN_ARRAY}`);
    const kept = value === undefined && old !== undefined ? toText(old as Scalar) : undefined;
    if (kept !== undefined && !(flags & v.NAMEREF) && !isReference(kept)) throw badReference(kept);
  }
  if (flags & v.READONLY && removed & v.READONLY) throw readonlyError(slot.name);
  if (flags & v.READONLY && (value !== undefined || added & v.NAMEREF)) throw readonlyError(name);
  if (flags & v.UNASSIGNABLE && value !== undefined) throw new BuiltinError("");
  const conflict = arrayConflict(flags, added, removed);
  if (conflict) throw new BuiltinError(`${name}: ${conflict}`);
}

function arrayConflict(flags: number, added: number, removed: number): string | undefined {
  if (flags & removed & v.ARRAY) return "cannot destroy array variables in this way";
  if (flags & v.ASSOCIATIVE && added & v.INDEXED) return NOT_TO_INDEXED;
  return flags & v.INDEXED && added & v.ASSOCIATIVE ? "cannot convert indexed to associative array" : undefined;
}

/** All but read-only and nameref, which would be in the way of the assignment. */
function setAttributes(shell: Shell, { added, removed }: Request, variable: Variable, kind: number): void {
  const { variables } = shell.state;
  const cases = added & v.CASE_CHANGING;
  // Each of `-l`, `-u` and `-c` turns the others off, so two together leave none.
  const droppedCases = cases ? v.CASE_CHANGING & ~(cases & (cases - 1) ? 0 : cases) : 0;
  if (added & v.NAMEREF) variables.changeFlags(variable, 0, v.INTEGER | v.CASE_CHANGING | v.DYNAMIC);
  variables.changeFlags(
    variable,
    (added & ~(v.READONLY | v.NAMEREF | v.ARRAY | removed | droppedCases)) | kind,
    (removed & ~v.NAMEREF) | droppedCases | (kind && v.NAMEREF),
  );
  if (kind && variable.value !== undefined && typeof variable.value !== "object") variables.writableArray(variable);
}

function assignMember(
  shell: Shell,
  array: Variable,
  { subscript, value = "", append }: Operand,
  verbatim: boolean,
): void {
  const associative = (array.flags & v.ASSOCIATIVE) !== 0;

  if (subscript === undefined && associative) return assignElement(shell, array, "0", value, append);
  // bash looks the name up again here, so that a local gets in the way of `-g`.
  const read = associative && verbatim ? literalSubscript : subscriptFromText;
  const visible = array.slot.variable;
  if (!assignSubscripted(shell, visible, read(shell, subscript ?? "0"), value, append) && !(visible.flags & v.READONLY))
    throw new BuiltinError("");
}

/** `before` are the flags that the variable had. */
function pointAt(shell: Shell, { added, scope }: Request, nameref: Variable, operand: Operand, before: number): void {
  const { variables } = shell.state;
  const { name, value = "", append } = operand;
  const local = scope?.kind === "function";
  const target = toText(convert(shell, nameref.flags, value, append ? (nameref.value as Scalar) : undefined));
  refuseExpansions(shell, target, "a nameref's target");
  const circular = parseReference(target)?.name === name;
  if (circular && local) shell.warn(`${name}: circular name reference`);
  if (isReference(target) && (!circular || variables.functionScope)) return storeScalar(shell, nameref, target, false);
  if (!local && (before & v.ABSENT || !(added & v.NAMEREF))) variables.clear(nameref);
  if (circular) shell.error(`${name}: nameref variable self references not allowed`);
  throw new BuiltinError(isReference(value) ? "" : invalidIdentifier(value));
}
