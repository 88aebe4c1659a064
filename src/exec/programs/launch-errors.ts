/** Says why a program could not be started, in the dialect's words. Each function gives the status. */
import { os } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import { EACCES, EISDIR, ENOENT, O_CLOEXEC, O_RDONLY, X_OK } from "../../os/constants.ts";
import { isDirectory } from "../../os/files.ts";
import { NOT_EXECUTABLE, NOT_FOUND } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { quoteUnprintable } from "../../syntax/quote.ts";

const HEAD_BYTES = 256;

export function readHead(path: Bytes): Bytes {
  const fd = os.open(path, O_RDONLY | O_CLOEXEC, 0);
  if (fd < 0) return "";
  const head = os.read(fd, HEAD_BYTES);
  os.close(fd);
  return typeof head === "string" ? head : "";
}

/** The two messages of the csh-like dialects. Gives false for bash's. */
function reportTersely(shell: Shell, name: Bytes, found: boolean): boolean {
  const style = shell.launch.dialect.launchErrors;
  if (style === "csh") shell.write(2, `${name}: ${found ? "Permission denied" : "Command not found"}.\n`);
  if (style === "plain") shell.write(2, `${name}: ${found ? "permission denied" : "command not found"}\n`);
  return style !== "bash";
}

export function reportNotFound(shell: Shell, name: Bytes): number {
  const shown = quoteUnprintable(name, shell.state.locale.charset);
  const searched = Boolean(shell.state.variables.get("PATH"));
  if (!reportTersely(shell, shown, false))
    shell.error(`${shown}: ${searched ? "command not found" : os.strerror(ENOENT)}`);
  if (shell.launch.interactive && shell.state.options.command_hints)
    shell.write(2, shell.services.interactive().hint(name));
  shell.noteFailure(name);
  shell.explain("not-found", NOT_FOUND);
  return NOT_FOUND;
}

export function reportLaunchFailure(shell: Shell, name: Bytes, path: Bytes, errno: number): number {
  const exists = os.fileMode(path, true) >= 0;
  const status = errno === ENOENT ? NOT_FOUND : NOT_EXECUTABLE;
  const usual = errno === EACCES || (errno === ENOENT && !exists);
  if (usual && reportTersely(shell, quoteUnprintable(name, shell.state.locale.charset), errno === EACCES))
    return status;
  const interpreter = exists ? /^#![ \t]*([^ \t\n]+)/.exec(readHead(path))?.[1] : undefined;
  let reason = os.strerror(isDirectory(path) ? EISDIR : errno);
  if (errno === ENOENT && exists) reason = missingInterpreter(shell, interpreter);
  else if (interpreter !== undefined && errno === EACCES && os.access(path, X_OK) === 0) {
    reason = `${interpreter}: bad interpreter: ${reason}`;
  }
  shell.error(`${path}: ${reason}`);
  shell.explain("launch", status);
  return status;
}

function missingInterpreter(shell: Shell, interpreter: Bytes | undefined): Bytes {
  if (interpreter === undefined || !shell.launch.dialect.ownFeatures) return "cannot execute: required file not found";
  if (!interpreter.endsWith("\r"))
    return `cannot execute: the interpreter ${quoteUnprintable(interpreter, shell.state.locale.charset)} was not found`;
  return "cannot execute: its #! line ends in a carriage return (save the file with LF line ends)";
}
