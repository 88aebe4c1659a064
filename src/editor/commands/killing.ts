/** Commands that put text on the kill ring and take it back. */
import type { Command, Editor } from "../editor.ts";
import { between, insert, moveTo, replace, type Range } from "../line.ts";
import {
  byBlankWord,
  byPathComponent,
  byShellWord,
  byViWord,
  byWord,
  reversed,
  toLineEnd,
  type Motion,
} from "../motions.ts";

/** Kills in a row gather into one, in the order that the text had. */
export function copyRange(editor: Editor, { start, end }: Range): void {
  const continues = editor.previous?.kind === "kill" && editor.keymap === "emacs";
  if (start < end || continues) editor.trail = { kind: "kill" };
  if (start === end) return;
  const side = start < editor.line.point ? "before" : "after";
  editor.workspace.killRing.add(editor.line.text.slice(start, end), continues ? side : undefined);
}

export function killRange(editor: Editor, range: Range): void {
  copyRange(editor, range);
  editor.line = { ...replace(editor.line, range, ""), mark: range.start };
}

export function kill(motion: Motion): Command {
  return (editor, { count }) => {
    killRange(editor, between(editor.line.point, motion(editor.line, count)));
  };
}

/** The tty's rubout keys go backward whatever the argument's sign. */
function rubOut(motion: Motion): Command {
  return kill((line, count) => motion(line, -Math.max(1, count)));
}

function copyWords(direction: number): Command {
  return (editor, { count }) => {
    const far = byWord(editor.line, count * direction);
    copyRange(editor, between(far, byWord(moveTo(editor.line, far), -count * direction)));
  };
}

function yank(editor: Editor): void {
  const text = editor.workspace.killRing.current;
  const start = editor.line.point;
  editor.apply(text === undefined ? undefined : { ...insert(editor.line, text), mark: start });
  if (text !== undefined) editor.trail = { kind: "yank", start };
}

function yankPop(editor: Editor): void {
  if (editor.previous?.kind !== "yank") {
    editor.display.bell();
    return;
  }
  const { start } = editor.previous;
  const { killRing } = editor.workspace;
  editor.line = replace(editor.line, { start, end: start + (killRing.current?.length ?? 0) }, "");
  killRing.rotate();
  yank(editor);
}

export function killingCommands(): Record<string, Command> {
  return {
    "kill-line": kill(toLineEnd),
    "backward-kill-line": kill(reversed(toLineEnd)),
    "unix-line-discard": rubOut(toLineEnd),
    "kill-word": kill(byWord),
    "backward-kill-word": kill(reversed(byWord)),
    "shell-kill-word": kill(byShellWord),
    "shell-backward-kill-word": kill(reversed(byShellWord)),
    "unix-word-rubout": rubOut(byBlankWord),
    "unix-filename-rubout": rubOut(byPathComponent),
    "vi-unix-word-rubout": rubOut(byViWord(false)),
    "kill-region": kill(({ mark }) => mark),
    "kill-whole-line"(editor) {
      killRange(editor, between(0, editor.line.text.length));
    },
    "copy-region-as-kill"(editor) {
      copyRange(editor, between(editor.line.point, editor.line.mark));
    },
    "copy-forward-word": copyWords(1),
    "copy-backward-word": copyWords(-1),
    yank,
    "yank-pop": yankPop,
    "vi-yank-pop": yankPop,
  };
}
