/** Where commands come from: a text, or a descriptor that the commands themselves may read too. */
import { os, type Failure } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import { EINTR, O_CLOEXEC, O_RDONLY } from "../../os/constants.ts";
import type { Source } from "../../state/calls.ts";
import { MAX_STRING_BYTES } from "../../state/limits.ts";
import type { Shell } from "../../state/shell.ts";
import { endsLinesWithCr, isUtf16, normaliseScript, removeCarriageReturns, removeEncodingMark } from "./source-text.ts";

export interface Input {
  readonly source: Source;
  /** With its newline, if it has one; undefined at the end. A text gives all the lines as far as the offset `through`. */
  nextLine(through?: number): Bytes | undefined;
  /** Whether it is known that only white space is left. */
  readonly exhausted: boolean;
}

export class TextInput implements Input {
  private position = 0;

  constructor(readonly source: Source) {}

  nextLine(through = 0): Bytes | undefined {
    const { text } = this.source;
    const start = this.position;
    if (start >= text.length) return undefined;
    this.position = text.indexOf("\n", Math.max(start, through - 1)) + 1 || text.length;
    return text.slice(start, this.position);
  }

  get exhausted(): boolean {
    const { text } = this.source;
    for (let i = this.position; i < text.length; i++) if (!" \t\n".includes(text.charAt(i))) return false;
    return true;
  }
}

/** Enough for errors to be explained; an endless stream must not be kept whole. */
const KEPT_STREAM_BYTES = 4 << 20;

export class StreamInput implements Input {
  readonly exhausted = false;
  private crlf: boolean | undefined;
  private decoded: TextInput | undefined = undefined;
  private first = true;

  constructor(
    private readonly shell: Shell,
    readonly source: Source,
    private readonly descriptor: { readonly fd: number },
  ) {
    this.crlf = shell.launch.dialect.ownFeatures ? undefined : false;
  }

  nextLine(): Bytes | undefined {
    if (this.decoded) return this.decoded.nextLine();
    let line = readUntil(this.shell, this.descriptor.fd, "\n");
    if (this.first && this.shell.launch.dialect.ownFeatures) {
      this.first = false;
      // UTF-16 cannot be split at single bytes, so such a stream is taken whole.
      if (isUtf16(line)) {
        this.source.text = normaliseScript(line + readUntil(this.shell, this.descriptor.fd, ""));
        return (this.decoded = new TextInput(this.source)).nextLine();
      }
      line = removeEncodingMark(line);
    }
    if (line !== "\n") this.crlf ??= endsLinesWithCr(line);
    if (this.crlf) line = removeCarriageReturns(line);
    if (this.source.text.length < KEPT_STREAM_BYTES) this.source.text += line;
    return line === "" ? undefined : line;
  }
}

/** Reads through signals, running their traps. An error counts as the end of the input. */
export function readUntil(shell: Shell, fd: number, delimiter: Bytes): Bytes {
  const { input } = shell.descriptors;
  for (let text = ""; ;) {
    const rest = input.readUntil(fd, delimiter, MAX_STRING_BYTES + 1);
    text += typeof rest === "string" ? rest : input.partial;
    shell.checkLength(text.length);
    if (rest !== -EINTR) return text;
    shell.services.executor.handleSignals();
  }
}

/** Opening a FIFO can block, and so be interrupted. Gives a descriptor or minus an errno. */
export function openFile(shell: Shell, path: Bytes, flags: number): number {
  for (;;) {
    const fd = os.open(path, flags, 0o666);
    if (fd !== -EINTR) return fd;
    shell.services.executor.handleSignals();
  }
}

export function readFile(shell: Shell, path: Bytes): Bytes | Failure {
  // The path may be `/dev/stdin`.
  shell.descriptors.input.release();
  const fd = openFile(shell, path, O_RDONLY | O_CLOEXEC);
  if (fd < 0) return fd;
  const text = os.readAll(fd, MAX_STRING_BYTES);
  os.close(fd);
  if (text === -EINTR) shell.services.executor.handleSignals();
  return text;
}

export function fileSource(shell: Shell, name: Bytes, contents: Bytes): Source {
  return {
    name,
    text: shell.launch.dialect.ownFeatures ? normaliseScript(contents) : contents,
    firstLine: 1,
    label: undefined,
  };
}
