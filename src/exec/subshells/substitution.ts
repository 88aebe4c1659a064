/** Command substitution, process substitution and coprocesses: subshells that the shell talks to. */
import { ParseError } from "../../syntax/errors.ts";
import { parseScript } from "../../syntax/parser.ts";
import { assignArray, assignVariable } from "../../expand/assign.ts";
import { constantText } from "../../expand/parts.ts";
import { compileText, compileWord } from "../../expand/words.ts";
import { os } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import { EISDIR, FD_CLOEXEC, F_DUPFD, F_GETFD, F_SETFD } from "../../os/constants.ts";
import { FIRST_UNNUMBERED, type Capture, type Held } from "../../state/descriptors.ts";
import { FAILURE, SUCCESS, type Run } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { toText } from "../../state/values.ts";
import { printIfAliased } from "../../syntax/printer.ts";
import { isName } from "../../syntax/names.ts";
import type {
  Backquoted,
  Command,
  CommandSubstitution,
  Coproc,
  List,
  ProcessSubstitution,
  SimpleCommand,
  Word,
} from "../../syntax/tree.ts";
import { concludePipeline } from "../commands/conclude.ts";
import { isPrinter, resolveCommand } from "../commands/dispatch.ts";
import { readFile } from "../input/input.ts";
import { registerBackground } from "../jobs/background.ts";
import { awaitJob } from "../jobs/foreground.ts";
import { createJob, spawnEnded, watchChildren } from "../jobs/start.ts";
import { descend, evaluateText } from "../input/script.ts";
import { isLaunchable, openPipe, requireProcess, runSubshell, type SubshellPlan } from "./subshell.ts";

function emptyList(line: number): List {
  return { kind: "List", commands: [], start: 0, end: 0, line };
}

export function compileSubstitution(shell: Shell, node: CommandSubstitution | Backquoted): () => Bytes {
  if (node.kind === "Backquoted") {
    const file = node.source.trimStart().startsWith("<") ? fileToReadInText(shell, node.source) : undefined;
    if (file) return compileFileRead(shell, file);
    const command = emptyList(node.line);
    const body = textBody(shell, node.source);
    return () => (node.source.trim() === "" ? "" : substitute(shell, command, body));
  }
  const { body } = node;
  if (body.commands.length === 0) return () => "";
  const file = fileToRead(body);
  if (file) return compileFileRead(shell, file);
  const run = compileBody(shell, body);
  return () => substitute(shell, body, run());
}

/** Outside POSIX mode, the aliases in a substitution are those of the moment when it runs. */
function compileBody(shell: Shell, body: List): () => Run {
  const isAlias = (name: Bytes): boolean => shell.state.aliases.has(name);
  let compiled: Run | undefined;
  let run: Run | undefined;
  let version = -1;
  return () => {
    if (run !== undefined && version === shell.state.syntaxVersion) return run;
    version = shell.state.syntaxVersion;
    const text =
      shell.state.options.expand_aliases && !shell.state.options.posix ? printIfAliased(body, isAlias) : undefined;
    return (run =
      text === undefined ? (compiled ??= shell.services.executor.compile(body, true)) : textBody(shell, text));
  };
}

function textBody(shell: Shell, text: Bytes): Run {
  return () => {
    descend(shell, "command substitution");
    return evaluateText(shell, text, "command substitution", true, Math.max(shell.now.command.line, 1));
  };
}

/** The output of `text`, as `$(text)` would give it. */
export function captureText(shell: Shell, text: Bytes): Bytes {
  return substitute(shell, emptyList(shell.now.command.line), textBody(shell, text));
}

