import type { Bytes } from "../os/bytes.ts";
import { NO_CHANGE, type Change, type Journal, type Journaled } from "./journal.ts";
import { toText, type Scalar } from "./values.ts";

type Saved = [values: readonly Scalar[], offset: number];

/** `$1` and on. The list is never changed in place, so `shift` and saving cost nothing. */
export class Positionals implements Journaled<Saved> {
  stamp: number;
  /** These are the shell's own, not a function's. */
  outermost = false;
  /** `set` has been used on them. */
  replaced = false;
  private offset = 0;

  constructor(
    private readonly journal: Journal,
    private values: readonly Scalar[],
  ) {
    // A function's own parameters end with the call, so no earlier journal has to know them.
    this.stamp = journal.epoch;
  }

  get length(): number {
    return this.values.length - this.offset;
  }

  /** Counting from 1. */
  get(position: number): Bytes | undefined {
    const value = this.scalar(position);
    return value === undefined ? undefined : toText(value);
  }

  scalar(position: number): Scalar | undefined {
    return position <= this.length ? this.values[this.offset + position - 1] : undefined;
  }

  /** A copy of at most `count` parameters, after the first `skip`. */
  toArray(skip = 0, count = Infinity): Bytes[] {
    return this.values.slice(this.offset + skip, this.offset + skip + count).map(toText);
  }

  replace(values: readonly Scalar[]): void {
    this.journal.touch(this);
    this.restore([values, 0]);
    this.replaced = true;
  }

  drop(count: number): void {
    this.journal.touch(this);
    this.offset += count;
  }

  save(): Saved {
    return [this.values, this.offset];
  }

  restore([values, offset]: Saved): void {
    this.values = values;
    this.offset = offset;
  }

  /** Only the shell's own parameters outlive a command; those of a function are applied nowhere. */
  change(): Change {
    return this.outermost ? { store: "positionals", key: "", value: this.toArray() } : NO_CHANGE;
  }
}
