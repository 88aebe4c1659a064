/** `mapfile` and `readarray`. When all the input is wanted and no callback can read any, it is taken in blocks. */
import { runText } from "../../exec/input/script.ts";
import { drain } from "../../exec/redirection/transfer.ts";
import { assignArray, assignElement, assignableVariable } from "../../expand/assign.ts";
import type { Bytes } from "../../os/bytes.ts";
import type { Builtin } from "../../state/builtin.ts";
import { BuiltinError, FAILURE, MISUSE, SUCCESS } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { ASSOCIATIVE } from "../../state/slot.ts";
import { isName } from "../../syntax/names.ts";
import { singleQuote } from "../../syntax/quote.ts";
import { invalidIdentifier, parseArguments } from "../arguments.ts";
import { parseCount, parseDelimiter, parseDescriptor, requireOpen } from "../operands.ts";
import { DescriptorSource, TextSource, type Source } from "./line-reader.ts";

const DEFAULT_QUANTUM = 5000;

const SYNOPSIS = "[-d delim] [-n count] [-O origin] [-s count] [-t] [-u fd] [-C callback] [-c quantum] [array]";

export const mapfile: Builtin = { name: "mapfile", usage: `mapfile ${SYNOPSIS}`, run };
export const readarray: Builtin = { name: "readarray", usage: `readarray ${SYNOPSIS}`, run };

function run(shell: Shell, args: Bytes[]): number {
  const given = parseArguments(args, "d:u:n:O:tC:c:s:");
  const number = (letter: string, meaning: string): number | undefined => {
    const text = given.value(letter);
    return text === undefined ? undefined : parseCount(text, `${text}: invalid ${meaning}`);
  };
  const fd = parseDescriptor(given.value("u"));
  if (given.has("u")) requireOpen(shell, fd);
  const limit = number("n", "line count") || Infinity;
  const skipped = number("s", "line count") ?? 0;
  const origin = number("O", "array origin");
  const quantum = number("c", "callback quantum") ?? DEFAULT_QUANTUM;
  if (quantum === 0) throw new BuiltinError(`${given.value("c") ?? ""}: invalid callback quantum`);
  const delimiter = parseDelimiter(given.value("d"));
  const callback = given.value("C");
  const trims = given.has("t");

  const [name = "MAPFILE"] = given.operands;
  if (name === "") throw new BuiltinError("empty array variable name", MISUSE);
  if (!isName(name)) throw new BuiltinError(invalidIdentifier(name));
  const variable = assignableVariable(shell, name);
  if (variable === undefined) return FAILURE;
  if (variable.flags & ASSOCIATIVE) throw new BuiltinError(`${name}: not an indexed array`);
  if (origin === undefined) assignArray(shell, name, []);

  const source: Source =
    limit === Infinity && callback === undefined
      ? new TextSource(readToEnd(shell, fd), FAILURE)
      : new DescriptorSource(shell, fd, undefined);
  for (let count = -skipped; count < limit; count++) {
    const taken = source.take(delimiter, Infinity);
    if (taken === "") break;
    if (count < 0) continue;
    const nul = taken.indexOf("\0");
    const line = nul >= 0 ? taken.slice(0, nul) : trims && taken.endsWith(delimiter) ? taken.slice(0, -1) : taken;
    const index = (origin ?? 0) + count;
    if (callback !== undefined && (count + 1) % quantum === 0) {
      runText(shell, `${callback} ${index} ${singleQuote(line)}`, "mapfile");
    }
    assignElement(shell, variable, index, line);
  }
  return SUCCESS;
}

function readToEnd(shell: Shell, fd: number): Bytes {
  const input = { text: "" };
  drain(shell, shell.services.placement.beforeRead(fd), input);
  shell.services.placement.beforeWork(input.text.length);
  return input.text;
}