function substitute(shell: Shell, command: Command, body: Run): Bytes {
  // What a substitution runs may block, and the later stages of a pipeline must not wait for that.
  if (shell.processes.frame?.hurried) requireProcess(shell);
  const capture: Capture = { text: "", piped: false };
  const job = createJob(shell, command, "helper");
  const status = runSubshell(shell, { command, job, start: "place", capture }, () => {
    if (shell.state.options.errexit && !shell.state.options.inherit_errexit) shell.state.storeOption("errexit", false);
    shell.stack.builtinName = undefined;
    shell.stack.traceDepth++;
    return body();
  });
  return finishOutput(shell, status ?? awaitJob(shell, job), capture.text);
}

function finishOutput(shell: Shell, status: number, output: Bytes): Bytes {
  shell.now.substitutionStatus = shell.now.status = status;
  let text = output;
  if (text.includes("\0")) {
    shell.warn("command substitution: ignored null byte in input");
    text = text.replaceAll("\0", "");
  }
  let end = text.length;
  while (end > 0 && text.charCodeAt(end - 1) === 0x0a) end--;
  return text.slice(0, end);
}

/** The word of `$(<file)`. */
function fileToRead({ commands }: List): Word | undefined {
  const [command] = commands;
  if (commands.length !== 1 || command?.kind !== "SimpleCommand") return undefined;
  const [redirect] = command.redirects;
  const alone = command.words.length + command.assignments.length === 0 && command.redirects.length === 1;
  return alone && redirect?.operator === "<" && (redirect.descriptor ?? 0) === 0 ? redirect.target : undefined;
}

function fileToReadInText(shell: Shell, text: Bytes): Word | undefined {
  try {
    return fileToRead(parseScript(text, shell.parserSettings));
  } catch (error) {
    if (error instanceof ParseError) return undefined;
    throw error;
  }
}

function compileFileRead(shell: Shell, target: Word): () => Bytes {
  const word = compileWord(shell, target);
  return () => {
    const fields = word.expand();
    const path = typeof fields !== "object" ? toText(fields) : fields.length === 1 ? fields[0] : undefined;
    const contents = path === undefined ? undefined : readFile(shell, path);
    if (typeof contents === "string") return finishOutput(shell, SUCCESS, contents);
    if (contents === -EISDIR) return finishOutput(shell, SUCCESS, "");
    shell.error(
      contents === undefined ? `${target.text}: ambiguous redirect` : `${path ?? ""}: ${os.strerror(-contents)}`,
    );
    return finishOutput(shell, FAILURE, "");
  };
}

/** bash's choice, which scripts have come to expect: the highest free descriptor below 64. */
const HIGHEST_EXPOSED = 63;

/** Gives the script a descriptor for what the shell holds. */
function expose(shell: Shell, held: Held, inherited: boolean, below = HIGHEST_EXPOSED + 1): number {
  let fd = below - 1;
  while (fd >= FIRST_UNNUMBERED && os.fcntl(fd, F_GETFD, 0) >= 0) fd--;
  if (fd < FIRST_UNNUMBERED || os.dup2(held.fd, fd) < 0) fd = os.fcntl(held.fd, F_DUPFD, FIRST_UNNUMBERED);
  if (!inherited) os.fcntl(fd, F_SETFD, FD_CLOEXEC);
  shell.descriptors.release(held);
  return fd;
}

/** In a child: makes one end of a pipe a standard descriptor, and closes both. */
function attach(shell: Shell, fd: number, own: Held, other: Held): void {
  shell.descriptors.prepare(fd, false);
  os.dup2(own.fd, fd);
  shell.descriptors.release(own);
  shell.descriptors.release(other);
}

/** A program, or a builtin that only prints, with no ERR trap to run after it. */
function needsNoFork(shell: Shell, { words: [word] }: SimpleCommand): boolean {
  const name = word && constantText(word.parts);
  if (name === undefined || shell.state.aliases.has(name) || (shell.state.options.errtrace && shell.state.traps.error))
    return false;
  const target = resolveCommand(shell, name);
  return target === undefined || isPrinter(target);
}

