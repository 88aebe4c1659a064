/** One call: its options, its cancellation, and the promise that the caller sees. */
import { StringDecoder } from "node:string_decoder";
import { decode, encode } from "../os/bytes.ts";
import { ParseError } from "../syntax/errors.ts";
import { Output } from "./output.ts";
import type { CommandPlace, Request } from "./protocol.ts";
import { Result, ShellError, type Cancellation, type Place } from "./result.ts";
import { TERMINATED, type Outcome } from "./server.ts";
import { compile, shown, toBytes } from "./template.ts";
import type { Call, Options, Tag, Value } from "./types.ts";

const DEFAULT_MAX_BUFFER = 256 << 20;
const LONGEST_TIMEOUT = 2 ** 31 - 1;
const SYNTAX_ERROR_STATUS = 2;
const OPTION_NAMES = ["cwd", "env", "input", "timeout", "signal", "maxBuffer", "stdio"];

/** What a runner gets. It gives undefined if the call was cancelled before it could start. */
export interface Job {
  options: Options;
  request: Request;
  outputs: Output[];
  cancelled: Promise<void>;
  isCancelled(): boolean;
}

export type Runner = (job: Job) => Promise<Outcome | undefined>;

export function checkOptions(options: Options): void {
  const {
    cwd,
    env = {},
    input,
    timeout = 0,
    signal,
    maxBuffer = 0,
    stdio = "pipe",
  } = options as Record<string, unknown>;
  const isText = (value: unknown): boolean =>
    value === undefined || (typeof value === "string" && !value.includes("\0"));
  const unknown = Object.keys(options).find((name) => !OPTION_NAMES.includes(name));
  const problems: [boolean, string][] = [
    [unknown === undefined, `there is no option ${unknown ?? ""}; there are ${OPTION_NAMES.join(", ")}`],
    [isText(cwd), "cwd must be a string without a NUL"],
    [
      typeof env === "object" && env !== null && Object.values(env).every(isText),
      "env must map names to strings without a NUL",
    ],
    [
      input === undefined || typeof input === "string" || input instanceof Uint8Array,
      "input must be a string or bytes",
    ],
    [typeof timeout === "number" && timeout >= 0, "timeout must be a number of milliseconds"],
    [signal === undefined || signal instanceof AbortSignal, "signal must be an AbortSignal"],
    [typeof maxBuffer === "number" && maxBuffer >= 0, "maxBuffer must be a number of bytes"],
    [stdio === "pipe" || stdio === "inherit", 'stdio must be "pipe" or "inherit"'],
  ];
  for (const [fine, message] of problems) if (!fine) throw new TypeError(message);
}

export function createTag(runner: Runner, options: Options): Tag {
  function tag(first: TemplateStringsArray | Options, ...values: readonly Value[]): Call | Tag {
    if (Array.isArray(first) && "raw" in first)
      return new Execution(runner, options, first as TemplateStringsArray, values).call;
    const more: unknown = first;
    if (typeof more !== "object" || more === null || Array.isArray(more)) {
      throw new TypeError("sh is a template tag, so that values stay apart from the script: write sh`ls ${folder}`");
    }
    checkOptions(more);
    const { env } = more as Options;
    return createTag(runner, { ...options, ...more, env: env ? { ...options.env, ...env } : options.env });
  }
  return tag as Tag;
}

function toPlace({ file, line, before, command }: CommandPlace): Place {
  return {
    file: decode(file) || undefined,
    line,
    column: Array.from(shown(before)).length + 1,
    command: shown(command),
  };
}

class Execution {
  readonly call: Call;
  private readonly stdout: Output;
  private readonly stderr: Output;
  private throws = true;
  /** "break" is a reader that has left its loop, which is no error. */
  private cancellation: Cancellation | "break" | undefined;
  private notifyCancelled: (() => void) | undefined;

