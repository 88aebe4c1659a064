/** `history`: lists and changes the history list, and moves it to and from a file. */
import { formatTime } from "../../expand/prompt.ts";
import { expandLeadingTilde } from "../../expand/tilde.ts";
import type { Entry } from "../../history/list.ts";
import { HistoryError } from "../../history/reference.ts";
import { historyOf } from "../../history/shell-history.ts";
import { os } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import { EAGAIN, ENOENT } from "../../os/constants.ts";
import type { Builtin } from "../../state/builtin.ts";
import { BuiltinError, FAILURE, SUCCESS } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { parseArguments, parseInteger, restrictedError } from "../arguments.ts";

export const history: Builtin = {
  name: "history",
  usage: "history [-c] [-d offset] [n] or history -anrw [filename] or history -ps arg [arg...]",
  run(shell, args) {
    const given = parseArguments(args, "acd:nprsw");
    const { operands } = given;
    const [transfer, conflicting] = ["a", "n", "r", "w"].filter((letter) => given.has(letter));
    if (conflicting !== undefined) throw new BuiltinError("cannot use more than one of -anrw");
    if (given.options.length === 0) return list(shell, operands);

    if (given.has("c")) historyOf(shell).clear();
    if (given.has("c") && operands.length === 0) return SUCCESS;
    if (given.has("s")) return store(shell, operands);
    if (given.has("p")) return expand(shell, operands);
    const position = given.value("d");
    if (position !== undefined) return remove(shell, position);
    return transfer === undefined ? SUCCESS : transferFile(shell, transfer, operands[0]);
  },
};

function list(shell: Shell, [limit, extra]: Bytes[]): number {
  const count = limit === undefined ? Infinity : parseInteger(limit);
  if (count === undefined) throw new BuiltinError(`${limit}: numeric argument required`);
  if (extra !== undefined) throw new BuiltinError("too many arguments");
  const { entries, firstNumber } = historyOf(shell).list;
  const format = shell.state.variables.get("HISTTIMEFORMAT");
  const stamp = ({ time }: Entry): Bytes => (format ? formatTime(shell, format, time ?? 0) : "");
  const start = Math.max(0, entries.length - Math.abs(Number(count)));
  const lines = entries.slice(start).map((entry, index) => {
    const number = String(firstNumber + start + index).padStart(5);
    return `${number}${entry.edited === undefined ? " " : "*"} ${stamp(entry)}${entry.edited ?? entry.text}\n`;
  });
  shell.print(lines.join(""));
  return SUCCESS;
}

function store(shell: Shell, words: Bytes[]): number {
  if (words.length === 0) return SUCCESS;
  historyOf(shell).forgetCurrentCommand();
  historyOf(shell).record(words.join(" "));
  return SUCCESS;
}

function expand(shell: Shell, words: Bytes[]): number {
  let status = SUCCESS;
  if (words.length > 0) historyOf(shell).forgetCurrentCommand();
  for (const word of words) {
    try {
      shell.print(historyOf(shell).expand(word).text + "\n");
    } catch (error) {
      if (!(error instanceof HistoryError)) throw error;
      status = shell.complain(`${word}: history expansion failed`);
    }
  }
  return status;
}

/** `position` is a number or a range `first-last`; negative numbers count back from the end. */
function remove(shell: Shell, position: Bytes): number {
  const { entries, firstNumber } = historyOf(shell).list;
  const indexOf = (text: Bytes): number => {
    const number = Number(parseInteger(text));
    const index = number < 0 ? entries.length + number : number - firstNumber;
    if (!(index >= 0 && index < entries.length))
      throw new BuiltinError(`${Number.isNaN(number) ? position : text}: history position out of range`);
    return index;
  };
  const dash = position.indexOf("-", 1);
  const first = indexOf(dash < 0 ? position : position.slice(0, dash));
  const last = dash < 0 ? first : indexOf(position.slice(dash + 1));
  const result = historyOf(shell).forget(first, last);
  if (result < 0) throw new BuiltinError(`${historyOf(shell).path ?? ""}: ${describeFailure(result)}`);
  return first <= last ? SUCCESS : FAILURE;
}

function transferFile(shell: Shell, letter: string, operand: Bytes | undefined): number {
  const store = historyOf(shell);
  if (shell.state.restricted.value && operand?.includes("/")) throw restrictedError(operand);
  const named = operand ?? store.path;
  if (named === undefined && letter === "a")
    throw new BuiltinError(shell.launch.dialect.ownFeatures ? "HISTFILE: parameter null or not set" : "");
  const path = named ?? expandLeadingTilde(shell, "~/.history");
  const result =
    letter === "a" ? store.appendUnsaved(path) : letter === "w" ? store.write(path) : store.read(path, letter === "n");
  if (result === 0) return SUCCESS;
  if (letter === "a") return shell.complain(`${path}: cannot create: ${os.strerror(-result)}`);
  // bash fails without a word, and prompt commands rely on that until the file exists.
  const quiet = letter === "n" || (letter === "r" && result === -ENOENT && path === store.path);
  return quiet || !shell.launch.dialect.ownHistory ? FAILURE : shell.complain(`${path}: ${describeFailure(result)}`);
}

function describeFailure(result: number): Bytes {
  return result === -EAGAIN ? "another process holds its lock" : os.strerror(-result);
}
