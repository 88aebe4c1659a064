/**
 * A name's place in the variable store. Compiled code holds the slot, whose `variable` is always the
 * innermost binding of the name, so neither a lookup nor a walk through scopes happens at run time.
 */
import type { Bytes } from "../os/bytes.ts";
import { NO_CHANGE, type Change, type Journaled } from "./journal.ts";
import { AssociativeArray, IndexedArray, type Scalar, type Value } from "./values.ts";

export const EXPORTED = 1 << 0;
export const READONLY = 1 << 1;
export const INTEGER = 1 << 2;
export const LOWERCASE = 1 << 3;
export const UPPERCASE = 1 << 4;
export const CAPITALIZED = 1 << 5;
export const NAMEREF = 1 << 6;
export const TRACED = 1 << 7;
export const INDEXED = 1 << 8;
export const ASSOCIATIVE = 1 << 9;
/** No such variable: the placeholder that keeps a slot from being empty. */
export const ABSENT = 1 << 10;
/** Computed by the slot's `dynamic` each time it is read. */
export const DYNAMIC = 1 << 11;
/** The slot has a watcher, which keeps writes off the fast path. */
export const WATCHED = 1 << 12;
/** Assignments are dropped and fail, as those to `GROUPS` are. */
export const UNASSIGNABLE = 1 << 13;

/** A temporary variable that `local` has adopted. */
export const LOCAL = 1 << 14;

/** A temporary variable whose value goes on to the one that it hides. */
export const LASTING = 1 << 15;

export const ARRAY = INDEXED | ASSOCIATIVE;
export const CASE_CHANGING = LOWERCASE | UPPERCASE | CAPITALIZED;

export interface Scope {
  /** A temporary scope holds the assignments in front of a command. */
  readonly kind: "global" | "function" | "temporary";
  /**
   * What that command is: a function, a builtin that runs more `code`, a program, or a builtin that keeps to the scope.
   * For any other, and until the command starts, an assignment also reaches the variable beneath.
   */
  command: "function" | "code" | "program" | "scoped" | undefined;
  readonly depth: number;
  /** Those that have or had a binding here. */
  readonly slots: Slot[];
  /** Undoes `local -`. */
  onLeave: (() => void) | undefined;
  savesOptions: boolean;
}

export interface Dynamic {
  /** Reading it is an event, so a listing of all variables shows only what it last gave. */
  readonly volatile?: boolean;
  get(): Value;
  set?(value: Value): void;
}

/** Read it freely; change it only through `Variables`. */
export class Variable {
  /** Undefined while the variable is only declared. */
  value: Value = undefined;

  constructor(
    readonly slot: Slot,
    readonly scope: Scope,
    public flags: number,
    /** The binding that this one hides. */
    public outer: Variable | undefined,
  ) {}

  get name(): Bytes {
    return this.slot.name;
  }
}

type SavedBinding = [variable: Variable, value: Value, flags: number];

type PlainValue = Scalar | undefined | { indexed: [Bytes, Bytes][] } | { associative: [Bytes, Scalar][] };

export interface PlainVariable {
  flags: number;
  value: PlainValue;
}

export class Slot implements Journaled<SavedBinding[]> {
  stamp = 0;
  variable: Variable;
  readonly global: Variable;
  hadLocal = false;
  dynamic: Dynamic | undefined = undefined;
  /** Runs after the name's meaning changes; `undone` when that is the end of a subshell. */
  watcher: ((undone: boolean) => void) | undefined = undefined;

  constructor(
    readonly name: Bytes,
    globalScope: Scope,
    private readonly onRestore: (slot: Slot, flags: number) => void,
  ) {
    this.variable = this.global = new Variable(this, globalScope, ABSENT, undefined);
  }

  save(): SavedBinding[] {
    const bindings: SavedBinding[] = [];
    for (let binding: Variable | undefined = this.variable; binding; binding = binding.outer) {
      bindings.push([binding, binding.value, binding.flags]);
    }
    return bindings;
  }

  restore(bindings: SavedBinding[]): void {
    let allFlags = this.variable.flags;
    let outer: Variable | undefined;
    for (let i = bindings.length - 1; i >= 0; i--) {
      const [variable, value, flags] = bindings[i] as SavedBinding;
      allFlags |= variable.flags | flags;
      variable.value = value;
      variable.flags = flags;
      variable.outer = outer;
      this.variable = outer = variable;
    }
    this.onRestore(this, allFlags);
  }

  change(saved: SavedBinding[]): Change {
    const [, value, flags] = saved.at(-1) as SavedBinding;
    // A slot that changed only because a function had a local of that name has nothing to hand back.
    if (this.hadLocal && value === this.global.value && flags === this.global.flags) return NO_CHANGE;
    const plain: PlainVariable = { flags: this.global.flags, value: toPlain(this.global.value) };
    return { store: "variables", key: this.name, value: plain };
  }
}

function toPlain(value: Value): PlainValue {
  if (value instanceof AssociativeArray) return { associative: value.toEntries() };
  if (!(value instanceof IndexedArray)) return value;
  const values = value.values();
  return { indexed: value.keys().map((key, i) => [key, values[i] as Bytes]) };
}

export function fromPlain(value: PlainValue): Value {
  if (typeof value !== "object") return value;
  if ("associative" in value) return new AssociativeArray(new Map(value.associative));
  const array = new IndexedArray();
  for (const [key, element] of value.indexed) {
    array.set(Number.isSafeInteger(Number(key)) ? Number(key) : BigInt(key), element);
  }
  return array;
}

const ATTRIBUTE_LETTERS: readonly (readonly [string, number])[] = [
  ["a", INDEXED],
  ["A", ASSOCIATIVE],
  ["i", INTEGER],
  ["n", NAMEREF],
  ["r", READONLY],
  ["t", TRACED],
  ["x", EXPORTED],
  ["c", CAPITALIZED],
  ["l", LOWERCASE],
  ["u", UPPERCASE],
];

/** In the order that `declare -p` prints them. */
export function attributeLetters(flags: number): string {
  return ATTRIBUTE_LETTERS.map(([letter, flag]) => (flags & flag ? letter : "")).join("");
}

export function attributeFlag(letter: string): number {
  return ATTRIBUTE_LETTERS.find((entry) => entry[0] === letter)?.[1] ?? 0;
}
