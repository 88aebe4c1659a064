/** The shell's children and the jobs that they make up. Starting and awaiting them is in `exec/jobs/`. */
import type { Bytes } from "../os/bytes.ts";
import type { TerminalModes } from "../os/terminal.ts";
import { printCommand } from "../syntax/printer.ts";
import type { Command } from "../syntax/tree.ts";
import type { Capture, Held } from "./descriptors.ts";

export type ProcessState = "running" | "stopped" | "done";

export interface Process {
  /** 0 for a stage that ran without a process. */
  readonly pid: number;
  readonly command: Command;
  readonly job: Job;
  state: ProcessState;
  /** As `$?` would give it. */
  status: number;
  /** The signal that stopped or ended it, or 0. */
  signal: number;
  dumpedCore: boolean;
}

/** `helper` is a substitution or the like: it stays in the shell's process group and is never reported. */
export type JobKind = "foreground" | "background" | "helper";

export class Job {
  /** 0 until the job enters the table. */
  id = 0;
  /** Its process group, if it has one of its own and its first process has started; otherwise 0. */
  group = 0;
  readonly processes: Process[] = [];
  /** The user has been told of its present state. */
  reported = false;
  /** A pipe whose contents belong to a substitution that runs in place; it is read before the job is awaited. */
  output: { pipe: Held; capture: Capture } | undefined = undefined;
  /** The terminal's modes when the job stopped. */
  modes: TerminalModes | undefined = undefined;
  onDone: (() => void) | undefined = undefined;

  constructor(
    readonly command: Command,
    public kind: JobKind,
    /** Started under job control. */
    readonly controlled: boolean,
    readonly pipefail: boolean,
  ) {}

  add(pid: number, command: Command, status = 0): Process {
    const state = pid === 0 ? "done" : "running";
    const process: Process = { pid, command, job: this, state, status, signal: 0, dumpedCore: false };
    this.processes.push(process);
    return process;
  }

  get text(): Bytes {
    return printCommand(this.command);
  }

  get state(): ProcessState {
    if (this.processes.some(({ state }) => state === "running")) return "running";
    return this.processes.some(({ state }) => state === "stopped") ? "stopped" : "done";
  }

  /** The process whose status is the job's. */
  get decisive(): Process | undefined {
    const { processes } = this;
    return (
      processes.find(({ state }) => state === "stopped") ??
      (this.pipefail ? processes.findLast(({ status }) => status !== 0) : undefined) ??
      processes.at(-1)
    );
  }

  get status(): number {
    return this.decisive?.status ?? 0;
  }
}

export class JobTable {
  /** Every child of this process that has not been reaped, by pid. */
  readonly children = new Map<number, Process>();
  /** Background and stopped jobs, by rising number. */
  list: Job[] = [];
  /** `$!`. */
  lastBackgroundPid: number | undefined = undefined;
  /** The last process substitution, which `wait` can await although it is no job. */
  lastSubstitution: Process | undefined = undefined;

  add(job: Job): void {
    job.id = (this.list.at(-1)?.id ?? 0) + 1;
    this.list.push(job);
  }

  remove(job: Job): void {
    this.list = this.list.filter((other) => other !== job);
  }

  /** In a new process, none of them is a child. They stay listed, so that `jobs | wc -l` works. */
  enterChild(): void {
    this.children.clear();
    this.lastSubstitution = undefined;
  }
}
