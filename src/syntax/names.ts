/** Which words are names, and which the grammar reserves. */

import { isNamePart, isNameStart } from "./characters.ts";

/** In the order of `compgen -k`. */
export const RESERVED_WORDS: readonly string[] =
  "if then else elif fi case esac for select while until do done in function time { } ! [[ ]] coproc".split(" ");

export function isReservedWord(text: string): boolean {
  return RESERVED_WORDS.includes(text);
}

/** The index just past the name that starts at `start`; `start` itself if none does. */
export function nameEnd(text: string, start = 0): number {
  if (start >= text.length || !isNameStart(text.charCodeAt(start))) return start;
  let index = start + 1;
  while (index < text.length && isNamePart(text.charCodeAt(index))) index++;
  return index;
}

export function isName(text: string): boolean {
  return text !== "" && nameEnd(text) === text.length;
}

/** The variables that carry the values of a template of the Node library start with this. */
export const VALUE_PREFIX = "__42sh_value_";
