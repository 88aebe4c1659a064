/** Reads a line: decodes keys, runs what they are bound to, and keeps the undo list. */
import type { HistoryList } from "../history/list.ts";
import type { Bytes } from "../os/bytes.ts";
import { findCommand } from "./commands/table.ts";
import type { Configuration } from "./configuration.ts";
import { Editor, type LineRequest, type Workspace } from "./editor.ts";
import type { Terminal } from "./host.ts";
import { EndOfInput, KeyInput, type Key } from "./keys/input.ts";
import { KillRing } from "./kill-ring.ts";
import { moveTo, type Line } from "./line.ts";
import { previousChar } from "./text.ts";

/** Thrown by a terminal's `read` to abandon the line. `echo` is shown after it, like `^C`, with no newline. */
export class LineAbandoned extends Error {
  /** What the line held. */
  text: Bytes = "";
  /** The rows of an unfinished command that Return had ended. */
  entered: Bytes[] = [];

  constructor(readonly echo: Bytes) {
    super();
  }
}

/** Typing is undone in pieces of this many bytes. */
const UNDO_RUN = 20;

export class LineEditor {
  /** The line being edited, if any. */
  current: Editor | undefined;
  /** The last line was the rows of an unfinished command, and the end of input came after them. */
  cutShort = false;
  private readonly workspace: Workspace;

  constructor(terminal: Terminal, configuration: Configuration, history: HistoryList) {
    this.workspace = {
      terminal,
      configuration,
      history,
      input: new KeyInput(terminal, configuration.settings),
      killRing: new KillRing(),
      keyboardMacro: "",
      incrementalQuery: "",
      lastSearch: undefined,
      lastCharacterSearch: undefined,
      lastChange: undefined,
      nextEntry: undefined,
    };
  }

  /** The line without its newline, or undefined at the end of input. */
  readLine(request: LineRequest): Bytes | undefined {
    const outer = this.current;
    const editor = this.begin(request);
    this.current = editor;
    try {
      editor.refresh();
      request.onPrompt?.();
      edit(editor, request);
      this.cutShort = editor.outcome === "end" && editor.continued;
      if (editor.outcome === "again") return "";
      editor.park("", editor.outcome === "accept" || !this.workspace.terminal.dumb);
      return editor.outcome === "accept" ? editor.whole().text : this.cutShort ? editor.above.join("\n") : undefined;
    } catch (error) {
      const abandoned = error instanceof LineAbandoned;
      if (abandoned) error.text = editor.line.text;
      if (abandoned) error.entered = [...editor.above, editor.line.text, ...editor.below].slice(0, -1);
      editor.input.discard();
      editor.message = undefined;
      editor.park(abandoned && editor.settings["echo-control-characters"] ? error.echo : "", !abandoned);
      throw error;
    } finally {
      editor.display.close();
      this.restoreHistory(editor);
      this.current = outer;
    }
  }

  private begin(request: LineRequest): Editor {
    const { workspace } = this;
    const { terminal, configuration, history } = workspace;
    const editor = new Editor(workspace, request);
    editor.display.open();
    if (editor.settings["bind-tty-special-chars"]) {
      const keymap = configuration.keymap(editor.keymap);
      for (const [key, name] of terminal.specialKeys()) keymap.bind(key, { kind: "command", name });
    }
    if (workspace.nextEntry !== undefined) {
      const depth = history.nextNumber - workspace.nextEntry;
      if (history.recent(depth) !== undefined) editor.visit(depth);
      workspace.nextEntry = undefined;
    }
    return editor;
  }

  /** The entry that the line was made from gets its own text back. */
  private restoreHistory(editor: Editor): void {
    const { history } = this.workspace;
    const entries = editor.settings["revert-all-at-newline"] ? history.entries : [history.recent(editor.historyDepth)];
    for (const entry of entries) if (entry?.edited !== undefined) entry.edited = undefined;
  }
}

function edit(editor: Editor, request: LineRequest): void {
  try {
    while (editor.outcome === undefined) {
      dispatch(editor, editor.readKey());
      if (request.isComplete?.(editor.line.text) === true) editor.outcome = "accept";
    }
  } catch (error) {
    if (!(error instanceof EndOfInput)) throw error;
    editor.message = undefined;
    editor.outcome = editor.line.text === "" && editor.below.length === 0 ? "end" : "accept";
  }
}

function dispatch(editor: Editor, { keys, binding }: Key): void {
  if (binding?.kind === "macro") {
    if (!editor.input.play(binding.keys)) editor.display.bell();
    return;
  }
  const { line: before, argument } = editor;
  editor.previous = editor.trail;
  editor.trail = editor.argument = editor.region = undefined;
  editor.undoHandled = false;
  if (keys === "\x04" && before.text === "" && editor.below.length === 0 && argument === undefined)
    editor.outcome = "end";
  else if (binding?.kind === "shell") {
    editor.display.erase();
    editor.line = editor.lend(() => editor.host.runBinding(binding.source, before, argument));
  } else {
    const command = binding && findCommand(binding.name);
    if (command === undefined) editor.display.bell();
    else command(editor, { count: argument ?? 1, explicit: argument !== undefined, keys });
  }
  recordUndo(editor, before);
  const { text, point } = editor.line;
  // In vi's command mode the cursor is on a character, never after the last.
  if (editor.keymap === "vi-command" && point === text.length)
    editor.line = moveTo(editor.line, previousChar(text, point));
}

function recordUndo(editor: Editor, before: Line): void {
  const after = editor.line;
  if (editor.undoHandled || after.text === before.text) return;
  const run = after.text.length - (editor.undo.at(-1)?.text.length ?? -Infinity);
  if (editor.trail?.kind === "insert" && editor.previous?.kind === "insert" && run <= UNDO_RUN) return;
  // Undoing a deletion leaves the point after the text that comes back.
  const removed = before.text.length - after.text.length;
  const isDeletion = removed > 0 && before.text.endsWith(after.text.slice(after.point));
  editor.undo.push(isDeletion ? moveTo(before, after.point + removed) : before);
}
