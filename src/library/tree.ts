/** The parser and printer for programs, which work with text where the shell works with bytes. */
import { parseScript } from "../syntax/parser.ts";
import { Printer } from "../syntax/printer.ts";
import { DEFAULT_SETTINGS } from "../syntax/settings.ts";
import { ParseError } from "../syntax/errors.ts";
import type { Command, List } from "../syntax/tree.ts";

export interface ParseOptions {
  /** Whether `@(a|b)` and its kin are patterns. True by default, since a script may turn them on as it runs. */
  extglob?: boolean;
  /** Whether to follow the rules of `set -o posix`. */
  posix?: boolean;
}

/** The script's syntax tree, as plain data whose spans index `text`. Throws a `ParseError`. */
export function parse(text: string, { extglob = true, posix = false }: ParseOptions = {}): List {
  if (typeof text !== "string") throw new TypeError("parse takes a script as a string");
  const tree = parseScript(text, { ...DEFAULT_SETTINGS, extglob, posix, decoded: true });
  // Absent fields are left out, so that the tree survives JSON as it is.
  return JSON.parse(JSON.stringify(tree)) as List;
}

/** A script that parses to the same tree, apart from positions. Comments and layout are not in the tree. */
export function print(tree: Command): string {
  const spell = (command: Command, spelling: "parts" | "text"): string =>
    new Printer(spelling, "function").whole(command);
  const fromParts = spell(tree, "parts");
  // Words keep their spelling, unless a program has changed their parts and left their text behind.
  const asWritten = spell(tree, "text");
  let script = fromParts;
  try {
    if (asWritten === fromParts || spell(parse(asWritten), "parts") === fromParts) script = asWritten;
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
  }
  return script === "" || script.endsWith("\n") ? script : script + "\n";
}
