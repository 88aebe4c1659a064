/** One `42sh --serve` process, which runs one script at a time. */
import { spawn, type ChildProcess } from "node:child_process";
import type { Socket } from "node:net";
import { IS_BUN, unnamedSignalUnderBun } from "./bun.ts";
import { endingOf, TERMINATED, type Outcome } from "./conclusion.ts";
import type { Feed } from "./feed.ts";
import { executable } from "./locate.ts";
import type { Message } from "./options.ts";
import type { Output } from "./output.ts";
import { endOffspring, fatalSignalOf, isAlive, send } from "./processes.ts";
import { CANCEL_SIGNAL, CONTROL_DESCRIPTOR, LIFELINE_DESCRIPTOR, type Reader, type Reply } from "./protocol.ts";
import { awaitReaders } from "./readers.ts";
import type { Ending } from "./result.ts";
import { spawnOptions, startError } from "./starting.ts";
import type { Options } from "./types.ts";

/** How long the EXIT trap of an open shell may take. */
const CLOSING_MILLISECONDS = 10000;

/** One call, as a shell needs it. */
export interface Job extends Message {
  readonly options: Options;
  readonly outputs: readonly Output[];
  readonly cancelled: Promise<void>;
  isCancelled(): boolean;
  /** Whether the caller has sent the script a signal. */
  isSignalled(): boolean;
  /** Tells which process will run it. */
  assign(pid: number): void;
  /** Call just before it is sent. Gives its stream of input, which can be set until then. */
  begin(): Feed | undefined;
}

export class Server {
  /** How the shell ended, once it has. */
  private ending: Ending | undefined;
  private readonly child: ChildProcess;
  /** Undefined if there were no descriptors to start it with. */
  private readonly control: Socket | undefined;
  private readonly lifeline: Socket | undefined;
  private fatalSignal = 0;
  private readonly exited: Promise<Ending>;
  private reply: Reply | undefined;
  /** Since the last request. */
  private readers: Reader[] = [];
  private onReply: (() => void) | undefined;
  private released = false;
  private startFailure: Error | undefined;

  /** A shell for `one` script ends with it, and may be given the terminal. */
  constructor(
    options: Options,
    private readonly lifetime: "one" | "many",
  ) {
    const standard = options.stdio === "inherit" || lifetime === "many" ? "inherit" : "ignore";
    this.child = spawn(executable(), ["--serve"], {
      ...spawnOptions(options),
      stdio: [standard, standard, standard, "pipe", "pipe"],
    });
    this.exited = new Promise((resolve) => {
      this.child.on("error", (error) => {
        this.startFailure = error;
        resolve((this.ending = TERMINATED));
      });
      this.child.on("exit", (code, signal) => {
        if (IS_BUN) this.fatalSignal ||= unnamedSignalUnderBun(this.child);
        resolve((this.ending = endingOf(code, signal, this.reply?.signal || this.fatalSignal)));
      });
    });
    void this.exited.then(() => this.onReply?.());
    const sockets = this.child.stdio as readonly unknown[] | undefined;
    this.control = sockets?.[CONTROL_DESCRIPTOR] as Socket | undefined;
    this.lifeline = sockets?.[LIFELINE_DESCRIPTOR] as Socket | undefined;
    // A broken connection means that the shell has ended, which `exited` reports.
    for (const socket of [this.control, this.lifeline]) socket?.on("error", () => undefined);
    this.lifeline?.unref();
    this.listen();
  }

  get pid(): number {
    return this.child.pid ?? 0;
  }

  private listen(): void {
    let text = "";
    this.control?.setEncoding("latin1").on("data", (data: string) => {
      const lines = (text + data).split("\n");
      text = lines.pop() ?? "";
      for (const message of lines.map((line) => JSON.parse(line) as Reply | Reader)) {
        if (Array.isArray(message)) this.readers.push(message);
        else this.reply = message;
      }
      if (this.reply) this.onReply?.();
    });
  }

