/** Opens the script that a shell was started on, and says plainly why it cannot be run. */
import { openFile } from "../exec/input/files.ts";
import { StreamInput, TextInput, fileSource, type Input } from "../exec/input/input.ts";
import { looksBinary, removeEncodingMark } from "../exec/input/source-text.ts";
import { readHead } from "../exec/programs/launch-errors.ts";
import { filesOnPath } from "../exec/programs/search.ts";
import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import { ENOENT, O_CLOEXEC, O_RDONLY, SEEK_SET, S_IFDIR, S_IFMT, S_IFREG } from "../os/constants.ts";
import { fileType } from "../os/files.ts";
import type { Source } from "../state/calls.ts";
import { NOT_EXECUTABLE, NOT_FOUND, ShellExit } from "../state/flow.ts";
import { MAX_STRING_BYTES } from "../state/limits.ts";
import type { Held } from "../state/private-descriptors.ts";
import type { Shell } from "../state/shell.ts";

/** A larger file is mostly payload, as an installer is, and is read only as far as it runs. */
const LARGEST_READ_WHOLE = 4 << 20;
const BINARY = "cannot execute binary file";

function emptySource(name: Bytes): Source {
  return { name, text: "", firstLine: 1, label: undefined };
}

export function standardInput(shell: Shell): Input {
  return new StreamInput(shell, emptySource(""), { fd: 0 });
}

export function openScript(shell: Shell, name: Bytes): Input {
  const refuse = (prefix: Bytes, reason: Bytes, status: number): never => {
    shell.write(2, `${prefix}: ${name}: ${reason}\n`);
    throw new ShellExit(status);
  };
  const missing = fileType(name) === 0 && !name.includes("/");
  const [path = name] = missing ? filesOnPath(shell, name, shell.state.variables.get("PATH")) : [];
  const fd = openFile(shell, path, O_RDONLY | O_CLOEXEC);
  if (fd < 0) refuse(shell.launch.argv[0] ?? "", os.strerror(-fd), fd === -ENOENT ? NOT_FOUND : NOT_EXECUTABLE);
  const status = os.fstat(fd);
  const type = typeof status === "number" ? 0 : status.mode & S_IFMT;
  const large = type === S_IFREG && typeof status !== "number" && status.size > LARGEST_READ_WHOLE;
  if (large && looksBinary(removeEncodingMark(readHead(path)))) refuse(name, BINARY, NOT_EXECUTABLE);
  // What comes through a pipe may depend on the commands before it having run.
  if (large || (type !== S_IFREG && type !== S_IFDIR)) {
    return new StreamInput(shell, emptySource(path), shell.descriptors.adopt(fd));
  }
  const file = shell.descriptors.adopt(fd);
  const contents = os.readAll(file.fd, MAX_STRING_BYTES);
  if (typeof contents === "number") return refuse(name, os.strerror(-contents), NOT_EXECUTABLE);
  const input = new ScriptInput(shell, path, file, contents);
  return looksBinary(input.source.text) ? refuse(name, BINARY, NOT_EXECUTABLE) : input;
}

/** A script goes on into what has been appended to it. It never goes on in the middle of a text that replaced it. */
class ScriptInput extends TextInput {
  constructor(
    private readonly shell: Shell,
    path: Bytes,
    private readonly file: Held,
    private contents: Bytes,
  ) {
    super(fileSource(shell, path, contents));
  }

  override nextLine(through?: number): Bytes | undefined {
    return super.nextLine(through) ?? (this.grow() ? super.nextLine(through) : undefined);
  }

  private grow(): boolean {
    const { file, source } = this;
    const status = os.fstat(file.fd);
    if (typeof status === "number" || status.size <= this.contents.length) return false;
    os.seek(file.fd, 0, SEEK_SET);
    const contents = os.readAll(file.fd, MAX_STRING_BYTES);
    if (typeof contents === "number" || !contents.startsWith(this.contents)) return false;
    this.contents = contents;
    source.text = fileSource(this.shell, source.name, contents).text;
    return true;
  }
}
