/** What the library has to do otherwise under Bun, whose `node:child_process` falls short of Node's. */
import type { ChildProcess, SpawnOptions } from "node:child_process";
import { closeSync, fstatSync, openSync, readSync, unlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const IS_BUN = "bun" in process.versions;

/** A number, if the signal has no name. */
type SignalCode = NodeJS.Signals | number | null | undefined;

declare const Bun: {
  stdin: unknown;
  spawnSync(
    command: string[],
    options: object,
  ): {
    pid: number;
    exitCode: number | null;
    signalCode: SignalCode;
    stdout: Buffer;
    stderr: Buffer;
    exitedDueToTimeout?: boolean;
    exitedDueToMaxBuffer?: boolean;
  };
};

export interface BlockingOptions extends SpawnOptions {
  input: Buffer;
  maxBuffer: number;
}

export interface BlockingResult {
  pid: number;
  status: number | null;
  signal: NodeJS.Signals | null;
  /** A signal without a name that ended it, if that is known; or 0. */
  unnamedSignal: number;
  stdout: Buffer;
  stderr: Buffer;
  /** What came through the control descriptor. */
  answer: Buffer;
  cut: "timeout" | "maxBuffer" | undefined;
}

/** Bun reads no pipe past standard error, so the answer goes into a nameless file. */
export function blockUnderBun(command: string[], { input, env, ...options }: BlockingOptions): BlockingResult {
  const path = join(tmpdir(), `42sh-${crypto.randomUUID()}`);
  const control = openSync(path, "wx+", 0o600);
  try {
    unlinkSync(path);
    const stdio = [input, "pipe", "pipe", control, "ignore", Bun.stdin, 1, 2];
    const ran = Bun.spawnSync(command, { ...options, env: env ?? process.env, stdio });
    const answer = Buffer.alloc(fstatSync(control).size);
    readSync(control, answer, { position: 0 });
    return {
      pid: ran.pid,
      status: ran.exitCode,
      signal: typeof ran.signalCode === "string" ? ran.signalCode : null,
      unnamedSignal: typeof ran.signalCode === "number" ? ran.signalCode : 0,
      stdout: ran.stdout,
      stderr: ran.stderr,
      answer,
      cut: ran.exitedDueToTimeout ? "timeout" : ran.exitedDueToMaxBuffer ? "maxBuffer" : undefined,
    };
  } finally {
    closeSync(control);
  }
}

/** Bun reaps a child before /proc can be asked what it died of, but keeps the number on its own handle. */
export function unnamedSignalUnderBun(child: ChildProcess): number {
  const keys = Object.getOwnPropertySymbols(Object.getPrototypeOf(child));
  const key = keys.find(({ description }) => description === "kHandle");
  const code = key && (Reflect.get(child, key) as { signalCode: SignalCode } | null | undefined)?.signalCode;
  return typeof code === "number" ? code : 0;
}
