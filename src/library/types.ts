/** The public types of running scripts. */
/// <reference lib="esnext.disposable" preserve="true" />
import type { Result } from "./result.ts";

/* eslint-disable @typescript-eslint/ban-ts-comment -- A program need not have Node's types; without them these are any. */
/** @ts-ignore */
export type NodeReadable = import("node:stream").Readable;
/** @ts-ignore */
export type NodeWritable = import("node:stream").Writable;

/** A result stands for its output, less the newlines at the end. */
export type Scalar = string | number | bigint | Uint8Array | Result;

/** A `Readable` is an async iterable too. */
export type Input = string | Uint8Array | AsyncIterable<string | Uint8Array> | { getReader(): unknown };

/** What a template can interpolate. An array gives one word for each element. */
export type Value = Scalar | readonly Scalar[];

export interface Options {
  cwd?: string | undefined;
  /** Added to the environment; `undefined` removes a variable. */
  env?: Readonly<Record<string, string | undefined>> | undefined;
  /** Standard input, which is otherwise empty. */
  input?: Input | undefined;
  /** Milliseconds after which the call is cancelled. */
  timeout?: number | undefined;
  signal?: AbortSignal | undefined;
  /** The call is cancelled if it prints more than this many bytes on either stream. 256 MiB by default. */
  maxBuffer?: number | undefined;
  /**
   * "inherit" gives the script Node's own standard input, output and error, and captures nothing. "tee" shows the
   * output and captures it too.
   */
  stdio?: "pipe" | "inherit" | "tee" | undefined;
  /** Runs under `set -euo pipefail`. */
  strict?: boolean | undefined;
  /** Runs on a terminal of its own, all of whose output is `stdout`. */
  tty?: boolean | undefined;
  /** Makes a failing status an ordinary result. */
  nothrow?: boolean | undefined;
}

/** Settles when all that is piped together has ended, and rejects if any of it fails. */
export interface Pipeline extends Promise<Result> {
  /** Sends the output on. Gives the call that was passed. */
  pipe(target: Call): Call;
  /** A stream that is readable too can be piped further. */
  pipe(target: NodeWritable): Pipeline;
}

/** A running script. Await it for its result, or iterate over it for the lines of its output as they come. */
export interface Call extends Pipeline, AsyncIterable<string> {
  /** The script's `$$`. Undefined if no shell was started. */
  readonly pid: number | undefined;
  /** Signals the script, by default with TERM. False if it has ended. */
  kill(signal?: string | number): boolean;
  /** Standard output as bytes, read only as fast as the stream is, and not kept. */
  stream(): NodeReadable;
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
  /** The same, blocking. */
  readonly sync: SyncTag;
}

export interface SyncTag {
  (strings: TemplateStringsArray, ...values: readonly Value[]): Result;
  (options: Options): SyncTag;
}

/** A shell that stays alive, so that its calls share a folder, variables and functions. */
export interface OpenShell extends AsyncDisposable {
  readonly sh: Tag;
  readonly pid: number;
  /** Lets the calls already made finish, then ends the shell and all that it started. */
  close(): Promise<void>;
}
