/**
 * All the state of one shell. What a script can change lives in journaled containers; the plain
 * fields describe where execution is, and a subshell that runs in place puts them back itself.
 */
import { CURRENT_COMPATIBILITY } from "./version.ts";
import { os, type Launch } from "../os/addon.ts";
import { append } from "../os/building.ts";
import type { Bytes } from "../os/bytes.ts";
import type { ParserSettings } from "../syntax/settings.ts";
import type { ArrayLiteral, Command, Located } from "../syntax/tree.ts";
import type { Builtin, BuiltinTable } from "./builtin.ts";
import type { CallFrame, ShellFunction, Source } from "./calls.ts";
import { Table, createCell, type Cell } from "./cells.ts";
import { Descriptors } from "./descriptors.ts";
import type { Dialect } from "./dialects.ts";
import { Directory } from "./directory.ts";
import { BuiltinError, CommandAborted, FAILURE, ErrorExit, FatalError, LineAborted } from "./flow.ts";
import type { FailureCause, Observer, Services } from "./hooks.ts";
import { JobTable } from "./jobs.ts";
import { Journal } from "./journal.ts";
import { MAX_WORDS, MAX_STRING_BYTES } from "./limits.ts";
import { Locale } from "./locale.ts";
import { defaultOptions, type OptionName, type Options } from "./options.ts";
import { parserSettings } from "./parser-settings.ts";
import { Positionals } from "./positionals.ts";
import { Processes } from "./processes.ts";
import { Traps } from "./traps.ts";
import { Variables } from "./variables.ts";

export interface HashedCommand {
  readonly path: Bytes;
  readonly hits: number;
}

/** A command, or only a line where no command is running, as while parsing. */
export type Place = Command | (Located & { kind: "Place" });

export function placeAt(line: number): Place {
  return { kind: "Place", start: 0, end: 0, line };
}

const PATTERN_OPTIONS = ["extglob", "nocasematch", "globasciiranges"];
const SYNTAX_OPTIONS = ["posix", "extglob", "expand_aliases", "interactive_comments"];

export class Shell {
  readonly journal = new Journal();
  readonly variables = new Variables(this.journal, (name) => {
    this.warn(`${name}: circular name reference`);
  });
  /** Change them with `setOption` in `option-effects.ts`. */
  readonly options: Readonly<Options> = defaultOptions();
  readonly locale = new Locale(this.variables, {
    warn: (message) => {
      this.warn(message);
    },
    changed: () => {
      this.patternsVersion++;
      this.syntaxVersion++;
    },
  });
  readonly descriptors = new Descriptors();
  readonly directory = new Directory(this.journal, this.descriptors, undefined);
  readonly traps = new Traps(this.journal, () => {
    this.updateTracing();
  });
  readonly jobs = new JobTable();
  readonly processes = new Processes();
  readonly parserSettings: ParserSettings = parserSettings(this);
  positionals = new Positionals(this.journal, []);

  /** Grows whenever a command's name may have come to mean something else. */
  commandsVersion = 0;
  private readonly commandsChanged = (): void => {
    this.commandsVersion++;
  };
  readonly functions = new Table<ShellFunction>(this.journal, "functions", () => {
    this.commandsVersion++;
    if (this.exportsFunctions) this.variables.environmentChanged = true;
  });
  readonly disabledBuiltins = new Table<true>(this.journal, "disabled builtins", this.commandsChanged);
  readonly aliases = new Table<Bytes>(this.journal, "aliases", () => {
    this.syntaxVersion++;
  });
  readonly hashed = new Table<HashedCommand>(this.journal, "hashed commands");
  /** Below the current directory, which is not in it; the top comes first. */
  readonly directoryStack: Cell<readonly Bytes[]> = createCell<readonly Bytes[]>(this.journal, "directory stack", []);
  /** How far `getopts` is into the word that `OPTIND` names; 0 between words. Assigning `OPTIND` resets it. */
  readonly getoptsOffset = createCell(this.journal, "getopts", 0);
  readonly restricted = createCell(this.journal, "restricted", false);
  /** The version of bash, times ten, whose behaviour `BASH_COMPAT` asks for. */
  readonly compatibility = createCell<number>(this.journal, "compatibility", CURRENT_COMPATIBILITY);
  /** `$0`. */
  readonly scriptName = createCell(this.journal, "name", "");
  private umaskCell: Cell<number> | undefined = undefined;
  private readonly optionTable = new Table<boolean>(this.journal, "options", (on, name) => {
    (this.options as Options)[name as OptionName] = on ?? defaultOptions()[name as OptionName];
    if (name === "posix") this.commandsVersion++;
    if (PATTERN_OPTIONS.includes(name)) this.patternsVersion++;
    if (SYNTAX_OPTIONS.includes(name)) this.syntaxVersion++;
    if (this.variables.exportsDynamic) this.variables.environmentChanged = true;
    this.updateTracing();
  });

