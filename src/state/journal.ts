/**
 * The one record of changes to the shell's state. While the journal is open, each item saves itself
 * before its first change. Closing it undoes a subshell that ran in place; listing it tells what a
 * stopped command has to hand back.
 */

/** An item's present value, as plain data that another process can apply. */
export interface Change {
  store: string;
  key: string;
  value: unknown;
}

export const NO_CHANGE: Change = { store: "", key: "", value: undefined };

export interface Journaled<Saved = unknown> {
  /** The epoch in which the item last saved itself. */
  stamp: number;
  save(): Saved;
  restore(saved: Saved): void;
  /** `saved` is what it was when the journal opened. */
  change(saved: Saved): Change;
}

interface Entry {
  item: Journaled;
  saved: unknown;
  stamp: number;
}

export interface JournalMark {
  length: number;
  epoch: number;
}

export class Journal {
  /** 0 while closed. Each opening has a number of its own, so one comparison tells if an item is saved. */
  epoch = 0;
  private lastEpoch = 0;
  private readonly entries: Entry[] = [];
  private readonly stores = new Map<string, (change: Change) => void>();

  /** Call before changing `item`. */
  touch(item: Journaled): void {
    if (item.stamp === this.epoch) return;
    this.entries.push({ item, saved: item.save(), stamp: item.stamp });
    item.stamp = this.epoch;
  }

  open(): JournalMark {
    const mark = { length: this.entries.length, epoch: this.epoch };
    this.epoch = ++this.lastEpoch;
    return mark;
  }

  rollBack(mark: JournalMark): void {
    while (this.entries.length > mark.length) {
      const { item, saved, stamp } = this.entries.pop() as Entry;
      item.restore(saved);
      item.stamp = stamp;
    }
    this.epoch = mark.epoch;
  }

  changesSince(mark: JournalMark): Change[] {
    return this.entries.slice(mark.length).map(({ item, saved }) => item.change(saved));
  }

  /** Names the function that applies changes to the items of `store`. */
  register(store: string, apply: (change: Change) => void): void {
    this.stores.set(store, apply);
  }

  apply(changes: readonly Change[]): void {
    for (const change of changes) this.stores.get(change.store)?.(change);
  }
}
