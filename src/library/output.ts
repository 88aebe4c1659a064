/** One output stream of one call: gathered for the result, or handed to a reader at the reader's pace. */
import { PipeReader } from "./pipe-reader.ts";

const READ_AHEAD_BYTES = 1 << 12;

export class Output {
  private chunks: Buffer[] = [];
  private size = 0;
  private pipe: PipeReader | undefined;
  private finished = false;
  /** Whether a reader takes the chunks, so that they are not kept. */
  private streamed = false;
  private discarding = false;
  private wake: (() => void) | undefined;

  constructor(
    private readonly limit: number,
    private readonly onOverflow: () => void,
    /** Where the output is shown too. */
    private readonly echo: NodeJS.WritableStream | undefined,
  ) {}

  /** Starts reading a pipe of the shell's. Resolves when its last writer has closed it, just after `onEnd`. */
  open(path: string, onEnd: () => void): Promise<void> {
    let onClose = (): void => undefined;
    const closed = new Promise<void>((resolve) => (onClose = resolve));
    this.pipe = new PipeReader(path, { accept: (bytes) => this.accept(bytes), onEnd, onClose });
    return closed;
  }

  /** Says whether to go on reading. */
  private accept(bytes: Buffer): boolean {
    if (this.finished || this.discarding) return true;
    const count = bytes.length;
    const room = this.streamed ? count : Math.min(count, this.limit - this.size);
    const chunk = Buffer.from(bytes.subarray(0, room));
    if (room > 0) this.chunks.push(chunk);
    if (room > 0) this.echo?.write(chunk);
    this.size += room;
    this.wake?.();
    if (room < count) this.onOverflow();
    // Reading a little ahead lets a script end while its reader is busy with the last of its output.
    return !this.streamed || this.chunks.reduce((sum, { length }) => sum + length, 0) < READ_AHEAD_BYTES;
  }

  /** Takes what the pipe holds now. A background job may still write to it; that is read and dropped. */
  finish(): void {
    this.pipe?.drain();
    this.finished = true;
    this.wake?.();
  }

  /** Drops all further output, so that no writer stays blocked. */
  discard(): void {
    this.discarding = true;
    this.pipe?.resume();
  }

  /** For a call that could not start. */
  abandon(): void {
    this.pipe?.destroy();
  }

  bytes(): Buffer {
    return this.streamed ? Buffer.alloc(0) : Buffer.concat(this.chunks);
  }

  /** The pipe is read at the pace of the reader, so a slow one slows the script down. */
  stream(): AsyncGenerator<Buffer> {
    if (this.streamed) throw new TypeError("a call's output can be iterated only once");
    this.streamed = true;
    return this.chunksAsTheyCome();
  }

  private async *chunksAsTheyCome(): AsyncGenerator<Buffer> {
    while (this.chunks.length > 0 || !this.finished) {
      if (this.chunks.length > 0) {
        yield* this.chunks.splice(0);
      } else {
        this.pipe?.resume();
        await new Promise<void>((resolve) => (this.wake = resolve));
      }
    }
  }
}