  /** Grows whenever the same text may have come to parse differently. */
  syntaxVersion = 0;
  /** Grows whenever the same pattern may have come to match differently. */
  patternsVersion = 0;
  exportsFunctions = false;
  /** Inherited entries whose names no variable can have, such as `a-b`. They are passed on. */
  foreignEnvironment: Bytes[] = [];
  /** `$$`. */
  readonly pid = os.getpid();
  /** As `os.now` gives it. */
  readonly startTime = os.now();
  /** Stays set in subshells, like the `i` in `$-`. */
  interactive = false;
  inputMode: "string" | "stdin" | "file" = "stdin";
  /** `$1` and on, as the shell was given them. */
  launchArguments: readonly Bytes[] = [];
  /** `HOME` as inherited. */
  launchHome: Bytes | undefined = undefined;
  /** `\#` in a prompt. */
  commandNumber = 1;

  /** `$?`. */
  status = 0;
  /** Kept by `return` for the RETURN trap. */
  statusBeforeReturn: number | undefined = undefined;
  /** `PIPESTATUS`; a number stands for a list of one. */
  pipeStatus: number | readonly number[] = [];
  /** `$_`. */
  lastArgument: Bytes | number = "";
  /** The status of the last command substitution in the current command, or -1. */
  substitutionStatus = -1;
  command: Place = placeAt(0);
  /** The last call to end and the last command inside it, which a trap is then told of. */
  endedCall: Place | undefined = undefined;
  endedWith: Place = this.command;
  /** The command after a `!`, whose own failure is no error. */
  negated: Place | undefined = undefined;
  /** While a trap runs, the command that it interrupted and `$?` at that time. */
  interrupted: { command: Place; status: number; subshellDepth: number } | undefined = undefined;
  source: Source = { name: "", text: "", firstLine: 1, label: undefined };
  calls: CallFrame | undefined = undefined;
  callDepth = 0;
  /** Names the running builtin in messages. */
  builtinName: Bytes | undefined = undefined;
  /** A pipe or a compound command's redirection feeds standard input, so background commands keep it. */
  inputRedirected = false;
  loopDepth = 0;
  /** How many loops a `break` or `continue` has yet to leave. */
  loopsToLeave = 0;
  /** Above 0 where a status is tested, so that failing is no error. */
  testDepth = 0;
  /** Inside `command eval` or `command .`, where fewer errors end a POSIX shell. */
  underCommand = false;
  subshellDepth = 0;
  /** `BASH_SUBSHELL`. */
  subshellLevel = 0;
  /** Tells subshells apart, so that each can reseed `RANDOM`; 0 in the shell itself. */
  subshellId = 0;
  /** The running builtin is the last command of its subshell. */
  builtinIsLast = false;
  /** The height of the descriptor stack below the running builtin's redirections, which `exec` keeps. */
  redirectionMark = 0;
  /** The `(…)` of the running builtin's arguments such as `a=(1 2)`, by the argument's text. */
  arrayArguments: ReadonlyMap<Bytes, ArrayLiteral> | undefined = undefined;
  /** Run when the main shell is about to exit or `exec`. */
  readonly onEnding: (() => void)[] = [];
  /** How many times `PS4`'s first character is repeated. */
  traceDepth = 1;
  /** The one flag that sends commands past `set -x`, `-n` and `-k`, the DEBUG trap and the observer. */
  tracing = false;
  observer: Observer | undefined = undefined;
  readonly services: Services;

  constructor(
    readonly launch: Launch,
    readonly dialect: Dialect,
    readonly builtins: BuiltinTable,
    wire: (shell: Shell) => Services,
  ) {
    const { positionals } = this;
    positionals.outermost = true;
    this.journal.register("positionals", ({ value }) => {
      positionals.replace(value as Bytes[]);
    });
    this.journal.register("umask", ({ value }) => {
      this.umask.set(value as number);
    });
    this.services = wire(this);
  }

  /** Asked of the system on first use. */
  get umask(): Cell<number> {
    if (this.umaskCell === undefined) {
      const mask = os.umask(0);
      os.umask(mask);
      this.umaskCell = createCell(this.journal, "umask", mask, (value) => os.umask(value));
    }
    return this.umaskCell;
  }

