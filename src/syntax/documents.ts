/** Here-documents: their delimiters, and the cutting of their text out of the input. */

import { END, NEWLINE, TAB, endsInEscape } from "./characters.ts";
import { withoutQuotes } from "./parts.ts";
import type { Scanner } from "./scanner.ts";
import type { Redirect, Word } from "./tree.ts";

export interface Delimiter {
  text: string;
  /** Any quoting in the delimiter makes the whole document literal. */
  quoted: boolean;
}

/** The delimiter has its quotes removed and nothing expanded: `<<"$x"` ends at a line `$x`. */
export function delimiterOf({ parts, text }: Word): Delimiter {
  const quoted = parts.some(({ kind }) => kind === "Escaped" || kind === "SingleQuoted" || kind === "DoubleQuoted");
  if (!quoted) return { text, quoted };
  const unquote = (_: string, escaped?: string, single?: string, double?: string): string =>
    escaped ?? single ?? double?.replace(/\\([$`"\\])/g, "$1") ?? "";
  return { text: withoutQuotes(parts) ?? text.replace(/\\([^])|'([^']*)'|"((?:\\[^]|[^"\\])*)"/g, unquote), quoted };
}

export interface DocumentText {
  text: string;
  quoted: boolean;
  start: number;
  end: number;
}

/** Reads the lines of a document and its delimiter. */
export function cutDocument(scanner: Scanner, redirect: Redirect, inSubstitution: boolean): DocumentText {
  const { input } = scanner;
  const { text: delimiter, quoted } = delimiterOf(redirect.target);
  const firstLine = input.line;
  const start = input.start;
  let text = "";
  let end = start;
  while (input.peekRaw() !== END) {
    let tabs = "";
    while (redirect.operator === "<<-" && input.peekRaw() === TAB) tabs += input.take();
    const position = input.position;
    let line = input.takeUntil("\n");
    while (input.accept(NEWLINE) && !quoted && endsInEscape(line)) line = line.slice(0, -1) + input.takeUntil("\n");
    if (line === delimiter || tabs + line === delimiter) return { text, quoted, start, end };
    // `$(cat <<E … E)` is accepted, with the warning.
    if (inSubstitution && line.startsWith(delimiter) && line.includes(")", delimiter.length)) {
      input.rewind(position + delimiter.length);
      break;
    }
    text += line + "\n";
    end = input.end;
  }
  const warning = `here-document at line ${firstLine} delimited by end-of-file (wanted \`${delimiter}')`;
  scanner.settings.warn(warning, input.line);
  return { text, quoted, start, end };
}
