/** Where each movement ends, as pure functions. Moving, killing, copying and vi's operators all share them. */
import type { Bytes } from "../os/bytes.ts";
import type { Line, Range } from "./line.ts";
import { isAlphanumericAt, isBlankAt, nextChar, previousChar } from "./text.ts";

/** The offset reached after `count` steps; a negative count goes the other way. */
export type Motion = (line: Line, count: number) => number;

type Step = (text: Bytes, from: number) => number;
type Test = (text: Bytes, index: number) => boolean;

function skipForward(text: Bytes, from: number, test: Test): number {
  let index = from;
  while (index < text.length && test(text, index)) index = nextChar(text, index);
  return index;
}

function skipBackward(text: Bytes, from: number, test: Test): number {
  let index = from;
  while (index > 0 && test(text, previousChar(text, index))) index = previousChar(text, index);
  return index;
}

function not(test: Test): Test {
  return (text, index) => !test(text, index);
}

function stepping(forward: Step, backward: Step): Motion {
  return ({ text, point }, count) => {
    const step = count < 0 ? backward : forward;
    let index = point;
    for (let left = Math.abs(count); left > 0; left--) {
      const next = step(text, index);
      if (next === index) break;
      index = next;
    }
    return index;
  };
}

export function reversed(motion: Motion): Motion {
  return (line, count) => motion(line, -count);
}

function overWords(isWord: Test): Motion {
  return stepping(
    (text, from) => skipForward(text, skipForward(text, from, not(isWord)), isWord),
    (text, from) => skipBackward(text, skipBackward(text, from, not(isWord)), isWord),
  );
}

export const byChar = stepping(nextChar, previousChar);
export const byWord = overWords(isAlphanumericAt);
export const byBlankWord = overWords(not(isBlankAt));
export const byPathComponent = overWords((text, index) => !isBlankAt(text, index) && text[index] !== "/");
export const byByte: Motion = ({ text, point }, count) => Math.max(0, Math.min(text.length, point + count));
export const toLineEnd: Motion = ({ text }, count) => (count < 0 ? 0 : text.length);

/** Words as the shell splits them: quoted text holds together, and operators separate. */
export function shellWords(text: Bytes): Range[] {
  const words = text.matchAll(/(?:\\.|'[^']*'?|"(?:\\.|[^"\\])*"?|[^ \t\n()<>;&|])+/gs);
  return Array.from(words, (word) => ({ start: word.index, end: word.index + word[0].length }));
}

export const byShellWord = stepping(
  (text, from) => shellWords(text).find((word) => word.end > from)?.end ?? text.length,
  (text, from) => shellWords(text).findLast((word) => word.start < from)?.start ?? 0,
);

/** The run of blanks around the point. */
export function blanksAround({ text, point }: Line): Range {
  return { start: skipBackward(text, point, isBlankAt), end: skipForward(text, point, isBlankAt) };
}

/** The run of other characters around the point. */
export function blankWordAround({ text, point }: Line): Range {
  return { start: skipBackward(text, point, not(isBlankAt)), end: skipForward(text, point, not(isBlankAt)) };
}

export function firstNonBlank({ text }: Line): number {
  return skipForward(text, 0, isBlankAt);
}

/** The `count`th occurrence of `character` after the point, or before it if `count` is negative. */
export function findCharacter({ text, point }: Line, character: Bytes, count: number): number | undefined {
  let index = point;
  for (let left = Math.abs(count); left > 0 && index >= 0; left--) {
    if (count > 0) index = text.indexOf(character, index + 1);
    else index = index === 0 ? -1 : text.lastIndexOf(character, index - 1);
  }
  return index < 0 ? undefined : index;
}

/** The partner of the first bracket at or after `from`. */
export function matchingBracket(text: Bytes, from: number): number | undefined {
  const brackets = "()[]{}";
  const start = skipForward(text, from, (_, index) => !brackets.includes(text.charAt(index)));
  if (start === text.length) return undefined;
  const kind = brackets.indexOf(text.charAt(start));
  const step = kind % 2 === 0 ? 1 : -1;
  let depth = 0;
  for (let index = start; index >= 0 && index < text.length; index += step) {
    if (text[index] === brackets[kind]) depth++;
    else if (text[index] === brackets[kind + step] && --depth === 0) return index;
  }
  return undefined;
}

/** vi tells words from runs of punctuation; its big words are anything between blanks. */
function viClass(text: Bytes, index: number, big: boolean): "blank" | "word" | "punctuation" {
  if (isBlankAt(text, index)) return "blank";
  return big || text[index] === "_" || isAlphanumericAt(text, index) ? "word" : "punctuation";
}

function likeCharacterAt(text: Bytes, index: number, big: boolean): Test {
  const wanted = viClass(text, index, big);
  return (_, other) => viClass(text, other, big) === wanted;
}

/** vi's `w` and `b`. */
export function byViWord(big: boolean): Motion {
  return stepping(
    (text, from) => skipForward(text, skipForward(text, from, likeCharacterAt(text, from, big)), isBlankAt),
    (text, from) => {
      const end = skipBackward(text, from, isBlankAt);
      return skipBackward(text, end, likeCharacterAt(text, previousChar(text, end), big));
    },
  );
}

/** Just past the end of the vi word at or after the point. */
export function pastViWord(big: boolean): Motion {
  const forward: Step = (text, from) => {
    const start = skipForward(text, from, isBlankAt);
    return skipForward(text, start, likeCharacterAt(text, start, big));
  };
  return stepping(forward, (_, from) => from);
}
