/** The one option parser, and the forms of operand that many builtins share. */
import type { Bytes } from "../os/bytes.ts";
import { BuiltinError, UsageError } from "../state/flow.ts";
import { toInteger, type Integer } from "../state/values.ts";

export interface GivenOption {
  letter: string;
  /** False for `+x`. */
  on: boolean;
  value: Bytes | undefined;
}

export class Arguments {
  constructor(
    /** In the order given. */
    readonly options: readonly GivenOption[],
    readonly operands: Bytes[],
  ) {}

  has(letter: string): boolean {
    return this.options.some((option) => option.letter === letter && option.on);
  }

  /** That of the last use of the option. */
  value(letter: string): Bytes | undefined {
    return this.options.findLast((option) => option.letter === letter)?.value;
  }

  /** Which of several options that override each other came last. */
  last(letters: string): string | undefined {
    return this.options.findLast((option) => letters.includes(option.letter))?.letter;
  }
}

/** `spec` lists the letters, with `:` after those that take a value; a leading `+` allows `+x` too. */
export function parseArguments(args: Bytes[], spec: string): Arguments {
  const options: GivenOption[] = [];
  let index = 0;
  for (; index < args.length; index++) {
    const word = args[index] as Bytes;
    const sign = word.charAt(0);
    if (word.length < 2 || !(sign === "-" || (sign === "+" && spec.startsWith("+")))) break;
    if (word === "--") {
      index++;
      break;
    }
    for (let i = 1; i < word.length; i++) {
      const letter = word.charAt(i);
      const position = letter === ":" || letter === "+" ? -1 : spec.indexOf(letter);
      if (position < 0) throw new UsageError(`${sign}${letter}: invalid option`);
      let value: Bytes | undefined;
      if (spec[position + 1] === ":") {
        value = i + 1 < word.length ? word.slice(i + 1) : args[++index];
        if (value === undefined) throw new UsageError(`${sign}${letter}: option requires an argument`);
        i = word.length;
      }
      options.push({ letter, on: sign === "-", value });
    }
  }
  return new Arguments(options, index === 0 ? args : args.slice(index));
}

/** A decimal that fits 64 bits, with an optional sign and blanks around it. */
export function parseInteger(text: Bytes): Integer | undefined {
  if (!/^[ \t\n\v\f\r]*[-+]?\d+[ \t]*$/.test(text)) return undefined;
  if (text.length <= 15) return Number(text) + 0;
  const exact = BigInt(text.trim());
  return BigInt.asIntN(64, exact) === exact ? toInteger(exact) : undefined;
}

export function invalidIdentifier(name: Bytes): Bytes {
  return `\`${name}': not a valid identifier`;
}

export function restrictedError(what?: Bytes): BuiltinError {
  return new BuiltinError(what === undefined ? "restricted" : `${what}: restricted`);
}
