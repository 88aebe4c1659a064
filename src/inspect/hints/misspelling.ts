/** Which name a word was meant to be. Stricter than a list of near misses, since a wrong hint is worse than none. */
import { editDistance } from "../../editor/spelling.ts";
import type { Bytes } from "../../os/bytes.ts";

const KEYBOARD = ["qwertyuiop", "asdfghjkl", "zxcvbnm"];

/** Typed so often that even a short word near one of them is a slip for it. */
const EVERYDAY =
  /^(cat|cd|chmod|cp|curl|echo|exit|find|git|grep|head|kill|ls|make|mkdir|mv|read|rm|sort|sudo|tail|EXIT|KILL|TERM)$/;

function areNeighbours(a: string, b: string): boolean {
  return KEYBOARD.some((row) => row.includes(a + b) || row.includes(b + a));
}

const sortedLetters = (text: Bytes): Bytes => text.split("").sort().join("");

/**
 * Lower is likelier. A short word is a letter away from many real names, so it must have the same letters, or lack or
 * repeat one, or have hit the key beside.
 */
function unlikelihood(word: Bytes, name: Bytes): number {
  const [lower, other] = [word.toLowerCase(), name.toLowerCase()];
  if (other === lower) return word.length > 1 ? 0 : Infinity;
  if (Math.abs(other.length - lower.length) > 1 || editDistance(lower, other) > 1) return Infinity;
  const everyday = EVERYDAY.test(name);
  if (sortedLetters(other) === sortedLetters(lower))
    return word.length < 3 && word !== "sl" ? Infinity : everyday ? 1 : 2;
  const otherNumber = /\d/.test(word) && word.replace(/\d/g, "") === name.replace(/\d/g, "");
  const tooShort = word.length < (everyday && other.length !== lower.length ? 3 : 4);
  if (tooShort || otherNumber || other[0] !== lower[0]) return Infinity;
  const at = lower.split("").findIndex((letter, index) => letter !== other[index]);
  const struck = other.length < lower.length ? lower.charAt(at - 1) : other.charAt(at);
  const mayStray = word.length > (everyday || other.length === lower.length ? 3 : 4);
  const slipped = struck === lower[at] || (mayStray && areNeighbours(struck, lower.charAt(at)));
  if (other.length <= lower.length && word.length <= 5 && !slipped) return Infinity;
  return everyday ? 3 : 4;
}

/** Undefined unless one name stands out. */
export function misspelling(word: Bytes, names: Iterable<Bytes>): Bytes | undefined {
  const ranked = [...new Set(names)].map((name) => ({
    name,
    rank: name === word ? Infinity : unlikelihood(word, name),
  }));
  const [best, next] = ranked.filter(({ rank }) => rank < Infinity).sort((a, b) => a.rank - b.rank);
  return best?.rank === next?.rank ? undefined : best?.name;
}
