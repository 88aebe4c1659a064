/**
 * Loads bash-completion for a user who has not. It is a guest: its rules and functions never replace the user's, and
 * the options that it needs are on only while it runs.
 */
import { readStartupFile } from "../exec/input/startup-file.ts";
import type { Bytes } from "../os/bytes.ts";
import { S_IFREG } from "../os/constants.ts";
import { fileType } from "../os/files.ts";
import { perOwner } from "../state/cache.ts";
import type { Table } from "../state/cells.ts";
import type { OptionName } from "../state/options.ts";
import type { Shell } from "../state/shell.ts";
import { completions, type Spec } from "./specs.ts";

/** Its rules for commands that it knows nothing of. They offer files, which the shell does faster, or run `--help`. */
const GENERIC = /^(_minimal|_longopt|_cd|_comp_complete_(minimal|longopt)|_comp_cmd_cd)$/;

// prettier-ignore
const GUEST_OPTIONS: readonly [OptionName, boolean][] = [
  ["extglob", true], ["expand_aliases", false], ["nounset", false], ["allexport", false], ["failglob", false],
  ["nullglob", false], ["noglob", false], ["nocasematch", false], ["verbose", false], ["xtrace", false],
];

const guestOf = perOwner((_shell: Shell) => ({ tried: false, belongings: new WeakSet<object>() }));

export function isGuests(shell: Shell, spec: Spec): boolean {
  return guestOf(shell).belongings.has(spec);
}

/** Whether the shell should go on as if the rule were not there. */
export function isPassedOver(shell: Shell, spec: Spec): boolean {
  return isGuests(shell, spec) && (!shell.state.options.completion_autoload || GENERIC.test(spec.function ?? ""));
}

/** Gives a function that puts back the user's entries, and notes all others as the guest's. */
function protect<Value extends object>(table: Table<Value>, belongings: WeakSet<object>): () => void {
  const own = new Map(table.entries().filter(([, value]) => !belongings.has(value)));
  return () => {
    for (const [name, value] of own) if (table.get(name) !== value) table.set(name, value);
    for (const [name, value] of table.entries()) if (!own.has(name)) belongings.add(value);
  };
}

export function asGuest<Result>(shell: Shell, action: () => Result): Result {
  const { state } = shell;
  const { belongings } = guestOf(shell);
  const restorers = [protect(completions(shell).specs, belongings), protect(state.functions, belongings)];
  const saved = GUEST_OPTIONS.map(([name]) => [name, state.options[name]] as const);
  for (const [name, on] of GUEST_OPTIONS) state.storeOption(name, on);
  try {
    return action();
  } finally {
    for (const [name, on] of saved) state.storeOption(name, on);
    for (const restore of restorers) restore();
  }
}

function findScript(shell: Shell): Bytes | undefined {
  const folders = (shell.state.variables.get("XDG_DATA_DIRS") ?? "").split(":").filter((path) => path.startsWith("/"));
  return [...folders, "/usr/local/share", "/usr/share"]
    .map((folder) => `${folder}/bash-completion/bash_completion`)
    .find((path) => fileType(path) === S_IFREG);
}

/** Does nothing after the first time. */
export function loadBashCompletion(shell: Shell): void {
  const { options, variables, restricted } = shell.state;
  const guest = guestOf(shell);
  if (guest.tried || !options.completion_autoload || options.posix || restricted.value) return;
  guest.tried = true;
  const script = variables.lookUp("BASH_COMPLETION_VERSINFO") ? undefined : findScript(shell);
  if (script !== undefined) asGuest(shell, () => readStartupFile(shell, script));
}
