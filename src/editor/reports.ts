/** Bindings and variables as text, for `bind` and the `dump-` commands. A `reusable` report can be read back. */
import type { Bytes } from "../os/bytes.ts";
import type { KeymapView } from "./configuration.ts";
import type { Binding } from "./keys/keymap.ts";
import { formatKeys } from "./keys/notation.ts";
import { formatSetting, isSettingName, type Settings } from "./settings.ts";

const MAX_KEYS_LISTED = 5;

function bindings({ keymap, prefix }: KeymapView): [notation: Bytes, binding: Binding][] {
  return keymap
    .entries()
    .filter(([keys]) => keys.startsWith(prefix) && keys !== prefix)
    .map(([keys, binding]) => [formatKeys(keys.slice(prefix.length)), binding]);
}

/** The keys of each bound command, in quotes. */
export function keysByCommand(view: KeymapView): Map<string, Bytes[]> {
  const found = new Map<string, Bytes[]>();
  for (const [keys, binding] of bindings(view)) {
    if (binding.kind === "command") found.set(binding.name, [...(found.get(binding.name) ?? []), `"${keys}"`]);
  }
  return found;
}

export function listKeys(keys: readonly Bytes[]): Bytes {
  return keys.slice(0, MAX_KEYS_LISTED).join(", ") + (keys.length > MAX_KEYS_LISTED ? ", ..." : ".");
}

export function reportCommands(view: KeymapView, names: readonly string[], reusable: boolean): Bytes {
  const bound = keysByCommand(view);
  const lines = names.map((name) => {
    const keys = bound.get(name);
    if (keys === undefined) return reusable ? `# ${name} (not bound)\n` : `${name} is not bound to any keys\n`;
    return reusable ? keys.map((key) => `${key}: ${name}\n`).join("") : `${name} can be found on ${listKeys(keys)}\n`;
  });
  return "\n" + lines.join("");
}

export function reportMacros(view: KeymapView, reusable: boolean): Bytes {
  const lines = bindings(view).map(([keys, binding]) => {
    if (binding.kind !== "macro") return "";
    const text = formatKeys(binding.keys);
    return reusable ? `"${keys}": "${text}"\n` : `${keys} outputs ${text}\n`;
  });
  return lines.join("");
}

export function reportShellCommands(view: KeymapView): Bytes {
  return bindings(view)
    .map(([keys, binding]) => (binding.kind === "shell" ? `"${keys}": "${formatKeys(binding.source)}"\n` : ""))
    .join("");
}

export function reportSettings(settings: Settings, reusable: boolean): Bytes {
  const lines = Object.keys(settings)
    .filter(isSettingName)
    .map((name) => {
      const value = formatSetting(settings, name);
      if (value === "") return "";
      return reusable ? `set ${name} ${value}\n` : `${name} is set to \`${value}'\n`;
    });
  return lines.join("");
}
