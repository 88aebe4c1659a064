/** The files that a shell reads before its first command, and a login shell after its last. */
import { sourceFile } from "../exec/functions.ts";
import { fileSource, readFile } from "../exec/input.ts";
import { expandLeadingTilde } from "../expand/tilde.ts";
import { expandQuotedText } from "../expand/words.ts";
import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import { ENOENT, ENOTDIR } from "../os/constants.ts";
import { Checkpoint } from "../exec/checkpoint.ts";
import { reportFault } from "../exec/faults.ts";
import { CommandAborted, FatalSignal, ShellExit } from "../state/flow.ts";
import type { Shell } from "../state/shell.ts";
import { parseQuotedText } from "../syntax/fragments.ts";
import type { Request } from "./arguments.ts";

/** Gives false if there is no such file. Whatever goes wrong inside it, the user still gets a shell. */
function readStartupFile(shell: Shell, name: Bytes): boolean {
  const path = expandLeadingTilde(shell, name);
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
    shell.status = error instanceof CommandAborted ? error.status : reportFault(shell, error);
  }
  return true;
}

function readFirstOfEach(shell: Shell, groups: readonly (readonly Bytes[])[]): void {
  for (const alternatives of groups) alternatives.some((name) => readStartupFile(shell, name));
}

function readNamedBy(shell: Shell, variable: Bytes): void {
  const value = shell.variables.get(variable);
  if (value) readStartupFile(shell, expandQuotedText(shell, parseQuotedText(value, shell.parserSettings)));
}

export function readStartupFiles(shell: Shell, request: Request): void {
  const { dialect, interactive } = shell;
  const { posix, privileged } = shell.options;
  // `--posix` on its own reads no profile, but a login `sh` does.
  const readsProfile = request.login && !request.noprofile && (!posix || dialect.options.includes("posix"));
  if (readsProfile) readFirstOfEach(shell, dialect.loginFiles);
  if (posix) {
    if (interactive && !privileged) readNamedBy(shell, "ENV");
    return;
  }
  if (!interactive && !privileged) readNamedBy(shell, "BASH_ENV");
  const wanted = dialect.startupFilesAlways || (interactive && !request.login);
  if (!wanted || request.norc) return;
  const { rcfile } = request;
  readFirstOfEach(
    shell,
    rcfile === undefined ? dialect.startupFiles : [...dialect.startupFiles.slice(0, -1), [rcfile]],
  );
}

export function readLogoutFiles(shell: Shell): void {
  readFirstOfEach(shell, shell.dialect.logoutFiles);
}
