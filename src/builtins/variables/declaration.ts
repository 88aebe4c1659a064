/** Applies one operand of `declare` or its kin: finds or makes the variable, sets attributes, assigns. */
import { trace } from "../../exec/commands/trace.ts";
import { assignEntries, compileArrayLiteral, type Entry } from "../../expand/array-literal.ts";
import { assignSubscripted, assignTo, isReference } from "../../expand/assign.ts";
import { elementTarget } from "../../expand/reference.ts";
import { literalSubscript, parseReference, subscriptFromText } from "../../expand/subscript.ts";
import type { Bytes } from "../../os/bytes.ts";
import { perOwner } from "../../state/cache.ts";
import { BuiltinError, CommandAborted } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import * as v from "../../state/slot.ts";
import { Slot, type Scope, type Variable } from "../../state/slot.ts";
import { toText, type Scalar } from "../../state/values.ts";
import { ParseError } from "../../syntax/errors.ts";
import { parseArrayLiteral, subscriptEnd } from "../../syntax/fragments.ts";
import { isName, nameEnd } from "../../syntax/names.ts";
import { singleQuote } from "../../syntax/quote.ts";
import type { ArrayLiteral } from "../../syntax/tree.ts";
import { invalidIdentifier } from "../arguments.ts";

export interface Request {
  added: number;
  removed: number;
  /** A function's scope for a local, the global one for `-g`, or undefined for the visible variable. */
  scope: Scope | undefined;
  /** A new local takes the value and attributes of the variable that it hides. */
  inherit: boolean;
}

export interface Operand {
  name: Bytes;
  subscript: Bytes | undefined;
  append: boolean;
  value: Bytes | undefined;
}

export function parseOperand(text: Bytes): Operand | undefined {
  const end = nameEnd(text, 0);
  const close = text[end] === "[" ? subscriptEnd(text, end) : end - 1;
  const append = text.startsWith("+=", close + 1);
  const equals = close + (append ? 2 : 1);
  const name = text.slice(0, end);
  if (close < 0 || !isName(name) || (equals < text.length && text[equals] !== "=")) return undefined;
  const subscript = close >= end ? text.slice(end + 1, close) : undefined;
  if (subscript === "" && equals >= text.length) return undefined;
  return { name, subscript, append, value: equals < text.length ? text.slice(equals + 1) : undefined };
}

/** Throws `BuiltinError`, with or without a message, if it cannot be done. */
export function declareOperand(shell: Shell, request: Request, text: Bytes, literal: ArrayLiteral | undefined): void {
  const operand = parseOperand(text);
  if (operand === undefined) throw new BuiltinError(invalidIdentifier(text));
  if (request.added & v.NAMEREF && !(request.added & v.ARRAY) && !literal) declareNameref(shell, request, operand);
  else declareVariable(shell, request, operand, literal);
}

function readonlyError(name: Bytes): BuiltinError {
  return new BuiltinError(`${name}: readonly variable`);
}

/** The binding that the request is about, if it exists already. */
function existing(shell: Shell, { scope }: Request, name: Bytes): Variable | undefined {
  let variable: Variable | undefined = shell.state.variables.slot(name).variable;
  // `x=1 f` lets `f` adopt the temporary `x` as its local.
  if (scope?.kind === "function" && shell.state.variables.isTemporaryOf(variable, scope)) {
    shell.state.variables.changeFlags(variable, v.LOCAL);
    return variable;
  }
  while (scope && variable && variable.scope.depth > scope.depth) variable = variable.outer;
  return scope === undefined || variable?.scope === scope ? variable : undefined;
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
  }
  return local;
}

function obtain(shell: Shell, request: Request, name: Bytes): Variable {
  return (
    existing(shell, request, name) ??
    createLocal(shell, shell.state.variables.slot(name), request.scope as Scope, request.inherit)
  );
}

