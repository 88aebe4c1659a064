/** `name=(…)`. All the words are expanded before the variable changes, so they may use its old value. */
import type { Bytes } from "../os/bytes.ts";
import type { Shell } from "../state/shell.ts";
import { ABSENT, ARRAY, ASSOCIATIVE, CASE_CHANGING, INDEXED, INTEGER, NAMEREF, type Variable } from "../state/slot.ts";
import { AssociativeArray, IndexedArray, toText, type Integer, type Scalar } from "../state/values.ts";
import type { ArrayElement, ArrayLiteral, Word, WordPart } from "../syntax/tree.ts";
import { evaluateArithmetic } from "./arithmetic/evaluate.ts";
import { add } from "./arithmetic/operations.ts";
import { assignElement } from "./assign.ts";
import { Braces } from "./braces.ts";
import { absoluteIndex, isWholeArray } from "./subscript.ts";
import { compileText, compileWord } from "./words.ts";

export interface KeyedValue {
  key: Bytes;
  append: boolean;
  value: Scalar;
}

export type Entry = Scalar | KeyedValue;

type ElementExpansion = (entries: Entry[]) => Entry[];

/** Words are split and globbed for an indexed array, but not for an associative one. */
export function compileArrayLiteral(shell: Shell, { elements }: ArrayLiteral): (associative: boolean) => Entry[] {
  const compiled: (ElementExpansion[] | undefined)[] = [];
  return (associative) => {
    const expansions = (compiled[associative ? 1 : 0] ??= elements.map((e) => compileElement(shell, e, associative)));
    let entries: Entry[] = [];
    for (let i = 0; i < expansions.length; i++) entries = (expansions[i] as ElementExpansion)(entries);
    return entries;
  };
}

function compileElement(shell: Shell, element: ArrayElement, associative: boolean): ElementExpansion {
  const { key, append } = element;
  // In an indexed array, braces come first and turn `[1]={a,b}` into plain words.
  const braced =
    key && !associative && Braces.find(element.value.parts, shell.state.locale.legacy)
      ? asPlainWord(element, key)
      : undefined;
  if (key && !braced) {
    const keyText = compileText(shell, key, "none");
    const value = compileText(shell, element.value, associative ? "none" : "value");
    return (entries) => {
      entries.push({ key: toText(keyText()), append, value: value() });
      return entries;
    };
  }
  const expand = associative
    ? compileText(shell, element.value, "none")
    : compileWord(shell, braced ?? element.value, "element").expand;
  return (entries) => {
    const fields = expand();
    if (typeof fields !== "object") entries.push(fields);
    else if (entries.length === 0) return fields;
    else for (const field of fields) entries.push(field);
    return entries;
  };
}

function asPlainWord({ append, value }: ArrayElement, key: Word): Word {
  const literal = (text: Bytes): WordPart => ({ kind: "Literal", value: text, start: 0, end: 0 });
  return { ...value, parts: [literal("["), ...key.parts, literal(append ? "]+=" : "]="), ...value.parts] };
}

/** As it was written. */
export function elementText({ key, append, value }: ArrayElement): Bytes {
  return (key ? `[${key.text}]${append ? "+" : ""}=` : "") + value.text;
}

/** `variable` may be assigned to; `entries` is taken over. `show` gives an entry of an associative array for messages. */
export function assignEntries(
  shell: Shell,
  variable: Variable,
  entries: Entry[],
  append: boolean,
  show: (index: number) => Bytes,
): void {
  const { variables } = shell.state;
  const associative = (variable.flags & ASSOCIATIVE) !== 0;
  becomeArray(shell, variable);
  const plain = !associative && !append && !(variable.flags & (INTEGER | CASE_CHANGING));
  if (plain && entries.every((e) => typeof e !== "object")) return variables.store(variable, new IndexedArray(entries));
  const old = variable.value;
  if (!append && old !== undefined)
    variables.store(variable, associative ? new AssociativeArray() : new IndexedArray());
  if (!associative) assignIndexed(shell, variable, entries);
  else if (append) assignAssociative(shell, variable, entries, undefined, show);
  else
    assignAssociative(shell, variable, entries, old instanceof AssociativeArray ? old : new AssociativeArray(), show);

  if (variable.value === undefined) variables.writableArray(variable);
}

/** A variable that is declared but unset stays so until it has an element, or its list has ended. */
export function becomeArray({ state: { variables } }: Shell, variable: Variable): void {
  const { value, flags } = variable;
  if (value === undefined ? flags & ABSENT : typeof value !== "object") variables.writableArray(variable);
  else if (!(flags & ARRAY)) variables.changeFlags(variable, INDEXED, NAMEREF);
}

function assignIndexed(shell: Shell, variable: Variable, entries: readonly Entry[]): void {
  let next: Integer = variable.value instanceof IndexedArray ? add(variable.value.lastIndex, 1) : 0;

  for (let i = 0; i < entries.length; i++) {
    const entry = entries[i] as Entry;
    if (typeof entry !== "object") {
      assignElement(shell, variable, next, entry);
      next = add(next, 1);
      continue;
    }
    const { key, value, append } = entry;
    const meaningful = key !== "" && !isWholeArray(key);
    const index = meaningful ? absoluteIndex(variable.value, evaluateArithmetic(shell, key)) : undefined;
    if (index === undefined) {
      const reason = isWholeArray(key) ? "cannot assign to non-numeric index" : "bad array subscript";
      shell.error(`[${key}]=${value}: ${reason}`);
      continue;
    }
    assignElement(shell, variable, index, value, append);
    next = add(index, 1);
  }
}

function assignAssociative(
  shell: Shell,
  variable: Variable,
  entries: readonly Entry[],
  replaced: AssociativeArray | undefined,
  show: (index: number) => Bytes,
): void {
  if (entries.length > 0 && typeof entries[0] !== "object" && !show(0).startsWith("[")) {
    // `name=(key value key value)`
    const words = entries.map((entry) => (typeof entry === "object" ? `[${entry.key}]=${entry.value}` : toText(entry)));
    for (let i = 0; i < words.length; i += 2) {
      if (words[i] === "") shell.error(`${show(i)}: bad array subscript`);
      else assignElement(shell, variable, words[i] as Bytes, words[i + 1] ?? "");
    }
    return;
  }
  for (let i = 0; i < entries.length; i++) {
    const entry = entries[i] as Entry;
    if (typeof entry !== "object") {
      shell.error(`${variable.name}: ${show(i)}: must use subscript when assigning associative array`);
    } else if (entry.key === "") {
      shell.error(`${show(i)}: bad array subscript`);
    } else {
      // While the whole is replaced, `[key]+=` adds to what the old array held.
      if (entry.append && replaced) assignElement(shell, variable, entry.key, replaced.get(entry.key) ?? "");

      assignElement(shell, variable, entry.key, entry.value, entry.append);
    }
  }
}
