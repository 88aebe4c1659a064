/** A flat map from key sequences to what they do, which also knows the sequences that longer ones begin with. */
import type { Bytes } from "../../os/bytes.ts";

export type Binding =
  | { readonly kind: "command"; readonly name: string }
  | { readonly kind: "macro"; readonly keys: Bytes }
  | { readonly kind: "shell"; readonly source: Bytes };

export class Keymap {
  private readonly bindings = new Map<Bytes, Binding>();
  /** How many bound sequences each proper prefix begins. */
  private readonly prefixes = new Map<Bytes, number>();

  lookup(keys: Bytes): Binding | undefined {
    return this.bindings.get(keys);
  }

  isPrefix(keys: Bytes): boolean {
    return (this.prefixes.get(keys) ?? 0) > 0;
  }

  /** Without a binding, unbinds. */
  bind(keys: Bytes, binding: Binding | undefined): void {
    const change = Number(binding !== undefined) - Number(this.bindings.has(keys));
    if (binding === undefined) this.bindings.delete(keys);
    else this.bindings.set(keys, binding);
    for (let length = 1; length < keys.length; length++) {
      const prefix = keys.slice(0, length);
      this.prefixes.set(prefix, (this.prefixes.get(prefix) ?? 0) + change);
    }
  }

  /** In the order of their bytes. */
  entries(): [keys: Bytes, binding: Binding][] {
    return [...this.bindings].sort(([a], [b]) => (a < b ? -1 : 1));
  }
}
