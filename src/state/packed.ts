/** A stretch of a large array's strings, kept as one. A short string of its own costs the engine some 80 bytes more. */
import type { Bytes } from "../os/bytes.ts";

export const PACK_SIZE = 1024;

/** A longer string gains little, and would stay in the pack after it has been replaced. */
const LONGEST_PACKED = 63;

export class Pack {
  constructor(
    private readonly text: Bytes,
    private readonly bounds: Uint16Array,
  ) {}

  at(index: number): Bytes {
    const place = index % PACK_SIZE;
    return this.text.slice(this.bounds[place], this.bounds[place + 1]);
  }
}

/** Puts one `Pack` in the place of each short string among the last `PACK_SIZE` items. The length is a multiple of that. */
export function packEnd(items: (Bytes | number | Pack | undefined)[]): void {
  const start = items.length - PACK_SIZE;
  const texts: Bytes[] = [];
  const bounds = new Uint16Array(PACK_SIZE + 1);
  let length = 0;
  for (let place = 0; place < PACK_SIZE; place++) {
    const item = items[start + place];
    if (typeof item === "string" && item.length <= LONGEST_PACKED) {
      texts.push(item);
      length += item.length;
    }
    bounds[place + 1] = length;
  }

  if (texts.length < PACK_SIZE / 4) return;
  const pack = new Pack(texts.join(""), bounds);
  for (let place = 0; place < PACK_SIZE; place++) if (bounds[place] !== bounds[place + 1]) items[start + place] = pack;
}
