/** One `42sh --serve` process, which runs one script at a time. */
import { spawn, type ChildProcess } from "node:child_process";
import { statSync } from "node:fs";
import type { Socket } from "node:net";
import { constants } from "node:os";
import { fileURLToPath } from "node:url";
import type { Output } from "./output.ts";
import { endOffspring, livingProcesses, send } from "./processes.ts";
import { CANCEL_SIGNAL, CONTROL_DESCRIPTOR, LIFELINE_DESCRIPTOR } from "./protocol.ts";
import type { CommandPlace, Reply, Request } from "./protocol.ts";
import type { Ending } from "./result.ts";
import type { Options } from "./types.ts";

/** The library ships as `dist/library/index.js`. */
const EXECUTABLE = "../bin/42sh";
const SIGNALLED = 128;
/** How long the EXIT trap of an open shell may take. */
const CLOSING_MILLISECONDS = 10000;

export const TERMINATED: Ending = { status: SIGNALLED + constants.signals.SIGTERM, signal: "SIGTERM" };

export interface Outcome extends Ending {
  place: CommandPlace | undefined;
}

export class Server {
  /** How the shell ended, once it has. */
  private ending: Ending | undefined;
  private readonly child: ChildProcess;
  private readonly control: Socket;
  private readonly lifeline: Socket;
  private readonly exited: Promise<Ending>;
  private reply: Reply | undefined;
  private onReply: (() => void) | undefined;
  private released = false;
  private startFailure: Error | undefined;

  /** A shell for `one` script ends with it, and may be given the terminal. */
  constructor(
    { cwd, env, stdio }: Options,
    private readonly lifetime: "one" | "many",
  ) {
    if (cwd !== undefined && statSync(cwd, { throwIfNoEntry: false })?.isDirectory() !== true) {
      throw new Error(`cannot start a shell in ${cwd}: no such folder`);
    }
    const standard = stdio === "inherit" || lifetime === "many" ? "inherit" : "ignore";
    this.child = spawn(fileURLToPath(new URL(EXECUTABLE, import.meta.url)), ["--serve"], {
      argv0: "42sh",
      cwd,
      env: env && { ...process.env, ...env },
      // A session of its own has no terminal, which programs such as ssh ask for passwords on.
      detached: stdio !== "inherit",
      stdio: [standard, standard, standard, "pipe", "pipe"],
    });
    this.control = this.child.stdio[CONTROL_DESCRIPTOR] as Socket;
    this.lifeline = this.child.stdio[LIFELINE_DESCRIPTOR] as Socket;
    // A broken connection means that the shell has ended, which `exited` reports.
    for (const socket of [this.control, this.lifeline]) socket.on("error", () => undefined);
    this.lifeline.unref();
    this.listen();
    this.exited = new Promise((resolve) => {
      this.child.on("error", (error) => {
        this.startFailure = error;
        resolve((this.ending = TERMINATED));
      });
      this.child.on("exit", (code, signal) => {
        resolve((this.ending = { status: code ?? SIGNALLED + (signal ? constants.signals[signal] : 0), signal }));
      });
    });
    void this.exited.then(() => this.onReply?.());
  }

  get pid(): number {
    return this.child.pid ?? 0;
  }

  private listen(): void {
    let text = "";
    this.control.setEncoding("latin1").on("data", (data: string) => {
      text += data;
      if (!data.endsWith("\n")) return;
      this.reply = JSON.parse(text.slice(text.lastIndexOf("\n", text.length - 2) + 1)) as Reply;
      text = "";
      this.onReply?.();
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
    const reason = this.startFailure?.message ?? `it ended with status ${this.ending?.status ?? 0}`;
    throw new Error(`cannot start the shell: ${reason}`, { cause: this.startFailure });
  }

  /** Whether the shell keeps Node running. An idle one does not. */
  hold(held: boolean): void {
    for (const handle of [this.child, this.control]) handle[held ? "ref" : "unref"]();
  }

  /** Gives a promise of each pipe's end. */
  private async connect(outputs: readonly Output[], pipes: readonly number[]): Promise<Promise<void>[]> {
    try {
      if (this.ending === undefined)
        return outputs.map((output, index) => output.open(`/proc/${this.pid}/fd/${pipes[index] ?? ""}`));
    } catch (error) {
      // The pipes go with the shell, a moment before Node hears of its end.
      if (livingProcesses().has(this.pid)) throw error;
    }
    throw new Error(`the shell has exited, with status ${(await this.exited).status}`);
  }

  /** Call only when the shell has started and is idle. `cancelled` resolves if the call is to be given up. */
  async run(request: Request, outputs: readonly Output[], cancelled: Promise<void>): Promise<Outcome> {
    const { pipes = [], background = [] } = this.reply ?? {};
    const closed = await this.connect(outputs, pipes);
    this.reply = undefined;
    this.control.write(JSON.stringify(request) + "\n", "latin1");

    let answered = false;
    const answer = this.nextReply().then(async (reply): Promise<Outcome> => {
      const ending = reply?.pipes ? { status: reply.status, signal: null } : await this.exited;
      answered = true;
      return { ...ending, place: this.reply?.place };
    });
    // Like `$(…)`, a script of its own lasts until nothing can add to its output.
    const complete = request.final ? Promise.all([answer, ...closed]) : answer;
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
    this.control.write("null\n");
    const overdue = setTimeout(() => this.child.kill("SIGKILL"), CLOSING_MILLISECONDS);
    await this.exited;
    clearTimeout(overdue);
    await this.release();
  }

  /** After the shell has ended. */
  private async release(): Promise<void> {
    if (this.released) return;
    this.released = true;
    if (this.lifetime === "many")
      await endOffspring(
        this.pid,
        [],
        () => undefined,
        () => true,
      );
    this.control.destroy();
    this.lifeline.destroy();
  }
}
