/** Commands that move the point or the mark. At the end of the line, moving on takes the suggestion. */
import { layOut } from "../display/layout.ts";
import type { Command, Editor } from "../editor.ts";
import { between, clamp, insert, moveTo } from "../line.ts";
import { byByte, byChar, byShellWord, byWord, findCharacter, reversed, type Motion } from "../motions.ts";
import { acrossRows } from "./rows.ts";

function move(motion: Motion): Command {
  return (editor, { count }) => {
    editor.line = moveTo(editor.line, motion(editor.line, count));
  };
}

const toEnd: Motion = ({ text }) => text.length;

/** `portion` says how much of the suggestion to take. Macros count on plain movement, so they take none. */
function moveOrTake(motion: Motion, portion: Motion): Command {
  return (editor, invocation) => {
    const suggestion = invocation.count > 0 && !editor.input.inMacro ? editor.suggestion() : "";
    if (suggestion === "") {
      move(motion)(editor, invocation);
      return;
    }
    const { line } = editor;
    const end = portion({ ...line, text: line.text + suggestion }, invocation.count);
    editor.line = insert(line, suggestion.slice(0, end - line.point));
  };
}

/** On an empty line, goes through the folders that have been visited. */
function orFolder(command: Command, step: number): Command {
  return (editor, invocation) => {
    if (editor.whole().text !== "" || !editor.host.enabled("folders")) return command(editor, invocation);
    const go = editor.host.folderMove(step);
    if (go === undefined) return editor.display.bell();
    editor.display.eraseAll();
    editor.lend(go);
    editor.outcome = "again";
  };
}

function searchCharacter(direction: number): Command {
  return (editor, { count }) => {
    const found = findCharacter(editor.line, editor.readCharacter(), count * direction);
    editor.apply(found === undefined ? undefined : moveTo(editor.line, found));
  };
}

/** The last offset that is drawn at or before the same column, `rows` further down. */
function screenLineTarget(editor: Editor, rows: number): number {
  const { text, point } = editor.line;
  const { columns } = editor.workspace.terminal.size();
  const placeOf = (offset: number): number => {
    const view = { prompt: editor.display.prompt, text, point: offset, styles: [], suggestion: "", below: [] };
    const { row, column } = layOut(view, columns).cursor;
    return row * columns + column;
  };
  const wanted = placeOf(point) + rows * columns;
  let low = 0;
  for (let high = text.length; low < high;) {
    const middle = Math.ceil((low + high) / 2);
    if (placeOf(middle) <= wanted) low = middle;
    else high = middle - 1;
  }
  return clamp(text, low);
}

function moveScreenLines(direction: number): Command {
  return (editor, { count }) => {
    editor.line = moveTo(editor.line, screenLineTarget(editor, count * direction));
  };
}

export function movingCommands(): Record<string, Command> {
  return {
    "beginning-of-line": move(() => 0),
    "end-of-line": moveOrTake(toEnd, toEnd),
    "forward-char": acrossRows(moveOrTake(byChar, toEnd), 1),
    "backward-char": acrossRows(move(reversed(byChar)), -1),
    "forward-byte": move(byByte),
    "backward-byte": move(reversed(byByte)),
    "forward-word": moveOrTake(byWord, byWord),
    "backward-word": move(reversed(byWord)),
    "forward-word-or-directory": orFolder(moveOrTake(byWord, byWord), 1),
    "backward-word-or-directory": orFolder(move(reversed(byWord)), -1),
    "shell-forward-word": moveOrTake(byShellWord, byShellWord),
    "shell-backward-word": move(reversed(byShellWord)),
    "next-screen-line": moveScreenLines(1),
    "previous-screen-line": moveScreenLines(-1),
    "character-search": searchCharacter(1),
    "character-search-backward": searchCharacter(-1),
    "set-mark"(editor, { count, explicit }) {
      const { line } = editor;
      const mark = explicit ? count : line.point;
      editor.apply(mark < 0 || mark > line.text.length ? undefined : { ...line, mark: clamp(line.text, mark) });
    },
    "exchange-point-and-mark"(editor) {
      const { text, point, mark } = editor.line;
      editor.line = { text, point: mark, mark: point };
      editor.region = between(point, mark);
    },
  };
}
