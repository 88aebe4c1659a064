/** The matches of one completion, and what the line becomes with each. Files are examined only when needed. */
import { caseless, type Bytes } from "../../os/bytes.ts";
import type { Segment } from "../display/layout.ts";
import type { Candidates, FileFacts, FileKind, Host } from "../host.ts";
import { clamp, moveTo, replace, type Line } from "../line.ts";
import type { Settings } from "../settings.ts";
import { visible } from "../text.ts";
import { quoteName } from "./quoting.ts";

const STAT_MARKS: Partial<Record<FileKind, Bytes>> = { executable: "*", fifo: "|", socket: "=", device: "%" };
const PREFIX_STYLE = "1;35";

function sharedLength(texts: readonly Bytes[], fold: (text: Bytes) => Bytes): number {
  const first = fold(texts[0] ?? "");
  let length = first.length;
  for (const text of texts) {
    const folded = fold(text);
    while (!folded.startsWith(first.slice(0, length))) length--;
  }
  return clamp(first, length);
}

function lastComponent(path: Bytes): Bytes {
  return path.slice(path.lastIndexOf("/", path.length - 2) + 1);
}

export class Choices {
  readonly matches: Bytes[];
  /** What all matches begin with. */
  readonly shared: Bytes;
  private readonly typed: Bytes;
  /** Loose matches can lie in several folders, and only these then tell them apart. */
  private readonly showsFolders: boolean;

  constructor(
    private readonly candidates: Candidates,
    private readonly line: Line,
    private readonly settings: Settings,
    private readonly host: Pick<Host, "inspectFile" | "fileStyle">,
  ) {
    this.typed = line.text.slice(candidates.start, line.point);
    this.matches = [...new Set(candidates.matches)];
    // Where case is ignored, a match spelled as the user began is the one to follow.
    const model = this.matches.find((match) => match.startsWith(this.typed)) ?? this.matches[0] ?? "";
    this.shared = model.slice(
      0,
      sharedLength(this.matches, (text) => this.fold(text)),
    );
    this.showsFolders =
      candidates.loose === true && this.matches.some((match) => match.includes("/", this.shared.length));
  }

  /** The line with all that the matches share. What was typed is never shortened, and a pattern stays one. */
  extended(): Line {
    const text = this.quoted(this.shared);
    const losesPattern = /(?<!\\)[*?[]/.test(this.typed) && !text.startsWith(this.typed);
    const part = caseless(this.typed.slice(this.typed.lastIndexOf("/") + 1));
    const losesPart = this.candidates.loose === true && !caseless(lastComponent(text)).includes(part);
    return text.length < this.typed.length || losesPattern || losesPart || this.showsFolders
      ? this.line
      : this.put(text);
  }

  /** The line with one match, ready to go on: its quote closed, then a slash after a folder, else a space. */
  finished(index: number): Line {
    const match = this.matches[index] ?? "";
    const text = this.quoted(match);
    const line = this.put(text, this.settings["skip-completed-text"]);
    const { quote, noSpace } = this.candidates;
    const closed = append(line, quote);
    const facts = this.inspect(match);
    if (facts?.kind === "directory") {
      const marksLink = this.settings["mark-symlinked-directories"] || text === this.typed;
      const marked = this.settings["mark-directories"] && (!facts.link || marksLink) && !match.endsWith("/");
      return marked ? append(closed, "/") : line;
    }
    const awaitsValue =
      /^--.*=$/.test(match) && this.candidates.descriptions !== undefined && !this.candidates.filenames;
    return noSpace || awaitsValue || closed.point < closed.text.length ? closed : append(closed, " ");
  }

  all(): Line {
    const { quote } = this.candidates;
    return this.put(this.matches.map((match) => this.quoted(match) + quote + " ").join(quote));
  }

  inBraces(): Line {
    if (this.matches.length === 1) return this.finished(0);
    const { quote } = this.candidates;
    const ends = this.matches.map((match) => quoteName(match.slice(this.shared.length), "", "").replaceAll(",", "\\,"));
    return this.put(`${this.quoted(this.shared)}${quote}{${ends.join(",")}} `);
  }

  /** A match as it is listed, without its mark: cheap enough to measure all of them. */
  name(index: number): Bytes {
    return this.nameParts(index).join("");
  }

  description(index: number): Bytes {
    return visible(this.candidates.descriptions?.get(this.matches[index] ?? "") ?? "");
  }

  label(index: number, coloured: boolean): Segment[] {
    const match = this.matches[index] ?? "";
    const facts = this.inspect(match);
    const [head, rest] = this.nameParts(index);
    const style = coloured && facts !== undefined ? this.host.fileStyle(match, facts) : "";
    return [
      { text: head, style: this.settings["colored-completion-prefix"] ? PREFIX_STYLE : style },
      { text: rest, style },
      { text: facts === undefined || match.endsWith("/") ? "" : this.markOf(facts), style: "" },
    ];
  }

  /** The shared start, or an ellipsis in its place, and the rest. */
  private nameParts(index: number): [head: Bytes, rest: Bytes] {
    const match = this.matches[index] ?? "";
    const name = this.candidates.filenames && !this.showsFolders ? lastComponent(match) : match;
    const length = this.matches.length === 1 ? 0 : Math.max(0, this.shared.length - (match.length - name.length));
    const limit = this.settings["completion-prefix-display-length"];
    return [limit > 0 && length > limit ? "..." : visible(name.slice(0, length)), visible(name.slice(length))];
  }

  private markOf({ kind, link }: FileFacts): Bytes {
    const stats = this.settings["visible-stats"];
    if (stats && link) return "@";
    if (kind === "directory") return stats || this.settings["mark-directories"] ? "/" : "";
    return stats ? (STAT_MARKS[kind] ?? "") : "";
  }

  private inspect(match: Bytes): FileFacts | undefined {
    const path = this.candidates.filenames ? this.candidates.pathOf(match) : undefined;
    return path === undefined ? undefined : this.host.inspectFile(path);
  }

  private fold(text: Bytes): Bytes {
    if (!this.settings["completion-ignore-case"]) return text;
    const lower = text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
    return this.settings["completion-map-case"] ? lower.replaceAll("_", "-") : lower;
  }

  private quoted(match: Bytes): Bytes {
    const { quoted, quote } = this.candidates;
    return quoted ? quoteName(match, this.typed, quote) : match;
  }

  /** With `skipping`, text after the point that the match repeats is replaced too. */
  private put(text: Bytes, skipping = false): Line {
    const { line, candidates } = this;
    const repeated = skipping ? sharedLength([text.slice(this.typed.length), line.text.slice(line.point)], String) : 0;
    // A completion function may bring the opening quote along.
    const start =
      candidates.start -
      (candidates.quote !== "" && !candidates.filenames && text.startsWith(candidates.quote) ? 1 : 0);
    return replace(line, { start, end: line.point + repeated }, text);
  }
}

/** Steps over `suffix` if it is there already. */
function append(line: Line, suffix: Bytes): Line {
  const { text, point } = line;
  return text.startsWith(suffix, point)
    ? moveTo(line, point + suffix.length)
    : replace(line, { start: point, end: point }, suffix);
}
