/** One run of `printf`: the arguments still to be used, the output so far, and what has gone wrong. */
import { os } from "../../os/addon.ts";
import { type Bytes } from "../../os/bytes.ts";
import { ERANGE } from "../../os/constants.ts";
import { FAILURE, SUCCESS } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { toInteger, toText, type Integer, type Scalar } from "../../state/values.ts";
import { invalidNumber } from "../operands.ts";

const PLAIN_DECIMAL = /^-?[1-9]\d{0,14}$/;
const C_INTEGER = /^\s*([-+]?)(0[xX][0-9a-fA-F]+|0[0-7]*|[1-9]\d*)/;
const LARGEST_SIGNED = 0x7fff_ffff_ffff_ffffn;
const LARGEST_UNSIGNED = 0xffff_ffff_ffff_ffffn;

export class Printing {
  output: Bytes = "";
  status = SUCCESS;
  /** After `\c` in a `%b` argument, or a bad format. */
  stopped = false;
  /** How many arguments have been taken. */
  used = 0;
  /** Where in the output the current pass over the format began, for `%n`. */
  passStart = 0;

  constructor(
    readonly shell: Shell,
    readonly args: readonly Scalar[],
    private readonly toVariable: boolean,
  ) {}

  get exhausted(): boolean {
    return this.used >= this.args.length;
  }

  /** Finished lines go out first, so that a message shows up next to the line that caused it. */
  warn(message: Bytes): void {
    const finished = this.toVariable ? 0 : this.output.lastIndexOf("\n") + 1;
    this.shell.print(this.output.slice(0, finished));
    this.output = this.output.slice(finished);
    this.passStart -= finished;
    this.shell.complain(message);
  }

  fail(message: Bytes): void {
    this.warn(message);
    this.status = FAILURE;
  }

  peekText(): Bytes {
    return toText(this.args[this.used] ?? "");
  }

  nextText(): Bytes {
    return toText(this.args[this.used++] ?? "");
  }

  /** As C's `strtoimax` or `strtoumax` reads it. An unsigned result is given by its 64 bits, so it may be negative. */
  nextInteger(signed: boolean): Integer {
    const text = this.args[this.used++] ?? 0;
    if (typeof text === "number") return text;
    if (PLAIN_DECIMAL.test(text)) return Number(text);
    const code = this.characterCode(text);
    if (code !== undefined) return code;
    const [whole = "", sign, digits = "0"] = C_INTEGER.exec(text) ?? [];
    const magnitude = BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
    const largest = !signed ? LARGEST_UNSIGNED : sign === "-" ? LARGEST_SIGNED + 1n : LARGEST_SIGNED;
    this.checkNumber(text, whole.length, magnitude > largest);
    if (magnitude > largest) return toInteger(largest);
    return toInteger(sign === "-" ? -magnitude : magnitude);
  }

  /** The text of the number, since only the C library can hold a long double. */
  nextFloat(): Bytes {
    const text = this.nextText();
    const code = this.characterCode(text);
    if (code !== undefined) return String(code);
    const { length, outOfRange } = os.parseFloat(text);
    this.checkNumber(text, length, outOfRange);
    return text.slice(0, length) || "0";
  }

  private checkNumber(text: Bytes, length: number, outOfRange: boolean): void {
    if (length < text.length) this.fail(invalidNumber(text));
    else if (outOfRange) this.warn(`warning: ${text}: ${os.strerror(ERANGE)}`);
  }

  /** `'a` is the number 97. */
  private characterCode(text: Bytes): number | undefined {
    if (!text.startsWith("'") && !text.startsWith('"')) return undefined;
    const { charset } = this.shell.state.locale;
    const length = charset.lengthAt(text, 1);
    return length > 1 ? charset.pointAt(text, 1, length) : text.charCodeAt(1) || 0;
  }
}
