/** Reads a file of the user's own set-up: one at the start of a shell, or at the end of a login shell. */
import { expandLeadingTilde } from "../../expand/tilde.ts";
import { os } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import { ENOENT, ENOTDIR } from "../../os/constants.ts";
import { CommandAborted, FatalSignal, ShellExit } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { Checkpoint } from "../checkpoint.ts";
import { sourceFile } from "../commands/functions.ts";
import { reportFault } from "../faults.ts";
import { readFile } from "./files.ts";
import { fileSource } from "./input.ts";

export function homeAtLaunch(shell: Shell): Bytes {
  return shell.launch.home ?? os.user(os.ids().uid)?.home ?? "/";
}

/** Gives false if there is no such file. Whatever goes wrong inside it, the user still gets a shell. */
export function readStartupFile(shell: Shell, name: Bytes): boolean {
  const fixed = shell.launch.dialect.fixedHome && name.startsWith("~/");
  const path = fixed ? homeAtLaunch(shell) + name.slice(1) : expandLeadingTilde(shell, name);
  const contents = readFile(shell, path);
  if (contents === -ENOENT || contents === -ENOTDIR) return false;
  if (typeof contents === "number") {
    shell.error(`${path}: ${os.strerror(-contents)}`);
    return true;
  }
  const checkpoint = new Checkpoint(shell);
  try {
    sourceFile(shell, fileSource(shell, path, contents), []);
  } catch (error) {
    if (error instanceof ShellExit || error instanceof FatalSignal) throw error;
    checkpoint.restore();
    shell.now.status = error instanceof CommandAborted ? error.status : reportFault(shell, error);
  }
  return true;
}

export function readFirstOfEach(shell: Shell, groups: readonly (readonly Bytes[])[]): void {
  for (const alternatives of groups) alternatives.some((name) => readStartupFile(shell, name));
}