  /** Undefined if the shell ends without a word. */
  private async nextReply(): Promise<Reply | undefined> {
    if (this.reply === undefined && this.ending === undefined)
      await new Promise<void>((resolve) => (this.onReply = resolve));
    return this.reply;
  }

  async started(): Promise<void> {
    if ((await this.nextReply()) !== undefined) return;
    throw startError(this.startFailure, this.ending?.status);
  }

  /** Whether the shell keeps Node running. An idle one does not. */
  hold(held: boolean): void {
    for (const handle of [this.child, this.control]) handle?.[held ? "ref" : "unref"]();
  }

  /** Gives a promise of each output's end. */
  private async connect(outputs: readonly Output[], feed: Feed | undefined): Promise<Promise<void>[]> {
    const path = (index: number): string => `/proc/${this.pid}/fd/${this.reply?.pipes?.[index] ?? ""}`;
    // A program that has taken the shell's place cannot say what it dies of.
    const onEnd = (): void => {
      if (this.lifetime === "one" && this.reply === undefined) this.fatalSignal ||= fatalSignalOf(this.pid);
    };
    try {
      if (this.ending === undefined) {
        const closed = outputs.map((output, index) => output.open(path(index), onEnd));
        feed?.open(path(outputs.length));
        return closed;
      }
    } catch (error) {
      for (const output of outputs) output.abandon();
      // The pipes go with the shell, a moment before Node hears of its end.
      if (!["ENOENT", "EACCES"].includes((error as NodeJS.ErrnoException).code ?? "") || isAlive(this.pid)) {
        if (this.lifetime === "one") await this.close();
        throw startError(error as Error);
      }
    }
    throw new Error(`the shell has exited, with status ${(await this.exited).status}`);
  }

  /** Call only when the shell has started and is idle. */
  async run(job: Job): Promise<Outcome> {
    const { request, bytes, outputs, cancelled } = job;
    const { background = [] } = this.reply ?? {};
    const feed = job.begin();
    const closed = await this.connect(outputs, feed);
    this.reply = undefined;
    this.readers = [];
    this.control?.write(JSON.stringify(feed ? { ...request, input: "stream" } : request) + "\n", "latin1");
    if (bytes) this.control?.write(bytes);

    let answered = false;
    const answer = this.nextReply().then(async (reply): Promise<Outcome> => {
      const ending = reply?.pipes ? { status: reply.status, signal: null } : await this.exited;
      answered = true;
      return { ...ending, place: this.reply?.place };
    });
    // Like `$(…)`, a script of its own lasts until nothing can add to its output.
    // One that was told to go leaves nothing behind, or a program of its own would keep the call waiting.
    const settle = (): Promise<unknown> => (job.isSignalled() ? endOffspring(this.pid) : Promise.all(closed));
    let open = closed.length;
    for (const end of closed) void end.then(() => open--);
    const drain = (): Promise<void> => awaitReaders(this.readers, () => open > 0 && !job.isCancelled());
    const complete = answer.then(request.final ? settle : drain);
    if (await Promise.race([complete.then(() => false), cancelled.then(() => true)])) {
      for (const output of outputs) output.discard();
      const interrupt = (): void => {
        if (!answered) send(this.pid, request.final ? "SIGTERM" : CANCEL_SIGNAL);
      };
      await endOffspring(this.pid, background, interrupt, () => answered);
    }
    const outcome = await answer;
    if (this.ending !== undefined) await this.release();
    return outcome;
  }

  /** Asks an idle shell to end. */
  async close(): Promise<void> {
    this.hold(true);
    this.control?.write("null\n");
    const overdue = setTimeout(() => this.child.kill("SIGKILL"), CLOSING_MILLISECONDS);
    await this.exited;
    clearTimeout(overdue);
    await this.release();
  }

  /** After the shell has ended. */
  private async release(): Promise<void> {
    if (this.released) return;
    this.released = true;
    if (this.lifetime === "many") await endOffspring(this.pid);
    this.control?.destroy();
    this.lifeline?.destroy();
  }
}
