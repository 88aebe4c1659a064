/** Commands that insert, delete and rearrange text, and undo. */
import type { Bytes } from "../../os/bytes.ts";
import type { Command, Editor } from "../editor.ts";
import * as edits from "../edits.ts";
import { commandOf } from "../keys/input.ts";
import { between, insert, moveTo, replace } from "../line.ts";
import { byChar, byShellWord, byWord, matchingBracket } from "../motions.ts";
import { expandAbbreviation, WORD_ENDS } from "./abbreviating.ts";
import { killRange } from "./killing.ts";
import { acrossRows } from "./rows.ts";

/** Past this length, keys that are already waiting go in together, or a paste would take quadratic time. */
const LONG_LINE = 1024;
const BLINK_MILLISECONDS = 500;

function edit(change: edits.Edit): Command {
  return (editor, { count }) => {
    editor.apply(change(editor.line, count));
  };
}

export function type(editor: Editor, text: Bytes): void {
  editor.line = editor.overwriting ? edits.overwrite(editor.line, text) : insert(editor.line, text);
  editor.trail = { kind: "insert" };
}

function waitingText(editor: Editor): Bytes {
  const keymap = editor.workspace.configuration.keymap(editor.keymap);
  let text = "";
  while (editor.input.available()) {
    const key = editor.input.readKey(keymap);
    if (commandOf(key) !== "self-insert") {
      editor.input.unread(key.keys);
      break;
    }
    text += key.keys;
  }
  return text;
}

function blinkOpeningBracket(editor: Editor): void {
  const { line } = editor;
  const opening = matchingBracket(line.text, line.point - 1);
  if (opening === undefined) return;
  editor.line = moveTo(line, opening);
  editor.settle();
  editor.input.available(BLINK_MILLISECONDS);
  editor.line = line;
}

export const selfInsert: Command = (editor, { count, keys }) => {
  const character = keys < "\x80" ? keys.slice(-1) : keys;
  if (WORD_ENDS.includes(character)) expandAbbreviation(editor);
  type(editor, character.repeat(Math.max(0, count)) + (editor.line.text.length > LONG_LINE ? waitingText(editor) : ""));
  if (editor.settings["blink-matching-paren"] && ")]}".includes(character)) blinkOpeningBracket(editor);
};

/** A negative argument quotes that many keys. */
const quotedInsert: Command = (editor, { count }) => {
  for (let left = Math.max(1, -count); left > 0; left--) {
    const character = editor.workspace.terminal.withoutSignals(() => editor.readCharacter());
    if (character !== "\0") type(editor, character.repeat(Math.max(1, count)));
  }
};

function deleteChars(direction: number): Command {
  return (editor, { count, explicit }) => {
    const { line } = editor;
    const range = between(line.point, byChar(line, count * direction));
    const blanksOut = editor.overwriting && range.start < line.point && line.point < line.text.length;
    if (range.start === range.end) editor.display.bell();
    else if (blanksOut) editor.line = moveTo(replace(line, range, " ".repeat(Math.abs(count))), range.start);
    else if (explicit) killRange(editor, range);
    else editor.line = replace(line, range, "");
  };
}

export const deleteChar = deleteChars(1);
const backwardDeleteChar = deleteChars(-1);

function undo(editor: Editor, steps: number): void {
  editor.apply(editor.undo.splice(Math.max(0, editor.undo.length - steps))[0]);
  editor.undoHandled = true;
  editor.insertion = undefined;
}

export function changingCommands(): Record<string, Command> {
  const undoCommand: Command = (editor, { count }) => {
    undo(editor, count);
  };
  return {
    "self-insert": selfInsert,
    "quoted-insert": quotedInsert,
    "tab-insert"(editor, invocation) {
      selfInsert(editor, { ...invocation, keys: "\t" });
    },
    "bracketed-paste-begin"(editor) {
      const start = editor.line.point;
      editor.line = { ...insert(editor.line, editor.input.readPaste()), mark: start };
      editor.region = between(start, editor.line.point);
    },
    "delete-char": acrossRows(deleteChar, 1),
    "backward-delete-char": acrossRows(backwardDeleteChar, -1),
    "vi-overstrike": selfInsert,
    "vi-overstrike-delete": backwardDeleteChar,
    "forward-backward-delete-char"(editor, invocation) {
      (editor.line.point === editor.line.text.length ? backwardDeleteChar : deleteChar)(editor, invocation);
    },
    "delete-horizontal-space": edit(edits.deleteHorizontalSpace),
    "transpose-chars": edit(edits.transposeChars),
    "transpose-words": edit(edits.transposeWords(byWord)),
    "shell-transpose-words": edit(edits.transposeWords(byShellWord)),
    "upcase-word": edit(edits.upcaseWord),
    "downcase-word": edit(edits.downcaseWord),
    "capitalize-word": edit(edits.capitalizeWord),
    "overwrite-mode"(editor, { count, explicit }) {
      editor.overwriting = explicit ? count > 0 : !editor.overwriting;
    },
    "insert-comment"(editor, { explicit }) {
      editor.line = edits.commentOut(editor.line, editor.settings["comment-begin"], explicit);
      editor.outcome = "accept";
    },
    undo: undoCommand,
    "vi-undo": undoCommand,
    "revert-line"(editor) {
      undo(editor, Infinity);
    },
  };
}
