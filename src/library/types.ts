/** The public types of running scripts. */
/// <reference lib="esnext.disposable" preserve="true" />
import type { Result } from "./result.ts";

export type Scalar = string | number | bigint | Uint8Array;

/** What a template can interpolate. An array gives one word for each element. */
export type Value = Scalar | readonly Scalar[];

export interface Options {
  cwd?: string | undefined;
  /** Added to the environment; `undefined` removes a variable. */
  env?: Readonly<Record<string, string | undefined>> | undefined;
  /** Standard input, which is otherwise empty. */
  input?: string | Uint8Array | undefined;
  /** Milliseconds after which the call is cancelled. */
  timeout?: number | undefined;
  signal?: AbortSignal | undefined;
  /** The call is cancelled if it prints more than this many bytes on either stream. 256 MiB by default. */
  maxBuffer?: number | undefined;
  /** "inherit" gives the script Node's own standard input, output and error; nothing is captured. */
  stdio?: "pipe" | "inherit" | undefined;
}

/** A running script. Await it for its result, or iterate over it for the lines of its output as they come. */
export interface Call extends Promise<Result>, AsyncIterable<string> {
  /** Makes a failing status an ordinary result. */
  nothrow(): Call;
  text(): Promise<string>;
  /** Awaited, all the lines; iterated, each as it comes. */
  lines(): PromiseLike<string[]> & AsyncIterable<string>;
  json<Document = unknown>(): Promise<Document>;
}

export interface Tag {
  (strings: TemplateStringsArray, ...values: readonly Value[]): Call;
  /** A tag that runs its scripts with these options. */
  (options: Options): Tag;
}

/** A shell that stays alive, so that its calls share a folder, variables and functions. */
export interface OpenShell extends AsyncDisposable {
  readonly sh: Tag;
  readonly pid: number;
  /** Lets the calls already made finish, then ends the shell and all that it started. */
  close(): Promise<void>;
}
