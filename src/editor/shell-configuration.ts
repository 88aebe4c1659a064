/** Ties the editor's configuration to the shell: its init file, `set -o vi` and the size of the history. */
import { readFile } from "../exec/input/files.ts";
import { expandLeadingTilde } from "../expand/tilde.ts";
import { historyOf } from "../history/shell-history.ts";
import { perOwner } from "../state/cache.ts";
import { setOption } from "../state/option-effects.ts";
import type { Shell } from "../state/shell.ts";
import { ConfigurationChanges } from "./configuration-changes.ts";
import { Configuration } from "./configuration.ts";
import { InputrcReader } from "./inputrc.ts";

const owned = perOwner((shell: Shell) => ({
  used: false,
  instance: new Configuration({
    ownKeys: shell.launch.dialect.ownFeatures,
    modeChanged(mode) {
      if (shell.state.options.emacs || shell.state.options.vi) setOption(shell, mode, true);
    },
    historySizeChanged(size) {
      historyOf(shell).list.setLimit(size < 0 ? Infinity : size);
    },
  }),
}));

export const configurationChanges = perOwner(
  (shell: Shell) => new ConfigurationChanges(shell.state.journal, () => configurationOf(shell)),
);

/** The init file is read on first use, which is before any `bind` takes effect. */
export function configurationOf(shell: Shell): Configuration {
  const { used, instance } = owned(shell);
  owned(shell).used = true;
  const mode = shell.state.options.vi ? "vi" : shell.state.options.emacs ? "emacs" : undefined;
  if (mode !== undefined && mode !== instance.settings["editing-mode"]) instance.setMode(mode);
  const { capacity } = historyOf(shell).list;
  instance.settings["history-size"] = capacity !== Infinity ? capacity : shell.state.options.history ? -1 : 0;
  if (!used) readInitFile(shell);
  return instance;
}

export function inputrcReader(shell: Shell): InputrcReader {
  return new InputrcReader({
    configuration: configurationOf(shell),
    terminal: shell.state.variables.get("TERM") ?? "",
    readFile(path) {
      const text = readFile(shell, expandLeadingTilde(shell, path));
      return typeof text === "string" ? text : undefined;
    },
    warn(message) {
      shell.write(2, message + "\n");
    },
  });
}

export function readInitFile(shell: Shell): void {
  const reader = inputrcReader(shell);
  const chosen = shell.state.variables.get("INPUTRC");
  (chosen ? [chosen] : ["~/.inputrc", "/etc/inputrc"]).some((path) => reader.readFile(path));
  const configuration = configurationOf(shell);
  configuration.settings.keymap = configuration.startingKeymap;
}
