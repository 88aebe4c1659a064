/**
 * The profiler. At each event the time since the last one goes to the line that was running. A forked subshell
 * measures itself and appends its figures to a file in memory, which the shell merges when it ends.
 */
import { anonymousFile } from "../exec/redirection/here-document.ts";
import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import { F_SETFL, O_APPEND, O_CLOEXEC, O_CREAT, O_TRUNC, O_WRONLY, SEEK_SET } from "../os/constants.ts";
import type { CallFrame, Source } from "../state/calls.ts";
import { MISUSE, ShellExit } from "../state/flow.ts";
import type { Observer } from "../state/hooks.ts";
import type { Job } from "../state/jobs.ts";
import { MAX_STRING_BYTES } from "../state/limits.ts";
import type { Held } from "../state/private-descriptors.ts";
import type { Shell } from "../state/shell.ts";
import type { Command, Located } from "../syntax/tree.ts";
import { speedscope, summary } from "./profile-report.ts";
import { Context, noCost, type Cost, type Site } from "./profile-tree.ts";

/** More of a command than this is never shown. */
const LONGEST_TEXT = 200;

/** A stretch of the monotonic clock, which all processes share. */
interface Interval {
  from: number;
  to: number;
}

/** A wait that may have been for subshells, which account for that time themselves. */
interface Wait extends Interval {
  path: Site[];
  pids: number[];
}

/** What a forked subshell tells the shell. */
interface Report extends Interval {
  pid: number;
  costs: [path: Site[], cost: Cost][];
  waits: Wait[];
}

/** Without `file`, the report is a table on standard error. */
export function startProfiler(shell: Shell, file: Bytes | undefined): void {
  // Both are opened now: the script may change its folder and its standard error.
  const opened = file === undefined ? undefined : os.open(file, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0o666);
  const output =
    opened === undefined ? shell.descriptors.hold(2) : opened < 0 ? opened : shell.descriptors.adopt(opened);
  const inbox = typeof output === "number" ? output : anonymousFile(shell);
  if (typeof output === "number" || inbox < 0) {
    complain(shell, file, inbox);
    throw new ShellExit(MISUSE);
  }
  os.fcntl(inbox, F_SETFL, O_APPEND);
  shell.observe(new Profiler(shell, file, output, shell.descriptors.adopt(inbox, true)));
}

function complain(shell: Shell, file: Bytes | undefined, failure: number): void {
  shell.write(
    2,
    `${shell.errorPrefix(0)}cannot write the profile${file ? ` to ${file}` : ""}: ${os.strerror(-failure)}\n`,
  );
}

/** A subshell's own line is that of its end. */
function startOf(command: Command): Located {
  if (command.kind === "Subshell") return startOf(command.body);
  if (command.kind === "Background") return startOf(command.command);
  return "commands" in command && command.commands[0] ? startOf(command.commands[0]) : command;
}

class Profiler implements Observer {
  private readonly root: Context;
  /** The running function or file, and the line in it. */
  private frame: Context;
  private current: Context;
  private started = os.monotonic();
  private lastEvent = this.started;
  private wait: { context: Context; from: number; pids: number[] } | undefined = undefined;
  private waits: Wait[] = [];
  private inboxSize = 0;
  /** In a forked subshell: the contexts that it has entered. */
  private entered: Set<Context> | undefined = undefined;

  constructor(
    private readonly shell: Shell,
    private readonly file: Bytes | undefined,
    private readonly output: Held,
    private readonly inbox: Held,
  ) {
    const name = shell.state.scriptName.value;
    this.root = this.frame = this.current = new Context({ kind: "function", name, file: name, line: 0 }, undefined);
    this.root.cost.calls = 1;
  }

  reach(command: Command): void {
    this.moveToLine(startOf(command), this.shell.stack.source);
  }

  command(): void {
    this.moveToLine(this.shell.now.command, this.shell.stack.source);
    this.current.cost.calls++;
  }

  enter({ callee, source, caller, callerSource }: CallFrame): void {
    this.moveToLine(caller, callerSource);
    const file = this.fileOf(source);
    this.frame = this.current.child({ kind: "function", name: callee?.name ?? file, file, line: callee?.line ?? 0 });
    this.moveTo(this.frame);
    this.frame.cost.calls++;
  }

  leave(): void {
    const line = this.frame.parent;
    if (line?.parent === undefined) return;
    this.moveTo(line);
    this.frame = line.parent;
  }

  waiting(started: boolean, job?: Job): void {
    if (started) this.startWait(job);
    else this.endWait();
  }

