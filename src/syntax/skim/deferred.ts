/** A list that the skimmer has checked. It is parsed when it is first looked at, as most of a large script never is. */

import type { Command, List } from "../tree.ts";

export class DeferredList implements List {
  readonly kind = "List";
  private parsed: List | undefined = undefined;

  constructor(private readonly parse: () => List) {}

  get commands(): Command[] {
    return this.toJSON().commands;
  }

  get line(): number {
    return this.toJSON().line;
  }

  get start(): number {
    return this.toJSON().start;
  }

  get end(): number {
    return this.toJSON().end;
  }

  toJSON(): List {
    return (this.parsed ??= this.parse());
  }
}
