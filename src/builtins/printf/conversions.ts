/** What each of printf's conversions makes of its argument. Widths and precisions count bytes. */
import { assignVariable } from "../../expand/assign.ts";
import { formatTime } from "../../expand/prompt.ts";
import { splitCharacters } from "../../expand/text.ts";
import { os } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import { decodeEscapes, type Decoded } from "../../syntax/escapes.ts";
import { isName } from "../../syntax/names.ts";
import { backslashQuote, quoteForReuse } from "../../syntax/quote.ts";
import { invalidIdentifier } from "../arguments.ts";
import type { Printing } from "./printing.ts";

export interface Layout {
  readonly flags: string;
  readonly left: boolean;
  readonly width: number;
  /** Negative if there is none. */
  readonly precision: number;
}

export type Conversion = (printing: Printing, layout: Layout) => Bytes;

/** bash formats a time into a buffer of this size, and prints nothing if it does not fit. */
const TIME_BUFFER = 128;

export function findConversion(letter: string): Conversion | undefined {
  switch (letter) {
    case "s":
      return (printing, layout) => pad(cut(printing.nextText(), layout), layout);
    case "c":
      return (printing, layout) => pad(printing.nextText().charAt(0) || "\0", layout);
    case "b":
      return escaped;
    case "q":
      return (printing, layout) => pad(cut(quote(printing, printing.nextText()), layout), layout);
    case "Q":
      return (printing, layout) => pad(quote(printing, cut(printing.nextText(), layout)), layout);
    case "n":
      return storeCount;
    case "d":
    case "i":
      return signed;
    case "u":
    case "o":
    case "x":
    case "X":
      return (printing, layout) => unsigned(printing, layout, letter);
    default:
      return "aAeEfFgG".includes(letter) ? (printing, layout) => float(printing, layout, letter) : undefined;
  }
}

/** What bash 5.3 added. `head` is the directive up to its letter. */
export function findNewerConversion(head: string, letter: string): Conversion | undefined {
  if (head.includes("#") && (letter === "q" || letter === "Q")) {
    const quoted = ({ shell }: Printing, text: Bytes): Bytes => quoteForReuse(text, shell.state.locale.charset);
    return letter === "q"
      ? (printing, layout) => pad(cut(quoted(printing, printing.nextText()), layout), layout)
      : (printing, layout) => pad(quoted(printing, cut(printing.nextText(), layout)), layout);
  }
  if (!(head.includes("l") ? "sScC" : "SC").includes(letter)) return undefined;
  return (printing, layout) => {
    const all = splitCharacters(printing.shell, printing.nextText());
    const kept = "cC".includes(letter) ? [all[0] ?? "\0"] : layout.precision < 0 ? all : all.slice(0, layout.precision);
    const text = kept.join("");
    return pad(text, { ...layout, width: layout.width + text.length - kept.length });
  };
}

export function timeConversion(format: Bytes): Conversion {
  return (printing, layout) => {
    const { shell } = printing;
    const given = printing.exhausted ? -1 : Number(printing.nextInteger(true));
    const seconds = given === -1 ? os.now() / 1e6 : given === -2 ? shell.launch.startTime / 1e6 : given;
    const text = formatTime(shell, format || "%X", Math.floor(seconds));
    return pad(cut(text.length < TIME_BUFFER ? text : "", layout), layout);
  };
}

/** The messages for each `\x`, `\u` or `\U` that has no digit. */
export function incompleteEscapes(text: Bytes): Bytes[] {
  return [...text.matchAll(/\\(?:([xuU])(?![0-9a-fA-F])|.)/gs)].flatMap(([, letter]) =>
    letter === undefined ? [] : [`missing ${letter === "x" ? "hex" : "unicode"} digit for \\${letter}`],
  );
}

function cut(text: Bytes, { precision }: Layout): Bytes {
  return precision < 0 ? text : text.slice(0, precision);
}

function pad(text: Bytes, { left, width }: Layout): Bytes {
  return text.length >= width ? text : left ? text.padEnd(width) : text.padStart(width);
}

function quote(printing: Printing, text: Bytes): Bytes {
  return backslashQuote(text, printing.shell.state.locale.charset);
}

