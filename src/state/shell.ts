/**
 * One shell. Its state lies in a few records, by lifetime: what is fixed at launch, what scripts change, where
 * execution is, and what belongs to the process. New state goes into the record whose lifetime it has.
 */

import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import { baseName } from "../os/files.ts";
import type { ParserSettings } from "../syntax/settings.ts";
import type { Builtin, BuiltinTable } from "./builtin.ts";
import type { Source } from "./calls.ts";
import { Descriptors } from "./descriptors.ts";
import { BuiltinError, CommandAborted, ErrorExit, FAILURE, FatalError, LineAborted } from "./flow.ts";
import type { FailureCause, Observer, Services } from "./hooks.ts";
import { JobTable } from "./jobs.ts";
import type { Launch } from "./launch.ts";
import { MAX_STRING_BYTES, MAX_WORDS } from "./limits.ts";
import { LiveSettings } from "./parser-settings.ts";
import { Now, Stack } from "./position.ts";
import { Positionals } from "./positionals.ts";
import { Processes } from "./processes.ts";
import { ScriptState } from "./script-state.ts";

export class Shell {
  readonly descriptors = new Descriptors();
  readonly jobs = new JobTable();
  readonly processes = new Processes();
  readonly state: ScriptState = new ScriptState(this.descriptors, this);
  readonly stack = new Stack(new Positionals(this.state.journal, []));
  readonly now = new Now();

  readonly parserSettings: ParserSettings = new LiveSettings(this);
  readonly services: Services;
  observer: Observer | undefined = undefined;
  /** The one flag that sends commands past `set -x`, `-n` and `-k`, the DEBUG trap and the observer. */
  tracing = false;

  constructor(
    readonly launch: Launch,
    readonly builtins: BuiltinTable,
    wire: (shell: Shell) => Services,
  ) {
    const { positionals } = this.stack;
    positionals.outermost = true;
    this.state.journal.register("positionals", ({ value }) => {
      positionals.replace(value as Bytes[]);
    });
    this.services = wire(this);
  }

  /** Whether errors spare the shell, as they do at a prompt but not in a subshell started from it. */
  get forgiving(): boolean {
    return this.launch.interactive && this.stack.subshellDepth === 0;
  }

  /** `LINENO`. At a prompt, a function's lines count from its own start. */
  get line(): number {
    const { command } = this.now;
    const { calls } = this.stack;
    if (!this.launch.interactive || calls?.callee === undefined) return command.line;
    for (let frame = calls.outer; frame; frame = frame.outer) if (frame.callee === undefined) return command.line;
    return Math.max(command.line - calls.callee.body.line + 1, 1);
  }

  observe(observer: Observer | undefined): void {
    this.observer = observer;
    this.updateTracing();
  }

  /** Only if it is enabled. */
  findBuiltin(name: Bytes): Builtin | undefined {
    return this.state.disabledBuiltins.has(name) ? undefined : this.builtins.get(name);
  }

  /** A builtin's standard output. A failed write ends the builtin. */
  print(text: Bytes): void {
    const result = this.write(1, text);
    if (result < 0) throw new BuiltinError(`write error: ${os.strerror(-result)}`);
  }

  /** Gives 0, or minus an errno. */
  write(fd: number, text: Bytes): number {
    return text === "" ? 0 : this.services.executor.write(fd, text);
  }

  /** `script: line 3: message` on standard error. */
  error(message: Bytes): void {
    this.noteFailure(message);
    this.write(2, `${this.errorPrefix(this.now.command.line)}${message}\n`);
  }

  warn(message: Bytes): void {
    this.error(`warning: ${message}`);
  }

  /** An error that names the running builtin, if there is one. Gives `FAILURE`. */
  complain(message: Bytes, name = this.stack.builtinName): number {
    // Of several complaints, the later ones mostly follow from the first.
    if (this.processes.unexplained?.command !== this.now.command) this.noteFailure(message);
    if (name === undefined) this.error(message);
    else this.write(2, `${this.errorPrefix(this.now.command.line, undefined, true)}${name}: ${message}\n`);
    return FAILURE;
  }

  /** Code that came from no file is named after where it did come from. */
  sourceName({ name }: Source): Bytes {
    return name || (this.launch.inputMode === "string" ? "environment" : "main");
  }

  /** `gnu_errfmt` does not apply to what a `builtin` says. */
  errorPrefix(line: number, label?: string, builtin = false): Bytes {
    const { interactive, inputMode, argv } = this.launch;
    const name = interactive && inputMode === "file" ? (argv[0] ?? "") : this.state.scriptName.value;
    if (interactive && label === undefined) return `${baseName(name)}: `;
    const file = this.stack.calls ? this.sourceName(this.stack.source) : this.stack.source.name || name;
    if (line === 0) return label === undefined ? `${file}: ` : `${file}: ${label}: `;
    const place = label === undefined ? file : `${file}: ${label}`;
    return this.state.options.gnu_errfmt && !builtin ? `${place}:${line}: ` : `${place}: line ${line}: `;
  }

  /** Reports a failed expansion or assignment, and abandons the command. A `fatal` one ends a script. */
  abort(message: Bytes, fatal = false): never {
    this.error(message);
    this.explain("expansion", FAILURE);
    throw fatal ? this.fatality() : new CommandAborted();
  }

  /** Reports an error that the command survives, except under `set -e`, even where its status is tested. */
  report(message: Bytes): void {
    if (this.state.options.errexit) this.abort(message, this.state.options.posix);
    this.error(message);
  }

  /** What to throw after an error that ends a script, but only the command at a prompt. */
  fatality(
    status: number = this.launch.inputMode === "string" && this.stack.subshellDepth === 0 ? 127 : FAILURE,
  ): CommandAborted | FatalError {
    return this.forgiving ? new CommandAborted(status) : new FatalError(status);
  }

  /** Reports that one of the shell's limits was passed. */
  exceed(message: Bytes, cause?: FailureCause): never {
    this.error(message);
    if (cause) this.explain(cause, FAILURE);
    throw this.forgiving ? new LineAborted() : new ErrorExit(FAILURE);
  }

  checkLength(length: number): void {
    if (length > MAX_STRING_BYTES) this.exceed(`string too long (the limit is ${MAX_STRING_BYTES >> 20} MiB)`);
  }

  checkCount(count: number): void {
    if (count > MAX_WORDS) this.exceed(`too many words or elements (the limit is ${MAX_WORDS})`);
  }

  /** Keeps a message for the `explain` that may follow. */
  noteFailure(message: Bytes): void {
    if (this.state.options.explain && !message.startsWith("warning: "))
      this.processes.unexplained = { command: this.now.command, message };
  }

  explain(cause: FailureCause, status: number): void {
    const { unexplained } = this.processes;
    this.processes.unexplained = undefined;
    const message = unexplained?.command === this.now.command ? unexplained.message : "";
    if (this.state.options.explain) this.write(2, this.services.explainer().failure(cause, status, message));
  }

  requireProcess(): void {
    this.services.placement.requireProcess();
  }

  updateTracing(): void {
    const { xtrace, noexec, keyword } = this.state.options;
    this.tracing = xtrace || noexec || keyword || this.state.traps.debug !== undefined || this.observer !== undefined;
  }
}
