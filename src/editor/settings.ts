/** readline's variables: their defaults, and how `set name value` reads and lists them. */
import type { Bytes } from "../os/bytes.ts";
import { formatKeys, parseKeys } from "./keys/notation.ts";

/** In the order in which they are listed. The type of a default is the type of its variable. */
const DEFAULTS = {
  "bind-tty-special-chars": true,
  "blink-matching-paren": false,
  "byte-oriented": false,
  "colored-completion-prefix": false,
  "colored-stats": false,
  "completion-ignore-case": false,
  "completion-map-case": false,
  "convert-meta": false,
  "disable-completion": false,
  "echo-control-characters": true,
  "enable-active-region": true,
  "enable-bracketed-paste": true,
  "enable-keypad": false,
  "enable-meta-key": true,
  "expand-tilde": false,
  "force-meta-prefix": true,
  "history-preserve-point": false,
  "horizontal-scroll-mode": false,
  "input-meta": true,
  "mark-directories": true,
  "mark-modified-lines": false,
  "mark-symlinked-directories": false,
  "match-hidden-files": true,
  "menu-complete-display-prefix": false,
  "meta-flag": true,
  "output-meta": true,
  "page-completions": true,
  "prefer-visible-bell": true,
  "print-completions-horizontally": false,
  "revert-all-at-newline": false,
  "search-ignore-case": false,
  "show-all-if-ambiguous": false,
  "show-all-if-unmodified": false,
  "show-mode-in-prompt": false,
  "skip-completed-text": false,
  "visible-stats": false,
  "active-region-end-color": "",
  "active-region-start-color": "",
  "bell-style": "audible",
  "comment-begin": "#",
  "completion-display-width": -1,
  "completion-prefix-display-length": 0,
  "completion-query-items": 100,
  "editing-mode": "emacs",
  "emacs-mode-string": "@",
  "history-size": 0,
  "isearch-terminators": "",
  keymap: "emacs",
  "keyseq-timeout": 500,
  "vi-cmd-mode-string": "(cmd)",
  "vi-ins-mode-string": "(ins)",
};

export type Settings = typeof DEFAULTS;
export type SettingName = keyof Settings;

export function defaultSettings(): Settings {
  return { ...DEFAULTS };
}

export function isSettingName(name: string): name is SettingName {
  return Object.hasOwn(DEFAULTS, name);
}

/** Whether the value is written with the escapes of a key sequence. */
function holdsKeys(name: SettingName): boolean {
  return /-(color|string|terminators)$/.test(name);
}

/** The value that `text` stands for; undefined if the variable cannot hold it. */
export function parseSetting(name: SettingName, text: Bytes): boolean | number | Bytes | undefined {
  const word = /^[^ \t]*/.exec(text)?.[0].toLowerCase() ?? "";
  if (typeof DEFAULTS[name] === "boolean") return word === "" || word === "on" || word === "1";
  if (typeof DEFAULTS[name] === "number") return parseInt(word, 10) || 0;
  if (name === "editing-mode") return word === "vi" || word === "emacs" ? word : undefined;
  if (name === "keymap") return word;
  if (name === "bell-style") {
    if (word === "none" || word === "off") return "none";
    if (word === "" || word === "on" || word === "audible") return "audible";
    return word === "visible" ? word : undefined;
  }
  const value = /^"((?:\\.|[^"\\])*)"/s.exec(text)?.[1] ?? text;
  return holdsKeys(name) ? parseKeys(value) : value;
}

export function formatSetting(settings: Settings, name: SettingName): Bytes {
  const value = settings[name];
  if (typeof value === "boolean") return value ? "on" : "off";
  return holdsKeys(name) ? formatKeys(String(value)) : String(value);
}
