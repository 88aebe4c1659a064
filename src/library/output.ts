/** One output stream of one call: gathered for the result, or handed to a reader at the reader's pace. */
import { constants, openSync, readSync } from "node:fs";
import { Socket, type SocketConstructorOpts } from "node:net";

/** Shared by all pipes: what is read into it is copied out at once. It is as large as a pipe. */
const scratch = Buffer.allocUnsafe(1 << 16);
/** A program can enlarge a pipe, though not beyond this many times that; and a background job may write for ever. */
const MOST_LAST_READS = 256;
const READ_AHEAD_BYTES = 1 << 12;

export class Output {
  private chunks: Buffer[] = [];
  private size = 0;
  private pipe: { socket: Socket; fd: number } | undefined;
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
    const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    const onread = { buffer: scratch, callback: (count: number): boolean => this.accept(count) };
    const socket = new Socket({ fd, writable: false, onread } as SocketConstructorOpts);
    this.pipe = { socket, fd };
    // An error closes the socket, which is all that matters here.
    socket.on("error", () => undefined);
    socket.once("end", onEnd);
    return new Promise((resolve) => socket.once("close", () => resolve()));
  }

  /** Says whether to go on reading. */
  private accept(count: number): boolean {
    if (this.finished || this.discarding) return true;
    const room = this.streamed ? count : Math.min(count, this.limit - this.size);
    const chunk = Buffer.from(scratch.subarray(0, room));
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
    if (this.pipe !== undefined && !this.pipe.socket.destroyed) {
      const { socket, fd } = this.pipe;
      try {
        for (let reads = 0, count; reads < MOST_LAST_READS && (count = readSync(fd, scratch)) > 0; reads++)
          this.accept(count);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      }
      socket.resume().unref();
    }
    this.finished = true;
    this.wake?.();
  }

  /** Drops all further output, so that no writer stays blocked. */
  discard(): void {
    this.discarding = true;
    this.pipe?.socket.resume();
  }

  /** For a call that could not start. */
  abandon(): void {
    this.pipe?.socket.destroy();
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
        this.pipe?.socket.resume();
        await new Promise<void>((resolve) => (this.wake = resolve));
      }
    }
  }
}
