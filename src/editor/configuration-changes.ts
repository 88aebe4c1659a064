/** Lets the journal list what `bind` has changed, so that a stopped command can hand it back. */
import type { Bytes } from "../os/bytes.ts";
import type { Change, Journal, Journaled } from "../state/journal.ts";
import type { Configuration } from "./configuration.ts";
import type { KeymapName } from "./keys/defaults.ts";
import type { Binding } from "./keys/keymap.ts";
import type { Settings } from "./settings.ts";

const STORE = "editor";
const KEYMAPS: readonly KeymapName[] = ["emacs", "vi-insert", "vi-command"];

interface Snapshot {
  settings: Settings;
  keymaps: Map<Bytes, Binding>[];
}

interface Difference {
  settings: Partial<Settings>;
  bindings: [KeymapName, keys: Bytes, Binding | null][];
}

export class ConfigurationChanges implements Journaled<Snapshot> {
  stamp = 0;

  /** `configuration` is asked for only when it is needed, since its first use reads the init file. */
  constructor(
    journal: Journal,
    private readonly configuration: () => Configuration,
  ) {
    journal.register(STORE, ({ value }) => this.apply(value as Difference));
  }

  save(): Snapshot {
    const configuration = this.configuration();
    const keymaps = KEYMAPS.map((name) => new Map(configuration.keymap(name).entries()));
    return { settings: { ...configuration.settings }, keymaps };
  }

  restore(saved: Snapshot): void {
    this.apply(difference(this.save(), saved));
  }

  change(saved: Snapshot): Change {
    return { store: STORE, key: "", value: difference(saved, this.save()) };
  }

  private apply({ settings, bindings }: Difference): void {
    const configuration = this.configuration();
    Object.assign(configuration.settings, settings);
    for (const [name, keys, binding] of bindings) configuration.keymap(name).bind(keys, binding ?? undefined);
  }
}

function difference(from: Snapshot, to: Snapshot): Difference {
  const settings = Object.entries(to.settings).filter(
    ([name, value]) => from.settings[name as keyof Settings] !== value,
  );
  const bindings = KEYMAPS.flatMap((name, index): Difference["bindings"] => {
    const [old, now] = [from, to].map(({ keymaps }) => keymaps[index]) as [Map<Bytes, Binding>, Map<Bytes, Binding>];
    const changed = [...new Set([...old.keys(), ...now.keys()])].filter((keys) => old.get(keys) !== now.get(keys));
    return changed.map((keys) => [name, keys, now.get(keys) ?? null]);
  });
  return { settings: Object.fromEntries(settings), bindings };
}
