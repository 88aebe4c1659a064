/** An encoding that only the C library knows. It answers for the current `LC_CTYPE`, so use it only under that. */
import { os } from "./addon.ts";
import { RAW_BYTE_BASE, type Bytes } from "./bytes.ts";
import type { Charset } from "./charset.ts";
import { EAGAIN } from "./constants.ts";

const LONGEST_CHARACTER = 4;

export class LegacyCharset implements Charset {
  private readonly points = new Map<Bytes, number>();

  constructor(readonly multibyte: boolean) {}

  lengthAt(text: Bytes, index: number): number {
    if (!this.multibyte || !(text.charCodeAt(index) >= 0x80)) return 1;
    for (let length = 1; length <= LONGEST_CHARACTER && index + length <= text.length; length++) {
      const point = this.decode(text.slice(index, index + length));
      if (point !== -EAGAIN) return point < 0 ? 1 : length;
    }
    return 1;
  }

  pointAt(text: Bytes, index: number, length: number): number {
    const lead = text.charCodeAt(index);
    // Shift-JIS would make a yen sign of the backslash.
    const point = lead < 0x80 ? lead : this.decode(text.slice(index, index + length));
    return point < 0 ? RAW_BYTE_BASE + lead : point;
  }

  awaitsMore(start: Bytes): boolean {
    return start.charCodeAt(0) >= 0x80 && this.decode(start) === -EAGAIN;
  }

  encode(point: number): Bytes {
    return point < 0x80 ? String.fromCharCode(point) : os.encodeCharacter(point);
  }

  private decode(character: Bytes): number {
    let point = this.points.get(character);
    if (point === undefined) this.points.set(character, (point = os.decodeCharacter(character)));
    return point;
  }
}
