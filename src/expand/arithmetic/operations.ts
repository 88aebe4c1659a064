/** 64-bit arithmetic that wraps: on plain numbers while the result is exact, otherwise through BigInt. */
import { toInteger, type Integer } from "../../state/values.ts";

const MAX = Number.MAX_SAFE_INTEGER;
const TWO_32 = 0x1_0000_0000;

export function add(a: Integer, b: Integer): Integer {
  if (typeof a === "number" && typeof b === "number") {
    const sum = a + b;
    if (sum <= MAX && sum >= -MAX) return sum;
  }
  return toInteger(BigInt(a) + BigInt(b));
}

export function subtract(a: Integer, b: Integer): Integer {
  if (typeof a === "number" && typeof b === "number") {
    const difference = a - b;
    if (difference <= MAX && difference >= -MAX) return difference;
  }
  return toInteger(BigInt(a) - BigInt(b));
}

export function multiply(a: Integer, b: Integer): Integer {
  if (typeof a === "number" && typeof b === "number") {
    const product = a * b;
    if (product <= MAX && product >= -MAX) return product + 0;
  }
  return toInteger(BigInt(a) * BigInt(b));
}

/** `b` is not 0. */
export function divide(a: Integer, b: Integer): Integer {
  // Taking the remainder off first makes the division exact.
  return typeof a === "number" && typeof b === "number" ? (a - (a % b)) / b + 0 : toInteger(BigInt(a) / BigInt(b));
}

export function remainder(a: Integer, b: Integer): Integer {
  return typeof a === "number" && typeof b === "number" ? (a % b) + 0 : toInteger(BigInt(a) % BigInt(b));
}

/** `exponent` is not negative. */
export function power(base: Integer, exponent: Integer): Integer {
  let result: Integer = 1;
  for (let rest = exponent; rest > 0; rest = divide(rest, 2), base = multiply(base, base)) {
    if (remainder(rest, 2) !== 0) result = multiply(result, base);
  }
  return result;
}

/** The count is taken modulo 64, as the processor takes it. */
export function shiftLeft(a: Integer, count: Integer): Integer {
  const bits = Number(and(count, 63));
  return bits < 31 ? multiply(a, 1 << bits) : toInteger(BigInt(a) << BigInt(bits));
}

export function shiftRight(a: Integer, count: Integer): Integer {
  const bits = Number(and(count, 63));
  if (typeof a !== "number") return toInteger(a >> BigInt(bits));
  return (a | 0) === a && bits < 32 ? a >> bits : Math.floor(a / 2 ** bits);
}

function high(value: number): number {
  return Math.floor(value / TWO_32);
}

/** From the two halves of a bitwise result. */
function join(highBits: number, lowBits: number): Integer {
  const value = highBits * TWO_32 + (lowBits >>> 0);
  return value >= -MAX ? value : BigInt(value);
}

export function and(a: Integer, b: Integer): Integer {
  if (typeof a !== "number" || typeof b !== "number") return toInteger(BigInt(a) & BigInt(b));
  return (a | 0) === a && (b | 0) === b ? a & b : join(high(a) & high(b), a & b);
}

export function or(a: Integer, b: Integer): Integer {
  if (typeof a !== "number" || typeof b !== "number") return toInteger(BigInt(a) | BigInt(b));
  return (a | 0) === a && (b | 0) === b ? a | b : join(high(a) | high(b), a | b);
}

export function xor(a: Integer, b: Integer): Integer {
  if (typeof a !== "number" || typeof b !== "number") return toInteger(BigInt(a) ^ BigInt(b));
  return (a | 0) === a && (b | 0) === b ? a ^ b : join(high(a) ^ high(b), a ^ b);
}

/** The value of a short decimal in the form that the shell itself would print; otherwise undefined. */
export function plainDecimal(text: string): number | undefined {
  const { length } = text;
  const start = text.charCodeAt(0) === 0x2d ? 1 : 0;
  if (length === start || length > 15 || (text.charCodeAt(start) === 0x30 && length > 1)) return undefined;
  let value = 0;
  for (let i = start; i < length; i++) {
    const digit = text.charCodeAt(i) - 0x30;
    if (digit < 0 || digit > 9) return undefined;
    value = value * 10 + digit;
  }
  return start === 1 ? -value : value;
}

/** The same for a decimal that is too long for `plainDecimal`, such as the state of a 64-bit hash. */
export function wideDecimal(text: string): Integer | undefined {
  if (text.length <= 15 || !/^-?[1-9]\d{14,18}$/.test(text)) return undefined;
  const value = BigInt(text);
  return BigInt.asIntN(64, value) === value ? toInteger(value) : undefined;
}
