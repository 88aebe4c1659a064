/** One output stream of one call: gathered for the result, or handed to a reader at the reader's pace. */
import { constants, openSync, readSync } from "node:fs";
import { Socket, type SocketConstructorOpts } from "node:net";

/** Shared by all pipes: what is read into it is copied out at once. It is as large as a pipe. */
const scratch = Buffer.allocUnsafe(1 << 16);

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
  ) {}

  /** Starts reading a pipe of the shell's. Resolves when its last writer has closed it. */
  open(path: string): Promise<void> {
    const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    const onread = { buffer: scratch, callback: (count: number): boolean => this.accept(count) };
    const socket = new Socket({ fd, writable: false, onread } as SocketConstructorOpts);
    this.pipe = { socket, fd };
    // An error closes the socket, which is all that matters here.
    socket.on("error", () => undefined);
    return new Promise((resolve) => socket.once("close", () => resolve()));
  }

  /** Says whether to go on reading. */
  private accept(count: number): boolean {
    if (this.finished || this.discarding) return true;
    const room = this.streamed ? count : Math.min(count, this.limit - this.size);
    this.chunks.push(Buffer.from(scratch.subarray(0, room)));
    this.size += room;
    this.wake?.();
    if (room < count) this.onOverflow();
    return !this.streamed;
  }

  /** Takes what the pipe holds now. A background job may still write to it; that is read and dropped. */
  finish(): void {
    if (this.pipe !== undefined && !this.pipe.socket.destroyed) {
      const { socket, fd } = this.pipe;
      try {
        this.accept(readSync(fd, scratch));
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

  bytes(): Buffer {
    return this.streamed ? Buffer.alloc(0) : Buffer.concat(this.chunks);
  }

  /** The pipe is read only while the reader waits, so a slow reader slows the script down. */
  async *stream(): AsyncGenerator<Buffer> {
    if (this.streamed) throw new TypeError("a call's output can be iterated only once");
    this.streamed = true;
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
