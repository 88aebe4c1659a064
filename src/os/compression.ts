/** Unpacks files with the decompressors that the engine has built in, which cost nothing until they are called. */
import type { Bytes } from "./bytes.ts";

declare const Bun: Record<"gunzipSync" | "zstdDecompressSync", (data: Uint8Array) => Uint8Array>;

const CHUNK = 8192;

/** Text that is not packed comes back as it is. Throws if the data is damaged. */
export function unpack(data: Bytes): Bytes {
  const gzipped = data.startsWith("\x1f\x8b");
  if (!gzipped && !data.startsWith("\x28\xb5\x2f\xfd")) return data;
  const packed = new Uint8Array(data.length);
  for (let index = 0; index < data.length; index++) packed[index] = data.charCodeAt(index);
  const bytes = gzipped ? Bun.gunzipSync(packed) : Bun.zstdDecompressSync(packed);
  const chunks: Bytes[] = [];
  for (let start = 0; start < bytes.length; start += CHUNK)
    chunks.push(String.fromCharCode(...bytes.subarray(start, start + CHUNK)));
  return chunks.join("");
}
