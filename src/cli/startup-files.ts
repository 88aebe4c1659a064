/** Which files a shell reads before its first command. */
import { readFirstOfEach, readStartupFile } from "../exec/input/startup-file.ts";
import { expandQuotedText } from "../expand/words.ts";
import type { Bytes } from "../os/bytes.ts";
import type { Shell } from "../state/shell.ts";
import { parseQuotedText } from "../syntax/fragments.ts";
import type { Request } from "./arguments.ts";

function readNamedBy(shell: Shell, variable: Bytes): void {
  const value = shell.state.variables.get(variable);
  if (value) readStartupFile(shell, expandQuotedText(shell, parseQuotedText(value, shell.parserSettings)));
}

/** `ssh host command` gives the shell no other chance to set itself up. */
function isRemoteCommand(shell: Shell): boolean {
  const { inputMode } = shell.launch;
  const { variables, options } = shell.state;
  if (inputMode !== "string" || options.privileged) return false;
  const fromSsh = ["SSH_CLIENT", "SSH2_CLIENT"].some((name) => variables.get(name) !== undefined);
  return fromSsh && Number(variables.get("SHLVL")) < 2;
}

export function readStartupFiles(shell: Shell, request: Request): void {
  const { dialect, interactive } = shell.launch;
  const { posix, privileged } = shell.state.options;
  // `--posix` on its own reads no profile, but a login `sh` does.
  const readsProfile = request.login && !request.noprofile && (!posix || dialect.options.includes("posix"));
  if (readsProfile) readFirstOfEach(shell, dialect.loginFiles);
  if (posix) {
    if (interactive && !privileged) readNamedBy(shell, "ENV");
    return;
  }
  const remote = !request.login && !request.norc && isRemoteCommand(shell);
  if (!interactive && !privileged && (!remote || dialect.ownFeatures)) readNamedBy(shell, "BASH_ENV");
  const wanted = dialect.startupFilesAlways || remote || (interactive && !request.login);
  if (!wanted || request.norc) return;
  const { rcfile } = request;
  readFirstOfEach(
    shell,
    rcfile === undefined ? dialect.startupFiles : [...dialect.startupFiles.slice(0, -1), [rcfile]],
  );
}
