/**
 * The text of a history file, which is bash's: a line for each entry, after an optional `#SECONDS`.
 * We add one thing that bash reads past: `#SECONDS COUNT` says that the entry has COUNT lines.
 */
import type { Bytes } from "../os/bytes.ts";
import type { Entry } from "./list.ts";

const HASH = 0x23;

export function startsWithStamp(text: Bytes): boolean {
  return /^#\d/.test(text);
}

/**
 * With `stampsDelimit`, in a file that starts with a timestamp, an entry runs on to the next timestamp.
 * An entry without one gets `defaultTime`. `ends` is given the number of lines up to the end of each entry.
 */
export function parseEntries(text: Bytes, stampsDelimit: boolean, defaultTime?: number, ends?: number[]): Entry[] {
  const entries: Entry[] = [];
  const runsOn = stampsDelimit && startsWithStamp(text);
  const lines = text.split(text.includes("\r\n") ? /\r?\n/ : "\n");
  const isStamp = (line: Bytes): boolean => line.charCodeAt(0) === HASH && startsWithStamp(line);
  let time = defaultTime;
  let open = false;
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] ?? "";
    if (isStamp(line)) {
      time = parseInt(line.slice(1), 10);
      open = false;
      const count = line.includes(" ") ? Number(/^#\d+ (\d+)$/.exec(line)?.[1] ?? 0) : 0;
      if (count === 0 || index + count >= lines.length) continue;
      entries.push({ text: lines.slice(index + 1, index + 1 + count).join("\n"), time });
      index += count;
      if (ends) ends[entries.length - 1] = index + 1;
    } else if (line !== "") {
      const start = open ? entries.pop() : undefined;
      entries.push(start === undefined ? { text: line, time } : { text: `${start.text}\n${line}`, time: start.time });
      open = runsOn;
      if (ends) ends[entries.length - 1] = index + 1;
    }
    if (!isStamp(line) || line.includes(" ")) time = defaultTime;
  }
  return entries;
}

export interface Style {
  /** Whether every entry gets a timestamp. */
  stamps: boolean;
  /** Whether an entry that could be misread gets a line count. */
  counts: boolean;
}

export function formatEntries(entries: readonly Entry[], { stamps, counts }: Style): Bytes {
  const lines = entries.map(({ text, time }) => {
    if (counts && (text.includes("\n") || startsWithStamp(text)))
      return `#${time ?? 0} ${text.split("\n").length}\n${text}\n`;
    return stamps && time !== undefined ? `#${time}\n${text}\n` : `${text}\n`;
  });
  return lines.join("");
}

/** The file's text without the entries whose indexes `choose` gives. Every other line stays as it is. */
export function withoutEntries(text: Bytes, stampsDelimit: boolean, choose: (entries: Entry[]) => number[]): Bytes {
  const ends: number[] = [];
  const lines: (Bytes | undefined)[] = text.split(/(?<=\n)/);
  for (const index of choose(parseEntries(text, stampsDelimit, undefined, ends))) {
    let start = ends[index - 1] ?? 0;
    while (/^\r?\n$/.test(lines[start] ?? "")) start++;
    lines.fill(undefined, start, ends[index]);
  }

  return lines.join("");
}
