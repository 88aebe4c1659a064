/** Journaled containers for plain values. A stored value is replaced, never changed in place. */
import type { Change, Journal, Journaled } from "./journal.ts";

export class Cell<Value> implements Journaled<Value> {
  stamp = 0;

  /** `onChange` also runs when a change is undone. */
  constructor(
    private readonly journal: Journal,
    private readonly store: string,
    private readonly key: string,
    private current: Value,
    private readonly onChange?: (value: Value, key: string) => void,
  ) {}

  get value(): Value {
    return this.current;
  }

  set(value: Value): void {
    this.journal.touch(this);
    this.restore(value);
  }

  save(): Value {
    return this.current;
  }

  restore(value: Value): void {
    this.current = value;
    this.onChange?.(value, this.key);
  }

  change(): Change {
    return { store: this.store, key: this.key, value: this.current };
  }
}

/** A cell that stands alone. `name` is unique in the shell. */
export function createCell<Value>(
  journal: Journal,
  name: string,
  initial: Value,
  onChange?: (value: Value) => void,
): Cell<Value> {
  const cell = new Cell(journal, name, "", initial, onChange);
  journal.register(name, ({ value }) => {
    cell.set(value as Value);
  });
  return cell;
}

export class Table<Value> {
  private readonly cells = new Map<string, Cell<Value | undefined>>();

  /** `name` is unique in the shell. */
  constructor(
    private readonly journal: Journal,
    private readonly name: string,
    private readonly onChange?: (value: Value | undefined, key: string) => void,
  ) {
    journal.register(name, ({ key, value }) => {
      this.cell(key).set(value as Value | undefined);
    });
  }

  get(key: string): Value | undefined {
    return this.cells.size === 0 ? undefined : this.cells.get(key)?.value;
  }

  has(key: string): boolean {
    return this.get(key) !== undefined;
  }

  set(key: string, value: Value): void {
    this.cell(key).set(value);
  }

  delete(key: string): boolean {
    if (!this.has(key)) return false;
    this.cell(key).set(undefined);
    return true;
  }

  clear(): void {
    for (const key of this.cells.keys()) this.delete(key);
  }

  /** In the order in which the keys were first set. */
  entries(): [string, Value][] {
    const entries: [string, Value][] = [];
    for (const [key, { value }] of this.cells) if (value !== undefined) entries.push([key, value]);
    return entries;
  }

  sortedEntries(): [string, Value][] {
    return this.entries().sort(([a], [b]) => (a < b ? -1 : 1));
  }

  private cell(key: string): Cell<Value | undefined> {
    let cell = this.cells.get(key);
    if (cell === undefined) {
      cell = new Cell<Value | undefined>(this.journal, this.name, key, undefined, this.onChange);
      this.cells.set(key, cell);
    }
    return cell;
  }
}
