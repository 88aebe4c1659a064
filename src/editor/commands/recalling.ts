/** Commands that walk the history and take words from it. A depth counts entries back from the new line. */
import type { Entry } from "../../history/list.ts";
import { splitWords } from "../../history/words.ts";
import type { Bytes } from "../../os/bytes.ts";
import type { Command, Editor, PrefixWalk } from "../editor.ts";
import { clamp, insert, lineOf, moveTo, replace } from "../line.ts";
import { findStarting } from "../suggester.ts";
import { moveByRow } from "./rows.ts";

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

/** The walk that the line belongs to: the one under way, a new one if text has been typed, or none. */
function prefixWalk(editor: Editor, direction: number): PrefixWalk | undefined {
  const { walk: current, historyDepth: depth, line, workspace } = editor;
  const last = current?.steps.at(-1);
  if (last?.depth === depth && last.text === line.text && (direction > 0 || current?.steps[0] !== last)) return current;
  const typed = line.text !== "" && line.text !== workspace.history.recent(depth)?.text;
  return typed && direction > 0 ? { prefix: line.text, steps: [{ depth, text: line.text }] } : undefined;
}

/** Each text comes once. */
function walkByPrefix(editor: Editor, { prefix, steps }: PrefixWalk, direction: number): void {
  const { entries } = editor.workspace.history;
  if (direction < 0) steps.pop();
  else {
    const from = entries.length - 1 - (steps.length > 1 ? editor.historyDepth : 0);
    const seen = new Set(steps.map(({ text }) => text));
    const index = findStarting(entries, prefix, from, ({ text, edited }) => edited === undefined && !seen.has(text));
    if (index < 0) return editor.display.bell();
    steps.push({ depth: entries.length - index, text: (entries[index] as Entry).text });
  }
  editor.trail = { kind: "historyMove", point: Infinity };
  const { depth, text } = steps.at(-1) as PrefixWalk["steps"][number];
  editor.visit(depth);
  editor.line = lineOf(text, editor.keymap === "vi-command" ? 0 : text.length);
}

/** Up and Down. An entry of several rows is passed over whole, until the cursor has been moved in it. */
function arrow(direction: number): Command {
  return (editor, invocation) => {
    const movesByRow = editor.host.enabled("rows") && (editor.continued || editor.previous?.kind !== "historyMove");
    if (movesByRow && moveByRow(editor, -direction)) return;
    if (editor.continued) return editor.display.bell();
    editor.walk = editor.host.enabled("prefixWalk") && !invocation.explicit ? prefixWalk(editor, direction) : undefined;
    if (editor.walk) walkByPrefix(editor, editor.walk, direction);
    else walk(direction)(editor, invocation);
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
    "previous-row-or-history": arrow(1),
    "next-row-or-history": arrow(-1),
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
