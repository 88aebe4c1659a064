/** One call: its cancellation, its streams, and the promise that the caller sees. */
import { Readable, Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { StringDecoder } from "node:string_decoder";
import { signalNumber } from "../os/signals.ts";
import { ParseError } from "../syntax/errors.ts";
import { conclude, killedBy, type Outcome } from "./conclusion.ts";
import { Feed } from "./feed.ts";
import { DEFAULT_MAX_BUFFER, isStream, timeoutOf, toMessage } from "./options.ts";
import { Output } from "./output.ts";
import { send } from "./processes.ts";
import type { Cancellation, Result } from "./result.ts";
import type { Job } from "./server.ts";
import type { Call, Options, Pipeline, Value } from "./types.ts";

/** It gives undefined if the call was cancelled before it could start. */
export type Runner = (job: Job) => Promise<Outcome | undefined>;

const ignore = (): undefined => undefined;

/** Output on its way somewhere: the bytes, how their source ends, and the shells that are busy giving them. */
interface Flow {
  readonly bytes: Readable;
  readonly result: Promise<Result>;
  readonly shells: readonly (number | undefined)[];
}

const executions = new WeakMap<object, Execution>();

function pipe(flow: Flow, target: unknown): Call | Pipeline {
  const execution = executions.get(target as object);
  if (execution) return execution.takeInput(flow);
  if (typeof (target as Partial<Writable> | undefined)?.write !== "function") {
    flow.bytes.destroy();
    throw new TypeError("pipe takes another call, or a Writable");
  }
  const end = target !== process.stdout && target !== process.stderr;
  const result = pipeline(flow.bytes, target as Writable, { end }).then(
    () => flow.result,
    async (error: unknown) => {
      flow.bytes.destroy();
      await flow.result.catch(ignore);
      throw error;
    },
  );
  const onward = (next: unknown): Call | Pipeline => {
    if (!(target instanceof Readable)) throw new TypeError("this stream cannot be read, so nothing can follow it");
    result.catch(ignore);
    return pipe({ bytes: target, result, shells: flow.shells }, next);
  };
  return Object.assign(result, { pipe: onward }) as Pipeline;
}

export class Execution {
  readonly call: Call;
  private readonly stdout: Output;
  private readonly stderr: Output;
  private readonly result: Promise<Result>;
  private throws: boolean;
  private pid: number | undefined;
  private state: "waiting" | "running" | "ended" = "waiting";
  private signalled = false;
  /** A signal that came before the start. */
  private early: number | undefined;
  private feed: Feed | undefined;
  private upstream: Flow | undefined;
  /** "break" is a reader that has left, which is no error. After "input", `inputError` is what the call rejects with. */
  private cancellation: Cancellation | "break" | "input" | "kill" | undefined;
  private inputError: unknown;
  private notifyCancelled: (() => void) | undefined;

  constructor(
    runner: Runner,
    private readonly options: Options,
    strings: TemplateStringsArray,
    values: readonly Value[],
  ) {
    const output = (echo: "stdout" | "stderr"): Output =>
      new Output(
        options.maxBuffer ?? DEFAULT_MAX_BUFFER,
        () => this.cancel("maxBuffer"),
        options.stdio === "tee" ? process[echo] : undefined,
      );
    this.stdout = output("stdout");
    this.stderr = output("stderr");
    this.throws = options.nothrow !== true;
    const result = (this.result = this.execute(runner, strings, values));
    const iterable = { [Symbol.asyncIterator]: () => this.streamLines() };
    const then: PromiseLike<string[]>["then"] = (onLines, onError) =>
      result.then((done) => done.lines()).then(onLines, onError);
    this.call = Object.assign(result, iterable, {
      pid: this.pid,
      kill: (signal: string | number = "SIGTERM") => this.kill(signal),
      stream: () => this.streamBytes(),
      pipe: ((target: unknown) => pipe(this.flow(), target)) as Call["pipe"],
      nothrow: () => {
        this.throws = false;
        return this.call;
      },
      text: async () => (await result).text(),
      lines: () => ({ ...iterable, then }),
      json: async <Document>() => (await result).json<Document>(),
    });
    executions.set(this.call, this);
  }

  /** Becomes the target of a pipe. A refusal rejects the call. */
  takeInput(flow: Flow): Call {
    const refusal =
      this.state !== "waiting" && this.pid !== undefined
        ? "this call has started already; make it in the argument of pipe"
        : this.options.input !== undefined || this.upstream
          ? "this call has an input already"
          : this.pid !== undefined && flow.shells.includes(this.pid)
            ? "an open shell runs one call at a time, so it cannot be on both sides of a pipe; write | in the script"
            : undefined;
    if (refusal === undefined && this.state === "waiting") {
      this.upstream = flow;
      this.feed = new Feed(flow.bytes, (error) => this.failInput(error), flow.result);
      return this.call;
    }
    flow.bytes.destroy();
    if (refusal === undefined) return this.call;
    if (this.state !== "waiting") throw new TypeError(refusal);
    this.failInput(new TypeError(refusal));
    return this.call;
  }

  private flow(): Flow {
    return { bytes: this.streamBytes(), result: this.result, shells: [...(this.upstream?.shells ?? []), this.pid] };
  }

  private cancel(reason: NonNullable<Execution["cancellation"]>): void {
    if (this.state === "ended") return;
    this.cancellation ??= reason;
    this.notifyCancelled?.();
  }

  private failInput(error: unknown): void {
    if (this.cancellation === undefined) this.inputError = error;
    this.cancel("input");
  }

  /** A script that has not started has no trap yet, and is simply not run. */
  private kill(signal: string | number): boolean {
    const number = typeof signal === "number" ? signal : signalNumber(signal);
    if (number === undefined) throw new TypeError(`there is no signal ${signal}`);
    if (this.state === "ended" || this.pid === undefined) return false;
    if (this.state === "waiting" && number !== 0) {
      this.early ??= number;
      this.cancel("kill");
      return true;
    }
    this.signalled ||= number !== 0;
    return send(this.pid, number);
  }

  private async execute(runner: Runner, strings: TemplateStringsArray, values: readonly Value[]): Promise<Result> {
    const { options } = this;
    const { signal, input } = options;
    const cancelled = new Promise<void>((resolve) => (this.notifyCancelled = resolve));
    const timeout = timeoutOf(options);
    const timer = timeout === undefined ? undefined : setTimeout(() => this.cancel("timeout"), timeout);
    const abort = (): void => this.cancel("abort");
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort);
    const outputs = [this.stdout, this.stderr];
    let outcome: Outcome | ParseError | undefined;
    let fine = false;
    try {
      if (isStream(input)) this.feed = new Feed(input, (error) => this.failInput(error));
      outcome = await runner({
        ...toMessage(options, strings, values),
        options,
        outputs,
        cancelled,
        isCancelled: () => this.cancellation !== undefined,
        isSignalled: () => this.signalled,
        assign: (pid) => (this.pid = pid || undefined),
        begin: () => {
          this.state = "running";
          return this.feed;
        },
      });
      fine = this.cancellation === undefined && (outcome?.status === 0 || !this.throws);
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      outcome = error;
    } finally {
      for (const output of outputs) output.finish();
      this.feed?.close(fine && this.upstream !== undefined);
      // The limits go on applying while what comes before in the pipe is awaited.
      void cancelled.then(() => this.feed?.close());
      await this.upstream?.result.catch(ignore);
      this.state = "ended";
      clearTimeout(timer);
      signal?.removeEventListener("abort", abort);
    }
    // Lets the caller go on to `nothrow` or `pipe`, even if all this has needed no wait.
    await Promise.resolve();
    if (fine) await this.upstream?.result;
    return this.conclude(outcome);
  }

  private conclude(outcome: Outcome | ParseError | undefined): Result {
    const { cancellation, early } = this;
    if (cancellation === "input") throw this.inputError;
    const killed = cancellation === "kill" && early !== undefined;
    return conclude({
      outcome: killed ? { ...killedBy(early), place: undefined } : outcome,
      stdout: this.stdout.bytes(),
      stderr: this.stderr.bytes(),
      cancellation: cancellation === "break" || cancellation === "kill" ? undefined : cancellation,
      cut: cancellation !== undefined,
      throws: this.throws && cancellation !== "break",
      signal: this.options.signal,
    });
  }

  /** It ends with the script's error, if there is one; destroying it ends the script. */
  private streamBytes(): Readable {
    if (this.options.stdio === "inherit") throw new TypeError('with stdio "inherit" there is no output to stream');
    const chunks = this.stdout.stream();
    const settled = this.result.catch(ignore);
    const next = async (): Promise<Buffer | null> => {
      const step = await chunks.next();
      return step.done === true ? this.result.then(() => null) : step.value;
    };
    const stream: Readable = new Readable({
      // An error would throw away what lay in a buffer.
      highWaterMark: 0,
      read: () => {
        next().then(
          (chunk) => stream.push(chunk),
          (error: unknown) => stream.destroy(error as Error),
        );
      },
      destroy: (error, done) => {
        this.cancel("break");
        void settled.then(() => done(error));
      },
    });
    return stream;
  }

  private async *streamLines(): AsyncGenerator<string> {
    // The script may fail while the reader is still busy with its lines; the error waits until they are read.
    const settled = this.result.catch(ignore);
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
      await this.result;
    } finally {
      if (!complete) this.cancel("break");
      await settled;
    }
  }
}
