/**
 * The variable store: bindings, dynamic scope and the environment. It stores what it is given; the
 * rules of assignment (read-only, integers, subscripts) are in `expand/assign.ts`.
 */
import type { Bytes } from "../os/bytes.ts";
import type { Journal } from "./journal.ts";
import {
  ABSENT,
  ARRAY,
  ASSOCIATIVE,
  DYNAMIC,
  EXPORTED,
  fromPlain,
  INDEXED,
  LOCAL,
  NAMEREF,
  Slot,
  Variable,
  WATCHED,
  type PlainVariable,
  type Scope,
} from "./slot.ts";
import { AssociativeArray, hashOrder, IndexedArray, scalarOf, toText, type Value } from "./values.ts";

const MAX_NAMEREF_DEPTH = 8;
const VARIABLE_BUCKETS = 1024;

function createScope(kind: Scope["kind"], depth: number): Scope {
  return { kind, depth, command: undefined, slots: [], onLeave: undefined, savesOptions: false };
}

export class Variables {
  readonly globalScope: Scope = createScope("global", 0);
  /** Set whenever the environment of a new program may differ from the last one's. */
  environmentChanged = true;
  /** `SHELLOPTS` or the like is exported, so the environment can change without an assignment. */
  exportsDynamic = false;
  /** A nameref has been pointed at `array[@]`, so that even `"$name"` may be several fields. */
  hasListNameref = false;
  private readonly scopes: Scope[] = [this.globalScope];
  private readonly slots = new Map<Bytes, Slot>();
  private readonly everExported = new Set<Slot>();
  /** The same, in the order of bash's table, which shows in `env`. */
  private exportOrder: Slot[] = [];

  constructor(
    private readonly journal: Journal,
    private readonly onCircularReference: (name: Bytes) => void,
  ) {
    journal.register("variables", ({ key, value }) => {
      const plain = value as PlainVariable;
      const { global } = this.slot(key);
      this.replace(global, fromPlain(plain.value), plain.flags);
    });
  }

  slot(name: Bytes): Slot {
    let slot = this.slots.get(name);
    if (slot === undefined) this.slots.set(name, (slot = new Slot(name, this.globalScope, this.onRestore)));
    return slot;
  }

  /** The visible variable of that name; a nameref is not followed. */
  find(name: Bytes): Variable | undefined {
    const variable = this.slots.get(name)?.variable;
    return variable === undefined || variable.flags & ABSENT ? undefined : this.refresh(variable);
  }

  /**
   * Follows namerefs. The result may be ABSENT, or still a nameref: one that has no value or names an
   * array element. Undefined, after a warning, if the chain is circular.
   */
  resolve(start: Variable): Variable | undefined {
    let variable = start;
    for (let depth = 0; variable.flags & NAMEREF; depth++) {
      const target = variable.value;
      if (typeof target !== "string" || target === "" || target.endsWith("]")) return variable;
      const next = this.slot(target).variable;
      if (next === start || next === variable) {
        this.onCircularReference(start.name);
        // `f() { local -n x=x; }` reaches past its own name to the global.
        const { global } = next.slot;
        return next === global || global.flags & NAMEREF ? undefined : this.refresh(global);
      }
      if (depth === MAX_NAMEREF_DEPTH) return undefined;
      variable = next;
    }
    return this.refresh(variable);
  }

  /** The last nameref of a chain, if it has a target. `global` looks at no local on the way. */
  lastNameref(start: Variable, global = false): Variable | undefined {
    let last: Variable | undefined;
    for (let variable = start, depth = 0; variable.flags & NAMEREF; depth++) {
      if (typeof variable.value !== "string" || depth > MAX_NAMEREF_DEPTH) return undefined;
      last = variable;
      if (variable.value.endsWith("]")) break;
      variable = this.slot(variable.value)[global ? "global" : "variable"];
    }
    return last;
  }

  /** The variable that `name` stands for, through namerefs, if there is one. */
  lookUp(name: Bytes): Variable | undefined {
    const start = this.slots.get(name)?.variable;
    const variable = start && this.resolve(start);
    return variable === undefined || variable.flags & (ABSENT | NAMEREF) ? undefined : variable;
  }

