/** Variables and functions as text that can be read back. */
import type { Bytes } from "../os/bytes.ts";
import type { Shell } from "../state/shell.ts";
import { attributeLetters, type Variable } from "../state/slot.ts";
import { AssociativeArray, toText, type IndexedArray } from "../state/values.ts";
import { printFunction } from "../syntax/printer.ts";
import { doubleQuote, hasShellSyntax, hasUnprintable, quoteForListing } from "../syntax/quote.ts";

export function quoteKey(shell: Shell, key: Bytes): Bytes {
  const { charset } = shell.state.locale;
  return key === "@" || hasShellSyntax(key) || hasUnprintable(key, charset) ? doubleQuote(key, charset) : key;
}

/** `([0]="a" [1]="b")`. */
export function describeArray(shell: Shell, array: IndexedArray | AssociativeArray): Bytes {
  const { charset } = shell.state.locale;
  const values = array.values();
  const entries = array.keys().map((key, i) => `[${quoteKey(shell, key)}]=${doubleQuote(values[i] as Bytes, charset)}`);
  return `(${entries.join(" ")}${array instanceof AssociativeArray && array.size > 0 ? " " : ""})`;
}

/** `=value` as `declare -p` writes it; nothing if there is no value. */
export function describeValue(shell: Shell, { value }: Variable): Bytes {
  if (value === undefined) return "";
  return `=${typeof value === "object" ? describeArray(shell, value) : doubleQuote(toText(value), shell.state.locale.charset)}`;
}

/** A line of `declare -p`, without its newline. */
export function describeDeclaration(shell: Shell, variable: Variable): Bytes {
  return `declare -${attributeLetters(variable.flags) || "-"} ${variable.name}${describeValue(shell, variable)}`;
}

/** A line of `set`, or "" for a variable without a value. */
export function describeAssignment(shell: Shell, { name, value }: Variable): Bytes {
  if (value === undefined) return "";
  if (typeof value === "object") return `${name}=${describeArray(shell, value)}\n`;
  return `${name}=${quoteForListing(toText(value), shell.state.locale.charset)}\n`;
}

/** The output of a bare `set`. */
export function describeVariables(shell: Shell): Bytes {
  const variables = shell.state.variables.all().map((variable) => describeAssignment(shell, variable));
  const functions = shell.state.options.posix ? [] : shell.state.functions.sortedEntries();
  return (
    variables.join("") +
    functions.map(([name, { body }]) => `${printFunction(name, body, shell.state.options.posix)}\n`).join("")
  );
}
