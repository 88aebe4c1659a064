/** One `!` reference: an event, then words of it, then modifiers. It is evaluated as it is read. */
import type { Bytes } from "../os/bytes.ts";
import { singleQuote } from "../syntax/quote.ts";
import type { HistoryList } from "./list.ts";
import { locateWords, splitWords } from "./words.ts";

export class HistoryError extends Error {}

/** What later references can refer back to. */
export interface ExpansionMemory {
  search?: Bytes;
  /** The word that the last `?string?` matched. */
  matchedWord?: Bytes | undefined;
  substitution?: { from: Bytes; to: Bytes };
}

export class Reference {
  /** Set by `:p`. */
  printOnly = false;
  /** Just past what has been read. */
  end: number;

  /** `start` is the offset of the `!` in `line`. */
  constructor(
    private readonly line: Bytes,
    private readonly start: number,
    private readonly list: HistoryList,
    private readonly memory: ExpansionMemory,
  ) {
    this.end = start + 1;
  }

  /** `before` is the line so far, for `!#`. Inside double quotes, one ends the event's name. */
  evaluate(before: Bytes, doubleQuoted: boolean): Bytes {
    const event = this.take(/#/y) ? before : this.event(doubleQuoted);
    if (event === undefined) throw this.failure(this.start, "event not found");
    return this.modify(this.selectWords(event));
  }

  private take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.end;
    const match = pattern.exec(this.line) ?? undefined;
    this.end += match?.[0].length ?? 0;
    return match;
  }

  private failure(from: number, reason: string): HistoryError {
    return new HistoryError(`${this.line.slice(from, this.end)}: ${reason}`);
  }

  private event(doubleQuoted: boolean): Bytes | undefined {
    const { list, line } = this;
    if (line[this.end] === line[this.start]) {
      this.end++;
      return list.recent(1)?.text;
    }
    if (this.take(/(?=[:$*%^])/y)) return list.recent(1)?.text;
    const number = this.take(/-?\d+/y)?.[0];
    if (number !== undefined)
      return (number.startsWith("-") ? list.recent(-Number(number)) : list.numbered(Number(number)))?.text;
    const search = this.take(/\?([^?\n]*)\??/y);
    if (search) return this.search(search[1] || this.memory.search);
    const name = this.take(doubleQuoted ? /-?[^ \t\n:^$*%;&()|<>"-]*/y : /-?[^ \t\n:^$*%;&()|<>-]*/y)?.[0];
    return name ? list.entries.findLast(({ text }) => text.startsWith(name))?.text : undefined;
  }

  private search(wanted: Bytes | undefined): Bytes | undefined {
    const text =
      wanted === undefined ? undefined : this.list.entries.findLast((entry) => entry.text.includes(wanted))?.text;
    if (wanted === undefined || text === undefined) return undefined;
    const offset = text.lastIndexOf(wanted);
    this.memory.search = wanted;
    this.memory.matchedWord = locateWords(text).find(
      ({ word, start }) => start <= offset && offset < start + word.length,
    )?.word;
    return text;
  }

  private selectWords(event: Bytes): Bytes {
    const from = this.end;
    const designator = this.take(/:?([%*$])|(?::(\d+)|:?(\^)|:?(?=-))(\*|\^|-(?:\d+|\$|\^)?)?/y);
    if (designator === undefined) return event;
    const [, whole, digits, caret, range] = designator;
    const words = splitWords(event);
    if (whole === "%") return this.memory.matchedWord ?? "";
    if (whole === "*") return words.slice(1).join(" ");
    if (whole === "$") return words.at(-1) ?? event;
    const first = caret === undefined ? Number(digits ?? 0) : 1;
    const ends: Record<string, number> = {
      "*": words.length - 1,
      "-$": words.length - 1,
      "-": words.length - 2,
      "^": 1,
      "-^": 1,
    };
    const last = range === undefined ? first : (ends[range] ?? Number(range.slice(1)));
    if (first >= words.length || last >= words.length || (last < first && range !== "-"))
      throw this.failure(from, "bad word specifier");
    return words.slice(first, last + 1).join(" ");
  }

  private modify(selected: Bytes): Bytes {
    let text = selected;
    let quoting: string | undefined;
    const from = this.end;
    for (let modifier; (modifier = this.take(/:([gaG]?)(.?)/sy));) {
      const [, scope = "", letter = ""] = modifier;
      const cut = text.lastIndexOf(letter === "h" || letter === "t" ? "/" : ".");
      if (letter === "h" || letter === "r") text = cut < 0 ? text : text.slice(0, cut);
      else if (letter === "t") text = text.slice(cut + 1);
      else if (letter === "e") text = text.slice(Math.max(0, cut));
      else if (letter === "p") this.printOnly = true;
      else if (letter === "q" || letter === "x") quoting = letter;
      else if (letter === "s" || letter === "&") {
        if (letter === "s") this.readSubstitution();
        text = this.substitute(text, scope, from);
      } else throw new HistoryError(`${letter}: unrecognized history modifier`);
    }
    if (quoting === undefined) return text;
    return quoting === "q" ? singleQuote(text) : singleQuote(text).replace(/[ \t\n]/g, "'$&'");
  }

  private readSubstitution(): void {
    const delimiter = this.take(/./sy)?.[0];
    if (delimiter === undefined) return;
    const from = this.readUntil(delimiter) || (this.memory.substitution?.from ?? this.memory.search);
    const to = this.readUntil(delimiter);
    if (from !== undefined)
      this.memory.substitution = { from, to: to.replace(/\\&|&/g, (mark) => (mark === "&" ? from : "&")) };
  }

  /** The last delimiter of a line may be left out. */
  private readUntil(delimiter: Bytes): Bytes {
    const { line } = this;
    let text = "";
    for (; this.end < line.length && line[this.end] !== delimiter; this.end++) {
      if (line[this.end] === "\\" && line[this.end + 1] === delimiter) this.end++;
      text += line.charAt(this.end);
    }
    if (this.end < line.length) this.end++;
    return text;
  }

  private substitute(text: Bytes, scope: string, modifiersStart: number): Bytes {
    if (this.memory.substitution === undefined) throw this.failure(modifiersStart, "no previous substitution");
    const { from, to } = this.memory.substitution;
    if (!text.includes(from)) throw this.failure(modifiersStart, "substitution failed");
    const once = (part: Bytes): Bytes => part.replace(from, () => to);
    if (scope === "G") return text.replace(/[^ \t\n]+/g, once);
    return scope === "" ? once(text) : text.replaceAll(from, () => to);
  }
}