  get(name: Bytes): Bytes | undefined {
    const value = scalarOf(this.lookUp(name)?.value);
    return value === undefined ? undefined : toText(value);
  }

  /** Replaces the whole value of one of the shell's own variables, whatever its attributes. */
  set(name: Bytes, value: Value, addedFlags = 0): void {
    const { variable } = this.slot(name);
    const kind = value instanceof IndexedArray ? INDEXED : value instanceof AssociativeArray ? ASSOCIATIVE : 0;
    this.replace(variable, value, (variable.flags & ~(ABSENT | ARRAY | NAMEREF)) | kind | addedFlags);
  }

  store(variable: Variable, value: Value): void {
    this.replace(variable, value, variable.flags & ~ABSENT);
    if (variable.flags & DYNAMIC) variable.slot.dynamic?.set?.(value);
  }

  /** Also makes an absent variable exist. */
  changeFlags(variable: Variable, added: number, removed = 0): void {
    const flags = (variable.flags & ~(removed | ABSENT)) | added;
    // What the name stands for stays the same, and is all that a watcher cares about.
    this.replace(variable, variable.value, flags, !((flags ^ variable.flags) & NAMEREF || flags & DYNAMIC));
  }

  /**
   * The variable's array, safe to change in place; a scalar becomes element 0 of a new one. Call
   * `arrayChanged` afterwards.
   */
  writableArray(variable: Variable): IndexedArray | AssociativeArray {
    const { value, flags } = variable;
    const { epoch } = this.journal;
    if (typeof value === "object" && value.epoch === epoch) return value;
    let array: IndexedArray | AssociativeArray;
    if (typeof value === "object") array = value.clone();
    else if (flags & ASSOCIATIVE) array = new AssociativeArray(new Map(value === undefined ? [] : [["0", value]]));
    else array = new IndexedArray(value === undefined ? [] : [value]);
    this.journal.touch(variable.slot);
    array.epoch = epoch;
    variable.value = array;
    variable.flags = (flags & ~(ABSENT | NAMEREF)) | (flags & ASSOCIATIVE ? 0 : INDEXED);
    if (flags & EXPORTED) this.environmentChanged = true;
    return array;
  }

  arrayChanged(variable: Variable): void {
    if (variable.flags & DYNAMIC) variable.slot.dynamic?.set?.(variable.value);
    if (variable.flags & WATCHED) variable.slot.watcher?.(false);
  }

  /** Empties a variable, which keeps hiding outer ones. */
  clear(variable: Variable): void {
    const { scope, flags } = variable;
    this.replace(
      variable,
      undefined,
      scope.kind === "global" ? ABSENT : flags & LOCAL ? flags & (LOCAL | EXPORTED) : 0,
    );
  }

  /** Takes a binding away, so that the one that it hid shows again. */
  remove(variable: Variable): void {
    const { slot, outer } = variable;
    if (outer === undefined) {
      this.clear(variable);
      return;
    }
    this.journal.touch(slot);
    if (slot.variable === variable) slot.variable = outer;
    else
      for (let inner = slot.variable; inner.outer; inner = inner.outer)
        if (inner.outer === variable) inner.outer = outer;
    if (variable.flags & (EXPORTED | WATCHED)) this.announce(slot, variable.flags, false);
  }

  /** `watcher` runs after every change to what `name` means. */
  watch(name: Bytes, watcher: (undone: boolean) => void): void {
    const slot = this.slot(name);
    slot.watcher = watcher;
    for (let binding: Variable | undefined = slot.variable; binding; binding = binding.outer) binding.flags |= WATCHED;
  }

