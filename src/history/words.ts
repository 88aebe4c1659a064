/** Splits a history entry into the words that `!:2` and `M-.` count. The entry need not be valid syntax. */
import type { Bytes } from "../os/bytes.ts";

const OPERATOR = /\d*[<>]&\d*-?|\d*(?:<<[<-]?|>>|>\||[<>](?!\())|&>>?|;;|&&|\|\||[;&|()\n]/y;
const DELIMITERS = " \t\n;&|()<>";

function wordEnd(text: Bytes, start: number): number {
  let quote = "";
  let depth = 0;
  for (let index = start; index < text.length; index++) {
    const character = text.charAt(index);
    if (character === "\\" && quote !== "'") index++;
    else if (quote !== "") quote = character === quote ? "" : quote;
    else if ("'\"`".includes(character)) quote = character;
    else if (depth > 0) depth += character === "(" ? 1 : character === ")" ? -1 : 0;
    else if ("<>$!@?+*".includes(character) && text[index + 1] === "(") {
      depth = 1;
      index++;
    } else if (DELIMITERS.includes(character)) return index;
  }
  return text.length;
}

/** Each word with its offset. Operators are words; a comment is not. */
export function locateWords(text: Bytes): { word: Bytes; start: number }[] {
  const words: { word: Bytes; start: number }[] = [];
  for (let start = 0; start < text.length && text[start] !== "#";) {
    if (" \t\n".includes(text.charAt(start))) {
      start++;
      continue;
    }
    OPERATOR.lastIndex = start;
    const word = OPERATOR.exec(text)?.[0] ?? text.slice(start, wordEnd(text, start));
    words.push({ word, start });
    start += word.length;
  }
  return words;
}

export function splitWords(text: Bytes): Bytes[] {
  return locateWords(text).map(({ word }) => word);
}
