/** The default keymaps, as data: each command with its keys. A table is built when its keymap is first used. */
import type { Bytes } from "../../os/bytes.ts";
import { Keymap, type Binding } from "./keymap.ts";
import { ESC } from "./notation.ts";

export type KeymapName = "emacs" | "vi-insert" | "vi-command";

type Table = [command: string, ...keys: Bytes[]][];

const CSI = ESC + "[";
const SS3 = ESC + "O";
const DEL = "\x7f";
export const BACK_TAB = CSI + "Z";

const control = (key: string): Bytes => String.fromCharCode(key.charCodeAt(0) & 0x1f);
const meta = (key: Bytes): Bytes => ESC + key;
const controlX = (key: Bytes): Bytes => control("x") + key;

const everywhere = (): Table => [
  ["accept-line", "\r", "\n"],
  ["previous-history", CSI + "A", SS3 + "A"],
  ["next-history", CSI + "B", SS3 + "B"],
  ["forward-char", CSI + "C", SS3 + "C"],
  ["backward-char", CSI + "D", SS3 + "D"],
  ["beginning-of-line", CSI + "H", SS3 + "H", CSI + "1~", CSI + "7~"],
  ["end-of-line", CSI + "F", SS3 + "F", CSI + "4~", CSI + "8~"],
  ["forward-word", CSI + "1;3C", CSI + "1;5C"],
  ["backward-word", CSI + "1;3D", CSI + "1;5D"],
  ["overwrite-mode", CSI + "2~"],
  ["delete-char", CSI + "3~"],
  ["kill-word", CSI + "3;5~"],
  ["history-search-backward", CSI + "5~"],
  ["history-search-forward", CSI + "6~"],
  ["bracketed-paste-begin", CSI + "200~"],
  ["clear-screen", control("l")],
  ["reverse-search-history", control("r")],
  ["forward-search-history", control("s")],
  ["transpose-chars", control("t")],
  ["unix-line-discard", control("u")],
  ["quoted-insert", control("v")],
  ["yank", control("y")],
];

const emacs = (): Table => [
  ["beginning-of-line", control("a")],
  ["end-of-line", control("e")],
  ["forward-char", control("f")],
  ["backward-char", control("b")],
  ["forward-word", meta("f")],
  ["backward-word", meta("b")],
  ["shell-forward-word", meta(control("f"))],
  ["shell-backward-word", meta(control("b"))],
  ["character-search", control("]")],
  ["character-search-backward", meta(control("]"))],
  ["set-mark", control("@"), meta(" ")],
  ["exchange-point-and-mark", controlX(control("x"))],
  ["clear-display", meta(control("l"))],

  ["previous-history", control("p")],
  ["next-history", control("n")],
  ["beginning-of-history", meta("<")],
  ["end-of-history", meta(">")],
  ["non-incremental-reverse-search-history", meta("p")],
  ["non-incremental-forward-search-history", meta("n")],
  ["operate-and-get-next", control("o")],
  ["yank-last-arg", meta("."), meta("_")],
  ["yank-nth-arg", meta(control("y"))],

  ["delete-char", control("d")],
  ["backward-delete-char", control("h"), DEL],
  ["quoted-insert", control("q")],
  ["transpose-words", meta("t")],
  ["shell-transpose-words", meta(control("t"))],
  ["upcase-word", meta("u")],
  ["downcase-word", meta("l")],
  ["capitalize-word", meta("c")],
  ["insert-comment", meta("#")],
  ["undo", control("_"), controlX(control("u"))],
  ["revert-line", meta("r"), meta(control("r"))],

  ["kill-line", control("k")],
  ["backward-kill-line", controlX(DEL)],
  ["kill-word", meta("d")],
  ["backward-kill-word", meta(DEL), meta(control("h"))],
  ["shell-kill-word", meta(control("d"))],
  ["unix-word-rubout", control("w")],
  ["delete-horizontal-space", meta("\\")],
  ["yank-pop", meta("y")],

  ["complete", "\t", meta(ESC)],
  ["possible-completions", meta("?"), meta("=")],
  ["insert-completions", meta("*")],
  ["complete-command", meta("!")],
  ["complete-filename", meta("/")],
  ["complete-hostname", meta("@")],
  ["complete-username", meta("~")],
  ["complete-variable", meta("$")],
  ["possible-command-completions", controlX("!")],
  ["possible-filename-completions", controlX("/")],
  ["possible-hostname-completions", controlX("@")],
  ["possible-username-completions", controlX("~")],
  ["possible-variable-completions", controlX("$")],
  ["complete-into-braces", meta("{")],
  ["dynamic-complete-history", meta("\t")],
  ["glob-complete-word", meta("g")],
  ["glob-expand-word", controlX("*")],
  ["glob-list-expansions", controlX("g")],
  ["spell-correct-word", controlX("s")],

  ["shell-expand-line", meta(control("e"))],
  ["history-expand-line", meta("^")],
  ["tilde-expand", meta("&")],
  ["edit-and-execute-command", controlX(control("e"))],
  ["display-shell-version", controlX(control("v"))],
  ["re-read-init-file", controlX(control("r"))],
  ["start-kbd-macro", controlX("(")],
  ["end-kbd-macro", controlX(")")],
  ["call-last-kbd-macro", controlX("e")],
  ["abort", control("g"), controlX(control("g")), meta(control("g"))],
  ["digit-argument", ...span("0", "9").map(meta), meta("-")],
  // ESC O stays unbound: it begins the arrow keys.
  ["do-lowercase-version", ...[...span("A", "N"), ...span("P", "Z")].map(meta), ...span("A", "Z").map(controlX)],
];