/** Starts `<(command)` as the first stage of a pipeline would be. */
function launchWriter(shell: Shell, plan: SubshellPlan, output: Held, body: Run): void {
  const { descriptors } = shell;
  const { mark } = descriptors;
  descriptors.redirect(1, output.fd);
  descriptors.release(output);
  const status = runSubshell(shell, plan, body);
  descriptors.restore(mark);
  // `$!` must name a process, even if none was needed.
  if (status !== undefined) spawnEnded(shell, plan.job, plan.command, status);
}

export function compileProcessSubstitution(shell: Shell, { operator, body }: ProcessSubstitution): () => Bytes {
  const run = compileBody(shell, body);
  const [only, another] = body.commands;
  const simple =
    operator === "<" && only?.kind === "SimpleCommand" && !another && isLaunchable(only) ? only : undefined;
  return () => {
    requireProcess(shell);
    watchChildren(shell);
    const [read, write] = openPipe(shell);
    const [theirs, ours] = operator === "<" ? [write, read] : [read, write];
    const job = createJob(shell, body, "helper");
    const enter = (): number => {
      shell.stack.inputRedirected ||= operator === ">";
      shell.stack.traceDepth++;
      return run()();
    };
    if (simple && needsNoFork(shell, simple)) {
      launchWriter(shell, { command: simple, job, start: "launch", nextInput: read, ownsOutput: true }, write, enter);
    } else {
      runSubshell(shell, { command: body, job, start: "fork" }, () => {
        attach(shell, operator === "<" ? 1 : 0, theirs, ours);
        return enter();
      });
    }
    shell.descriptors.release(theirs);
    shell.jobs.lastSubstitution = job.processes[0];
    shell.jobs.lastBackgroundPid = job.processes[0]?.pid;
    const fd = expose(shell, ours, true);
    shell.processes.substitutionFds.push(fd);
    return `/dev/fd/${fd}`;
  };
}

export function compileCoproc(shell: Shell, node: Coproc): Run {
  const nameText = node.name && compileText(shell, node.name);
  return () => {
    shell.now.command = node;
    const name = nameText ? toText(nameText()) : "COPROC";
    if (!isName(name)) return concludePipeline(shell, shell.complain(`\`${name}': not a valid identifier`));
    requireProcess(shell);
    const [fromCoproc, itsOutput] = openPipe(shell);
    const [itsInput, toCoproc] = openPipe(shell);
    const job = createJob(shell, node, "background");
    runSubshell(shell, { command: node, job, start: "fork" }, () => {
      attach(shell, 0, itsInput, toCoproc);
      attach(shell, 1, itsOutput, fromCoproc);
      return shell.services.executor.compile(node.command, true)();
    });
    shell.descriptors.release(itsInput);
    shell.descriptors.release(itsOutput);
    const readFd = expose(shell, fromCoproc, false);
    const fds = [readFd, expose(shell, toCoproc, false, readFd - 2)];
    const pid = job.processes[0]?.pid ?? 0;
    assignArray(shell, name, fds.map(String));
    assignVariable(shell, `${name}_PID`, pid);
    shell.processes.coprocFds.push(...fds);
    // Not at once, so that the last answer of a coprocess that ends can still be read.
    job.cleanUp = () => {
      forgetCoproc(shell, name, pid, fds);
    };
    registerBackground(shell, job);
    return concludePipeline(shell, SUCCESS);
  };
}

function forgetCoproc(shell: Shell, name: Bytes, pid: number, fds: readonly number[]): void {
  const { variables } = shell.state;
  const { processes } = shell;
  processes.coprocFds = processes.coprocFds.filter((fd) => !fds.includes(fd));
  // One that the script has closed, and perhaps reused, no longer has the flag.
  for (const fd of fds) if (os.fcntl(fd, F_GETFD, 0) === FD_CLOEXEC) shell.descriptors.close(fd);
  if (variables.get(`${name}_PID`) !== String(pid)) return;
  for (const variable of [variables.lookUp(name), variables.lookUp(`${name}_PID`)])
    if (variable) variables.clear(variable);
}
