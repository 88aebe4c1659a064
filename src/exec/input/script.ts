/** Reads commands and runs them one at a time, since each may change how the next is read. */
import type { Bytes } from "../../os/bytes.ts";
import { mask } from "../../os/charset.ts";
import { perOwner } from "../../state/cache.ts";
import type { Source } from "../../state/calls.ts";
import {
  ArithmeticFailure,
  CommandAborted,
  FAILURE,
  FatalSignal,
  LineAborted,
  MISUSE,
  ShellExit,
  SUCCESS,
  type Run,
} from "../../state/flow.ts";
import { MAX_CALL_DEPTH } from "../../state/limits.ts";
import { placeAt } from "../../state/position.ts";
import type { Shell } from "../../state/shell.ts";
import { endsInEscape } from "../../syntax/characters.ts";
import { ParseError } from "../../syntax/errors.ts";
import { Parser, type LineReader } from "../../syntax/parser.ts";
import { Skimmer } from "../../syntax/skim/skimmer.ts";
import type { List } from "../../syntax/tree.ts";
import { Checkpoint } from "../checkpoint.ts";
import { reportFault } from "../faults.ts";
import { reportBetweenLines } from "../jobs/report.ts";
import { TextInput, type Input } from "./input.ts";

export function reportSyntaxError(shell: Shell, error: ParseError): void {
  if (shell.state.options.explain) {
    shell.write(2, shell.services.explainer().syntaxError(error, shell.stack.source));
    return;
  }
  const { name, label } = shell.stack.source;
  const labelled = !shell.launch.interactive || label === "PROMPT_COMMAND";
  const typed = !labelled && name === "";
  const inFile = !labelled && !typed ? `${name}: line ${error.line}: ` : "";
  const prefix = shell.errorPrefix(error.line, labelled ? label : undefined) + inFile;
  // Under `set -e`, bash ends with the first line that it prints.
  const brief = typed || shell.state.options.errexit;
  const messages = brief ? error.messages.filter((message) => !message.startsWith("`")) : error.messages;
  shell.write(2, messages.map((message) => `${prefix}${message}\n`).join(""));
}

/** Counts one more function, `source`, `eval` or trap. The caller takes it off again. */
export function descend(shell: Shell, name: Bytes): void {
  if (shell.processes.inPlace) shell.services.placement.step();
  if (++shell.stack.callDepth > MAX_CALL_DEPTH)
    shell.exceed(`${name}: maximum nesting level exceeded (${MAX_CALL_DEPTH})`, "recursion");
}

/** Runs a command that has just been read. An abort ends that command only, except in a subshell. */
export function runAbortable(shell: Shell, run: Run, outermost: boolean, onAbort?: () => void): number {
  const checkpoint = new Checkpoint(shell);
  try {
    return run();
  } catch (error) {
    if (!(error instanceof CommandAborted) || shell.stack.subshellDepth > 0) {
      checkpoint.beforeEnd(error, !outermost || shell.launch.inputMode === "string");
      throw error;
    }
    if (error instanceof LineAborted && !outermost) throw error;
    if (error instanceof LineAborted && shell.launch.inputMode === "string" && !shell.launch.interactive) throw error;
    onAbort?.();
    checkpoint.restore();
    if (error instanceof ArithmeticFailure) {
      if (shell.state.options.posix && !shell.forgiving) throw shell.fatality();
    } else if (shell.state.options.errexit && shell.stack.testDepth === 0 && !(error instanceof LineAborted)) {
      throw new ShellExit(error.status);
    }
    return (shell.now.pipeStatus = shell.now.status = error.status);
  }
}

/** Runs one command line of an interactive shell. Only what ends the shell gets out. */
export function runTopLevel(shell: Shell, list: List): void {
  const checkpoint = new Checkpoint(shell);
  try {
    if (shell.state.options.ast_print) shell.services.drawTree([list]);
    runAbortable(shell, shell.services.executor.compile(list, false), true);
  } catch (error) {
    if (error instanceof ShellExit || error instanceof FatalSignal) throw error;
    checkpoint.restore();
    shell.now.status = reportFault(shell, error);
  }
}

