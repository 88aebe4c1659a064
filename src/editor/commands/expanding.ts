/** Commands that have the shell rewrite the line: its expansions, and an editor program. */
import type { Bytes } from "../../os/bytes.ts";
import type { Command, Editor } from "../editor.ts";
import type { Expansion } from "../host.ts";
import { between, lineOf, moveTo, replace, type Range } from "../line.ts";
import { blankWordAround } from "../motions.ts";
import { expandAbbreviation } from "./abbreviating.ts";
import { type } from "./changing.ts";
import { enterInsertion } from "./vi.ts";

export function expandRange(editor: Editor, range: Range, kinds: readonly Expansion[]): void {
  const original = editor.line.text.slice(range.start, range.end);
  let text: Bytes | undefined = original;
  for (const kind of kinds) text = text === undefined ? undefined : editor.host.expand(kind, text);
  if (text !== original) editor.apply(text === undefined ? undefined : replace(editor.line, range, text));
}

function expandLine(...kinds: Expansion[]): Command {
  return (editor) => {
    expandRange(editor, between(0, editor.line.text.length), kinds);
  };
}

function expandTilde(editor: Editor): void {
  expandRange(editor, blankWordAround(editor.line), ["tilde"]);
}

/** With an argument, edits that entry of the history instead of the line. */
function editAndExecute(fallbackEditor: Bytes): Command {
  return (editor, { count, explicit }) => {
    const text = explicit ? editor.workspace.history.numbered(count)?.text : editor.whole().text;
    if (text === undefined) {
      editor.display.bell();
      return;
    }
    editor.line = moveTo(editor.line, editor.line.text.length);
    editor.display.erase();
    const edited = editor.lend(() => editor.host.editExternally(text, fallbackEditor));
    if (edited === undefined) return;
    editor.above = editor.below = [];
    editor.line = lineOf(edited.replace(/\n+$/, ""));
    editor.outcome = "accept";
  };
}

export function expandingCommands(): Record<string, Command> {
  return {
    "shell-expand-line": expandLine("history", "alias", "shell"),
    "history-expand-line": expandLine("history"),
    "alias-expand-line": expandLine("alias"),
    "history-and-alias-expand-line": expandLine("history", "alias"),
    "magic-space"(editor) {
      expandRange(editor, between(0, editor.line.point), ["history"]);
      expandAbbreviation(editor);
      type(editor, " ");
    },
    "tilde-expand": expandTilde,
    "vi-tilde-expand"(editor) {
      expandTilde(editor);
      enterInsertion(editor);
    },
    "edit-and-execute-command": editAndExecute("emacs"),
    "vi-edit-and-execute-command": editAndExecute("vi"),
  };
}
