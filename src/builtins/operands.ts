/** Counts, descriptors and delimiters, as the values of options. */
import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import { EBADF } from "../os/constants.ts";
import { BuiltinError } from "../state/flow.ts";
import type { Shell } from "../state/shell.ts";
import { parseInteger } from "./arguments.ts";

export function invalidNumber(text: Bytes): Bytes {
  return `${text}: invalid ${/^0\d/.test(text) ? "octal " : text.startsWith("0x") ? "hex " : ""}number`;
}

/** A number from 0 up to what a C `int` holds. */
export function parseCount(text: Bytes, complaint: Bytes): number {
  const count = parseInteger(text);
  if (count === undefined || count < 0 || count > 0x7fffffff) throw new BuiltinError(complaint);
  return Number(count);
}

export function parseDescriptor(text: Bytes | undefined): number {
  return text === undefined ? 0 : parseCount(text, `${text}: invalid file descriptor specification`);
}

export function requireOpen(shell: Shell, fd: number): void {
  if (!shell.descriptors.isOpen(fd)) throw new BuiltinError(`${fd}: invalid file descriptor: ${os.strerror(EBADF)}`);
}

/** Only the first byte counts, and `-d ''` means NUL. */
export function parseDelimiter(text: Bytes | undefined): Bytes {
  return text === undefined ? "\n" : text.charAt(0) || "\0";
}