export interface ReadOptions {
  /** The shell's main input, which takes part in history, `set -t` and tree pictures. */
  main?: boolean;
  /** Nothing follows this input, so a program may take the shell's place at its end. */
  last?: boolean;
  /** Sees each command before it runs. */
  onCommand?: (list: List, run: Run, only: boolean) => void;
}

/** What `runInput` gives after a syntax error; `shell.now.status` is then set. */
export const SYNTAX_ERROR = -10;

/** Gives the last command's status, a jump, or `SYNTAX_ERROR`. */
export function runInput(shell: Shell, input: Input, { main = false, last = false, onCommand }: ReadOptions): number {
  const { options } = shell.state;
  const { source: outerSource, commandLine } = shell.stack;
  const parser: Parser = new Parser(
    lineReader(shell, input, main, () => parser.nextLine),
    shell.parserSettings,
    input.source.firstLine,
  );
  let status = SUCCESS;
  let skimmer = skimmerFor(shell, input);
  // After an abort, bash counts the lines on from the command that failed.
  const loseCount =
    main && !shell.launch.dialect.ownFeatures ? (): void => parser.renumber(outermostLine(shell)) : undefined;
  shell.stack.source = input.source;
  for (let first = true; status >= 0; first = false) {
    let list: List | undefined;
    // These take the input a line at a time.
    if (options.verbose || (main && options.history) || shell.state.locale.legacy) skimmer = undefined;
    if (skimmer && options.noexec && !options.ast_print && main) parser.skip(skimmer);
    else if (skimmer) parser.skipComments(skimmer);
    try {
      list = parser.next(skimmer);
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      status = failToParse(shell, error, main);
      continue;
    } finally {
      if (main && options.history) shell.services.interactive().finishCommand();
    }
    if (list === undefined) break;
    if (list.commands.length === 0) continue;
    const final = input.exhausted && parser.atEnd();
    const run = options.noexec
      ? undefined
      : shell.services.executor.compile(list, last && final && canBeLast(shell, list));
    shell.stack.commandLine = { list, lastLine: parser.line };
    onCommand?.(list, run ?? (() => SUCCESS), first && final);
    if (main) reportBetweenLines(shell);
    if (run) status = runAbortable(shell, run, main, loseCount);
    if (main && shell.launch.inputMode !== "string") shell.now.commandNumber++;
    if (main && options.onecmd && shell.launch.inputMode !== "string") break;
  }
  shell.stack.source = outerSource;
  shell.stack.commandLine = commandLine;
  return status;
}

function outermostLine({ now, stack }: Shell): number {
  let { line } = now.command;
  for (let frame = stack.calls; frame; frame = frame.outer) line = frame.caller.line;
  return line;
}

