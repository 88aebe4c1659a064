/** The sink that makes arguments: field splitting, then pathname expansion of each field as it ends. */
import type { Bytes } from "../os/bytes.ts";
import { mask } from "../os/charset.ts";
import { escapePattern, hasWildcard } from "../pattern/pattern.ts";
import type { Shell } from "../state/shell.ts";
import { currentIfs, IFS_WHITE, IFS_WIDE, separatorAt, WILDCARD, type Ifs } from "./ifs.ts";
import { expandPathname } from "./pathname.ts";
import type { Sink, ValueList } from "./sinks.ts";
import { concatenate } from "./text.ts";

export function mayBePattern(text: Bytes): boolean {
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === 0x2a || code === 0x3f || code === 0x5b || code === 0x28) return true;
  }
  return false;
}

/** Whether splitting and globbing would leave `text` alone. */
export function isInert(text: Bytes, { classOf }: Ifs): boolean {
  for (let i = 0; i < text.length; i++) if (classOf[text.charCodeAt(i)] !== 0) return false;
  return true;
}

export class FieldSink implements Sink {
  private readonly fields: Bytes[] = [];
  private text: Bytes = "";
  /** The field has text or quotes, and so exists. */
  private started = false;
  /** White space has just ended a field, and will absorb one other separator. */
  private afterWhite = false;
  private wild = false;
  /** Start and end of each quoted stretch of `text`. */
  private quotedRanges: number[] | undefined = undefined;
  private sawEmptyList = false;

  constructor(
    private readonly shell: Shell,
    private readonly globs = true,
  ) {}

  literal(text: Bytes): void {
    this.wild ||= mayBePattern(text);
    this.append(text);
  }

  quoted(text: Bytes): void {
    if (text === "") return;
    (this.quotedRanges ??= []).push(this.text.length, this.text.length + text.length);
    this.append(text);
  }

  expanded(text: Bytes): void {
    const ifs = currentIfs(this.shell);
    const { classOf } = ifs;
    let from = 0;
    for (let i = 0; i < text.length; i++) {
      const kind = classOf[text.charCodeAt(i)];
      if (kind === 0) continue;
      if (kind === WILDCARD) {
        this.wild = true;
        continue;
      }
      const length = kind === IFS_WIDE ? separatorAt(ifs, text, i) : 1;
      if (length < 0) {
        i -= length + 1;
        continue;
      }
      if (i > from) this.append(text.slice(from, i));
      this.separate(kind === IFS_WHITE);
      from = i + length;
      i = from - 1;
    }
    if (from < text.length) this.append(from === 0 ? text : text.slice(from));
  }

  list(list: ValueList, quoted: boolean): void {
    const { items } = list;
    this.shell.checkCount(this.fields.length + items.length);
    const { first } = currentIfs(this.shell);
    if (quoted && list.star) this.quoted(items.join(first));
    else if (quoted) this.quotedItems(items);
    else {
      items.forEach((item, i) => {
        if (i > 0 && first !== "") this.expanded(first);
        else if (i > 0 && this.started) this.endField();
        this.expanded(item);
      });
    }
  }

  openQuotes(): boolean {
    const outer = this.sawEmptyList;
    this.sawEmptyList = false;
    return outer;
  }

  closeQuotes(outer: boolean): void {
    if (!this.sawEmptyList) this.append("");
    this.sawEmptyList = outer;
  }

  finish(): Bytes[] {
    if (this.started) this.endField();
    return this.fields;
  }

  private quotedItems(items: readonly Bytes[]): void {
    if (items.length === 0) this.sawEmptyList = true;
    for (let i = 0; i < items.length; i++) {
      if (i > 0) this.endField();
      this.started = true;
      this.quoted(items[i] as Bytes);
    }
  }

  private append(text: Bytes): void {
    this.text = this.text === "" ? text : concatenate(this.shell, this.text, text);
    this.started = true;
    this.afterWhite = false;
  }

  private separate(white: boolean): void {
    if (this.started || (!white && !this.afterWhite)) {
      this.endField();
      this.afterWhite = white;
    } else if (!white) {
      this.afterWhite = false;
    }
  }

  private endField(): void {
    if (this.wild && this.globs && !this.shell.state.options.noglob) this.glob();
    else this.fields.push(this.text);
    this.shell.checkCount(this.fields.length);
    this.text = "";
    this.started = this.wild = false;
    this.quotedRanges = undefined;
  }

  private glob(): void {
    const { shell, fields } = this;
    const text = mask(this.text, shell.state.locale.legacy);
    const ranges = this.quotedRanges ?? [];
    let pattern = "";
    let position = 0;
    for (let i = 0; i < ranges.length; i += 2) {
      pattern += text.slice(position, ranges[i]) + escapePattern(text.slice(ranges[i], ranges[i + 1]));
      position = ranges[i + 1] as number;
    }
    pattern += text.slice(position);
    if (!hasWildcard(pattern, shell.state.options.extglob)) {
      fields.push(this.text);
      return;
    }
    const matches = expandPathname(shell, pattern);
    for (const match of matches) fields.push(match);
    if (matches.length > 0) return;
    if (shell.state.options.failglob) shell.abort(`no match: ${this.text}`);
    if (!shell.state.options.nullglob) fields.push(this.text);
  }
}