  /** Whether errors spare the shell, as they do at a prompt but not in a subshell started from it. */
  get forgiving(): boolean {
    return this.interactive && this.subshellDepth === 0;
  }

  /** `LINENO`. At a prompt, a function's lines count from its own start. */
  get line(): number {
    const { command, calls } = this;
    if (!this.interactive || calls?.callee === undefined) return command.line;
    for (let frame = calls.outer; frame; frame = frame.outer) if (frame.callee === undefined) return command.line;
    return Math.max(command.line - calls.callee.body.line + 1, 1);
  }

  /** The bare change; `setOption` adds what follows from it. */
  storeOption(name: OptionName, on: boolean): void {
    if (this.options[name] !== on) this.optionTable.set(name, on);
  }

  observe(observer: Observer | undefined): void {
    this.observer = observer;
    this.updateTracing();
  }

  /** Only if it is enabled. */
  findBuiltin(name: Bytes): Builtin | undefined {
    return this.disabledBuiltins.has(name) ? undefined : this.builtins.get(name);
  }

  /** A builtin's standard output. A failed write ends the builtin. */
  print(text: Bytes): void {
    const result = this.write(this.descriptors.output, text);
    if (result < 0) throw new BuiltinError(`write error: ${os.strerror(-result)}`);
  }

  /** Gives 0, or minus an errno. */
  write(fd: number, text: Bytes): number {
    const { capture } = this.descriptors;
    if (fd !== 1 || capture === undefined) return text === "" ? 0 : this.services.executor.write(fd, text);
    this.checkLength(capture.text.length + text.length);
    capture.text = append(capture.text, text);
    return 0;
  }

  /** `script: line 3: message` on standard error. */
  error(message: Bytes): void {
    this.write(2, `${this.errorPrefix(this.command.line)}${message}\n`);
  }

  warn(message: Bytes): void {
    this.error(`warning: ${message}`);
  }

  /** An error that names the running builtin, if there is one. Gives `FAILURE`. */
  complain(message: Bytes): number {
    this.error(this.builtinName === undefined ? message : `${this.builtinName}: ${message}`);
    return FAILURE;
  }

  /** Code that came from no file is named after where it did come from. */
  sourceName({ name }: Source): Bytes {
    return name || (this.inputMode === "string" ? "environment" : "main");
  }

  errorPrefix(line: number, label?: string): Bytes {
    const name = this.scriptName.value;
    const part = label === undefined ? "" : `${label}: `;
    if (this.interactive && label === undefined) return `${name.slice(name.lastIndexOf("/") + 1)}: `;
    const file = this.calls ? this.sourceName(this.source) : this.source.name || name;
    if (line === 0) return `${file}: ${part}`;
    return this.options.gnu_errfmt ? `${file}:${part.trimEnd()}${line}: ` : `${file}: ${part}line ${line}: `;
  }

  /** Reports a failed expansion or assignment, and abandons the command. A `fatal` one ends a script. */
  abort(message: Bytes, fatal = false): never {
    this.error(message);
    this.explain("expansion", FAILURE);
    throw fatal ? this.fatality() : new CommandAborted();
  }

  /** Reports an error that the command survives, except under `set -e`, even where its status is tested. */
  report(message: Bytes): void {
    if (this.options.errexit) this.abort(message, this.options.posix);
    this.error(message);
  }

  /** What to throw after an error that ends a script, but only the command at a prompt. */
  fatality(status: number = this.inputMode === "string" && this.subshellDepth === 0 ? 127 : FAILURE): Error {
    return this.forgiving ? new CommandAborted(status) : new FatalError(status);
  }

  /** Reports that one of the shell's limits was passed. */
  exceed(message: Bytes): never {
    this.error(message);
    throw this.forgiving ? new LineAborted() : new ErrorExit(FAILURE);
  }

  checkLength(length: number): void {
    if (length > MAX_STRING_BYTES) this.exceed(`string too long (the limit is ${MAX_STRING_BYTES >> 20} MiB)`);
  }

  checkCount(count: number): void {
    if (count > MAX_WORDS) this.exceed(`too many words or elements (the limit is ${MAX_WORDS})`);
  }

  explain(cause: FailureCause, status: number): void {
    if (this.options.explain) this.write(2, this.services.explainer().failure(cause, status));
  }

  private updateTracing(): void {
    const { xtrace, noexec, keyword } = this.options;
    this.tracing = xtrace || noexec || keyword || this.traps.debug !== undefined || this.observer !== undefined;
  }
}
