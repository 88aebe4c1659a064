/** Splits a line for `read`. It differs from field splitting in that the last name takes all that is left. */
import { IFS_DELIMITER, IFS_WHITE, IFS_WIDE, separatorAt, type Ifs } from "../../expand/ifs.ts";
import type { Bytes } from "../../os/bytes.ts";
import type { Line } from "./line-reader.ts";

const SEPARATES = IFS_WHITE | IFS_DELIMITER | IFS_WIDE;

export class LineSplitter {
  private readonly text: Bytes;
  private readonly escaped: ReadonlySet<number> | undefined;
  private position = 0;

  constructor(
    line: Line,
    private readonly ifs: Ifs,
  ) {
    this.text = line.text;
    this.escaped = line.escaped;
    this.skipWhite();
  }

  /** The next field, "" if there is none. One delimiter and the blanks around it go with it. */
  field(): Bytes {
    const { text } = this;
    const { classOf } = this.ifs;
    const start = this.position;
    let end = start;
    while (end < text.length) {
      const length = (classOf[text.charCodeAt(end)] ?? 0) & SEPARATES ? this.separatorLength(end) : -1;
      if (length > 0) break;
      end -= length;
    }
    this.position = end;
    this.skipWhite();
    this.position += Math.max(this.separatorLength(this.position), 0);
    this.skipWhite();
    return text.slice(start, end);
  }

  fields(): Bytes[] {
    const fields: Bytes[] = [];
    while (this.position < this.text.length) fields.push(this.field());
    return fields;
  }

  /** A lone field loses its delimiter, so `a:` gives `a`; several keep theirs, so `a:b:` stays whole. */
  rest(): Bytes {
    const { text, position } = this;
    const first = this.field();
    if (this.position >= text.length) return first;
    let end = text.length;
    while (end > position && this.ifs.classOf[text.charCodeAt(end - 1)] === IFS_WHITE) end--;
    return text.slice(position, end);
  }

  /** As `separatorAt` gives it. */
  private separatorLength(index: number): number {
    const kind = this.ifs.classOf[this.text.charCodeAt(index)] ?? 0;
    const length = kind === IFS_WIDE ? separatorAt(this.ifs, this.text, index) : kind & SEPARATES ? 1 : -1;
    return length > 0 && this.escaped?.has(index) ? -length : length;
  }

  private skipWhite(): void {
    const { text, escaped } = this;
    const { classOf } = this.ifs;
    let index = this.position;
    while (index < text.length && classOf[text.charCodeAt(index)] === IFS_WHITE && !escaped?.has(index)) index++;
    this.position = index;
  }
}
