/** What the lower layers may ask of the interactive one, also in a script. */
import { commandNames } from "../completion/complete.ts";
import { closest } from "../editor/spelling.ts";
import { visible } from "../editor/text.ts";
import { historyOf } from "../history/shell-history.ts";
import type { Bytes } from "../os/bytes.ts";
import { perOwner } from "../state/cache.ts";
import type { InteractiveHooks } from "../state/hooks.ts";
import type { Shell } from "../state/shell.ts";
import { consoleOf } from "./console.ts";
import { admitLine } from "./history-lines.ts";
import { visitsOf } from "./visits.ts";

const MOST_HINTS = 3;

function hint(shell: Shell, name: Bytes): Bytes {
  const names = closest(name, commandNames(shell, "")).slice(0, MOST_HINTS).map(visible);
  const last = names.pop();
  if (last === undefined) return "";
  return `${shell.errorPrefix(0)}did you mean ${names.length > 0 ? `${names.join(", ")} or ` : ""}${last}?\n`;
}

export const interactiveHooks = perOwner(install);

function install(shell: Shell): InteractiveHooks {
  const history = historyOf(shell);
  shell.processes.onEnding.push(() => history.save());
  return {
    editLine: (request) => consoleOf(shell).readData(request),
    acceptLine(line) {
      const { run } = admitLine(shell, line.replace(/\n$/, ""), false);
      return run === undefined ? undefined : run + "\n";
    },
    finishCommand: () => history.finishCommand(),
    startHistory: () => history.start(),
    historyNumber: () => history.list.nextNumber - (history.holdsCurrentCommand ? 1 : 0),
    historyLimitChanged(name) {
      // `HISTFILESIZE=2 program` is meant for the program.
      if (shell.state.variables.slot(name).variable.scope.kind === "temporary") return;
      if (name === "HISTSIZE") history.applySize();
      else history.applyFileSize();
    },
    noteFolder: () => visitsOf(shell).note(),
    hint: (name) => hint(shell, name),
  };
}