function escaped(printing: Printing, layout: Layout): Bytes {
  const argument = printing.nextText();
  const { text, stopped }: Decoded = decodeEscapes(argument, "argument", printing.shell.state.locale.charset);
  if (text.includes("\\")) for (const message of incompleteEscapes(argument)) printing.warn(message);
  printing.stopped = stopped;
  return pad(cut(text, layout), layout);
}

function storeCount(printing: Printing): Bytes {
  const name = printing.nextText();
  if (isName(name)) assignVariable(printing.shell, name, printing.output.length - printing.passStart);
  else if (name !== "") {
    printing.fail(invalidIdentifier(name));
    printing.stopped = true;
  }
  return "";
}

function signed(printing: Printing, layout: Layout): Bytes {
  const value = printing.nextInteger(true);
  const { flags } = layout;
  if (flags === "" && layout.precision < 0) return pad(String(value), layout);
  const sign = value < 0 ? "-" : flags.includes("+") ? "+" : flags.includes(" ") ? " " : "";
  return layOutNumber(sign, group(printing, String(value < 0 ? -value : value), layout), layout);
}

function unsigned(printing: Printing, layout: Layout, letter: string): Bytes {
  const bits = printing.nextInteger(false);
  const value = bits < 0 ? BigInt.asUintN(64, BigInt(bits)) : bits;
  const alternate = layout.flags.includes("#");
  if (letter === "u") return layOutNumber("", group(printing, String(value), layout), layout);
  if (letter === "o") {
    const digits = value.toString(8);
    const shortest = digits === "0" ? 1 : digits.length + 1;
    return layOutNumber(alternate && layout.precision < shortest ? "0" : "", alternate && !value ? "" : digits, layout);
  }
  const text = layOutNumber(alternate && value ? "0x" : "", value.toString(16), layout);
  return letter === "X" ? text.toUpperCase() : text;
}

function layOutNumber(prefix: Bytes, digits: Bytes, layout: Layout): Bytes {
  const { precision, flags, left, width } = layout;
  if (precision >= 0) return pad(prefix + (digits === "0" ? "" : digits).padStart(precision, "0"), layout);
  return !left && flags.includes("0")
    ? prefix + digits.padStart(width - prefix.length, "0")
    : pad(prefix + digits, layout);
}

/** The `'` flag: the locale's thousands separators. The last size in its list of groups repeats. */
function group(printing: Printing, digits: Bytes, { flags }: Layout): Bytes {
  if (!flags.includes("'")) return digits;
  printing.shell.state.locale.use("LC_NUMERIC");
  const { thousandsSeparator, grouping } = os.numberFormat();
  const groups: Bytes[] = [];
  for (let end = digits.length; end > 0;) {
    const size = grouping.charCodeAt(Math.min(groups.length, grouping.length - 1)) || end;
    groups.unshift(digits.slice(Math.max(0, end - size), end));
    end -= size;
  }
  return groups.join(thousandsSeparator);
}

function float(printing: Printing, layout: Layout, letter: string): Bytes {
  const { flags, left, width, precision } = layout;
  const plainLocale = /^(C|POSIX)\b/.test(printing.shell.state.locale.use("LC_NUMERIC"));
  const simple = plainLocale && letter === "f" && flags === "" ? shortFixed(printing.peekText(), precision) : undefined;
  if (simple !== undefined) {
    printing.used++;
    return pad(simple, layout);
  }
  const spec = `%${flags}${left ? "-" : ""}${width || ""}${precision < 0 ? "" : `.${precision}`}${letter}`;
  const text = os.formatFloat(spec, printing.nextFloat());
  if (typeof text === "string") return text;
  printing.fail(`${spec}: ${os.strerror(-text)}`);
  return "";
}

/** A short decimal rounds the same in a double as in a long double, unless it lies exactly halfway. */
function shortFixed(text: Bytes, precision: number): Bytes | undefined {
  if (precision < 0 || precision > 6 || !/^\d{1,8}(\.\d{1,7})?$/.test(text)) return undefined;
  const point = text.indexOf(".");
  return point >= 0 && text[point + precision + 1] === "5" ? undefined : Number(text).toFixed(precision);
}
