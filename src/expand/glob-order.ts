/** The order of a pattern's matches, which `GLOBSORT` can change. */
import { os, type FileStatus } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import { compareBytes } from "../state/locale.ts";
import { Shell } from "../state/shell.ts";

/** What is compared, the more significant first. */
type Key = (status: FileStatus) => readonly [number, number];

function keyOf(name: Bytes): Key | undefined {
  // prettier-ignore
  switch (name) {
    case "size": return ({ size }) => [size, 0];
    case "blocks": return ({ blocks }) => [blocks, 0];
    case "mtime": return ({ modified, modifiedNanos }) => [modified, modifiedNanos];
    case "atime": return ({ accessed, accessedNanos }) => [accessed, accessedNanos];
    case "ctime": return ({ changed, changedNanos }) => [changed, changedNanos];
    default: return undefined;
  }
}

/** Names that are all digits come first, by their value. */
function compareNumbers(left: Bytes, right: Bytes): number {
  const [a, b] = [left, right].map((name) => (/^\d+$/.test(name) ? BigInt(name) : Infinity)) as [bigint, bigint];
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Sorts `paths` in place. Equal keys stay in the order of their names. */
export function sortMatches(shell: Shell, paths: Bytes[]): Bytes[] {
  const wanted = (shell.launch.dialect.newer ? shell.state.variables.get("GLOBSORT")?.trimStart() : undefined) ?? "";
  const name = wanted === "" ? "" : wanted.replace(/^[-+]/, "");
  if (name === "nosort") return paths;
  const compare = shell.state.locale.comparator();
  // The engine's own order is that of bytes, and much faster than any callback.
  let sorted = compare === compareBytes ? paths.sort() : paths.sort(compare);
  const key = keyOf(name);
  if (key) {
    const keyed = sorted.map((path) => {
      const status = os.stat(path);
      return { path, values: typeof status === "number" ? ([-1, 0] as const) : key(status) };
    });
    sorted = keyed.sort(({ values: a }, { values: b }) => a[0] - b[0] || a[1] - b[1]).map(({ path }) => path);
  } else if (name === "numeric") sorted.sort(compareNumbers);
  else if (name !== "" && name !== "name") return sorted;
  return wanted.startsWith("-") ? sorted.reverse() : sorted;
}
