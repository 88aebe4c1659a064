/** Near misses among names, for "did you mean" and for correcting a word. */
import type { Bytes } from "../os/bytes.ts";

/** The fewest insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`. */
export function editDistance(a: Bytes, b: Bytes): number {
  let older: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, index) => index);
  const cost = (row: number[], index: number): number => row[index] ?? Infinity;
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const replaced = cost(above, j) + (a[i] === b[j] ? 0 : 1);
      const swapped = a[i] === b[j - 1] && a[i - 1] === b[j] ? cost(older, j - 1) + 1 : Infinity;
      row.push(Math.min(replaced, swapped, cost(row, j) + 1, cost(above, j + 1) + 1));
    }
    older = above;
    above = row;
  }
  return cost(above, b.length);
}

/** The names nearest to `word`, likeliest first; none if all are too far to be a slip of the fingers. */
export function closest(word: Bytes, names: Iterable<Bytes>): Bytes[] {
  let limit = word.length > 4 ? 2 : 1;
  let found: Bytes[] = [];
  for (const name of new Set(names)) {
    if (name === word || Math.abs(name.length - word.length) > limit) continue;
    const distance = editDistance(word.toLowerCase(), name.toLowerCase());
    if (distance > limit || distance >= word.length) continue;
    if (distance < limit) found = [];
    limit = distance;
    found.push(name);
  }
  // The right letters in the wrong order are the commonest slip.
  const letters = (text: Bytes): Bytes => text.split("").sort().join("");
  const rank = (name: Bytes): number => (letters(name) === letters(word) ? 0 : name[0] === word[0] ? 1 : 2);
  return found.sort((a, b) => rank(a) - rank(b) || (a < b ? -1 : 1));
}
