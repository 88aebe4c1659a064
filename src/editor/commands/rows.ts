/** A command of several rows: going on to a new one, and moving between them. */
import type { Command, Editor } from "../editor.ts";
import { insert, lineOf, moveTo } from "../line.ts";
import { nextChar, textWidth } from "../text.ts";

/** Return, if the command is unfinished. It never splits a row: the next one is the last, or a new one below this. */
export function continueCommand(editor: Editor): boolean {
  const { line, below, request, display, workspace } = editor;
  const whole = editor.whole();
  const prompt = display.plain || !workspace.terminal.echoes ? undefined : request.continuation?.(whole.text);
  if (prompt === undefined) return false;
  const opensRow = below.length > 0 && line.point === line.text.length;
  if (!opensRow) editor.setRows(lineOf(below.at(-1) === "" ? whole.text : whole.text + "\n"));
  else editor.setRows(below[0] === "" ? moveTo(whole, whole.point + 1) : insert(whole, "\n"));
  editor.continuation = prompt;
  editor.keymap = workspace.configuration.startingKeymap;
  return true;
}

/** At the start (-1) or the end (1) of a row, lets a command reach into the next. */
export function acrossRows(command: Command, step: number): Command {
  return (editor, invocation) => {
    const { text, point } = editor.line;
    const reaches =
      step < 0 ? point === 0 && editor.above.length > 0 : point === text.length && editor.below.length > 0;
    if (!reaches || editor.keymap === "vi-command") return command(editor, invocation);
    editor.line = editor.whole();
    command(editor, invocation);
    editor.setRows(editor.line);
  };
}

/** Goes up (-1) or down (1) a row, keeping to the column. False if there is none. */
export function moveByRow(editor: Editor, step: number): boolean {
  const { text, point } = editor.whole();
  const startOfRow = (offset: number): number => (offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1);
  const start = startOfRow(point);
  const next = text.indexOf("\n", point) + 1;
  if ((step < 0 ? start : next) === 0) return false;
  const column = editor.previous?.kind === "rowMove" ? editor.previous.column : textWidth(text.slice(start, point));
  let target = step < 0 ? startOfRow(start - 1) : next;
  for (let used = 0, end; used < column && target < text.length && text[target] !== "\n"; target = end) {
    end = nextChar(text, target);
    used += textWidth(text.slice(target, end));
  }
  if (editor.continued) editor.setRows(lineOf(text, target));
  else editor.line = moveTo(editor.line, target);
  editor.trail = { kind: "rowMove", column };
  return true;
}
