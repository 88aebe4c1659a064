/** The names that each action of `complete -A` offers. */
import { commandNames as editingCommands } from "../editor/commands/table.ts";
import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import { SIGNAL_COUNT, signalName } from "../os/signals.ts";
import { setOptionNames, shoptNames } from "../state/options.ts";
import type { Shell } from "../state/shell.ts";
import { ARRAY, DYNAMIC, EXPORTED } from "../state/slot.ts";
import { RESERVED_WORDS } from "../syntax/names.ts";
import { commandWords, fileNames, folderNames, hostNames } from "./files.ts";
import type { Action } from "./specs.ts";

export type PathAction = "command" | "file" | "directory";

export function isPathAction(action: Action): action is PathAction {
  return action === "command" || action === "file" || action === "directory";
}

/** The names that start with `prefix`. */
export function actionNames(shell: Shell, action: Action, prefix: Bytes): Bytes[] {
  if (!isPathAction(action)) return allNames(shell, action, prefix).filter((name) => name.startsWith(prefix));
  if (action === "command") return commandWords(shell, prefix);
  return action === "file" ? fileNames(shell, prefix) : folderNames(shell, prefix);
}

/** It may leave out those that do not start with `prefix`. */
function allNames(shell: Shell, action: Exclude<Action, PathAction>, prefix = ""): readonly Bytes[] {
  switch (action) {
    case "alias":
      return shell.state.aliases.sortedEntries().map(([name]) => name);
    case "function":
      return shell.state.functions.sortedEntries().map(([name]) => name);
    case "builtin":
      return [...shell.builtins.keys()].sort();
    case "enabled":
    case "disabled":
      return allNames(shell, "builtin").filter(
        (name) => shell.state.disabledBuiltins.has(name) === (action === "disabled"),
      );
    case "variable":
      return variableNames(shell, 0, prefix);
    case "arrayvar":
      return variableNames(shell, ARRAY, prefix);
    case "export":
      return variableNames(shell, EXPORTED, prefix);
    case "job":
    case "running":
    case "stopped":
      return shell.jobs
        .list()
        .filter((job) => action === "job" || job.state === action)
        .map((job) => job.text.replace(/[ \t\n].*/s, ""))
        .reverse();
    case "binding":
      return editingCommands();
    case "helptopic":
      return shell.services.helpTopics();
    case "hostname":
      return hostNames(shell);
    case "keyword":
      return RESERVED_WORDS;
    case "setopt":
      return [...setOptionNames().keys()];
    case "shopt":
      return shoptNames(shell.launch.dialect.ownFeatures);
    case "signal":
      return trapNames();
    case "user":
      return os.userNames();
    case "group":
      return os.groupNames();
    case "service":
      return os.serviceNames();
  }
}

/** Those that have a value and, unless it is 0, one of `flags`. A computed scalar is not read, since `RANDOM` would notice. */
function variableNames(shell: Shell, flags: number, prefix: Bytes): Bytes[] {
  return shell.state.variables
    .all(prefix)
    .filter(
      (variable) =>
        (variable.flags & (DYNAMIC | ARRAY)) === DYNAMIC || shell.state.variables.refresh(variable).value !== undefined,
    )
    .filter((variable) => flags === 0 || variable.flags & flags)
    .map((variable) => variable.name);
}

function trapNames(): Bytes[] {
  const signals = Array.from({ length: SIGNAL_COUNT - 1 }, (_, i) => `SIG${signalName(i + 1) ?? `JUNK(${i + 1})`}`);
  return ["EXIT", ...signals, "DEBUG", "ERR", "RETURN"];
}
