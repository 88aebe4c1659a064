/** Reads a line: decodes keys, runs what they are bound to, and keeps the undo list. */
import type { HistoryList } from "../history/list.ts";
import type { Bytes } from "../os/bytes.ts";
import { findCommand } from "./commands/table.ts";
import type { Configuration } from "./configuration.ts";
import { Editor, type Workspace } from "./editor.ts";
import type { Host, Terminal } from "./host.ts";
import { EndOfInput, KeyInput, type Key } from "./keys/input.ts";
import { KillRing } from "./kill-ring.ts";
import { moveTo, type Line } from "./line.ts";
import { previousChar } from "./text.ts";

export interface LineRequest {
  prompt: Bytes;
  /** What the line holds at first. */
  text: Bytes;
  host: Host;
  /** Ends the line as soon as it is true of the text, for `read -n` and `read -d`. */
  isComplete?(text: Bytes): boolean;
  /** Runs once the prompt is on the screen. */
  onPrompt?(): void;
}

/** Thrown by a terminal's `read` to abandon the line. `echo` is shown after it, like `^C`, with no newline. */
export class LineAbandoned extends Error {
  /** What the line held. */
  text: Bytes = "";

  constructor(readonly echo: Bytes) {
    super();
  }
}

/** Typing is undone in pieces of this many bytes. */
const UNDO_RUN = 20;

export class LineEditor {
  /** The line being edited, if any. */
  current: Editor | undefined;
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
      editor.park("", editor.outcome === "accept" || !this.workspace.terminal.dumb);
      return editor.outcome === "accept" ? editor.line.text : undefined;
    } catch (error) {
      const abandoned = error instanceof LineAbandoned;
      if (abandoned) error.text = editor.line.text;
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

  private begin({ host, prompt, text }: LineRequest): Editor {
    const { workspace } = this;
    const { terminal, configuration, history } = workspace;
    const editor = new Editor(workspace, host, prompt, text);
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
    editor.outcome = editor.line.text === "" ? "end" : "accept";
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
  if (keys === "\x04" && before.text === "" && argument === undefined) editor.outcome = "end";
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
