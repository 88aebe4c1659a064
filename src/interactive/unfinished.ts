/** Whether Return should give a further row, and not the command to the parser. */
import { HistoryError } from "../history/reference.ts";
import { historyOf } from "../history/shell-history.ts";
import type { Bytes } from "../os/bytes.ts";
import type { Shell } from "../state/shell.ts";
import { ParseError } from "../syntax/errors.ts";
import { Parser } from "../syntax/parser.ts";
import { frozen } from "../syntax/settings.ts";

/** Every Return parses it all again. Beyond this, as in a long unbracketed paste, lines are read one by one. */
const LONGEST_TEXT = 4096;

function wantsMore(shell: Shell, text: Bytes): boolean {
  const lines = text.split("\n").reverse();
  let asked = false;
  const read = (continuation: boolean): Bytes | undefined => {
    const line = lines.pop();
    asked ||= line === undefined && continuation;
    return line === undefined ? undefined : `${line}\n`;
  };
  const settings = { ...frozen(shell.parserSettings), alias: (name: Bytes) => shell.parserSettings.alias(name) };
  try {
    for (const parser = new Parser(read, settings); parser.next(););
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
  }
  return asked;
}

/** A history reference may change what the text means, and is shown or refused at once, so it is not held back. */
export function isUnfinished(shell: Shell, text: Bytes): boolean {
  if (text.length > LONGEST_TEXT || !wantsMore(shell, text)) return false;
  const rows = text.split("\n");
  const last = rows.pop() ?? "";
  try {
    return !historyOf(shell).expandLine(last, rows).changed;
  } catch (error) {
    if (error instanceof HistoryError) return false;
    throw error;
  }
}
