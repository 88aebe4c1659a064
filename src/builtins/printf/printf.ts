/** `printf`. A format is compiled once; its output is written whole. */
import { assignReference, resolveReference } from "../../expand/assign.ts";
import { append } from "../../os/building.ts";
import type { Bytes } from "../../os/bytes.ts";
import type { Builtin } from "../../state/builtin.ts";
import { perOwner, TextCache } from "../../state/cache.ts";
import { BuiltinError, FAILURE, MISUSE, UsageError } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import type { Scalar } from "../../state/values.ts";
import { isName } from "../../syntax/names.ts";
import { invalidIdentifier, parseArguments } from "../arguments.ts";
import { compileFormat, type Step } from "./format.ts";
import { Printing } from "./printing.ts";

const CACHED_FORMATS = 256;

function compileFor(shell: Shell, format: Bytes): Step[] {
  return compileFormat(format, shell.state.locale.charset, shell.launch.dialect.newer);
}

const formats = perOwner((shell: Shell) => new TextCache(CACHED_FORMATS, (text) => compileFor(shell, text)));

/** The locale decides what `\u` gives, and whether a backslash may be the second byte of a character. */
function dependsOnLocale(format: Bytes): boolean {
  return /\\u|[\x80-\xff]\\/i.test(format);
}

export const printf: Builtin = {
  name: "printf",
  usage: "printf [-v var] format [arguments]",
  run(shell, args) {
    const given = parseArguments(args, "v:");
    const target = given.value("v");
    if (target !== undefined && !resolveReference(shell, target))
      throw new BuiltinError(invalidIdentifier(target), MISUSE);
    const format = given.operands.shift();
    if (format === undefined) throw new UsageError();
    const steps = dependsOnLocale(format) ? compileFor(shell, format) : formats(shell).get(format);
    return perform(shell, steps, given.operands, target);
  },
  specialise(shell, operands) {
    const assigns = operands[0]?.constant === "-v";
    const target = assigns ? (operands[1]?.constant ?? "") : undefined;
    const position = assigns ? 2 : 0;
    const format = operands[position]?.constant;
    if (format === undefined || format.startsWith("-") || dependsOnLocale(format)) return undefined;
    if (target !== undefined && !isName(target)) return undefined;
    const steps = formats(shell).get(format);
    return (values) => perform(shell, steps, values.slice(position + 1), target);
  },
};

function perform(shell: Shell, steps: readonly Step[], args: readonly Scalar[], target: Bytes | undefined): number {
  const { output, status } = render(steps, new Printing(shell, args, target !== undefined));
  if (target !== undefined) return assignReference(shell, target, beforeNul(output)) ? status : FAILURE;
  shell.print(output);
  return status;
}

/** The format is used again for as long as it takes arguments and some are left. */
function render(steps: readonly Step[], printing: Printing): Printing {
  do {
    printing.passStart = printing.output.length;
    for (const step of steps) {
      const text = typeof step === "string" ? step : step(printing);
      printing.output = append(printing.output, text);
      if (printing.stopped) return printing;
    }
    printing.shell.checkLength(printing.output.length);
  } while (printing.used > 0 && !printing.exhausted);
  return printing;
}

function beforeNul(text: Bytes): Bytes {
  const nul = text.indexOf("\0");
  return nul < 0 ? text : text.slice(0, nul);
}
