/**
 * The profiler. At each event the time since the last one goes to the line that was running. A forked subshell
 * measures itself and appends its figures to a file in memory, which the shell merges when it ends.
 */
import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import { F_SETFL, O_APPEND, O_CLOEXEC, O_CREAT, O_TRUNC, O_WRONLY, SEEK_SET } from "../os/constants.ts";
import type { CallFrame, Source } from "../state/calls.ts";
import type { Held } from "../state/descriptors.ts";
import { MISUSE, ShellExit } from "../state/flow.ts";
import type { Observer } from "../state/hooks.ts";
import { MAX_STRING_BYTES } from "../state/limits.ts";
import type { Shell } from "../state/shell.ts";
import type { Located } from "../syntax/tree.ts";
import { speedscope, summary } from "./profile-report.ts";
import { Context, noCost, type Cost, type Site } from "./profile-tree.ts";

/** More of a command than this is never shown. */
const LONGEST_TEXT = 200;

/** What a subshell reports of one context. */
type Entry = [path: Site[], cost: Cost];

/** Without `file`, the report is a table on standard error. */
export function startProfiler(shell: Shell, file: Bytes | undefined): void {
  // Both are opened now: the script may change its folder and its standard error.
  const opened = file === undefined ? undefined : os.open(file, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0o666);
  const output =
    opened === undefined ? shell.descriptors.hold(2) : opened < 0 ? opened : shell.descriptors.adopt(opened);
  const inbox = typeof output === "number" ? output : os.memoryFile();
  if (typeof output === "number" || inbox < 0) {
    complain(shell, file, inbox);
    throw new ShellExit(MISUSE);
  }
  os.fcntl(inbox, F_SETFL, O_APPEND);
  shell.observe(new Profiler(shell, file, output, shell.descriptors.adopt(inbox)));
}

function complain(shell: Shell, file: Bytes | undefined, failure: number): void {
  shell.write(
    2,
    `${shell.errorPrefix(0)}cannot write the profile${file ? ` to ${file}` : ""}: ${os.strerror(-failure)}\n`,
  );
}

class Profiler implements Observer {
  private readonly root: Context;
  /** The running function or file, and the line in it. */
  private frame: Context;
  private current: Context;
  private started = os.monotonic();
  private lastEvent = this.started;
  private waits = 0;
  /** In a forked subshell: where it was forked, and the contexts that it has entered since. */
  private fork: { origin: Context; entered: Set<Context> } | undefined = undefined;

  constructor(
    private readonly shell: Shell,
    private readonly file: Bytes | undefined,
    private readonly output: Held,
    private readonly inbox: Held,
  ) {
    const name = shell.scriptName.value;
    this.root = this.frame = this.current = new Context({ kind: "function", name, file: name, line: 0 }, undefined);
    this.root.cost.calls = 1;
  }

  command(): void {
    this.moveToLine(this.shell.command, this.shell.source);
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

  waiting(started: boolean): void {
    // A substitution may have run other lines since the command that now waits began.
    this.moveToLine(this.shell.command, this.shell.source);
    this.waits += started ? 1 : -1;
  }

  forked(): void {
    // A background job that held the report's pipe open would keep its reader waiting.
    this.shell.descriptors.release(this.output);
    this.moveToLine(this.shell.command, this.shell.source);
    this.fork = { origin: this.current, entered: new Set() };
    this.started = this.lastEvent;
    this.waits = 0;
    this.moveTo(this.current);
  }

  ending(): void {
    this.moveTo(this.current);
    this.shell.observe(undefined);
    const elapsed = this.lastEvent - this.started;
    if (this.fork !== undefined) {
      this.fork.origin.cost.delegated += elapsed;
      const entries = [...this.fork.entered].map((context): Entry => [context.path(), context.cost]);
      os.write(this.inbox.fd, JSON.stringify(entries) + "\n");
      return;
    }
    this.mergeSubshells();
    const result = os.write(
      this.output.fd,
      this.file === undefined ? summary(this.root, elapsed) : speedscope(this.root),
    );
    if (result < 0) complain(this.shell, this.file, result);
  }

  private mergeSubshells(): void {
    os.seek(this.inbox.fd, 0, SEEK_SET);
    const text = os.readAll(this.inbox.fd, MAX_STRING_BYTES);
    if (typeof text === "number") return complain(this.shell, this.file, text);
    // What follows the last newline is a report still being written.
    for (const report of text.split("\n").slice(0, -1)) {
      for (const [path, cost] of JSON.parse(report) as Entry[]) this.root.merge(path, cost);
    }
  }

  private fileOf(source: Source): Bytes {
    return source.name || this.root.site.file;
  }

  private moveToLine({ line, start, end }: Located, source: Source): void {
    const text = source.text.slice(start, Math.min(end, start + LONGEST_TEXT));
    this.moveTo(
      this.frame.child({ kind: "line", name: text.split("\n", 1)[0] ?? "", file: this.fileOf(source), line }),
    );
  }

  private moveTo(context: Context): void {
    const now = os.monotonic();
    this.current.cost[this.waits > 0 ? "waiting" : "shell"] += now - this.lastEvent;
    this.lastEvent = now;
    this.current = context;
    if (this.fork === undefined || this.fork.entered.has(context)) return;
    // The figures that a subshell inherits are its parent's to report.
    this.fork.entered.add(context);
    context.cost = noCost();
  }
}
