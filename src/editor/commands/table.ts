/** Every editing command, by its readline name. The table is built on first use. */
import type { Command } from "../editor.ts";
import { argumentCommands } from "./arguments.ts";
import { changingCommands } from "./changing.ts";
import { completingCommands } from "./completing.ts";
import { controlCommands } from "./control.ts";
import { expandingCommands } from "./expanding.ts";
import { killingCommands } from "./killing.ts";
import { movingCommands } from "./moving.ts";
import { recallingCommands } from "./recalling.ts";
import { readQuery, searchingCommands } from "./searching.ts";
import { viMotionCommands } from "./vi-motions.ts";
import { viCommands } from "./vi.ts";

let commands: Map<string, Command> | undefined;

function table(): Map<string, Command> {
  return (commands ??= new Map(
    Object.entries({
      ...movingCommands(),
      ...changingCommands(),
      ...killingCommands(),
      ...recallingCommands(),
      ...searchingCommands(),
      ...completingCommands(),
      ...expandingCommands(),
      ...argumentCommands(),
      ...viMotionCommands(),
      ...viCommands(),
      ...controlCommands(commandNames),
      "execute-named-command": runNamedCommand,
    }),
  ));
}

const runNamedCommand: Command = (editor, invocation) => {
  const command = findCommand(canonicalName(readQuery(editor, "!") ?? "") ?? "");
  if (command === undefined) editor.display.bell();
  else command(editor, invocation);
};

export function findCommand(name: string): Command | undefined {
  return table().get(name);
}

/** The name as the table has it. Case matters only where it tells two commands apart, as in `vi-fWord`. */
export function canonicalName(spelling: string): string | undefined {
  return [spelling, spelling.toLowerCase()].find((name) => table().has(name));
}

export function commandNames(): string[] {
  return [...table().keys()].sort();
}
