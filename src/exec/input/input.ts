/** Where commands come from: a text, or a descriptor that the commands themselves may read too. */
import { os } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import type { Source } from "../../state/calls.ts";
import type { Shell } from "../../state/shell.ts";
import { DescriptorReader } from "./descriptor-reader.ts";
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
  private readonly reader: DescriptorReader;

  constructor(
    private readonly shell: Shell,
    readonly source: Source,
    descriptor: { readonly fd: number },
  ) {
    this.reader = new DescriptorReader(shell, () => descriptor.fd);
    this.crlf = shell.launch.dialect.ownFeatures ? undefined : false;
  }

  nextLine(): Bytes | undefined {
    if (this.decoded) return this.decoded.nextLine();
    let line = this.reader.take("\n", Infinity);
    if (this.first && this.shell.launch.dialect.ownFeatures) {
      this.first = false;
      // UTF-16 cannot be split at single bytes, so such a stream is taken whole.
      if (isUtf16(line)) {
        this.source.text = normaliseScript(line + this.reader.take("", Infinity));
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

export function fileSource(shell: Shell, path: Bytes, contents: Bytes): Source {
  const resolved = shell.state.options.bash_source_fullpath ? os.realpath(path) : path;
  return {
    name: typeof resolved === "string" ? resolved : path,
    text: shell.launch.dialect.ownFeatures ? normaliseScript(contents) : contents,
    firstLine: 1,
    label: undefined,
  };
}
