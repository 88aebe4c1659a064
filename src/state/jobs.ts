/** The shell's children and the jobs that they make up. Starting and awaiting them is in `exec/jobs/`. */
import type { Bytes } from "../os/bytes.ts";
import type { TerminalModes } from "../os/terminal.ts";
import { printCommand } from "../syntax/printer.ts";
import type { Command } from "../syntax/tree.ts";
import type { Capture } from "./layer.ts";
import type { Held } from "./private-descriptors.ts";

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

/** What a job has once it holds a whole command line that was stopped. */
export interface WholeCommand {
  /** As typed. */
  readonly text: Bytes;
  /** Copies of the shell that hold the rest. Each takes the place of the job's processes when those have ended. */
  readonly successors: Process[];
  /** The file in which the last of them leaves what it changed. */
  readonly changes: Held;
}

export class Job {
  /** 0 unless the job is in the table. */
  id = 0;
  /** Its process group, if it has one of its own and its first process has started; otherwise 0. */
  group = 0;
  processes: Process[] = [];
  /** The process that was the last to end. */
  lastToEnd: Process | undefined = undefined;
  /** The user has been told of its present state. */
  reported = false;
  /** `disown -h`. */
  sparedHangUp = false;
  /** The shell's folder when the job entered the table. */
  directory: Bytes | undefined = undefined;
  /** A pipe whose contents belong to a substitution that runs in place; it is read before the job is awaited. */
  output: { pipe: Held; capture: Capture } | undefined = undefined;
  /** While its stages are started: a pipe for whose end the first of them waits. */
  gate: [read: Held, write: Held] | undefined = undefined;
  /** The terminal's modes when the job stopped. */
  modes: TerminalModes | undefined = undefined;
  whole: WholeCommand | undefined = undefined;
  /** Runs when the shell next looks at its jobs after this one has ended. */
  cleanUp: (() => void) | undefined = undefined;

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

  settle(): void {
    if (this.cleanUp === undefined || this.state !== "done") return;
    this.cleanUp();
    this.cleanUp = undefined;
  }

  get text(): Bytes {
    return this.whole?.text ?? printCommand(this.command);
  }

  /** The pid that stands for it: that of its group, or else of its first process. */
  get leader(): number {
    return this.group || (this.processes.find(({ pid }) => pid !== 0)?.pid ?? 0);
  }

