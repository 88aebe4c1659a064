/** The history list. Entries are numbered from `firstNumber`, which grows as the oldest are dropped. */
import type { Bytes } from "../os/bytes.ts";

export interface Entry {
  readonly text: Bytes;
  /** Seconds since the epoch, if known. */
  readonly time: number | undefined;
  /** What the user changed it to in the editor, without running it. */
  edited?: Bytes | undefined;
}

export class HistoryList {
  private all: Entry[] = [];
  private dropped = 0;
  private limit = Infinity;
  private deferred: (() => Entry[]) | undefined;

  /** Oldest first. */
  get entries(): readonly Entry[] {
    this.settle();
    return this.all;
  }

  get firstNumber(): number {
    this.settle();
    return this.dropped + 1;
  }

  /** The number that the next entry will have. */
  get nextNumber(): number {
    return this.firstNumber + this.all.length;
  }

  /** The entry `depth` back; the newest is 1. */
  recent(depth: number): Entry | undefined {
    return this.entries[this.all.length - depth];
  }

  numbered(number: number): Entry | undefined {
    return this.entries[number - this.firstNumber];
  }

  add(entries: readonly Entry[]): void {
    this.settle();
    for (const entry of entries) this.all.push(entry);
    this.enforceLimit();
  }

  /** Adds entries when the list is next looked at, so that a long file does not hold up the first prompt. */
  addLater(load: () => Entry[]): void {
    this.settle();
    this.deferred = load;
  }

  /** Does the work that `addLater` put off. */
  settle(): void {
    const load = this.deferred;
    this.deferred = undefined;
    if (load !== undefined) this.add(load());
  }

  removeWhere(unwanted: (entry: Entry, index: number) => boolean): void {
    this.all = this.entries.filter((entry, index) => !unwanted(entry, index));
  }

  clear(): void {
    this.deferred = undefined;
    this.all = [];
    this.dropped = 0;
  }

  get capacity(): number {
    return this.limit;
  }

  setLimit(limit: number): void {
    this.limit = limit;
    this.enforceLimit();
  }

  private enforceLimit(): void {
    const excess = this.all.length - this.limit;
    if (excess <= 0) return;
    if (excess === 1) this.all.shift();
    else this.all = this.all.slice(excess);
    this.dropped += excess;
  }
}
