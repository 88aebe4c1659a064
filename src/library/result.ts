/** How a script ended, as a value and as an error. */

/** Where a command stands in its script, in which `${…}` stands for a value. Lines and columns count from 1. */
export interface Place {
  /** The sourced file that the command is in, if it is in one. */
  file: string | undefined;
  line: number;
  column: number;
  command: string;
}

export type Cancellation = "timeout" | "abort" | "maxBuffer";

export interface Ending {
  /** As `$?` would give it: 128 plus the signal's number, if one ended the script. */
  status: number;
  signal: string | null;
}

export class Result implements Ending {
  readonly stdout: string;
  readonly stderr: string;
  readonly status: number;
  /** The name of the signal that ended the script, such as "SIGTERM". */
  readonly signal: string | null;
  declare readonly stdoutBytes: Uint8Array;
  declare readonly stderrBytes: Uint8Array;

  constructor(stdoutBytes: Uint8Array, stderrBytes: Uint8Array, { status, signal }: Ending) {
    this.stdout = utf8(stdoutBytes);
    this.stderr = utf8(stderrBytes);
    this.status = status;
    this.signal = signal;
    attachBytes(this, stdoutBytes, stderrBytes);
  }

  text(): string {
    return this.stdout;
  }

  /** Without their newlines. */
  lines(): string[] {
    return this.stdout === "" ? [] : this.stdout.replace(/\n$/, "").split("\n");
  }

  json<Document = unknown>(): Document {
    return JSON.parse(this.stdout) as Document;
  }
}

function utf8(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
}

/** Not enumerable, so that a logged result does not show its output twice. */
function attachBytes(target: object, stdout: Uint8Array, stderr: Uint8Array): void {
  Object.defineProperties(target, { stdoutBytes: { value: stdout }, stderrBytes: { value: stderr } });
}

const QUOTED_ERROR_LENGTH = 2000;
const CANCELLATIONS = { timeout: "timed out", abort: "was aborted", maxBuffer: "printed more than maxBuffer allows" };

/** A script failed or was cancelled. */
export class ShellError extends Error implements Ending {
  override readonly name = "ShellError";
  readonly stdout: string;
  readonly stderr: string;
  readonly status: number;
  readonly signal: string | null;
  declare readonly stdoutBytes: Uint8Array;
  declare readonly stderrBytes: Uint8Array;
  /** The command that failed or was cancelled, where that is known. */
  readonly place: Place | undefined;
  readonly cancelled: Cancellation | undefined;

  constructor(result: Result, place: Place | undefined, cancelled?: Cancellation, cause?: unknown) {
    const subject = place
      ? `\`${place.command.split("\n", 1)[0] ?? ""}\` at ${place.file ?? "line "}${place.file ? ":" : ""}${place.line}`
      : "the script";
    const ending = result.signal ? `was killed by ${result.signal}` : `failed with status ${result.status}`;
    const errors = result.stderr.slice(-QUOTED_ERROR_LENGTH).trimEnd();
    super(
      `${subject} ${cancelled ? CANCELLATIONS[cancelled] : ending}${errors && "\n" + errors}`,
      cause === undefined ? {} : { cause },
    );
    this.stdout = result.stdout;
    this.stderr = result.stderr;
    this.status = result.status;
    this.signal = result.signal;
    this.place = place;
    this.cancelled = cancelled;
    attachBytes(this, result.stdoutBytes, result.stderrBytes);
  }
}