function declareNameref(shell: Shell, request: Request, { name, subscript, append, value }: Operand): void {
  const { variables } = shell.state;
  const old = existing(shell, request, name);
  const notArray = (shown: Bytes): BuiltinError => new BuiltinError(`${shown}: reference variable cannot be an array`);
  if (subscript !== undefined) throw notArray(`${name}[${subscript}]`);
  const before = old && typeof old.value !== "object" && old.value !== undefined ? toText(old.value) : undefined;
  const target = value === undefined ? before : (append ? (before ?? "") : "") + value;
  if (target !== undefined && parseReference(target)?.name === name) {
    if (variables.functionScope === undefined)
      throw new BuiltinError(`${name}: nameref variable self references not allowed`);
    shell.complain(`warning: ${name}: circular name reference`);
    shell.warn(`${name}: circular name reference`);
  }
  if (value === "" && !append) throw new BuiltinError(invalidIdentifier(""));
  if (target !== undefined && !isReference(target)) {
    throw new BuiltinError(`\`${target}': invalid variable name for name reference`);
  }
  if (old && old.flags & v.ARRAY) throw notArray(name);
  if (old && old.flags & v.READONLY && (value !== undefined || !(old.flags & v.NAMEREF))) throw readonlyError(name);
  // The target would be evaluated to a number, which names nothing.
  if (request.added & v.INTEGER && value !== undefined) throw new BuiltinError("");
  const variable = obtain(shell, request, name);
  variables.changeFlags(variable, request.added & ~v.ARRAY, request.removed | v.INTEGER | v.CASE_CHANGING | v.DYNAMIC);
  if (target !== undefined) variables.store(variable, target);
}

function declareVariable(shell: Shell, request: Request, operand: Operand, given: ArrayLiteral | undefined): void {
  const { variables } = shell.state;
  const { added, removed } = request;
  let { subscript } = operand;
  const { value, append } = operand;
  const old = existing(shell, request, operand.name);
  let known = old;
  if (old && old.flags & v.NAMEREF) {
    if (removed & v.NAMEREF) {
      dropNameref(shell, old, operand);
      if (!(added | (removed & ~v.NAMEREF))) return;
    }
    known = variables.resolve(old) ?? old;
    const element = parseReference(elementTarget(known) ?? "");
    if (element?.subscript !== undefined) {
      known = variables.slot(element.name).variable;
      subscript = element.subscript;
    }
    // Inside a function, it is the target's name that is declared, and so made local.
    if (request.scope?.kind === "function" && known !== old) known = obtain(shell, request, known.name);
  }
  const flags = known?.flags ?? (request.inherit ? variables.slot(operand.name).variable.flags & v.ARRAY : 0);
  const name = known?.name ?? operand.name;
  if (flags & v.READONLY && given) shell.abort(`${name}: readonly variable`);
  if (flags & v.READONLY && (value !== undefined || removed & v.READONLY)) throw readonlyError(name);
  if (flags & v.UNASSIGNABLE && value !== undefined) throw new BuiltinError("");
  const conflict = arrayConflict(
    flags | (added & v.ASSOCIATIVE && added & v.INDEXED ? v.ASSOCIATIVE : 0),
    added,
    removed,
  );
  if (conflict && given) shell.abort(`${name}: ${conflict}`);
  if (conflict) throw new BuiltinError(`${name}: ${conflict}`);

  const associative = ((flags | added) & v.ASSOCIATIVE) !== 0;
  const isArray = ((flags | added) & v.ARRAY) !== 0;
  const quotedList =
    value?.startsWith("(") && value.endsWith(")") && (subscript === undefined ? isArray : added & v.ARRAY);
  const literal = given ?? (quotedList ? parseList(shell, value ?? "") : undefined);
  if (given && subscript !== undefined) shell.abort(`${name}[${subscript}]: cannot assign list to array member`);
  const entries = literal && expandList(shell, literal, associative);
  if (given && entries) traceList(shell, operand, entries);

  const variable = known ?? obtain(shell, request, name);
  const kind = associative ? v.ASSOCIATIVE : isArray || literal || subscript !== undefined ? v.INDEXED : 0;
  const lastCase = added & v.CASE_CHANGING;
  const droppedCases = lastCase ? v.CASE_CHANGING & ~(lastCase & (lastCase - 1) ? 0 : lastCase) : 0;
  variables.changeFlags(
    variable,
    (added & ~(v.READONLY | v.NAMEREF | removed | droppedCases)) | kind,
    removed | droppedCases | (kind && v.NAMEREF),
  );
  if (kind && variable.value !== undefined) variables.writableArray(variable);
  let done = true;
  if (entries) assignEntries(shell, variable, entries, append);
  else if (value !== undefined && subscript === undefined) done = assignTo(shell, variable, value, append);
  else if (value !== undefined) {
    const read = associative && shell.state.options.assoc_expand_once ? literalSubscript : subscriptFromText;
    done = assignSubscripted(shell, variable, read(shell, subscript ?? ""), value, append);
  }
  if (added & ~removed & v.READONLY) variables.changeFlags(variable, v.READONLY);
  if (added & (v.READONLY | v.EXPORTED)) outlastCommand(shell, variable);
  if (!done) throw new BuiltinError("");
  if (given && added & v.NAMEREF) throw new BuiltinError(`${name}: reference variable cannot be an array`);
}

