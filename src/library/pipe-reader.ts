/**
 * Reads a pipe as bytes come. Nothing is held between the pipe and the consumer, so when a call ends, what the pipe
 * holds is all that is left of its output.
 */
import { closeSync, constants, openSync, readSync } from "node:fs";
import { Socket, type SocketConstructorOpts } from "node:net";
import { IS_BUN } from "./bun.ts";

/** Shared by all pipes: what is read into it is copied out at once. It is as large as a pipe. */
const scratch = Buffer.allocUnsafe(1 << 16);
/** A program can enlarge a pipe, though not beyond this many times that; and a background job may write for ever. */
const MOST_LAST_READS = 256;

export interface Consumer {
  /** The bytes last only until it returns. False pauses the reading. */
  accept(bytes: Buffer): boolean;
  /** The last writer has closed the pipe. */
  onEnd(): void;
  /** After the end, an error or `destroy`. */
  onClose(): void;
}

/** The part of a socket that is needed. */
interface Watcher {
  readonly destroyed: boolean;
  resume(): void;
  /** Stops keeping the program running. */
  unref(): void;
  destroy(): void;
}

/** Undefined if the pipe is empty for now, and 0 at its end. */
function readNow(fd: number): number | undefined {
  try {
    return readSync(fd, scratch);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EAGAIN") return undefined;
    throw error;
  }
}

function watchAsSocket(fd: number, consumer: Consumer): Watcher {
  const onread = { buffer: scratch, callback: (count: number) => consumer.accept(scratch.subarray(0, count)) };
  const socket = new Socket({ fd, writable: false, onread } as SocketConstructorOpts);
  // An error closes the socket, which is all that matters here.
  socket.on("error", () => undefined);
  return socket.once("end", () => consumer.onEnd()).once("close", () => consumer.onClose());
}

/** A poller waits for this share of the time for which its pipe has been quiet, up to the longest wait. */
const WAIT_SHARE = 1 / 4;
const LONGEST_WAIT_MILLISECONDS = 16;

/** Bun's sockets cannot read a pipe, and its streams read ahead. So there the pipe is looked at, less often when quiet. */
class Poller implements Watcher {
  destroyed = false;
  private scheduled = false;
  private held = true;
  private timer: NodeJS.Timeout | undefined;
  private lastBytes = performance.now();

  constructor(
    private readonly fd: number,
    private readonly consumer: Consumer,
  ) {
    this.resume();
  }

  resume(): void {
    if (this.scheduled || this.destroyed) return;
    this.scheduled = true;
    const wait = Math.min((performance.now() - this.lastBytes) * WAIT_SHARE, LONGEST_WAIT_MILLISECONDS);
    if (this.held && wait < WAIT_SHARE) setImmediate(() => this.look());
    else this.timer = setTimeout(() => this.look(), wait);
    if (!this.held) this.timer?.unref();
  }

  unref(): void {
    this.held = false;
    this.timer?.unref();
  }

  destroy(): void {
    if (this.destroyed) return;
    this.destroyed = true;
    closeSync(this.fd);
    this.consumer.onClose();
  }

  private look(): void {
    this.scheduled = false;
    if (this.destroyed) return;
    const count = readNow(this.fd);
    if (count === 0) {
      this.consumer.onEnd();
      return this.destroy();
    }
    if (count !== undefined) this.lastBytes = performance.now();
    if (count === undefined || this.consumer.accept(scratch.subarray(0, count))) this.resume();
  }
}

export class PipeReader {
  private readonly fd: number;
  private readonly watcher: Watcher;

  constructor(
    path: string,
    private readonly consumer: Consumer,
  ) {
    this.fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    this.watcher = IS_BUN ? new Poller(this.fd, consumer) : watchAsSocket(this.fd, consumer);
  }

  resume(): void {
    this.watcher.resume();
  }

  /** Hands over what the pipe holds now. It is read further, but no longer keeps the program running. */
  drain(): void {
    if (this.watcher.destroyed) return;
    for (let reads = 0, count; reads < MOST_LAST_READS && (count = readNow(this.fd)); reads++)
      this.consumer.accept(scratch.subarray(0, count));
    this.watcher.unref();
    this.watcher.resume();
  }

  destroy(): void {
    this.watcher.destroy();
  }
}
