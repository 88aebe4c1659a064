/** Compiles a format into steps. A fault in it is a step too, since what comes before the fault is still printed. */
import type { Bytes } from "../../os/bytes.ts";
import { mask, type Charset } from "../../os/charset.ts";
import { MAX_STRING_BYTES } from "../../state/limits.ts";
import { decodeEscapes } from "../../syntax/escapes.ts";
import {
  findConversion,
  findNewerConversion,
  incompleteEscapes,
  timeConversion,
  type Conversion,
  type Layout,
} from "./conversions.ts";
import type { Printing } from "./printing.ts";

/** Literal text, or a function that gives some. */
export type Step = Bytes | ((printing: Printing) => Bytes);

const DIRECTIVE = /%([#'\-+ 0]*)(\*|\d*)(?:\.(\*|-?\d*))?[hjlLtz]*/y;

export function compileFormat(format: Bytes, charset: Charset, newer: boolean): Step[] {
  const steps: Step[] = [];
  for (let index = 0; index < format.length;) {
    const percent = format.indexOf("%", index);
    const end = percent < 0 ? format.length : percent;
    if (end > index) {
      const text = format.slice(index, end);
      steps.push(...incompleteEscapes(mask(text, charset)).map(warning), decodeEscapes(text, "format", charset).text);
    }
    index = percent < 0 ? end : compileDirective(format, percent, steps, newer);
  }
  return steps;
}

/** Adds the steps for the directive at `start`, and gives its end. */
function compileDirective(format: Bytes, start: number, steps: Step[], newer: boolean): number {
  if (format[start + 1] === "%") {
    steps.push("%");
    return start + 2;
  }
  DIRECTIVE.lastIndex = start;
  const [head = "", flags = "", width = "", precision] = DIRECTIVE.exec(format) ?? [];
  let index = start + head.length;
  const letter = format[index];
  let conversion =
    letter === undefined
      ? undefined
      : ((newer ? findNewerConversion(head, letter) : undefined) ?? findConversion(letter));
  if (letter === "(") {
    const close = closingParenthesis(format, index);
    if (format[close + 1] !== "T") {
      steps.push(warning(`warning: \`${format.charAt(close + 1)}': invalid time format specification`), "%");
      return start + 1;
    }
    conversion = timeConversion(format.slice(index + 1, close));
    index = close + 1;
  }
  if (conversion === undefined) {
    steps.push(
      fault(letter === undefined ? `\`${head}': missing format character` : `\`${letter}': invalid format character`),
    );
    return format.length;
  }
  steps.push(head === "%" && letter === "s" ? plainText : withLayout(conversion, flags, width, precision));
  return index + 1;
}

function plainText(printing: Printing): Bytes {
  return printing.nextText();
}

function closingParenthesis(format: Bytes, open: number): number {
  let depth = 0;
  for (let index = open; index < format.length; index++) {
    if (format[index] === "(") depth++;
    else if (format[index] === ")" && --depth === 0) return index;
  }
  return format.length;
}

function withLayout(conversion: Conversion, flags: string, width: string, precision: string | undefined): Step {
  const layoutOf = (columns: number, digits: number): Layout => ({
    flags,
    left: flags.includes("-") || columns < 0,
    width: Math.abs(columns),
    precision: digits,
  });
  const fixed = layoutOf(Number(width), precision === undefined ? -1 : Number(precision));
  // A `*` has become NaN, which fails this test as an enormous number does.
  if (Math.max(fixed.width, fixed.precision) <= MAX_STRING_BYTES) return (printing) => conversion(printing, fixed);
  return (printing) => {
    const columns = width === "*" ? Number(printing.nextInteger(true)) : fixed.width;
    const digits = precision === "*" ? Number(printing.nextInteger(true)) : fixed.precision;
    printing.shell.checkLength(Math.max(Math.abs(columns), digits));
    return conversion(printing, layoutOf(columns, digits));
  };
}

function warning(message: Bytes): Step {
  return (printing) => {
    printing.warn(message);
    return "";
  };
}

function fault(message: Bytes): Step {
  return (printing) => {
    printing.fail(message);
    printing.stopped = true;
    return "";
  };
}
