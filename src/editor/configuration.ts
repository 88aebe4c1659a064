/** What `bind` and an inputrc file change: the keymaps and the variables. */
import type { Bytes } from "../os/bytes.ts";
import { defaultKeymap, type KeymapName } from "./keys/defaults.ts";
import type { Keymap } from "./keys/keymap.ts";
import { defaultSettings, isSettingName, parseSetting, type SettingName } from "./settings.ts";

export type EditingMode = "emacs" | "vi";

/** Two of the variables are also the shell's: `set -o vi` and the size of the history list. */
export interface SettingsListener {
  /** Whether the keymaps start with the commands that readline 8.2 lacks. */
  readonly ownKeys: boolean;

  modeChanged(mode: EditingMode): void;
  historySizeChanged(size: number): void;
}

/** A keymap as the user names it. `emacs-meta` is the part of `emacs` behind the prefix ESC. */
export interface KeymapView {
  keymap: Keymap;
  prefix: Bytes;
}

const KEYMAP_NAMES: Record<string, [KeymapName, prefix: Bytes]> = {
  emacs: ["emacs", ""],
  "emacs-standard": ["emacs", ""],
  "emacs-meta": ["emacs", "\x1b"],
  "emacs-ctlx": ["emacs", "\x18"],
  vi: ["vi-command", ""],
  "vi-move": ["vi-command", ""],
  "vi-command": ["vi-command", ""],
  "vi-insert": ["vi-insert", ""],
};

export function isKeymapName(name: Bytes): boolean {
  return Object.hasOwn(KEYMAP_NAMES, name);
}

export class Configuration {
  readonly settings = defaultSettings();
  private readonly keymaps: Partial<Record<KeymapName, Keymap>> = {};

  constructor(private readonly listener: SettingsListener) {}

  keymap(name: KeymapName): Keymap {
    return (this.keymaps[name] ??= defaultKeymap(name, this.listener.ownKeys));
  }

  /** The keymap in which a line starts. */
  get startingKeymap(): KeymapName {
    return this.settings["editing-mode"] === "vi" ? "vi-insert" : "emacs";
  }

  /** Where new bindings go, by the variable `keymap`. */
  get selected(): KeymapView {
    const [name, prefix] = KEYMAP_NAMES[this.settings.keymap] ?? ["emacs", ""];
    return { keymap: this.keymap(name), prefix };
  }

  setMode(mode: EditingMode): void {
    this.settings["editing-mode"] = mode;
    this.settings.keymap = this.startingKeymap;
    this.listener.modeChanged(mode);
  }

  /** Does `set name text`; returns what is wrong with it, if anything. */
  set(spelling: Bytes, text: Bytes): Bytes | undefined {
    const name = spelling.toLowerCase();
    if (!isSettingName(name)) return `${spelling}: unknown variable name`;
    const value = parseSetting(name, text);
    if (value === undefined || (name === "keymap" && !isKeymapName(String(value)))) {
      return `${spelling}: could not set value to \`${text}'`;
    }
    (this.settings as Record<SettingName, typeof value>)[name] = value;
    if (name === "editing-mode") this.setMode(value === "vi" ? "vi" : "emacs");
    if (name === "history-size") this.listener.historySizeChanged(Number(value));
    if (name === "prefer-visible-bell") this.settings["bell-style"] = value === true ? "visible" : "audible";
    return undefined;
  }
}
