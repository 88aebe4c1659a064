/** Numeric arguments. Their digits are read here; the key that ends them goes back, to be run with the result. */
import type { Command, Editor } from "../editor.ts";
import { commandOf } from "../keys/input.ts";

const MAX_ARGUMENT = 1_000_000;

/** Reads on from `start`, a sign and digits. Without digits the value is `implied`. Undefined if it grows too large. */
export function readArgument(editor: Editor, start: string, implied = 1): number | undefined {
  let text = start;
  let fallback = implied;
  const value = (): number => (/\d/.test(text) ? Number(text) : text === "-" ? -1 : fallback);
  while (Math.abs(value()) <= MAX_ARGUMENT) {
    editor.message = `(arg: ${value()}) `;
    const key = editor.readKey();
    const command = commandOf(key);
    const character = command === "digit-argument" ? key.keys.slice(-1) : key.keys;
    if (/^\d$/.test(character) || (character === "-" && text === "")) text += character;
    else if (command === "universal-argument" && text === "") fallback *= 4;
    else {
      // After digits, the universal argument only ends them, so that a digit can be repeated.
      if (command !== "universal-argument") editor.input.unread(key.keys);
      break;
    }
  }
  editor.message = undefined;
  return Math.abs(value()) <= MAX_ARGUMENT ? value() : undefined;
}

function setArgument(editor: Editor, argument: number | undefined): void {
  if (argument === undefined) editor.display.bell();
  editor.argument = argument;
  editor.trail = editor.previous;
}

export function argumentCommands(): Record<string, Command> {
  const digit: Command = (editor, { keys }) => {
    setArgument(editor, readArgument(editor, /[-\d]?$/.exec(keys)?.[0] ?? ""));
  };
  return {
    "digit-argument": digit,
    "vi-arg-digit": digit,
    "universal-argument"(editor, { count }) {
      setArgument(editor, readArgument(editor, "", count * 4));
    },
  };
}