  /** Every visible variable whose name starts with `prefix`, by name. */
  all(prefix = ""): Variable[] {
    const found: Variable[] = [];
    for (const { name, variable, dynamic } of this.slots.values()) {
      if (!(variable.flags & ABSENT) && name.startsWith(prefix))
        found.push(dynamic?.volatile ? variable : this.refresh(variable));
    }
    return found.sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  pushScope(kind: "function" | "temporary"): Scope {
    const scope = createScope(kind, this.scopes.length);
    this.scopes.push(scope);
    return scope;
  }

  popScope(): void {
    const scope = this.scopes.pop() as Scope;
    for (let i = 0; i < scope.slots.length; i++) {
      const { variable } = scope.slots[i] as Slot;
      if (variable.scope === scope) this.remove(variable);
    }
    scope.onLeave?.();
  }

  /** Ends the scopes deeper than `depth` with none of the effects, for a journal that is about to undo their bindings. */
  abandonScopes(depth: number): void {
    while (this.scopes.length > depth + 1) this.scopes.pop();
  }

  get innermostScope(): Scope {
    return this.scopes[this.scopes.length - 1] as Scope;
  }

  /** Where `local` puts its variables. */
  get functionScope(): Scope | undefined {
    for (let i = this.scopes.length - 1; i > 0; i--) if (this.scopes[i]?.kind === "function") return this.scopes[i];
    return undefined;
  }

  /** Whether a temporary variable belongs to the call of the function whose scope is given. */
  isTemporaryOf({ scope }: Variable, functionScope: Scope): boolean {
    if (scope.depth > functionScope.depth) return scope.command === "code";
    return scope.command === "function" && scope.depth === functionScope.depth - 1;
  }

  isLocal(variable: Variable): boolean {
    const { functionScope } = this;
    if (variable.scope === functionScope) return true;
    return functionScope !== undefined && (variable.flags & LOCAL) !== 0 && this.isTemporaryOf(variable, functionScope);
  }

  /** The binding of `slot` in `scope`, made without a value if there is none. */
  bind(slot: Slot, scope: Scope): Variable {
    let inner: Variable | undefined;
    let outer = slot.variable;
    while (outer.scope.depth > scope.depth) outer = (inner = outer).outer as Variable;
    if (outer.scope === scope) return outer;
    this.journal.touch(slot);
    const variable = new Variable(slot, scope, outer.flags & WATCHED, outer);
    if (inner === undefined) slot.variable = variable;
    else inner.outer = variable;
    scope.slots.push(slot);
    slot.hadLocal = true;
    return variable;
  }

  /** `name=value` for each exported scalar, in the order of export or `asBash` has it. A binding that is not exported does not hide one that is. */
  environment(asBash = false): Bytes[] {
    const temporary: Bytes[] = [];
    const entries: Bytes[] = [];
    if (asBash && this.exportOrder.length < this.everExported.size)
      this.exportOrder = hashOrder(
        [...this.everExported].map(({ name }) => name),
        VARIABLE_BUCKETS,
      ).map((name) => this.slot(name));
    for (const slot of asBash ? this.exportOrder : this.everExported) {
      let variable: Variable | undefined = slot.variable;
      while (variable && !(variable.flags & EXPORTED && this.refresh(variable).value !== undefined)) {
        variable = variable.outer;
      }
      const value = variable?.value;
      if (value !== undefined && typeof value !== "object")
        (asBash && variable?.scope.depth ? temporary : entries).push(`${slot.name}=${toText(value)}`);
    }
    return temporary.length === 0 ? entries : temporary.concat(entries);
  }

  refresh(variable: Variable): Variable {
    if (variable.flags & DYNAMIC) variable.value = variable.slot.dynamic?.get();
    return variable;
  }

  private replace(variable: Variable, value: Value, flags: number, unwatched = false): void {
    const { slot } = variable;
    this.journal.touch(slot);
    const allFlags = variable.flags | flags;
    if (typeof value === "object" && value !== variable.value) value.epoch = this.journal.epoch;
    if (flags & ~variable.flags & EXPORTED) this.everExported.add(slot);
    if (flags & NAMEREF && typeof value === "string" && value.endsWith("[@]")) this.hasListNameref = true;
    if (flags & EXPORTED && flags & DYNAMIC) this.exportsDynamic = true;
    variable.value = value;
    variable.flags = flags | (allFlags & WATCHED);
    if (unwatched) this.environmentChanged ||= (allFlags & EXPORTED) !== 0;
    else if (allFlags & (EXPORTED | WATCHED)) this.announce(slot, allFlags, false);
  }

  private announce(slot: Slot, flags: number, undone: boolean): void {
    if (flags & EXPORTED) this.environmentChanged = true;
    slot.watcher?.(undone);
  }

  private readonly onRestore = (slot: Slot, flags: number): void => {
    this.announce(slot, flags, true);
  };
}
