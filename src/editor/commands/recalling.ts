/** Commands that walk the history and take words from it. A depth counts entries back from the new line. */
import { splitWords } from "../../history/words.ts";
import type { Bytes } from "../../os/bytes.ts";
import type { Command, Editor } from "../editor.ts";
import { clamp, insert, moveTo, replace } from "../line.ts";

function goTo(editor: Editor, wanted: number): void {
  const depth = Math.max(0, Math.min(wanted, editor.workspace.history.entries.length));
  const { text, point } = editor.line;
  const kept = editor.previous?.kind === "historyMove" ? editor.previous.point : point < text.length ? point : Infinity;
  editor.trail = { kind: "historyMove", point: kept };
  if (depth === editor.historyDepth) {
    editor.display.bell();
    return;
  }
  editor.visit(depth);
  const preserved = editor.settings["history-preserve-point"] ? kept : Infinity;
  editor.line = moveTo(editor.line, editor.keymap === "vi-command" ? 0 : clamp(editor.line.text, preserved));
}

function walk(direction: number): Command {
  return (editor, { count }) => {
    goTo(editor, editor.historyDepth + count * direction);
  };
}

/** The entry with the argument as its number, counting from the end if negative; without one, the first. */
const fetchHistory: Command = (editor, { count, explicit }) => {
  const { history } = editor.workspace;
  const depth = !explicit ? history.entries.length : count < 0 ? -count : history.nextNumber - count;
  if (history.recent(depth) === undefined) editor.display.bell();
  else goTo(editor, depth);
};

/** Word 0 is the command; undefined is the last word, and negative numbers count back from that. */
export function historyWord(editor: Editor, back: number, word: number | undefined): Bytes | undefined {
  const entry = editor.workspace.history.recent(editor.historyDepth + back);
  return entry && splitWords(entry.text).at(word === undefined ? -1 : word < 0 ? word - 1 : word);
}

/** Repeated, it takes the word from ever older entries; a negative argument then turns it round. */
const yankLastArgument: Command = (editor, { count, explicit }) => {
  const last = editor.previous?.kind === "historyWord" ? editor.previous : undefined;
  const step = last === undefined ? 1 : count < 0 ? -last.step : last.step;
  const back = Math.max(1, (last?.back ?? 0) + step);
  const word = last === undefined && explicit ? count : last?.word;
  const start = last?.start ?? editor.line.point;
  const text = historyWord(editor, back, word);
  if (text === undefined) editor.display.bell();
  editor.line = { ...replace(editor.line, { start, end: editor.line.point }, text ?? ""), mark: start };
  editor.trail = { kind: "historyWord", start, back, word, step };
};

export function recallingCommands(): Record<string, Command> {
  return {
    "previous-history": walk(1),
    "next-history": walk(-1),
    "beginning-of-history"(editor) {
      goTo(editor, Infinity);
    },
    "end-of-history"(editor) {
      goTo(editor, 0);
    },
    "fetch-history": fetchHistory,
    "vi-fetch-history": fetchHistory,
    "operate-and-get-next"(editor, { count, explicit }) {
      const { workspace } = editor;
      workspace.nextEntry = explicit ? count : workspace.history.nextNumber - editor.historyDepth + 1;
      editor.outcome = "accept";
    },
    "yank-last-arg": yankLastArgument,
    "insert-last-argument": yankLastArgument,
    "yank-nth-arg"(editor, { count }) {
      const word = historyWord(editor, 1, count);
      editor.apply(word === undefined ? undefined : insert(editor.line, word));
    },
  };
}