/** `declare +n ref=value` assigns through the nameref one last time. */
function dropNameref(shell: Shell, nameref: Variable, operand: Operand): void {
  if (nameref.flags & v.READONLY) throw readonlyError(nameref.name);
  if (operand.value !== undefined) assignTo(shell, nameref, operand.value, operand.append);
  shell.state.variables.changeFlags(nameref, 0, v.NAMEREF);
}

function arrayConflict(flags: number, added: number, removed: number): string | undefined {
  if (flags & removed & v.ARRAY) return "cannot destroy array variables in this way";
  if (flags & v.ASSOCIATIVE && added & v.INDEXED) return "cannot convert associative to indexed array";
  return flags & v.INDEXED && added & v.ASSOCIATIVE ? "cannot convert indexed to associative array" : undefined;
}

function parseList(shell: Shell, text: Bytes): ArrayLiteral {
  try {
    return parseArrayLiteral(text, shell.parserSettings);
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    for (const message of error.messages) shell.write(2, `${shell.errorPrefix(1, "array assign")}${message}\n`);
    throw new CommandAborted();
  }
}

const compiledLists = perOwner(() => new WeakMap<ArrayLiteral, (associative: boolean) => Entry[]>());

function expandList(shell: Shell, literal: ArrayLiteral, associative: boolean): Entry[] {
  const cache = compiledLists(shell);
  let expand = cache.get(literal);
  if (expand === undefined) cache.set(literal, (expand = compileArrayLiteral(shell, literal)));
  const { builtinName } = shell.stack;
  shell.stack.builtinName = undefined;
  const entries = expand(associative);
  shell.stack.builtinName = builtinName;
  return entries;
}

function traceList(shell: Shell, { name, append }: Operand, entries: readonly Entry[]): void {
  if (!shell.state.options.xtrace) return;
  const quote = (value: Scalar): Bytes => singleQuote(toText(value));
  const words = entries.map((e) =>
    typeof e === "object" ? `[${quote(e.key)}]${e.append ? "+" : ""}=${quote(e.value)}` : quote(e),
  );
  trace(shell, `${name}${append ? "+" : ""}=(${words.join(" ")})`);
}

/** `x=1 export x` and `x=1 readonly x` keep the value that was meant for the one command. */
export function outlastCommand(shell: Shell, { scope, outer, value, flags }: Variable): void {
  const { variables } = shell.state;
  if (scope.kind !== "temporary" || flags & v.LOCAL || outer === undefined || outer.flags & v.READONLY) return;
  variables.store(outer, value);
  variables.changeFlags(outer, flags & (v.EXPORTED | v.READONLY | v.ARRAY));
}
