/** Advice after a failure at run time. It is worked out only then, and only by looking. */
import type { Bytes } from "../../os/bytes.ts";
import type { FailureCause } from "../../state/hooks.ts";
import type { Shell } from "../../state/shell.ts";
import { placeIn } from "../excerpt.ts";
import { rulesOf } from "./builtins.ts";
import { NOT_FOUND, NOT_RUN, RECURSION } from "./commands.ts";
import { ERREXIT } from "./errexit.ts";
import { EXPANSION, UNBOUND } from "./expansions.ts";
import { brokenContinuation, carriageReturn, lineAbove, pastedHint, unquoted } from "./pasted.ts";
import { MISSING_PATH, REDIRECTION } from "./paths.ts";
import { firstHint, startsLine, variablesIn, type Rule, type Slip } from "./slip.ts";

/** Keeps the cost of the rules' patterns small. */
const LONGEST_TEXT = 2000;

/** The part of a line in which something pasted can be at fault. The message must point to it, or it may be meant. */
function suspect(message: Bytes, line: Bytes, command: Bytes): Bytes {
  // The parser cuts an entity in two.
  const entity = /^(amp|gt|lt|quot)$/.test(message) && line.includes(`&${message};`);
  if (entity || (message.includes("\r") && line.endsWith("\r"))) return line;
  if (/\xe2\x80[\x93\x94]|-\xe2/.test(message)) return command;
  return /[\x1b\x80-\xff]|\^\[|\$'|too many arguments|missing `\]'/.test(message) ? unquoted(command) : "";
}

/** Each of these can be behind any message. */
const UNSEEN: readonly Rule[] = [
  ({ shell, command, message, text }) => {
    const line = command ? placeIn(shell.stack.source, command.start).text : "";
    return line.length <= LONGEST_TEXT && pastedHint(line, suspect(message, line, text));
  },
  ({ shell, message, text }) => {
    const holder = /\r|\\r/.test(message) && variablesIn(shell, text).find(({ value }) => value?.endsWith("\r"));
    return holder && carriageReturn(holder.name);
  },
];

const brokenLine: Rule = (slip) =>
  (startsLine(slip) && brokenContinuation(lineAbove(slip.shell.stack.source.text, slip.command?.start ?? 0))) ||
  brokenContinuation(slip.text);

function rulesFor(shell: Shell, cause: FailureCause, message: Bytes): readonly Rule[] {
  const missing = /(No such file or directory|file not found)$/.test(message) ? MISSING_PATH : [];
  switch (cause) {
    case "errexit":
      return ERREXIT;
    case "recursion":
      return RECURSION;
    case "nounset":
      return UNBOUND;
    case "expansion":
      return [...UNSEEN, ...EXPANSION];
    case "not-found":
      return [...UNSEEN, brokenLine, ...NOT_FOUND];
    case "launch":
      return [...UNSEEN, brokenLine, ...NOT_RUN, ...missing];
    case "redirection":
      return [...UNSEEN, ...REDIRECTION, ...missing];
    case "builtin":
      return [
        ...UNSEEN,
        ({ text }) => brokenContinuation(text),
        ...rulesOf(shell.stack.builtinName),
        ...missing,
        ...EXPANSION,
      ];
  }
}

/** After "command not found", `message` is just the name. */
export function runTimeHint(shell: Shell, cause: FailureCause, status: number, message: Bytes): Bytes | undefined {
  const { command: running } = shell.now;
  const command = running.kind === "Place" ? undefined : running;
  const text = command ? shell.stack.source.text.slice(command.start, command.end) : "";
  const words = command?.kind === "SimpleCommand" ? command.words.map((word) => word.text) : [];
  if (message.length > LONGEST_TEXT) return undefined;
  const subject = cause === "not-found" ? message : message.slice(0, Math.max(0, message.lastIndexOf(": ")));
  const slip: Slip = { shell, status, message, subject, command, text: text.slice(0, LONGEST_TEXT), words };
  return firstHint(rulesFor(shell, cause, message), slip);
}
