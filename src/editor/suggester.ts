/**
 * Finds the newest history entry that begins with the line. A longer line can only rule entries out, so
 * each search resumes where that for a shorter one stopped, and typing a line and rubbing it out cost one pass.
 */
import type { Entry, HistoryList } from "../history/list.ts";
import type { Bytes } from "../os/bytes.ts";

/** The index of the last entry, no later than `from`, that goes on from `prefix` on the same line; or -1. */
function findContinuation(entries: readonly Entry[], prefix: Bytes, from: number): number {
  const last = prefix.length - 1;
  const lastByte = prefix.charCodeAt(last);
  for (let index = from; index >= 0; index--) {
    const { text } = entries[index] as Entry;
    // One byte rules out nearly every entry, far more cheaply than a comparison of strings.
    if (text.length <= prefix.length || text.charCodeAt(last) !== lastByte) continue;
    if (text.startsWith(prefix) && !text.includes("\n", prefix.length)) return index;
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
    const index = findContinuation(entries, text, Math.min(resumed?.index ?? Infinity, entries.length - 1));
    if (index !== resumed?.index) searches.push({ prefix: text, index });
    return entries[index]?.text.slice(text.length) ?? "";
  }
}
