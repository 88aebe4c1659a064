/** A call's options: checking them, and what they become in a request. */
import { encode } from "../os/bytes.ts";
import type { Request } from "./protocol.ts";
import { compile } from "./template.ts";
import type { Input, Options, Value } from "./types.ts";

export const DEFAULT_MAX_BUFFER = 256 << 20;
const LONGEST_TIMEOUT = 2 ** 31 - 1;

export type Stream = Exclude<Input, string | Uint8Array>;

export function isStream(input: unknown): input is Stream {
  return typeof input === "object" && input !== null && (Symbol.asyncIterator in input || "getReader" in input);
}

const isText = (value: unknown): boolean => typeof value === "string" && !value.includes("\0");
const isAmount = (value: unknown): boolean => typeof value === "number" && value >= 0;
const FLAG: [(value: unknown) => boolean, string] = [(value) => typeof value === "boolean", "be true or false"];

const RULES: Record<keyof Options, [holds: (value: unknown) => boolean, must: string]> = {
  cwd: [isText, "be a string without a NUL"],
  env: [
    (env) =>
      typeof env === "object" && env !== null && Object.values(env).every((text) => text === undefined || isText(text)),
    "map names to strings without a NUL",
  ],
  input: [
    (input) => typeof input === "string" || input instanceof Uint8Array || isStream(input),
    "be a string or bytes, or a stream or async iterable of those",
  ],
  timeout: [isAmount, "be a number of milliseconds"],
  signal: [(signal) => signal instanceof AbortSignal, "be an AbortSignal"],
  maxBuffer: [isAmount, "be a number of bytes"],
  stdio: [(stdio) => stdio === "pipe" || stdio === "inherit" || stdio === "tee", 'be "pipe", "inherit" or "tee"'],
  strict: FLAG,
  tty: FLAG,
  nothrow: FLAG,
};

export function checkOptions(options: Options): void {
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(RULES, name))
      throw new TypeError(`there is no option ${name}; there are ${Object.keys(RULES).join(", ")}`);
    const [holds, must] = RULES[name as keyof Options];
    if (value !== undefined && !holds(value)) throw new TypeError(`${name} must ${must}`);
  }
}

/** What a tag that is called as a function was given, on top of the options that it has. */
export function mergeOptions(options: Options, more: unknown): Options {
  if (typeof more !== "object" || more === null || Array.isArray(more))
    throw new TypeError("sh is a template tag, so that values stay apart from the script: write sh`ls ${folder}`");
  checkOptions(more);
  const { env } = more as Options;
  return { ...options, ...more, env: env ? { ...options.env, ...env } : options.env };
}

export function isTemplate(first: unknown): first is TemplateStringsArray {
  return Array.isArray(first) && "raw" in first;
}

export function timeoutOf({ timeout = 0 }: Options): number | undefined {
  return timeout > 0 && timeout <= LONGEST_TIMEOUT ? Math.ceil(timeout) : undefined;
}

/** Node's own encoder is far faster, and differs only over half of a surrogate pair, which stands for a raw byte. */
export function inputBytes(text: string): Uint8Array {
  return /\p{Surrogate}/u.test(text) ? Buffer.from(encode(text), "latin1") : Buffer.from(text);
}

/** A request, and the bytes that follow it. */
export interface Message {
  request: Request;
  bytes: Uint8Array | undefined;
}

/** Throws as `compile` does. */
export function toMessage(options: Options, strings: TemplateStringsArray, values: readonly Value[]): Message {
  const { input, stdio = "pipe", tty = false, strict = false, cwd, env = {} } = options;
  if (tty && stdio === "inherit")
    throw new TypeError(`tty gives a terminal in place of Node's own, so stdio cannot be "inherit"`);
  const bytes = typeof input === "string" ? inputBytes(input) : isStream(input) ? undefined : input;
  const request: Request = {
    ...compile(strings, values),
    input: isStream(input) ? "stream" : bytes?.length,
    stdio,
    tty,
    strict,
    cwd: cwd === undefined ? undefined : encode(cwd),
    env: Object.entries(env).map(([name, value]) => [name, value === undefined ? null : encode(value)]),
    final: false,
  };
  return { request, bytes };
}