  constructor(
    runner: Runner,
    private readonly options: Options,
    strings: TemplateStringsArray,
    values: readonly Value[],
  ) {
    const output = (): Output => new Output(options.maxBuffer ?? DEFAULT_MAX_BUFFER, () => this.cancel("maxBuffer"));
    this.stdout = output();
    this.stderr = output();
    const result = this.execute(runner, strings, values).then((outcome) => this.conclude(outcome));
    const iterable = { [Symbol.asyncIterator]: () => this.streamLines(result) };
    const then: PromiseLike<string[]>["then"] = (onLines, onError) =>
      result.then((done) => done.lines()).then(onLines, onError);
    this.call = Object.assign(result, iterable, {
      nothrow: () => {
        this.throws = false;
        return this.call;
      },
      text: async () => (await result).text(),
      lines: () => ({ ...iterable, then }),
      json: async <Document>() => (await result).json<Document>(),
    });
  }

  private cancel(reason: Cancellation | "break"): void {
    this.cancellation ??= reason;
    this.notifyCancelled?.();
  }

  private async execute(
    runner: Runner,
    strings: TemplateStringsArray,
    values: readonly Value[],
  ): Promise<Outcome | ParseError | undefined> {
    const { options } = this;
    const { timeout = 0, signal } = options;
    const cancelled = new Promise<void>((resolve) => (this.notifyCancelled = resolve));
    const timer =
      timeout > 0 && timeout <= LONGEST_TIMEOUT ? setTimeout(() => this.cancel("timeout"), timeout) : undefined;
    const abort = (): void => this.cancel("abort");
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort);
    const outputs = [this.stdout, this.stderr];
    try {
      const request: Request = {
        ...compile(strings, values),
        input: options.input === undefined ? undefined : toBytes(options.input),
        inherits: options.stdio === "inherit",
        cwd: options.cwd === undefined ? undefined : encode(options.cwd),
        env: Object.entries(options.env ?? {}).map(([name, value]) => [
          name,
          value === undefined ? null : encode(value),
        ]),
        final: false,
      };
      return await runner({ options, request, outputs, cancelled, isCancelled: () => this.cancellation !== undefined });
    } catch (error) {
      if (error instanceof ParseError) return error;
      throw error;
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener("abort", abort);
      for (const output of outputs) output.finish();
    }
  }

  private conclude(outcome: Outcome | ParseError | undefined): Result {
    const { cancellation } = this;
    let result: Result;
    let place: CommandPlace | undefined;
    if (outcome instanceof ParseError) {
      const { line, column, text } = outcome.incomplete ? (outcome.open.at(-1) ?? outcome).place : outcome.place;
      const message = Buffer.from(`42sh: line ${line}: ${shown(outcome.message)}\n`);
      result = new Result(Buffer.alloc(0), message, { status: SYNTAX_ERROR_STATUS, signal: null });
      place = { file: "", line, before: text.slice(0, column), command: text.slice(column) || text };
    } else {
      const ending = outcome === undefined || (cancellation && outcome.signal === null) ? TERMINATED : outcome;
      result = new Result(this.stdout.bytes(), this.stderr.bytes(), ending);
      place = outcome?.place;
    }
    if (result.status === 0 || !this.throws || cancellation === "break") return result;
    const cause: unknown = cancellation === "abort" ? this.options.signal?.reason : undefined;
    throw new ShellError(result, place && toPlace(place), cancellation, cause);
  }

  private async *streamLines(result: Promise<Result>): AsyncGenerator<string> {
    // The script may fail while the reader is still busy with its lines; the error waits until they are read.
    const settled = result.catch(() => undefined);
    const decoder = new StringDecoder();
    const limit = this.options.maxBuffer ?? DEFAULT_MAX_BUFFER;
    let partial = "";
    let complete = false;
    try {
      for await (const chunk of this.stdout.stream()) {
        const lines = decoder.write(chunk).split("\n");
        lines[0] = partial + (lines[0] ?? "");
        partial = lines.pop() ?? "";
        yield* lines;
        if (partial.length > limit) this.cancel("maxBuffer");
      }
      partial += decoder.end();
      if (partial !== "") yield partial;
      complete = true;
      await result;
    } finally {
      if (!complete) this.cancel("break");
      await settled;
    }
  }
}
