/** Puts text behind a descriptor, without a process and without a name in the file system. */
import { os } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import { F_GETPIPE_SZ, RLIMIT_FSIZE, SEEK_SET } from "../../os/constants.ts";
import { Shell } from "../../state/shell.ts";

/** Every pipe holds at least a page. */
export const SURE_PIPE_BYTES = 4096;

/** Whether `length` bytes can be written to an empty pipe without blocking. */
export function fitsPipe(fd: number, length: number): boolean {
  return length <= SURE_PIPE_BYTES || length <= os.fcntl(fd, F_GETPIPE_SZ, 0);
}

/** Gives a close-on-exec descriptor, or minus an errno. */
export function anonymousFile(shell: Shell): number {
  return os.anonymousFile(shell.state.variables.get("TMPDIR") ?? "");
}

/** Gives a close-on-exec descriptor to read `text` from, or minus an errno. */
export function openText(shell: Shell, text: Bytes): number {
  const pipe = os.pipe();
  if (typeof pipe === "number") return pipe;
  const fits = fitsPipe(pipe[1], text.length);
  if (fits) os.write(pipe[1], text);
  os.close(pipe[1]);
  if (fits) return pipe[0];
  os.close(pipe[0]);
  // Writing it can pass a limit on the size of files, whose signal is for the subshell.
  if (os.getLimit(RLIMIT_FSIZE).soft < text.length) shell.requireProcess();
  const file = anonymousFile(shell);
  if (file < 0) return file;
  const written = os.write(file, text);
  if (written < 0) os.close(file);
  else os.seek(file, 0, SEEK_SET);
  return written < 0 ? written : file;
}
