/** Takes one line for `read`: up to a delimiter, a count of characters or a deadline, with backslashes resolved. */
import { DescriptorReader } from "../../exec/input/descriptor-reader.ts";
import { os, type Failure } from "../../os/addon.ts";
import { append } from "../../os/building.ts";
import type { Bytes } from "../../os/bytes.ts";
import type { Charset } from "../../os/charset.ts";
import { EINTR } from "../../os/constants.ts";
import { BuiltinError, FAILURE, SIGNALLED, SUCCESS } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";

export interface LineRequest {
  readonly fd: number;
  /** "" if nothing ends the line. */
  readonly delimiter: Bytes;
  readonly raw: boolean;
  /** In characters. */
  readonly limit: number;
}

export interface Line {
  text: Bytes;
  /** The offsets in `text` of bytes that a backslash protects from splitting. */
  escaped: Set<number> | undefined;
  status: number;
}

/** As if ALRM had ended the read. */
export const TIMED_OUT = 142;

/** Gives input up to and including `delimiter`, at most `limit` bytes; less, with `status` set, when there is no more. */
export interface Source {
  take(delimiter: Bytes, limit: number): Bytes;
  readonly status: number;
}

export class DescriptorSource extends DescriptorReader implements Source {
  status = FAILURE;

  constructor(
    shell: Shell,
    private readonly fd: number,
    /** By `os.now`. */
    private readonly deadline: number | undefined,
  ) {
    super(shell, () => shell.services.placement.beforeRead(fd));
  }

  protected override awaitInput(fd: number): number {
    if (this.deadline === undefined || fd < 0) return super.awaitInput(fd);
    const remaining = this.deadline - os.now();
    // Only one byte is sure to come before a deadline.
    const ready = remaining <= 0 ? 0 : os.waitReadable(fd, Math.min(Math.ceil(remaining / 1000), 0x7fffffff));
    if (ready === 0) this.status = TIMED_OUT;
    return ready;
  }

  /** A trapped signal runs its trap and reading goes on, except in POSIX mode. */
  protected override survives(failure: Failure): boolean {
    if (failure !== -EINTR) throw new BuiltinError(`read error: ${this.fd}: ${os.strerror(-failure)}`);
    const { shell } = this;
    const trapped = os.signals.findIndex(
      (count, signal) => signal > 0 && count > 0 && Boolean(shell.state.traps.get(signal)),
    );
    shell.services.executor.handleSignals();
    if (trapped < 0 || !shell.state.options.posix) return true;
    this.status = SIGNALLED + trapped;
    return false;
  }
}

/** Input that has been taken already, as by the line editor. */
export class TextSource implements Source {
  constructor(
    /** What has not been taken. */
    public text: Bytes,
    readonly status: number,
  ) {}

  take(delimiter: Bytes, limit: number): Bytes {
    const found = delimiter === "" ? -1 : this.text.indexOf(delimiter);
    const taken = this.text.slice(0, found < 0 ? limit : Math.min(found + 1, limit));
    this.text = this.text.slice(taken.length);
    return taken;
  }
}

export function readLine(shell: Shell, source: Source, request: LineRequest): Line {
  const { locale } = shell.state;
  // A backslash that quotes cannot also end the line.
  if (request.delimiter === "\\" && !request.raw)
    return readCounted(source, { ...request, delimiter: "" }, locale.charset);
  const byCharacter = request.limit !== Infinity || locale.legacy?.multibyte;
  return byCharacter ? readCounted(source, request, locale.charset) : readWhole(source, request);
}

function readWhole(source: Source, { delimiter, raw }: LineRequest): Line {
  const line: Line = { text: "", escaped: undefined, status: SUCCESS };
  for (;;) {
    const taken = source.take(delimiter, Infinity);
    const delimited = taken.endsWith(delimiter);
    const piece = withoutNuls(delimited ? taken.slice(0, -1) : taken);
    const quotesNext = appendPiece(line, piece, raw);
    if (!delimited) line.status = source.status;
    if (!delimited || !quotesNext) return line;
    appendEscaped(line, withoutNuls(delimiter));
  }
}

/** True if the piece ends in a backslash that has yet to quote something. */
function appendPiece(line: Line, piece: Bytes, raw: boolean): boolean {
  let from = 0;
  for (let slash; !raw && (slash = piece.indexOf("\\", from)) >= 0; from = slash + 2) {
    line.text = append(line.text, piece.slice(from, slash));
    if (slash + 1 === piece.length) return true;
    appendEscaped(line, piece.charAt(slash + 1));
  }
  line.text += from === 0 ? piece : piece.slice(from);
  return false;
}

/** A backslash and a newline vanish together. */
function appendEscaped(line: Line, character: Bytes): void {
  if (character === "\n" || character === "") return;
  (line.escaped ??= new Set()).add(line.text.length);
  line.text = append(line.text, character);
}

function readCounted(source: Source, { delimiter, raw, limit }: LineRequest, charset: Charset): Line {
  const line: Line = { text: "", escaped: undefined, status: SUCCESS };
  let quoted = false;
  for (let count = 0; count < limit;) {
    let character = source.take("", 1);
    if (character === "") return { ...line, status: source.status };
    if (!quoted && character === delimiter) break;
    if (character === "\0") continue;
    if (!quoted && !raw && character === "\\") {
      quoted = true;
      continue;
    }
    if (character >= "\x80") character = completeCharacter(source, character, charset);
    // A character that is cut off does not take the end of the line with it.
    const cutOff =
      limit === Infinity &&
      character.length > 1 &&
      character.endsWith(delimiter) &&
      charset.lengthAt(character, 0) === 1;
    if (cutOff) return { ...line, text: line.text + character.slice(0, -1) };
    if (quoted) appendEscaped(line, character);
    else line.text = append(line.text, character);
    if (!quoted || character !== "\n") count++;
    quoted = false;
  }
  return line;
}

function completeCharacter(source: Source, first: Bytes, charset: Charset): Bytes {
  let character = first;
  for (let byte = first; byte !== "" && charset.awaitsMore(character);) character += byte = source.take("", 1);
  return withoutNuls(character);
}

function withoutNuls(text: Bytes): Bytes {
  return text.includes("\0") ? text.replaceAll("\0", "") : text;
}