const vi = (): Table => [
  ["vi-eof-maybe", control("d")],
  ["vi-unix-word-rubout", control("w")],
  ["vi-undo", control("_")],
];

const viInsert = (): Table => [
  ["vi-movement-mode", ESC],
  ["backward-delete-char", control("h"), DEL],
  ["complete", "\t"],
  ["menu-complete", control("n")],
  ["menu-complete-backward", control("p")],
];

const viCommand = (): Table => [
  ["backward-char", "h", control("h"), DEL],
  ["forward-char", "l", " "],
  ["beginning-of-line", "0"],
  ["end-of-line", "$"],
  ["vi-first-print", "^"],
  ["vi-column", "|"],
  ["vi-next-word", "w", "W"],
  ["vi-prev-word", "b", "B"],
  ["vi-end-word", "e", "E"],
  ["vi-char-search", "f", "F", "t", "T", ";", ","],
  ["vi-match", "%"],
  ["vi-set-mark", "m"],
  ["vi-goto-mark", "`"],
  ["vi-arg-digit", ...span("1", "9")],

  ["vi-insertion-mode", "i"],
  ["vi-insert-beg", "I"],
  ["vi-append-mode", "a"],
  ["vi-append-eol", "A"],
  ["vi-replace", "R"],
  ["vi-change-to", "c", "C"],
  ["vi-delete-to", "d", "D"],
  ["vi-yank-to", "y", "Y"],
  ["vi-subst", "s", "S"],
  ["vi-delete", "x"],
  ["vi-rubout", "X"],
  ["vi-change-char", "r"],
  ["vi-change-case", "~"],
  ["vi-put", "p", "P"],
  ["vi-redo", "."],
  ["vi-undo", "u"],
  ["revert-line", "U"],
  ["kill-line", control("k")],
  ["quoted-insert", control("q")],

  ["previous-history", "k", "-", control("p")],
  ["next-history", "j", "+", control("n")],
  ["vi-fetch-history", "G"],
  ["vi-search", "/", "?"],
  ["vi-search-again", "n", "N"],
  ["vi-yank-arg", "_"],
  ["vi-complete", "\\", "*", "="],
  ["vi-tilde-expand", "&"],
  ["vi-edit-and-execute-command", "v"],
  ["insert-comment", "#"],
  ["abort", control("g")],
];

/** Each of those on arrows does as readline's command where it has nothing more to offer. */
const own = (name: KeymapName): Table => [
  ["previous-row-or-history", CSI + "A", SS3 + "A"],
  ["next-row-or-history", CSI + "B", SS3 + "B"],
  ["backward-word-or-directory", CSI + "1;3D"],
  ["forward-word-or-directory", CSI + "1;3C"],
  ["execute-named-command", ...(name === "emacs" ? [meta("x")] : [])],
];

function span(first: string, last: string): Bytes[] {
  const keys: Bytes[] = [];
  for (let code = first.charCodeAt(0); code <= last.charCodeAt(0); code++) keys.push(String.fromCharCode(code));
  return keys;
}

function tableOf(name: KeymapName): Table {
  if (name === "vi-command") return [...vi(), ...viCommand()];
  const typing: Table = [["self-insert", ...span(" ", "~"), ...span("\x80", "\xff")]];
  return name === "emacs" ? [...typing, ...emacs()] : [...typing, ...vi(), ...viInsert()];
}

export function defaultKeymap(name: KeymapName, withOwn: boolean): Keymap {
  const keymap = new Keymap();
  for (const [command, ...sequences] of [...everywhere(), ...tableOf(name), ...(withOwn ? own(name) : [])]) {
    const binding: Binding = { kind: "command", name: command };
    for (const keys of sequences) keymap.bind(keys, binding);
  }
  return keymap;
}