  /** The pid by which the user ends or awaits it. The first program of a whole command is only a part, and may be gone. */
  get handle(): number {
    return (this.whole && (this.whole.successors.at(-1) ?? this.processes[0])?.pid) || this.leader;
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

/** A script that never waits must not grow for ever. Past each bound, the older half goes. */
const MOST_FINISHED_JOBS = 8192;
const MOST_REMEMBERED_STATUSES = 65536;

/** Background and stopped jobs. No operation on one job looks at all the others, so that thousands cost no more each. */
export class JobTable {
  /** Every child of this process that has not been reaped, by pid. */
  children = new Map<number, Process>();
  /** `$!`. */
  lastBackgroundPid: number | undefined = undefined;
  /** The last process substitution, which `wait` can await although it is no job. */
  lastSubstitution: Process | undefined = undefined;
  /** `%+` and `%-`. */
  current: Job | undefined = undefined;
  previous: Job | undefined = undefined;
  /** The number of the command line in which the user last saw, or was warned of, the jobs. */
  shownAt = -Infinity;
  /** The same for the warning that the rest of a stopped command would be lost. */
  warnedAt = -Infinity;
  /** How many lines a script has read since it last ran `kill` or `coproc`. */
  linesSinceRace = Infinity;
  /** Those that are running or stopped, by rising number. */
  active: Job[] = [];
  /** Those that have ended and are still listed, in the order of their ends. */
  finished = new Set<Job>();
  private stopped = new Set<Job>();
  private changed = new Set<Job>();
  private byNumber = new Map<number, Job>();
  private highest = 0;
  private byPid = new Map<number, Job>();
  private pids = new Map<Job, number[]>();
  private statuses = new Map<number, number>();

  get size(): number {
    return this.byNumber.size;
  }

  /** Whether a job has stopped or ended since `takeNews`. */
  get hasNews(): boolean {
    return this.changed.size > 0;
  }

  /** By rising number. */
  list(): Job[] {
    return [...this.byNumber.values()];
  }

  numbered(id: number): Job | undefined {
    return this.byNumber.get(id);
  }

  ofProcess(pid: number): Job | undefined {
    return this.byPid.get(pid);
  }

  /** The status of a background job that is no longer listed. */
  rememberedStatus(pid: number): number | undefined {
    return this.statuses.get(pid);
  }

  forgetStatus(pid: number): void {
    this.statuses.delete(pid);
  }

  forgetStatuses(except = 0): void {
    const kept = this.statuses.get(except);
    this.statuses.clear();
    if (kept !== undefined) this.statuses.set(except, kept);
  }

  add(job: Job, directory: Bytes | undefined): void {
    const pids = job.processes.map(({ pid }) => pid).filter((pid) => pid !== 0);
    job.id = ++this.highest;
    job.directory = directory;
    this.byNumber.set(job.id, job);
    this.pids.set(job, pids);
    for (const pid of pids) this.byPid.set(pid, job);
    this.active.push(job);
    this.update(job);
    job.reported = false;
  }

  /** A listed job has been given one more process. */
  enrol(job: Job, pid: number): void {
    this.pids.get(job)?.push(pid);
    if (this.owns(job)) this.byPid.set(pid, job);
  }

  /** Call when the state of a listed job has changed. */
  update(job: Job, keepsCurrent = false): void {
    const { state } = job;
    job.reported = state === "running";
    if (state === "running") this.changed.delete(job);
    else this.changed.add(job);
    if (state === "stopped") this.stopped.add(job);
    else this.stopped.delete(job);
    if (state === "stopped") this.makeCurrent(job);
    else if (state === "done") this.retire(job);
    else if (!keepsCurrent) this.chooseCurrent();
  }

  remove(job: Job): void {
    if (job.id === 0) return;
    job.settle();
    if (!this.finished.delete(job)) this.deactivate(job);
    this.stopped.delete(job);
    this.changed.delete(job);
    this.byNumber.delete(job.id);
    job.id = 0;
    while (this.highest > 0 && !this.byNumber.has(this.highest)) this.highest--;
    const pids = this.pids.get(job) ?? [];
    this.pids.delete(job);
    for (const pid of pids) if (this.byPid.get(pid) === job) this.byPid.delete(pid);
    if (job.kind === "background") this.remember(pids.at(-1) ?? 0, job.state === "done" ? job.status : 0);
    if (job === this.current || job === this.previous) this.chooseCurrent();
  }

  /** The jobs that have stopped or ended since the last call, by rising number; or `only` that one, if it has. */
  takeNews(only?: Job): Job[] {
    if (only) return this.changed.delete(only) ? [only] : [];
    const news = [...this.changed].sort((a, b) => a.id - b.id);
    this.changed.clear();
    return news;
  }

  /**
   * In a new process, none of them is a child, so none can be awaited. A substitution or a command in a pipeline
   * `keepsList`, so that `kill $(jobs -p)` and `jobs | wc -l` work.
   */
  enterChild(keepsList: boolean): void {
    // New containers, since emptying the old ones would make the kernel copy their pages. Even those cost faults.
    if (this.children.size > 0) this.children = new Map();
    this.lastSubstitution = undefined;
    this.active = [];
    if (this.finished.size > 0) this.finished = new Set();
    if (this.stopped.size > 0) this.stopped = new Set();
    if (this.changed.size > 0) this.changed = new Set();
    if (this.byPid.size > 0) this.byPid = new Map();
    if (this.pids.size > 0) this.pids = new Map();
    if (this.statuses.size > 0) this.statuses = new Map();
    if (keepsList) return;
    if (this.byNumber.size > 0) this.byNumber = new Map();
    this.highest = 0;
    this.current = this.previous = undefined;
  }

  /** False for a job that is only listed here, and belongs to the parent. */
  owns(job: Job): boolean {
    return this.pids.has(job);
  }

  private deactivate(job: Job): void {
    const index = this.active.indexOf(job);
    if (index >= 0) this.active.splice(index, 1);
  }

  private retire(job: Job): void {
    this.deactivate(job);
    this.finished.add(job);
    if (this.finished.size <= MOST_FINISHED_JOBS) return;
    for (const old of [...this.finished].slice(0, MOST_FINISHED_JOBS / 2)) this.remove(old);
  }

  private remember(pid: number, status: number): void {
    this.statuses.delete(pid);
    this.statuses.set(pid, status);
    if (this.statuses.size > MOST_REMEMBERED_STATUSES)
      this.statuses = new Map([...this.statuses].slice(MOST_REMEMBERED_STATUSES / 2));
  }

  private newest(state: ProcessState, below = Infinity): Job | undefined {
    if (state === "stopped" && this.stopped.size === 0) return undefined;
    return this.active.findLast((job) => job.id < below && job.state === state);
  }

  private isStopped(job: Job | undefined): job is Job {
    return job !== undefined && this.stopped.has(job);
  }

  /** A stopped job goes before a running one, and a newer one before an older. */
  private chooseCurrent(): void {
    const job =
      [this.current, this.previous].find((known) => this.isStopped(known)) ??
      this.newest("stopped") ??
      this.newest("running");
    if (job) this.makeCurrent(job);
    else this.current = this.previous = undefined;
  }

  private makeCurrent(job: Job): void {
    if (job !== this.current) this.previous = this.current;
    this.current = job;
    if (this.previous !== job && this.isStopped(this.previous)) return;
    const older = this.stopped.has(job)
      ? (this.newest("stopped", job.id) ?? this.newest("running"))
      : this.newest("running", job.id);
    this.previous = older ?? job;
  }
}
