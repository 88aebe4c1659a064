/**
 * `--coverage`. No process is in charge, since any may `exec` or outlive the others: each adds its own counts to the
 * file as it ends, under a lock. Shells that the script starts learn of the file from the environment.
 */
import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import { EINTR, LOCK_EX, O_CLOEXEC, O_CREAT, O_NONBLOCK, O_RDWR, O_TRUNC, S_IFREG, SEEK_SET } from "../os/constants.ts";
import { fileType } from "../os/files.ts";
import type { CallFrame, Source } from "../state/calls.ts";
import { MISUSE, ShellExit } from "../state/flow.ts";
import type { Observer } from "../state/hooks.ts";
import { MAX_STRING_BYTES } from "../state/limits.ts";
import type { Shell } from "../state/shell.ts";
import { EXPORTED } from "../state/slot.ts";
import { ParseError } from "../syntax/errors.ts";
import { Parser } from "../syntax/parser.ts";
import { frozen } from "../syntax/settings.ts";
import type { Command, Node } from "../syntax/tree.ts";
import { walk } from "../syntax/walk.ts";
import { countCalls, countCommand, fileIn, formatLcov, parseLcov, type FileCoverage } from "./lcov.ts";

export const COVERAGE_VARIABLE = "SH42_COVERAGE";

/** The commands that do something themselves. */
// prettier-ignore
const COUNTED = ["SimpleCommand", "ArithmeticCommand", "ConditionalCommand", "For", "ArithmeticFor", "Select", "Case"];

function isCounted(node: Node): node is Command {
  return COUNTED.includes(node.kind);
}

class Script {
  /** The offsets of the commands on each line. */
  readonly commands = new Map<number, number[]>();
  readonly functions: [name: Bytes, line: number][] = [];
  /** Whether those have yet to be listed in the file. */
  unlisted = true;
  /** By the offset of each command, and by the line and name of each function. */
  runs = new Map<number, { line: number; count: number }>();
  calls = new Map<Bytes, { line: number; count: number }>();
  /** The line of the first definition of each name. */
  private readonly defined = new Map<Bytes, number>();

  constructor(
    readonly path: Bytes,
    shell: Shell,
    text: Bytes,
  ) {
    const visit = (node: Node): void => {
      if (node.kind === "FunctionDefinition") this.functions.push([this.nameOf(node.name.text, node.line), node.line]);
      if (!isCounted(node)) return;
      if (!this.commands.has(node.line)) this.commands.set(node.line, []);
      this.commands.get(node.line)?.push(node.start);
    };
    // The script may turn extglob on as it runs. What follows a syntax error cannot run.
    const parser = new Parser(text, { ...frozen(shell.parserSettings), extglob: true });
    try {
      for (let list; (list = parser.next());) walk(list, visit);
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
    }
  }

  addTo(file: FileCoverage): void {
    if (this.unlisted) {
      for (const [line, starts] of this.commands) countCommand(file, line, starts.length - 1, 0);
      for (const [name, line] of this.functions) countCalls(file, name, line, 0);
    }
    // An alias can give a command that the text does not show.
    for (const [start, { line, count }] of this.runs)
      countCommand(file, line, Math.max(0, this.commands.get(line)?.indexOf(start) ?? 0), count);
    for (const [name, { line, count }] of this.calls) countCalls(file, name, line, count);
  }

  /** lcov needs a name of its own for each definition. */
  nameOf(name: Bytes, line: number): Bytes {
    if (!this.defined.has(name)) this.defined.set(name, line);
    return this.defined.get(name) === line ? name : `${name}@${line}`;
  }
}

function count<Key>(counts: Map<Key, { line: number; count: number }>, key: Key, line: number): void {
  const known = counts.get(key);
  if (known) known.count++;
  else counts.set(key, { line, count: 1 });
}

