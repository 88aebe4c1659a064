/** What history needs from the parser: how the lines of a command become one entry, and what a new line continues. */
import type { Bytes } from "../os/bytes.ts";
import { ParseError } from "../syntax/errors.ts";
import { parseScript } from "../syntax/parser.ts";
import { frozen, type ParserSettings } from "../syntax/settings.ts";
import type { List } from "../syntax/tree.ts";
import { walk } from "../syntax/walk.ts";

function parseQuietly(text: Bytes, settings: ParserSettings): List | ParseError {
  try {
    return parseScript(text, frozen(settings));
  } catch (error) {
    if (error instanceof ParseError) return error;
    throw error;
  }
}

/** The quote or here-document that the lines so far leave open. */
export function openContext(lines: readonly Bytes[], settings: ParserSettings): "" | "'" | '"' | "document" {
  if (lines.length === 0) return "";
  let inDocument = false;
  const text = lines.join("\n") + "\n";
  try {
    // The parser only warns of a here-document that the end of input cuts short.
    parseScript(text, { ...frozen(settings), warn: () => (inDocument = true) });
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    const opener = error.open.at(-1)?.opener;
    if (opener === '"') return '"';
    if (opener === "'" || opener === "$'") return "'";
  }
  return inDocument ? "document" : "";
}

const BETWEEN_WORDS = 0;
const IN_WORD = 1;
const IN_SINGLE_QUOTES = 2;

interface Outline {
  /** For each byte, `BETWEEN_WORDS`, `IN_WORD` or `IN_SINGLE_QUOTES`. */
  places: Uint8Array;
  /** Where commands end that need a `;` before another. */
  commandEnds: Set<number>;
  /** From the first here-document on, lines must stay lines. */
  firstDocument: number;
}

function outline(tree: List, length: number): Outline {
  const result: Outline = { places: new Uint8Array(length), commandEnds: new Set(), firstDocument: Infinity };
  walk(tree, (node) => {
    if (node.kind === "Word") result.places.fill(IN_WORD, node.start, node.end);
    if (node.kind === "SingleQuoted") result.places.fill(IN_SINGLE_QUOTES, node.start, node.end);
    if (node.kind === "Redirect" && node.body !== undefined)
      result.firstDocument = Math.min(result.firstDocument, node.start);
    if (node.kind !== "List") return;
    for (const command of node.commands) if (command.kind !== "Background") result.commandEnds.add(command.end);
  });
  return result;
}

/** Puts a command on one line as far as its meaning allows. One that does not parse keeps its newlines. */
export function joinLines(lines: readonly Bytes[], settings: ParserSettings): Bytes {
  const source = lines.join("\n");
  const tree = lines.length > 1 ? parseQuietly(source, settings) : undefined;
  if (tree === undefined || tree instanceof ParseError) return source;
  const { places, commandEnds, firstDocument } = outline(tree, source.length);
  let joined = "";
  let separator = "";
  let end = -1;
  for (const line of lines) {
    const start = end + 1;
    end = start + line.length;
    const verbatim = start > firstDocument || (start > 0 && places[start - 1] !== BETWEEN_WORDS);
    if (!verbatim && /^[ \t]*(#|$)/.test(line) && start > 0) {
      if (line.includes("#")) separator = "\n";
      continue;
    }
    if (separator === " " && /^[ \t]*do\b/.test(line) && !/[;&][ \t]*$/.test(joined)) separator = "; ";
    const hasComment = Array.from(line.matchAll(/#/g)).some(({ index }) => places[start + index] === BETWEEN_WORDS);
    const keepsNewline = end > firstDocument || hasComment || places[end] === IN_SINGLE_QUOTES;
    const continued = !keepsNewline && /(?<!\\)(?:\\\\)*\\$/.test(line);
    joined += separator + (continued ? line.slice(0, -1) : line);
    if (continued) separator = "";
    else if (keepsNewline || places[end] === IN_WORD) separator = "\n";
    else separator = commandEnds.has(start + line.search(/[ \t]*$/)) ? "; " : " ";
  }
  return joined;
}
