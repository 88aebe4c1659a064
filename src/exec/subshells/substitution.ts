/** Command substitution. */
import { os } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import { EISDIR } from "../../os/constants.ts";
import { FAILURE, SUCCESS, type Run } from "../../state/flow.ts";
import type { Capture } from "../../state/layer.ts";
import type { Shell } from "../../state/shell.ts";
import { ParseError } from "../../syntax/errors.ts";
import { parseScript } from "../../syntax/parser.ts";
import { printIfAliased } from "../../syntax/printer.ts";
import type { Backquoted, Command, CommandSubstitution, List, Word } from "../../syntax/tree.ts";
import { renumberSubstitution } from "../commands/lines.ts";
import { readFile } from "../input/files.ts";
import { descend, evaluateText } from "../input/script.ts";
import { awaitJob } from "../jobs/foreground.ts";
import { createJob } from "../jobs/start.ts";
import { compileFileName } from "../redirection/redirect.ts";
import { runSubshell } from "./subshell.ts";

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
export function compileBody(shell: Shell, body: List, last = true): () => Run {
  const isAlias = (name: Bytes): boolean => shell.state.aliases.has(name);
  let compiled: Run | undefined;
  let run: Run | undefined;
  let version = -1;
  return () => {
    if (run !== undefined && version === shell.state.syntaxVersion) return run;
    if (version < 0) renumberSubstitution(shell, body);
    version = shell.state.syntaxVersion;
    const text =
      shell.state.options.expand_aliases && !shell.state.options.posix ? printIfAliased(body, isAlias) : undefined;
    return (run =
      text === undefined ? (compiled ??= shell.services.executor.compile(body, last)) : textBody(shell, text, last));
  };
}

function textBody(shell: Shell, text: Bytes, last = true): Run {
  return () => {
    descend(shell, "command substitution");
    const status = evaluateText(shell, text, "command substitution", last, Math.max(shell.now.command.line, 1));
    shell.stack.callDepth--;
    return status;
  };
}

/** The output of `text`, as `$(text)` would give it. */
export function captureText(shell: Shell, text: Bytes): Bytes {
  return substitute(shell, emptyList(shell.now.command.line), textBody(shell, text));
}

function substitute(shell: Shell, command: Command, body: Run): Bytes {
  const capture: Capture = { text: "", pipe: undefined };
  const job = createJob(shell, command, "helper");
  const connect = (): void => shell.descriptors.captureOutput(capture);
  const status = runSubshell(shell, { kind: "capture", command, job, connect, counted: true }, () => {
    if (shell.state.options.errexit && !shell.state.options.inherit_errexit) shell.state.storeOption("errexit", false);
    shell.stack.builtinName = undefined;
    shell.stack.traceDepth++;
    return body();
  });
  // A program that could not be started may have left a pipe.
  const awaited = status === undefined || job.output ? awaitJob(shell, job) : status;
  return finishOutput(shell, status ?? awaited, capture.text);
}

export function finishOutput(shell: Shell, status: number, output: Bytes): Bytes {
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
  const name = compileFileName(shell, target);
  return () => {
    const path = name();
    const contents = path === undefined ? undefined : readFile(shell, path);
    if (typeof contents === "string") return finishOutput(shell, SUCCESS, contents);
    if (contents === -EISDIR) return finishOutput(shell, SUCCESS, "");
    shell.error(
      contents === undefined ? `${target.text}: ambiguous redirect` : `${path ?? ""}: ${os.strerror(-contents)}`,
    );
    // Here `set -e` ends the shell even where the status is tested.
    if (shell.state.options.errexit) throw shell.fatality(FAILURE);
    return finishOutput(shell, FAILURE, "");
  };
}
