/**
 * Finds the newest history entry that begins with the line. Typing on can only rule entries out,
 * so each search resumes where the last one stopped, and a whole line costs one pass.
 */
import type { HistoryList } from "../history/list.ts";
import type { Bytes } from "../os/bytes.ts";

export class Suggester {
  private prefix: Bytes = "";
  /** No entry fewer than this many back begins with `prefix`. */
  private depth = 1;

  constructor(private readonly history: HistoryList) {}

  /** What would follow `text`, or "". */
  suggest(text: Bytes): Bytes {
    if (text === "") return "";
    if (!text.startsWith(this.prefix)) this.depth = 1;
    this.prefix = text;
    const { entries } = this.history;
    for (; this.depth <= entries.length; this.depth++) {
      const candidate = entries[entries.length - this.depth]?.text ?? "";
      if (candidate.length > text.length && candidate.startsWith(text) && !candidate.includes("\n", text.length)) {
        return candidate.slice(text.length);
      }
    }
    return "";
  }
}
