/** Setting an option, with all that follows from it, and the options' forms as text. */
import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import { OPTION_LETTERS, setOptionNames, shoptNames, type OptionName } from "./options.ts";
import type { Shell } from "./shell.ts";
import { READONLY } from "./slot.ts";
import { CURRENT_COMPATIBILITY } from "./version.ts";

export function setOption(shell: Shell, name: OptionName, on: boolean): void {
  // `set -n` at a prompt would leave no way back.
  if (name === "noexec" && shell.forgiving) return;
  // These act on the process, which a subshell that runs in place shares.
  if ((name === "monitor" || name === "privileged" || name === "history") && on !== shell.state.options[name]) {
    shell.requireProcess();
  }
  const was = shell.state.options[name];
  shell.state.storeOption(name, on);
  if (name.startsWith("compat")) setCompatibility(shell, name, on);
  switch (name) {
    case "emacs":
    case "vi":
      if (on) shell.state.storeOption(name === "vi" ? "emacs" : "vi", false);
      break;
    case "posix":
      if (on !== was) setPosixMode(shell, on);
      break;
    case "array_expand_once":
      shell.state.storeOption("assoc_expand_once", on);
      break;
    case "assoc_expand_once":
      if (!on) shell.state.storeOption("array_expand_once", false);
      break;
    case "ignoreeof":
      if (on !== was) setOrClear(shell, "IGNOREEOF", on ? "10" : undefined);
      break;
    case "extdebug":
      shell.state.storeOption("functrace", on);
      shell.state.storeOption("errtrace", on);
      break;
    case "privileged":
      if (was && !on) os.dropPrivileges();
      break;
    case "history":
      if (on && !was) shell.services.interactive().startHistory();
      break;
    case "monitor":
      if (on !== was) shell.services.executor.setJobControl(on);
      break;
    default:
  }
}

const ON_IN_POSIX_MODE = ["inherit_errexit", "interactive_comments", "sourcepath"] as const;

function setPosixMode(shell: Shell, on: boolean): void {
  if (on !== (shell.state.variables.get("POSIXLY_CORRECT") !== undefined)) {
    setOrClear(shell, "POSIXLY_CORRECT", on ? "y" : undefined);
  }
  shell.state.storeOption(
    "expand_aliases",
    on || shell.launch.interactive || shell.launch.dialect.options.includes("expand_aliases"),
  );
  shell.state.storeOption("shift_verbose", on);
  if (!on) return;
  for (const name of ON_IN_POSIX_MODE) shell.state.storeOption(name, true);
}

/** Gives a function that puts back what POSIX mode changes besides itself. */
export function savePosixOptions({ state }: Shell): () => void {
  const saved = (["expand_aliases", "shift_verbose", ...ON_IN_POSIX_MODE] as const).map(
    (name) => [name, state.options[name]] as const,
  );
  return () => {
    for (const [name, on] of saved) state.storeOption(name, on);
  };
}

function setCompatibility(shell: Shell, name: OptionName, on: boolean): void {
  const level = name.slice("compat".length);
  const current = shell.state.compatibility.value;
  shell.state.variables.set(
    "BASH_COMPAT",
    on ? level : String(current === Number(level) ? CURRENT_COMPATIBILITY : current),
  );
}

export function parseCompatibility(text: Bytes, newer: boolean): number | undefined {
  const level = /^\d\.?\d$/.test(text) ? Number(text.replace(".", "")) : 0;
  return level >= 31 && level <= CURRENT_COMPATIBILITY + Number(newer) ? level : undefined;
}

function setOrClear(shell: Shell, name: Bytes, value: Bytes | undefined): void {
  if (value === undefined) shell.state.variables.clear(shell.state.variables.slot(name).variable);
  else shell.state.variables.set(name, value);
}

/** `set -r`. */
export function restrict(shell: Shell): void {
  shell.state.restricted.set(true);
  for (const name of ["PATH", "SHELL", "ENV", "BASH_ENV", "HISTFILE"]) {
    shell.state.variables.changeFlags(shell.state.variables.slot(name).global, READONLY);
  }
}

/** `$-`. */
export function optionLetters(shell: Shell): Bytes {
  let letters = "";
  for (const [letter, name] of Object.entries(OPTION_LETTERS)) {
    if (shell.state.options[name]) letters += letter;
    if (letter === "h" && shell.launch.interactive) letters += "i";
    if (letter === "p" && shell.state.restricted.value) letters += "r";
  }
  return letters + { string: "c", stdin: "s", file: "" }[shell.launch.inputMode];
}

/** `SHELLOPTS`. */
export function enabledSetOptions(shell: Shell): Bytes {
  return [...setOptionNames()].flatMap(([name, option]) => (shell.state.options[option] ? [name] : [])).join(":");
}

/** `BASHOPTS`, which leaves our own options out because bash may inherit it. */
export function enabledShopts(shell: Shell): Bytes {
  return shoptNames(false)
    .filter((name) => shell.state.options[name])
    .join(":");
}
