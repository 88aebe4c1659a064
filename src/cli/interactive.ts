/** What makes a shell interactive, before and after its start-up files. */
import { setOwnDisposition } from "../exec/dispositions.ts";
import { runInput } from "../exec/script.ts";
import { Disposition } from "../os/addon.ts";
import { SIGHUP, SIGINT, SIGTERM } from "../os/constants.ts";
import type { Shell } from "../state/shell.ts";
import type { Request } from "./arguments.ts";
import { standardInput } from "./script-input.ts";

export function prepareInteractive(shell: Shell, request: Request): void {
  const { variables, dialect } = shell;
  shell.storeOption("expand_aliases", true);
  shell.storeOption("emacs", !request.noediting);
  shell.storeOption("histexpand", !shell.options.posix);
  for (const signal of [SIGINT, SIGHUP, SIGTERM]) setOwnDisposition(shell, signal, Disposition.Catch);
  if (variables.get("PS1") === undefined) variables.set("PS1", dialect.prompt);
  if (variables.get("PS2") === undefined) variables.set("PS2", "> ");
}

export function runSession(shell: Shell): number {
  return runInput(shell, standardInput(shell), { main: true });
}
