/**
 * Runs the simplest texts of `eval` without parsing them. `eval "item_$i=\$value"` is how POSIX scripts
 * make arrays; its text is new each time, so compiling it would be all cost and no gain.
 */
import { runAbortable } from "./script.ts";
import { evaluateArithmetic } from "../../expand/arithmetic/evaluate.ts";
import { assignSlot } from "../../expand/assign.ts";
import { failUnbound, readScalar } from "../../expand/reference.ts";
import { concatenate } from "../../expand/text.ts";
import type { Bytes } from "../../os/bytes.ts";
import { SUCCESS, type Run } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { toScalar, toText, type Scalar } from "../../state/values.ts";
import { isReservedWord, nameEnd } from "../../syntax/names.ts";
import { failAssignment } from "../commands/assignments.ts";
import { callBuiltin } from "../commands/builtin-call.ts";
import { conclude } from "../commands/conclude.ts";
import { isFunction, resolveCommand } from "../commands/dispatch.ts";
import { callFunction } from "../commands/functions.ts";

/** Values are made of plain text, `$name`, `${name}`, `$((plain text))` and quotes around these. */
const ASSIGNMENTS =
  /^(?:[A-Za-z_]\w*=(?:[\w./:,+@%=-]|'[^'\n\0]*'|"(?:[^"\\$`\n\0]|\$[A-Za-z_])*"|\$[A-Za-z_]|\$\{[A-Za-z_]\w*\}|\$\(\([\w +*/%<>=&|^-]*\)\))*(?: *; *(?=\w)|$))+$/;
const PLAIN_WORDS = /^[\w.:][\w.:-]*(?: [\w./:,+@%-]+)*$/;
const LONGEST = 256;

const SINGLE_QUOTE = 0x27;
const DOUBLE_QUOTE = 0x22;
const DOLLAR = 0x24;
const SEMICOLON = 0x3b;
const SPACE = 0x20;

/** Gives a status or a jump; undefined if the text needs the parser, or a trace or trap would want its tree. */
export function runPlainText(shell: Shell, text: Bytes): number | undefined {
  const run = plainCommand(shell, text);
  return run && runAbortable(shell, run, false);
}

function plainCommand(shell: Shell, text: Bytes): Run | undefined {
  const { options } = shell.state;
  if (text.length > LONGEST || shell.tracing || options.verbose || shell.state.traps.error !== undefined)
    return undefined;
  if (ASSIGNMENTS.test(text)) return () => runAssignments(shell, text);
  if (!PLAIN_WORDS.test(text) || options.posix || shell.processes.frame?.hurried) return undefined;
  const [name = "", ...args] = text.split(" ");
  const target = isReservedWord(name) || shell.state.aliases.has(name) ? undefined : resolveCommand(shell, name);
  if (target === undefined) return undefined;
  return () => {
    const lastArgument = args.at(-1) ?? name;
    shell.stack.redirectionMark = shell.descriptors.mark;
    const status = isFunction(target) ? callFunction(shell, target, args) : callBuiltin(shell, target, args);
    shell.now.lastArgument = lastArgument;
    return conclude(shell, status);
  };
}

function runAssignments(shell: Shell, text: Bytes): number {
  for (let position = 0; position < text.length;) {
    const equals = text.indexOf("=", position);
    const slot = shell.state.variables.slot(text.slice(position, equals));
    let value: Scalar = "";
    let quoted = false;
    for (position = equals + 1; position < text.length;) {
      const code = text.charCodeAt(position);
      if (!quoted && (code === SEMICOLON || code === SPACE)) break;
      let piece: Scalar = "";
      let end = position + 1;
      if (code === DOUBLE_QUOTE) {
        quoted = !quoted;
      } else if (code === SINGLE_QUOTE && !quoted) {
        end = text.indexOf("'", end) + 1;
        piece = text.slice(position + 1, end - 1);
      } else if (code !== DOLLAR) {
        end = plainEnd(text, end);
        piece = text.slice(position, end);
      } else if (text[end] === "(") {
        end = text.indexOf("))", end) + 2;
        piece = toScalar(evaluateArithmetic(shell, text.slice(position + 3, end - 2)));
      } else {
        const braces = text[end] === "{" ? 1 : 0;
        end = nameEnd(text, end + braces);
        piece = read(shell, text.slice(position + 1 + braces, end));
        end += braces;
      }
      if (piece !== "") value = value === "" ? piece : concatenate(shell, toText(value), toText(piece));
      position = end;
    }
    if (!assignSlot(shell, slot, value)) failAssignment(shell, slot);
    shell.now.lastArgument = "";
    const result = conclude(shell, SUCCESS);
    if (result < 0) return result;
    while (text.charCodeAt(position) === SEMICOLON || text.charCodeAt(position) === SPACE) position++;
  }
  return SUCCESS;
}

function plainEnd(text: Bytes, from: number): number {
  let end = from;
  for (; end < text.length; end++) {
    const code = text.charCodeAt(end);
    if (code === DOLLAR || code === DOUBLE_QUOTE || code === SINGLE_QUOTE || code === SEMICOLON || code === SPACE)
      break;
  }
  return end;
}

function read(shell: Shell, name: Bytes): Scalar {
  return (
    readScalar(shell, shell.state.variables.slot(name).variable) ??
    (shell.state.options.nounset ? failUnbound(shell, name) : "")
  );
}
