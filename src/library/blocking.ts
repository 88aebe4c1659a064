/** A call that blocks Node until its script has ended. */
import { spawnSync } from "node:child_process";
import { SIGRTMIN } from "../os/constants.ts";
import { ParseError } from "../syntax/errors.ts";
import { blockUnderBun, IS_BUN, type BlockingOptions, type BlockingResult } from "./bun.ts";
import { conclude, endingOf, type Conclusion } from "./conclusion.ts";
import { executable } from "./locate.ts";
import { DEFAULT_MAX_BUFFER, isStream, timeoutOf, toMessage, type Message } from "./options.ts";
import { endOffspringNow } from "./processes.ts";
import { CONTROL_DESCRIPTOR, type Reply } from "./protocol.ts";
import type { Result } from "./result.ts";
import { spawnOptions, startError } from "./starting.ts";
import type { Options, Value } from "./types.ts";

type Run = Pick<Conclusion, "outcome" | "stdout" | "stderr" | "cancellation">;

const NOTHING = { stdout: new Uint8Array(), stderr: new Uint8Array() };
const CUTS: Record<string, BlockingResult["cut"]> = { ETIMEDOUT: "timeout", ENOBUFS: "maxBuffer" };
/** Node counts all that it reads against one limit, the shell's reply too. */
const REPLY_BYTES = 1 << 20;

function blockUnderNode([file = "", ...args]: string[], options: BlockingOptions): BlockingResult {
  const { error, pid, output, status, signal } = spawnSync(file, args, {
    ...options,
    stdio: ["pipe", "pipe", "pipe", "pipe", "ignore", 0, 1, 2],
  });
  const failure: NodeJS.ErrnoException | undefined = error;
  if (error && !pid) throw error;
  const [stdout, stderr, answer] = [1, 2, CONTROL_DESCRIPTOR].map((fd) => output[fd]) as [Buffer, Buffer, Buffer];
  // Of a real-time signal Node tells only that there was one.
  const unnamedSignal = String(signal) === "" ? SIGRTMIN : 0;
  return { pid, status, signal, unnamedSignal, stdout, stderr, answer, cut: CUTS[failure?.code ?? ""] };
}

function block(options: BlockingOptions): BlockingResult {
  const command = [executable(), "--serve", "once"];
  try {
    return (IS_BUN ? blockUnderBun : blockUnderNode)(command, options);
  } catch (error) {
    throw startError(error as Error);
  }
}

function run(options: Options, { request, bytes }: Message): Run {
  const [limit, timeout] = [options.maxBuffer ?? DEFAULT_MAX_BUFFER, timeoutOf(options)];
  const line = JSON.stringify({ ...request, cwd: undefined, env: [], final: true }) + "\n";
  const { pid, status, signal, unnamedSignal, stdout, stderr, answer, cut } = block({
    ...spawnOptions(options),
    // Only in a session of its own can all that it started be found after it.
    ...(timeout === undefined ? {} : { detached: true, timeout }),
    input: Buffer.concat([Buffer.from(line, "latin1"), bytes ?? NOTHING.stdout]),
    maxBuffer: 2 * limit + REPLY_BYTES,
    // A signal that does nothing. The lifeline then closes, which ends the script with time for its traps.
    killSignal: "SIGURG",
  });
  if (cut !== undefined) endOffspringNow(pid);
  const reply = answer.at(-1) === 0x0a ? (JSON.parse(answer.toString("latin1")) as Reply) : undefined;
  return {
    outcome: { ...endingOf(status, signal, reply?.signal || unnamedSignal), place: reply?.place },
    stdout: stdout.subarray(0, limit),
    stderr: stderr.subarray(0, limit),
    cancellation: cut ?? (stdout.length > limit || stderr.length > limit ? "maxBuffer" : undefined),
  };
}

export function runBlocking(options: Options, strings: TemplateStringsArray, values: readonly Value[]): Result {
  const { input, signal, nothrow } = options;
  if (isStream(input)) throw new TypeError("a blocking call cannot read a stream; its input must be a string or bytes");
  let ran: Run;
  try {
    const message = toMessage(options, strings, values);
    ran = signal?.aborted ? { ...NOTHING, outcome: undefined, cancellation: "abort" } : run(options, message);
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    ran = { ...NOTHING, outcome: error, cancellation: undefined };
  }
  return conclude({ ...ran, cut: ran.cancellation !== undefined, throws: nothrow !== true, signal });
}
