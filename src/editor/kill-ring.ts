/** Killed text, newest last, with a cursor that `yank-pop` turns back through it. */
import type { Bytes } from "../os/bytes.ts";

const CAPACITY = 32;

export class KillRing {
  private readonly kills: Bytes[] = [];
  private cursor = 0;

  get current(): Bytes | undefined {
    return this.kills[this.cursor];
  }

  /** `join` adds the text to one side of the newest kill, so that kills in a row are yanked as one. */
  add(text: Bytes, join?: "before" | "after"): void {
    const newest = join === undefined ? "" : (this.kills.pop() ?? "");
    this.kills.push(join === "before" ? text + newest : newest + text);
    if (this.kills.length > CAPACITY) this.kills.shift();
    this.cursor = this.kills.length - 1;
  }

  rotate(): void {
    this.cursor = (this.cursor === 0 ? this.kills.length : this.cursor) - 1;
  }
}
