/**
 * Finds the newest history entry that begins with the line. A longer line can only rule entries out, so
 * each search resumes where that for a shorter one stopped, and typing a line and rubbing it out cost one pass.
 */
import type { Entry, HistoryList } from "../history/list.ts";
import type { Bytes } from "../os/bytes.ts";

/** The index of the last `wanted` entry, no later than `from`, that goes on from `prefix`; or -1. */
export function findStarting(
  entries: readonly Entry[],
  prefix: Bytes,
  from: number,
  wanted: (entry: Entry) => boolean,
): number {
  const last = prefix.length - 1;
  const lastByte = prefix.charCodeAt(last);
  for (let index = from; index >= 0; index--) {
    const entry = entries[index] as Entry;
    const { text } = entry;
    // One byte rules out nearly every entry, far more cheaply than a comparison of strings.
    if (text.length <= prefix.length || text.charCodeAt(last) !== lastByte) continue;
    if (text.startsWith(prefix) && wanted(entry)) return index;
  }
  return -1;
}

export class Suggester {
  /** Each prefix begins the next. */
  private readonly searches: { prefix: Bytes; index: number }[] = [];
  /** The newest entry when those were made; a key binding may change the history. */
  private newest: Entry | undefined;

  constructor(private readonly history: HistoryList) {}

  /** What would follow `text`, or "". */
  suggest(text: Bytes): Bytes {
    if (text === "") return "";
    const { searches } = this;
    const { entries } = this.history;
    if (this.newest !== entries.at(-1)) searches.length = 0;
    this.newest = entries.at(-1);
    while (!text.startsWith(searches.at(-1)?.prefix ?? "")) searches.pop();
    const resumed = searches.at(-1);
    const from = Math.min(resumed?.index ?? Infinity, entries.length - 1);
    const index = findStarting(entries, text, from, (entry) => !entry.text.includes("\n", text.length));
    if (index !== resumed?.index) searches.push({ prefix: text, index });
    return entries[index]?.text.slice(text.length) ?? "";
  }
}
