/** `fc`: lists earlier commands, or runs them again after a substitution or a turn in an editor. */
import { editInProgram } from "../../editor/external.ts";
import { runText } from "../../exec/input/script.ts";
import type { Entry } from "../../history/list.ts";
import { historyOf } from "../../history/shell-history.ts";
import type { Bytes } from "../../os/bytes.ts";
import type { Builtin } from "../../state/builtin.ts";
import { BuiltinError, FAILURE, SUCCESS } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { parseArguments, type Arguments } from "../arguments.ts";

const DEFAULT_LISTED = 16;

export const fc: Builtin = {
  name: "fc",
  usage: "fc [-e ename] [-lnr] [first] [last] or fc -s [pat=rep] [command]",
  run(shell, args) {
    // A negative number is an operand, not an option.
    const number = args.findIndex((word) => /^-\d+$/.test(word));
    const given = parseArguments(number < 0 ? args : args.slice(0, number), "e:lnrs");
    const operands = number < 0 ? given.operands : [...given.operands, ...args.slice(number)];
    if (given.has("s") || given.value("e") === "-") return substituteAndRun(shell, operands);
    if (historyOf(shell).list.entries.length === 0 || (latestIndex(shell) < 0 && !given.has("l"))) return SUCCESS;
    const selected = select(shell, given, operands);
    if (given.has("l")) return list(shell, selected, !given.has("n"));
    const editor =
      given.value("e") ?? (shell.state.variables.get("FCEDIT") || shell.state.variables.get("EDITOR") || undefined);
    const text = selected.map(([, entry]) => entry.text).join("\n");
    const edited = editInProgram(shell, text, editor, shell.state.options.posix ? "ed" : "vi");
    return edited === undefined ? FAILURE : rerun(shell, edited.replace(/\n+$/, ""));
  },
};

/** The index of the newest entry before this command. */
function latestIndex(shell: Shell): number {
  const history = historyOf(shell);
  return history.list.entries.length - (history.holdsCurrentCommand ? 2 : 1);
}

/** A number that is out of range stands for the nearest end of the range being chosen. */
function locate(shell: Shell, word: Bytes, listing: boolean, isFirst: boolean): number {
  const { entries, firstNumber } = historyOf(shell).list;
  const latest = latestIndex(shell);
  if (!/^-?\d/.test(word)) {
    const found = entries.findLastIndex((entry, index) => index <= latest && entry.text.startsWith(word));
    if (found < 0) throw new BuiltinError("no command found");
    return found;
  }
  const number = parseInt(word, 10);
  if (number < 0) return Math.max(0, latest + 1 + number);
  if (Object.is(number, -0) && !listing) throw new BuiltinError("history specification out of range");
  if (number === 0) return Object.is(number, -0) ? entries.length - 1 : latest;
  const index = number - firstNumber;
  // To bash, the number of the latest entry is out of range too.
  const limit = listing && !shell.launch.dialect.ownHistory ? latest - 1 : latest;
  return index >= 0 && index <= limit ? index : isFirst ? 0 : latest;
}

function select(shell: Shell, given: Arguments, [from, to]: Bytes[]): [number: number, entry: Entry][] {
  const { entries, firstNumber } = historyOf(shell).list;
  const listing = given.has("l");
  const latest = latestIndex(shell);
  const defaultFirst = listing ? Math.max(0, latest - DEFAULT_LISTED + 1) : latest;
  const first = from === undefined ? defaultFirst : locate(shell, from, listing, true);
  const last = to !== undefined ? locate(shell, to, listing, false) : listing ? Math.max(first, latest) : first;
  const start = Math.max(0, Math.min(first, last));
  const range = entries
    .slice(start, Math.max(first, last) + 1)
    .map((entry, index): [number, Entry] => [firstNumber + start + index, entry]);
  return given.has("r") || last < first ? range.reverse() : range;
}

function list(shell: Shell, selected: [number: number, entry: Entry][], numbered: boolean): number {
  const lines = selected.map(([number, { text, edited }]) => {
    const mark = shell.state.options.posix ? "" : edited === undefined ? " " : "*";
    return `${numbered ? number : ""}\t${mark}${edited ?? text}\n`;
  });
  shell.print(lines.join(""));
  return SUCCESS;
}

function substituteAndRun(shell: Shell, operands: Bytes[]): number {
  const found = operands.findIndex((word) => !word.includes("="));
  const substitutions = found < 0 ? operands : operands.slice(0, found);
  const word = operands[found] ?? "0";
  let text = word === "-0" ? undefined : historyOf(shell).list.entries[locate(shell, word, false, false)]?.text;
  if (text === undefined) throw new BuiltinError("no command found");
  for (const substitution of substitutions) {
    const equals = substitution.indexOf("=");
    if (equals > 0) text = text.replaceAll(substitution.slice(0, equals), () => substitution.slice(equals + 1));
  }
  return rerun(shell, text);
}

/** The commands are shown, and take the place of `fc` in the history. */
function rerun(shell: Shell, text: Bytes): number {
  const history = historyOf(shell);

  history.forgetCurrentCommand();
  if (text === "") return SUCCESS;
  shell.write(2, text + "\n");
  history.holdsCurrentCommand = history.record(text);
  return runText(shell, text, "fc");
}
