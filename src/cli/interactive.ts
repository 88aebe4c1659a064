/** What makes a shell interactive, before and after its start-up files. */
import { startJobControl } from "../exec/jobs/terminal.ts";
import { setOwnDisposition } from "../exec/signals/dispositions.ts";
import { expandLeadingTilde } from "../expand/tilde.ts";
import { consoleOf } from "../interactive/console.ts";
import { runInteractive } from "../interactive/loop.ts";
import { Disposition } from "../os/addon.ts";
import { SIGCHLD, SIGHUP, SIGINT, SIGTERM, SIGWINCH } from "../os/constants.ts";
import type { Shell } from "../state/shell.ts";
import { INTEGER } from "../state/slot.ts";
import type { Request } from "./arguments.ts";

export function prepareInteractive(shell: Shell, request: Request): void {
  const { variables } = shell.state;
  const { dialect } = shell.launch;
  startJobControl(shell);
  shell.state.storeOption("expand_aliases", true);
  // Emacs's shell mode does the editing itself.
  const insideEmacs = variables.get("INSIDE_EMACS") !== undefined && variables.get("TERM") === "dumb";
  shell.state.storeOption("emacs", !request.noediting && !insideEmacs);
  shell.state.storeOption("history", true);
  shell.state.storeOption("histexpand", !shell.state.options.posix || dialect.options.includes("posix"));
  for (const signal of [SIGINT, SIGHUP, SIGTERM, SIGCHLD, SIGWINCH])
    setOwnDisposition(shell, signal, Disposition.Catch);
  const defaults = { PS1: dialect.prompt, PS2: "> ", HISTFILE: expandLeadingTilde(shell, dialect.historyFile) };
  for (const [name, value] of Object.entries(defaults))
    if (variables.get(name) === undefined) variables.set(name, value);
  if (variables.get("MAILCHECK") === undefined)
    variables.set("MAILCHECK", shell.state.options.posix ? 600 : 60, INTEGER);
  if (consoleOf(shell).edits) consoleOf(shell).terminal.publishSize();
}

/** The history file is read only now, since the start-up files may have named another. */
export function runSession(shell: Shell): never {
  if (shell.state.options.history) shell.services.interactive().startHistory();
  return runInteractive(shell);
}
