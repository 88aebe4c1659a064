/** Hands text to an editor program, through a private temporary file. */
import { readFile } from "../exec/input/files.ts";
import { runText } from "../exec/input/script.ts";
import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import type { Shell } from "../state/shell.ts";
import { singleQuote } from "../syntax/quote.ts";

/**
 * `editor` is shell text, such as `code --wait`. Without one, the system's `editor` is used if there is
 * one, else `fallback`. Undefined if the editor fails, which is how the user calls it off.
 */
export function editInProgram(
  shell: Shell,
  text: Bytes,
  editor: Bytes | undefined,
  fallback: Bytes,
): Bytes | undefined {
  const prefix = `${shell.state.variables.get("TMPDIR") || "/tmp"}/${shell.launch.dialect.name}-fc.`;
  const file = os.temporaryFile(prefix);
  const failure = typeof file === "number" ? file : os.write(file.fd, text + "\n");
  if (failure < 0) shell.complain(`${prefix}XXXXXX: cannot write temp file: ${os.strerror(-failure)}`);
  if (typeof file === "number") return undefined;
  os.close(file.fd);
  try {
    const command = `${editor ?? `$(command -v editor || echo ${fallback})`} ${singleQuote(file.path)}`;
    const edited = failure === 0 && runText(shell, command, "fc") === 0 ? readFile(shell, file.path) : failure;
    return typeof edited === "string" ? edited : undefined;
  } finally {
    os.unlink(file.path);
  }
}
