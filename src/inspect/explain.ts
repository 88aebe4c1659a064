/** Errors for people: the place in the source, what was open or who called, and advice where there is any. */
import { encode, type Bytes } from "../os/bytes.ts";
import { baseName } from "../os/files.ts";
import { perOwner } from "../state/cache.ts";
import type { Source } from "../state/calls.ts";
import type { Explainer, FailureCause } from "../state/hooks.ts";
import type { Shell } from "../state/shell.ts";
import type { ParseError } from "../syntax/errors.ts";
import { highlight } from "../syntax/highlight.ts";
import type { Located } from "../syntax/tree.ts";
import { columnNumber, excerpt, placeIn, type Pointer } from "./excerpt.ts";
import { terminatorHint } from "./hints/pasted.ts";
import { runTimeHint } from "./hints/run-time.ts";
import { syntaxHint } from "./hints/syntax.ts";
import { visible } from "./visible.ts";

/** Of a deeper stack, the two ends are shown. */
const MOST_FRAMES = 16;

export const explainerOf = perOwner(createExplainer);

function createExplainer(shell: Shell): Explainer {
  let hinted: Located | undefined;
  return {
    syntaxError: (error, source) => explainSyntax(shell, error, source),
    failure(cause, status, message): Bytes {
      const hint = runTimeHint(shell, cause, status, message);
      // Under `set -e`, a failure is explained a second time as it ends the shell.
      const repeats = cause === "errexit" && hinted === shell.now.command;
      if (hint !== undefined) hinted = shell.now.command;
      return showPlace(shell, cause, status) + hintLine(repeats ? undefined : hint);
    },
    warning: (message) => hintLine(terminatorHint(message, shell.stack.source.text)),
  };
}

function safe(text: Bytes): Bytes {
  return encode(visible(text));
}

function fileName(shell: Shell, source: Source): Bytes {
  const name = shell.state.scriptName.value;
  return safe(source.name || (shell.launch.interactive ? baseName(name) : name));
}

function hintLine(hint: Bytes | undefined): Bytes {
  return hint === undefined ? "" : `hint: ${safe(hint)}\n`;
}

function explainSyntax(shell: Shell, error: ParseError, source: Source): Bytes {
  const { found, expected } = error;
  const open = error.open.at(-1);
  const pointers: Pointer[] = [];
  if (open !== undefined) {
    const { opener, place } = open;
    const suspect = error.incomplete ? earlierQuote(shell, source, opener, place.offset) : undefined;
    if (suspect !== undefined) pointers.push(suspect);
    const note = error.incomplete ? `this \`${opener}' is never closed` : `the \`${opener}' begins here`;
    pointers.push({ place, length: opener === "=(" ? 1 : opener.length, note });
  }
  // Where an open construct ran to the end of the input, its start is the place to look at.
  const place = error.incomplete && open !== undefined ? open.place : error.place;
  if (place === error.place) {
    const note = expected === undefined ? "" : `expected ${expected.includes(" ") ? expected : `\`${expected}'`}`;
    pointers.push({ place, length: found === undefined || found === "newline" ? 1 : found.length, note });
  }
  const label = source.label === undefined || source.label === "-c" ? "" : `${source.label}: `;
  const heading = `${fileName(shell, source)}:${place.line}:${columnNumber(place)}: ${label}${safe(error.message)}\n`;
  return heading + excerpt(pointers) + hintLine(syntaxHint(error, source.text));
}

/**
 * One missing quote turns every later string inside out, so the quote left over is seldom the culprit. That is
 * likelier the first string which spans lines and ends where a string would normally begin.
 */
function earlierQuote(shell: Shell, source: Source, quote: string, before: number): Pointer | undefined {
  if (quote !== '"' && quote !== "'") return undefined;
  const { text } = source;
  const suspect = highlight(text.slice(0, before), shell.parserSettings).find(
    ({ kind, start, end }) =>
      kind === "string" &&
      text[start] === quote &&
      text.slice(start, end).includes("\n") &&
      /[\w$]/.test(text.charAt(end)),
  );
  return (
    suspect && {
      place: placeIn(source, suspect.start),
      length: 1,
      note: "this string runs on past its line: is its end missing?",
    }
  );
}

function showPlace(shell: Shell, cause: FailureCause, status: number): Bytes {
  const { command } = shell.now;
  const { source } = shell.stack;
  if (cause !== "errexit" && cause !== "nounset" && cause !== "expansion") return "";
  // What was just typed needs no pointing at.
  if (shell.forgiving && shell.stack.calls === undefined && cause !== "errexit") return "";
  // A subshell that is just this command tells nothing that its parent will not, if the failure matters.
  if (cause === "errexit" && shell.processes.frame?.command === command) return "";
  const { pipeStatus } = shell.now;
  const stages = typeof pipeStatus === "number" || pipeStatus.length < 2 ? undefined : pipeStatus.join(" ");
  const failed = stages
    ? `the pipeline that ends here failed with status ${status} (${stages})`
    : `a command failed with status ${status}`;
  const place = { ...placeIn(source, command.start), line: startLine(source, command) };
  const what = {
    errexit: `${failed}, and set -e ends the ${shell.stack.subshellDepth > 0 ? "subshell" : "shell"}`,
    nounset: `a variable is not set, and set -u is on (status ${status})`,
    expansion: `an expansion failed (status ${status})`,
  }[cause];
  const known = command.end > command.start && command.start < source.text.length;
  const heading = `${fileName(shell, source)}:${place.line}:${known ? `${columnNumber(place)}:` : ""} ${what}\n`;
  const pointer = known ? excerpt([{ place, length: command.end - command.start, note: "" }]) : "";
  return heading + pointer + callStack(shell);
}

function startLine(source: Source, command: Located): number {
  return command.end > command.start && command.start < source.text.length
    ? placeIn(source, command.start).line
    : command.line;
}

/** Innermost first. */
function callStack(shell: Shell): Bytes {
  const lines: Bytes[] = [];
  for (let frame = shell.stack.calls; frame !== undefined; frame = frame.outer) {
    const from = `${fileName(shell, frame.callerSource)}:${frame.caller.line}`;
    const { callee, source } = frame;
    lines.push(
      callee ? `  in ${safe(callee.name)}, called at ${from}\n` : `  in ${safe(source.name)}, sourced at ${from}\n`,
    );
  }
  const surplus = lines.length - MOST_FRAMES;
  if (surplus > 1) lines.splice(MOST_FRAMES / 2, surplus, `  ... ${surplus} more calls ...\n`);
  return lines.join("");
}