class Recorder implements Observer {
  private readonly bySource = new WeakMap<Source, Script | null>();
  private readonly byPath = new Map<Bytes, Script>();

  constructor(
    private readonly shell: Shell,
    private readonly file: Bytes,
  ) {}

  reach(command: Command): void {
    const script = this.scriptOf(this.shell.stack.source);
    if (script && isCounted(command)) count(script.runs, command.start, command.line);
  }

  enter({ callee, source }: CallFrame): void {
    const script = this.scriptOf(source);
    if (script && callee) count(script.calls, script.nameOf(callee.name, callee.line), callee.line);
  }

  command(): void {}
  leave(): void {}
  waiting(): void {}

  /** What has run so far is the parent's to report. */
  forked(): void {
    for (const script of this.byPath.values()) {
      script.runs = new Map();
      script.calls = new Map();
      script.unlisted = false;
    }
  }

  ending(): void {
    const news = [...this.byPath.values()].filter(
      ({ unlisted, runs, calls }) => unlisted || runs.size + calls.size > 0,
    );
    const result = news.length > 0 ? this.merge(news) : 0;
    if (result < 0) complain(this.shell, this.file, os.strerror(-result));
    this.forked();
  }

  private merge(scripts: readonly Script[]): number {
    const fd = os.open(this.file, O_RDWR | O_CLOEXEC | O_NONBLOCK, 0);
    if (fd < 0) return fd;
    try {
      while (os.flock(fd, LOCK_EX) === -EINTR);
      const old = os.readAll(fd, MAX_STRING_BYTES);
      if (typeof old === "number") return old;
      if (old !== "" && !old.startsWith("TN:")) return complain(this.shell, this.file, "it holds something else");
      const coverage = parseLcov(old);
      for (const script of scripts) script.addTo(fileIn(coverage, script.path));
      // genhtml fails over a file that has gone, as a test runner's temporary ones do.
      for (const [path, { lines }] of coverage) if (fileType(path) === 0 || lines.size === 0) coverage.delete(path);
      const text = formatLcov(coverage);
      return os.seek(fd, 0, SEEK_SET) || os.write(fd, text) || os.ftruncate(fd, text.length);
    } finally {
      os.close(fd);
    }
  }

  /** Null for text that is no file's, such as that of `eval`. A name is resolved at once, before any `cd`. */
  private scriptOf(source: Source): Script | null {
    const known = this.bySource.get(source);
    if (known !== undefined) return known;
    const { name, label, text } = source;
    const path = label === undefined && name !== "" && fileType(name) === S_IFREG ? os.realpath(name) : 0;
    const named = typeof path === "string" && !path.includes("\n");
    const script = named ? (this.byPath.get(path) ?? new Script(path, this.shell, text)) : null;
    if (script) this.byPath.set(script.path, script);
    this.bySource.set(source, script);
    return script;
  }
}

function complain(shell: Shell, file: Bytes, reason: Bytes): 0 {
  shell.write(2, `${shell.errorPrefix(0)}cannot write the coverage to ${file}: ${reason}\n`);
  return 0;
}

/** Empties `file`, and has this shell and those that it starts add to it. */
export function startCoverage(shell: Shell, file: Bytes): void {
  const regular = [0, S_IFREG].includes(fileType(file)) && !os.leadsThroughProc(file);
  const fd = regular ? os.open(file, O_RDWR | O_CREAT | O_TRUNC | O_CLOEXEC, 0o666) : 0;
  const path = regular && fd >= 0 ? os.close(fd) || os.realpath(file) : fd;
  if (typeof path === "number") {
    complain(shell, file, regular ? os.strerror(-path) : "not a regular file");
    throw new ShellExit(MISUSE);
  }
  shell.state.variables.set(COVERAGE_VARIABLE, path, EXPORTED);
  joinCoverage(shell, path);
}

export function joinCoverage(shell: Shell, file: Bytes): void {
  shell.observe(new Recorder(shell, file));
}
