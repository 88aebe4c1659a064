/** Feeds a script's standard input from a stream, as fast as the script reads. */
import { constants, openSync } from "node:fs";
import { Socket } from "node:net";
import { Readable } from "node:stream";
import type { ReadableStream } from "node:stream/web";
import { inputBytes, type Stream } from "./options.ts";

export class Feed {
  private readonly source: Readable;
  private socket: Socket | undefined;
  private closed = false;

  /** `onError` gets what the source throws. The script then never sees an end of its input, which would look complete. */
  constructor(
    input: Stream,
    private readonly onError: (error: unknown) => void,
    /** Settles when the source's own producer has; the end of the input waits for it. */
    private readonly upstream?: Promise<unknown>,
  ) {
    if (input instanceof Readable) this.source = input;
    else if ("getReader" in input) this.source = Readable.fromWeb(input as ReadableStream);
    else this.source = Readable.from(input, { highWaterMark: 1 });
    this.source.on("error", (error) => this.fail(error));
  }

  open(path: string): void {
    const fd = openSync(path, constants.O_WRONLY | constants.O_NONBLOCK);
    const socket = (this.socket = new Socket({ fd, readable: false, writable: true }));
    // A script may stop reading.
    socket.on("error", () => undefined);
    this.pump(socket).catch((error: unknown) => this.fail(error));
  }

  /** The script has ended. A source that `lingers` is stopped only when it next has something to give, as in a shell. */
  close(lingers = false): void {
    this.closed = true;
    if (!lingers || this.socket === undefined) this.source.destroy();
    this.socket?.destroy();
  }

  private fail(error: unknown): void {
    if (!this.closed) this.onError(error);
  }

  private async pump(socket: Socket): Promise<void> {
    for await (const chunk of this.source as AsyncIterable<unknown>) {
      if (typeof chunk !== "string" && !(chunk instanceof Uint8Array))
        throw new TypeError("a stream of input must give strings or bytes");
      const bytes = typeof chunk === "string" ? inputBytes(chunk) : chunk;
      if (socket.destroyed || (await new Promise<unknown>((resolve) => socket.write(bytes, resolve)))) {
        this.closed = true;
        return;
      }
    }
    await this.upstream;
    socket.destroy();
  }
}
