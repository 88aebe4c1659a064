/**
 * vi's modes, operators and other changes. A change first reads all its keys and becomes a function
 * of the editor and a count; `.` runs that function again and retypes what followed it.
 */
import type { Bytes } from "../../os/bytes.ts";
import type { Command, Editor, ViChange } from "../editor.ts";
import { overwrite, toggleCase } from "../edits.ts";
import { commandOf } from "../keys/input.ts";
import { ESC } from "../keys/notation.ts";
import { between, insert, moveTo, type Line, type Range } from "../line.ts";
import { byChar, firstNonBlank, reversed } from "../motions.ts";
import { nextChar } from "../text.ts";
import { readArgument } from "./arguments.ts";
import { type } from "./changing.ts";
import { copyRange, killRange } from "./killing.ts";
import { historyWord } from "./recalling.ts";
import { readMotion, type ViMotion } from "./vi-motions.ts";

type Operator = "change" | "delete" | "yank";
type Span = (line: Line, count: number) => Range | undefined;

export function enterInsertion(editor: Editor, point = editor.line.point): void {
  editor.line = moveTo(editor.line, point);
  editor.keymap = "vi-insert";
  editor.insertion = { start: point, undoLength: editor.undo.length };
}

function leaveInsertion(editor: Editor): void {
  const { insertion, line } = editor;
  const { lastChange } = editor.workspace;
  if (insertion !== undefined) {
    if (lastChange !== undefined) lastChange.typed = line.text.slice(insertion.start, line.point);
    // The whole insertion is undone in one step.
    editor.undo.splice(insertion.undoLength + 1);
  }
  if (editor.keymap !== "vi-command") editor.line = moveTo(line, byChar(line, -1));
  editor.keymap = "vi-command";
  editor.insertion = undefined;
  editor.overwriting = false;
}

function perform(editor: Editor, count: number, run: ViChange["run"]): void {
  editor.workspace.lastChange = { run, count, typed: "" };
  run(editor, count);
}

function change(run: ViChange["run"]): Command {
  return (editor, { count }) => {
    perform(editor, count, run);
  };
}

const redo: Command = (editor, { count, explicit }) => {
  const { lastChange } = editor.workspace;
  if (lastChange === undefined) {
    editor.display.bell();
    return;
  }
  if (explicit) lastChange.count = count;
  lastChange.run(editor, lastChange.count);
  if (editor.keymap !== "vi-insert") return;
  type(editor, lastChange.typed);
  leaveInsertion(editor);
};

function spanOf(motion: ViMotion): Span {
  return (line, count) => {
    const target = motion.target(line, count);
    if (target === undefined) return undefined;
    const { start, end } = between(line.point, target);
    return { start, end: motion.inclusive === true ? nextChar(line.text, end) : end };
  };
}

const wholeLine: Span = ({ text }) => between(0, text.length);
const restOfLine: Span = ({ text, point }) => between(point, text.length);

function operate(operator: Operator, span: Span): ViChange["run"] {
  return (editor, count) => {
    const range = span(editor.line, count);
    if (range === undefined) editor.display.bell();
    else if (operator === "yank") {
      copyRange(editor, range);
      if (span !== wholeLine) editor.line = moveTo(editor.line, range.start);
    } else {
      killRange(editor, range);
      if (operator === "change") enterInsertion(editor);
    }
  };
}

/** What follows an operator: a count if any, then a motion or the operator's own key again. */
function readSpan(editor: Editor, operator: Operator, operatorKeys: Bytes): { span: Span; count: number } | undefined {
  if (/^[A-Z]$/.test(operatorKeys)) return { span: restOfLine, count: 1 };
  let key = editor.readKey();
  let count: number | undefined = 1;
  if (commandOf(key) === "vi-arg-digit") {
    count = readArgument(editor, key.keys);
    if (count === undefined) return undefined;
    key = editor.readKey();
  }
  if (key.keys === operatorKeys) return { span: wholeLine, count };
  const motion = readMotion(editor, commandOf(key) ?? "", key.keys);
  return motion && { span: spanOf(operator === "change" ? (motion.forChange ?? motion) : motion), count };
}

function operatorCommand(operator: Operator): Command {
  return (editor, { count, keys }) => {
    const operand = readSpan(editor, operator, keys);
    if (operand === undefined) editor.display.bell();
    else if (operator === "yank") operate(operator, operand.span)(editor, count * operand.count);
    else perform(editor, count * operand.count, operate(operator, operand.span));
  };
}

function insertAt(place: (line: Line) => number): Command {
  return change((editor) => {
    enterInsertion(editor, place(editor.line));
  });
}

function put(after: boolean): ViChange["run"] {
  return (editor, count) => {
    const text = editor.workspace.killRing.current;
    const line = moveTo(editor.line, byChar(editor.line, after ? 1 : 0));
    const result = text === undefined ? undefined : insert(line, text.repeat(count));
    editor.apply(result && moveTo(result, byChar(result, -1)));
  };
}

const replaceCharacter: Command = (editor, { count }) => {
  const character = editor.readCharacter();
  if (character === ESC) return;
  perform(editor, count, (target, times) => {
    const { line } = target;
    const fits = byChar(line, times - 1) < line.text.length;
    const result = fits ? overwrite(line, character.repeat(times)) : undefined;
    target.apply(result && moveTo(result, byChar(result, -1)));
  });
};

const yankArgument: Command = (editor, { count, explicit }) => {
  const word = historyWord(editor, 1, explicit ? count - 1 : undefined);
  if (word === undefined) {
    editor.display.bell();
    return;
  }
  enterInsertion(editor, byChar(editor.line, 1));
  editor.line = insert(editor.line, " " + word);
};

export function viCommands(): Record<string, Command> {
  const characters = spanOf({ target: byChar });
  return {
    "vi-movement-mode": leaveInsertion,
    "vi-insertion-mode": insertAt(({ point }) => point),
    "vi-insert-beg": insertAt(firstNonBlank),
    "vi-append-mode": insertAt((line) => byChar(line, 1)),
    "vi-append-eol": insertAt(({ text }) => text.length),
    "vi-replace": change((editor) => {
      enterInsertion(editor);
      editor.overwriting = true;
    }),
    "vi-change-to": operatorCommand("change"),
    "vi-delete-to": operatorCommand("delete"),
    "vi-yank-to": operatorCommand("yank"),
    "vi-delete": change(operate("delete", characters)),
    "vi-rubout": change(operate("delete", spanOf({ target: reversed(byChar) }))),
    "vi-subst"(editor, { count, keys }) {
      perform(editor, count, operate("change", keys === "S" ? wholeLine : characters));
    },
    "vi-put"(editor, { count, keys }) {
      perform(editor, count, put(keys !== "P"));
    },
    "vi-change-char": replaceCharacter,
    "vi-change-case": change((editor, count) => {
      editor.apply(toggleCase(editor.line, count));
    }),
    "vi-redo": redo,
    "vi-yank-arg": yankArgument,
    "vi-set-mark"(editor) {
      editor.viMarks.set(editor.readCharacter(), editor.line.point);
    },
  };
}
