/** The shell's expansions applied to the text of a line, for the editing commands that show their result in place. */
import type { Expansion } from "../editor/host.ts";
import { expandLeadingTilde } from "../expand/tilde.ts";
import { compileWord, expandAll } from "../expand/words.ts";
import { HistoryError } from "../history/reference.ts";
import { historyOf } from "../history/shell-history.ts";
import { locateWords } from "../history/words.ts";
import type { Bytes } from "../os/bytes.ts";
import type { Shell } from "../state/shell.ts";
import { parseWords } from "../syntax/fragments.ts";
import { highlight } from "../syntax/highlight.ts";
import { aside } from "./aside.ts";

interface Replacement {
  start: number;
  end: number;
  text: Bytes;
}

function replaceAll(line: Bytes, replacements: Replacement[]): Bytes {
  return replacements.reduceRight(
    (result, { start, end, text }) => result.slice(0, start) + text + result.slice(end),
    line,
  );
}

function expandAliases(shell: Shell, line: Bytes): Bytes {
  const replacements = highlight(line, shell.parserSettings).flatMap(({ kind, start, end }) => {
    const text = kind === "command" ? shell.state.aliases.get(line.slice(start, end)) : undefined;
    return text === undefined ? [] : [{ start, end, text }];
  });
  return replaceAll(line, replacements);
}

function expandWords(shell: Shell, line: Bytes): Bytes {
  const replacements = locateWords(line)
    .filter(({ word }) => /[$`~'"\\]/.test(word))
    .map(({ word, start }) => {
      const compiled = parseWords(word, shell.parserSettings).map((parsed) => compileWord(shell, parsed, "unglobbed"));
      return { start, end: start + word.length, text: expandAll(compiled).join(" ") };
    });
  return replaceAll(line, replacements);
}

function expandReferences(shell: Shell, line: Bytes): Bytes | undefined {
  try {
    return historyOf(shell).expand(line).text;
  } catch (error) {
    if (error instanceof HistoryError) return undefined;
    throw error;
  }
}

export function expandLine(shell: Shell, kind: Expansion, line: Bytes): Bytes | undefined {
  switch (kind) {
    case "history":
      return expandReferences(shell, line);
    case "alias":
      return expandAliases(shell, line);
    case "tilde":
      return expandLeadingTilde(shell, line);
    case "shell":
      return aside(shell, () => expandWords(shell, line));
  }
}
