/** Commands that act on the editor itself: ending the line, modes, the screen, keyboard macros and reports. */
import type { Bytes } from "../../os/bytes.ts";
import type { EditingMode, KeymapView } from "../configuration.ts";
import type { Command, Editor } from "../editor.ts";
import { ESC, formatKeys } from "../keys/notation.ts";
import { reportCommands, reportMacros, reportSettings } from "../reports.ts";
import { expandAbbreviation } from "./abbreviating.ts";
import { continueCommand } from "./rows.ts";

function switchMode(mode: EditingMode): Command {
  return (editor) => {
    const { configuration } = editor.workspace;
    configuration.setMode(mode);
    editor.keymap = configuration.startingKeymap;
    editor.overwriting = false;
  };
}

/** A command that stands for other keys, which are then run with the same argument. */
function translate(keysFor: (editor: Editor, keys: Bytes) => Bytes): Command {
  return (editor, { count, explicit, keys }) => {
    if (!editor.input.play(keysFor(editor, keys))) editor.display.bell();
    editor.argument = explicit ? count : undefined;
    editor.trail = editor.previous;
  };
}

function report(text: (editor: Editor, reusable: boolean) => Bytes): Command {
  return (editor, { explicit }) => {
    editor.print(text(editor, explicit));
  };
}

function activeKeymap(editor: Editor): KeymapView {
  return { keymap: editor.workspace.configuration.keymap(editor.keymap), prefix: "" };
}

function macroCommands(): Record<string, Command> {
  return {
    "start-kbd-macro"({ input, display, workspace }, { explicit }) {
      if (input.recording !== undefined) display.bell();
      else input.recording = explicit ? workspace.keyboardMacro : "";
      if (explicit) input.play(workspace.keyboardMacro);
    },
    "end-kbd-macro"({ input, display, workspace }, { keys }) {
      if (input.recording === undefined) display.bell();
      else workspace.keyboardMacro = input.recording.slice(0, -keys.length);
      input.recording = undefined;
    },
    "call-last-kbd-macro"({ input, display, workspace }, { count, keys }) {
      // A macro may not hold a call to itself.
      if (input.recording !== undefined) input.recording = input.recording.slice(0, -keys.length);
      if (input.recording !== undefined || !input.play(workspace.keyboardMacro.repeat(Math.max(0, count))))
        display.bell();
    },
    "print-last-kbd-macro": report(({ workspace }) => formatKeys(workspace.keyboardMacro) + "\n"),
  };
}

export function controlCommands(commandNames: () => string[]): Record<string, Command> {
  return {
    ...macroCommands(),
    "accept-line"(editor) {
      expandAbbreviation(editor);
      if (!continueCommand(editor)) editor.outcome = "accept";
    },
    "vi-eof-maybe"(editor) {
      editor.outcome = "accept";
    },
    abort({ input, display }) {
      input.discard();
      input.recording = undefined;
      display.bell();
    },
    "clear-screen"({ display }, { explicit }) {
      if (explicit) display.erase();
      else display.clear(false);
    },
    "clear-display"({ display }) {
      display.clear(true);
    },
    "redraw-current-line"({ display }) {
      display.erase();
    },
    "emacs-editing-mode": switchMode("emacs"),
    "vi-editing-mode": switchMode("vi"),
    "prefix-meta": translate(() => ESC),
    "do-lowercase-version": translate((_, keys) => keys.slice(0, -1) + keys.slice(-1).toLowerCase()),
    "arrow-key-prefix": translate((editor) => ESC + "[" + editor.readCharacter().toUpperCase()),
    "skip-csi-sequence"({ input }) {
      input.finishControlSequence(ESC + "[");
    },
    "re-read-init-file"(editor) {
      editor.host.readInitFile();
      editor.keymap = editor.workspace.configuration.startingKeymap;
    },
    "display-shell-version": report(({ host }) => host.version() + "\n"),
    "tty-status": report(({ workspace }) => {
      const { columns, rows } = workspace.terminal.size();
      return `${rows} rows, ${columns} columns\n`;
    }),
    "dump-functions": report((editor, reusable) => reportCommands(activeKeymap(editor), commandNames(), reusable)),
    "dump-macros": report((editor, reusable) => reportMacros(activeKeymap(editor), reusable)),
    "dump-variables": report(({ settings }, reusable) => reportSettings(settings, reusable)),
  };
}