  private startWait(job: Job | undefined): void {
    const { shell } = this;
    const all = [...shell.jobs.children.values()];
    const awaited = shell.stack.builtinName === "wait" ? all : all.filter((child) => child.job.kind !== "background");
    // `shell.now.command` shows neither a pipeline nor a subshell. A job that `fg` resumes is from another line.
    const own = job !== undefined && shell.stack.builtinName === undefined;
    this.moveToLine(own ? startOf(job.command) : shell.now.command, shell.stack.source);
    this.wait = { context: this.current, from: this.lastEvent, pids: awaited.map(({ pid }) => pid) };
  }

  private endWait(): void {
    const { wait } = this;
    this.moveTo(this.current);
    this.wait = undefined;
    // If no subshell has reported, the wait was for programs, and need not be remembered.
    const status = os.fstat(this.inbox.fd);
    if (wait === undefined || typeof status === "number" || status.size === this.inboxSize) return;
    this.inboxSize = status.size;
    this.waits.push({ path: wait.context.path(), from: wait.from, to: this.lastEvent, pids: wait.pids });
  }

  forked(): void {
    // A background job that held the report's pipe open would keep its reader waiting.
    this.shell.descriptors.release(this.output);
    this.started = this.lastEvent = os.monotonic();
    this.wait = undefined;
    this.waits = [];
    this.entered = new Set();
    this.moveTo(this.current);
  }

  ending(): void {
    const { shell, entered, waits } = this;
    this.moveTo(this.current);
    shell.observe(undefined);
    if (entered !== undefined) {
      const costs: Report["costs"] = [...entered].map((context) => [context.path(), context.cost]);
      const report: Report = { pid: os.getpid(), from: this.started, to: this.lastEvent, costs, waits };
      os.write(this.inbox.fd, JSON.stringify(report) + "\n");
      return;
    }
    this.mergeSubshells();
    const note = shell.stack.builtinName === "exec" ? "\nThe profile ends here, where exec replaced the shell.\n" : "";
    const text =
      this.file === undefined ? summary(this.root, this.lastEvent - this.started) + note : speedscope(this.root);
    const result = os.write(this.output.fd, text);
    if (result < 0) complain(shell, this.file, result);
  }

  private mergeSubshells(): void {
    os.seek(this.inbox.fd, 0, SEEK_SET);
    const text = os.readAll(this.inbox.fd, MAX_STRING_BYTES);
    if (typeof text === "number") {
      complain(this.shell, this.file, text);
      return;
    }
    // What follows the last newline is a report still being written.
    const reports = text
      .split("\n")
      .slice(0, -1)
      .map((line) => JSON.parse(line) as Report);
    const lives = new Map(reports.map((report) => [report.pid, report]));
    for (const { costs } of reports) for (const [path, cost] of costs) this.root.merge(path, cost);
    for (const { path, from, to, pids } of [...this.waits, ...reports.flatMap(({ waits }) => waits)]) {
      const subshells = pids.flatMap((pid) => lives.get(pid) ?? []);
      const first = Math.max(from, Math.min(...subshells.map((life) => life.from)));
      const last = Math.min(to, Math.max(...subshells.map((life) => life.to)));
      if (last > first) this.root.merge(path, { ...noCost(), waiting: first - last });
    }
  }

  /** A trap's lines are counted from its own start, so they must not pass for the script's. */
  private fileOf({ name, label }: Source): Bytes {
    return label?.endsWith("trap") ? `(${label})` : name || this.root.site.file;
  }

  private moveToLine({ line, start }: Located, source: Source): void {
    const site: Site = { kind: "line", name: "", file: this.fileOf(source), line };
    const context = this.frame.child(site);
    // The text is looked up once, when the line first runs.
    if (context.site === site) {
      const before = source.text.slice(Math.max(0, start - LONGEST_TEXT), start);
      const after = source.text.slice(start, start + LONGEST_TEXT).split("\n", 1)[0] ?? "";
      site.name = (before.slice(before.lastIndexOf("\n") + 1) + after).trim();
    }
    this.moveTo(context);
  }

  private moveTo(context: Context): void {
    const now = os.monotonic();
    this.current.cost[this.wait ? "waiting" : "shell"] += now - this.lastEvent;
    this.lastEvent = now;
    this.current = context;
    if (this.entered === undefined || this.entered.has(context)) return;
    // The figures that a subshell inherits are its parent's to report.
    this.entered.add(context);
    context.cost = noCost();
  }
}
