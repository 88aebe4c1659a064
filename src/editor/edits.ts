/** Changes to the line, as pure functions. One that cannot be made gives undefined, which rings the bell. */
import { decode, encode, type Bytes } from "../os/bytes.ts";
import { between, moveTo, replace, type Line } from "./line.ts";
import { blanksAround, byChar, byWord, type Motion } from "./motions.ts";
import { nextChar, previousChar } from "./text.ts";

export type Edit = (line: Line, count: number) => Line | undefined;

/** Drags the character before the point forward; at the end of the line, swaps the last two. */
export const transposeChars: Edit = (line, count) => {
  const { text } = line;
  const atEnd = line.point === text.length;
  const end = atEnd ? previousChar(text, line.point) : line.point;
  if (end === 0) return undefined;
  const start = previousChar(text, end);
  const without = replace(line, { start, end }, "");
  const target = byChar(without, atEnd ? 1 : count);
  return replace(without, between(target, target), text.slice(start, end));
};

export function transposeWords(motion: Motion): Edit {
  return (line, count) => {
    const from = (point: number, steps: number): number => motion(moveTo(line, point), steps);
    const secondEnd = from(line.point, count);
    const secondStart = from(secondEnd, -1);
    const start = from(secondStart, -count);
    const firstEnd = from(start, 1);
    if (start === secondStart || secondStart < firstEnd) return undefined;
    const { text } = line;
    const swapped =
      text.slice(secondStart, secondEnd) + text.slice(firstEnd, secondStart) + text.slice(start, firstEnd);
    return replace(line, { start, end: secondEnd }, swapped);
  };
}

function changeCase(motion: Motion, convert: (text: string) => string): Edit {
  return (line, count) => {
    const range = between(line.point, motion(line, count));
    return replace(line, range, encode(convert(decode(line.text.slice(range.start, range.end)))));
  };
}

export const upcaseWord = changeCase(byWord, (text) => text.toUpperCase());
export const downcaseWord = changeCase(byWord, (text) => text.toLowerCase());
export const capitalizeWord = changeCase(byWord, (text) =>
  text.replace(
    /([\p{L}\p{N}])([\p{L}\p{N}\p{M}]*)/gu,
    (_, first: string, rest: string) => first.toUpperCase() + rest.toLowerCase(),
  ),
);
export const toggleCase = changeCase(byChar, (text) =>
  text.replace(/\p{L}/gu, (letter) => (letter === letter.toLowerCase() ? letter.toUpperCase() : letter.toLowerCase())),
);

export const deleteHorizontalSpace: Edit = (line) => replace(line, blanksAround(line), "");

/** Writes `text` over as many characters as it has. */
export function overwrite(line: Line, text: Bytes): Line {
  let end = line.point;
  for (let index = 0; index < text.length; index = nextChar(text, index)) end = nextChar(line.text, end);
  return replace(line, { start: line.point, end }, text);
}

/** Comments out every line of the text; with `toggle`, text that is commented out already is restored. */
export function commentOut(line: Line, comment: Bytes, toggle: boolean): Line {
  const restore = toggle && line.text.startsWith(comment);
  const change = (row: Bytes): Bytes => {
    if (!restore) return comment + row;
    return row.startsWith(comment) ? row.slice(comment.length) : row;
  };
  return replace(line, between(0, line.text.length), line.text.split("\n").map(change).join("\n"));
}