/** Gives `SYNTAX_ERROR`, or a status if the next line is to be read. */
function failToParse(shell: Shell, error: ParseError, main: boolean): number {
  const { ownFeatures } = shell.launch.dialect;
  reportSyntaxError(shell, error);
  if (error.recoverable) {
    if (shell.stack.subshellDepth > 0) throw new CommandAborted();
    shell.now.status = FAILURE;
    return shell.state.options.posix ? SYNTAX_ERROR : FAILURE;
  }
  const substituted = !error.incomplete && error.open.some(({ opener }) => /^[$<>]\($/.test(opener));
  if (substituted && !main && !shell.forgiving && !ownFeatures) throw shell.fatality(FAILURE);
  // After an error in `[[ ]]`, bash stops reading as if the script had ended.
  const unnoticed = main && error.expected === "]]" && !error.incomplete && !shell.state.options.errexit;
  if (ownFeatures || !unnoticed || shell.launch.inputMode === "string") shell.now.status = MISUSE;
  return SYNTAX_ERROR;
}

/** The main shell gives way only to a plain command, since its parent can tell a program's death from its own. */
function canBeLast(shell: Shell, list: List): boolean {
  if (shell.stack.subshellDepth > 0) return true;
  const final = list.commands.at(-1);
  const command = final?.kind === "AndOr" ? final.commands.at(-1) : final;
  return command?.kind === "SimpleCommand" && command.redirects.length === 0 && !shell.state.options.ast_print;
}

/** In a shorter text most of what is skimmed has to be parsed after all. */
const SHORTEST_SKIMMED_TEXT = 4096;

function skimmerFor({ parserSettings }: Shell, input: Input): Skimmer | undefined {
  const { text } = input.source;
  if (!(input instanceof TextInput) || text.length < SHORTEST_SKIMMED_TEXT || text.includes("\0")) return undefined;
  return parserSettings.cshOperators || !parserSettings.comments ? undefined : new Skimmer(text, parserSettings);
}

function lineReader(shell: Shell, input: Input, main: boolean, nextLine: () => number): LineReader {
  const { options } = shell.state;
  const echoed = input.source.label !== "command substitution";
  const streamed = main && shell.launch.inputMode !== "string";
  const next: LineReader = (continuation, through) => {
    let line = input.nextLine(through);
    if (line === undefined) return undefined;
    if (line.includes("\0")) line = line.replaceAll("\0", "");
    // A backslash at the very end of a script continues its line into nothing.
    if (streamed && !line.endsWith("\n") && endsInEscape(mask(line, shell.state.locale.legacy))) line += "\n";
    if (streamed && options.history) {
      shell.now.command = placeAt(nextLine());
      line = shell.services.interactive().acceptLine(line, continuation);
      // bash does not count a line that history expansion has dropped.
      if (line === undefined) return shell.launch.dialect.ownFeatures ? "\n" : next(continuation);
    }
    if (options.verbose && echoed) shell.write(2, line.endsWith("\n") ? line : `${line}\n`);
    return line;
  };
  return next;
}

interface CompiledText {
  source: Source;
  list: List;
  run: Run;
  syntaxVersion: number;
  last: boolean;
}

const CACHED_TEXTS = 256;
const LONGEST_CACHED_TEXT = 4096;
const compiledTexts = perOwner(() => new Map<Bytes, CompiledText>());

/**
 * Runs text in the current environment, as `eval` does. Gives a status, a jump, or `SYNTAX_ERROR`. A text
 * of one command is compiled once.
 */
export function evaluateText(shell: Shell, text: Bytes, label: string, last: boolean, firstLine: number): number {
  const outerSource = shell.stack.source;
  const cache = compiledTexts(shell);
  const known = cache.get(text);
  const { syntaxVersion } = shell.state;
  if (
    known?.syntaxVersion === syntaxVersion &&
    known.last === last &&
    known.source.label === label &&
    known.source.firstLine === firstLine &&
    known.source.name === outerSource.name &&
    !shell.state.options.verbose
  ) {
    shell.stack.source = known.source;
    const status = runAbortable(shell, known.run, false);
    shell.stack.source = outerSource;
    return status;
  }
  const source: Source = { name: outerSource.name, text, firstLine, label };
  const onCommand = (list: List, run: Run, only: boolean): void => {
    // Reading a here-document may bring a warning, which is due each time.
    if (!only || text.length > LONGEST_CACHED_TEXT || text.includes("<<") || shell.state.options.noexec) return;
    if (cache.size >= CACHED_TEXTS) cache.clear();
    cache.set(text, { source, list, run, syntaxVersion, last });
  };
  return runInput(shell, new TextInput(source), { last, onCommand });
}

/** Runs a command that the user gave as text, such as a callback or `PROMPT_COMMAND`. Gives its status. */
export function runText(shell: Shell, text: Bytes, label: string): number {
  const { command } = shell.now;
  const { builtinName } = shell.stack;
  descend(shell, label);
  shell.stack.builtinName = undefined;
  const status = evaluateText(shell, text, label, false, Math.max(command.line, 1));
  shell.stack.callDepth--;
  shell.now.command = command;
  shell.stack.builtinName = builtinName;
  return status < 0 ? shell.now.status : status;
}

/**
 * For a trap that runs at one line after another, and never inside itself. If it is a simple command with no other
 * inside, its line is all that differs, so it is moved there instead of being read again.
 */
export function evaluateRoaming(shell: Shell, text: Bytes, label: string, line: number): number {
  const known = compiledTexts(shell).get(text);
  const command = known?.list.commands.length === 1 ? known.list.commands[0] : undefined;
  const plain = !shell.state.options.expand_aliases && !/[\n(`]/.test(text);
  if (known?.source.label === label && command?.kind === "SimpleCommand" && plain) {
    command.line = line;
    known.source = { name: shell.stack.source.name, text, firstLine: line, label };
  }
  return evaluateText(shell, text, label, false, line);
}
