/** Quoting as completion must read it: in text that is unfinished, and without expanding anything. */
import type { Bytes } from "../os/bytes.ts";

/** The end of the quoted or substituted stretch that starts at `start`, or of the one character there. */
export function stretchEnd(text: Bytes, start: number): number {
  const closers: string[] = [];
  let index = start;
  do {
    const character = text.charAt(index++);
    const closer = closers.at(-1);
    if (character === closer) closers.pop();
    else if (closer === "'") continue;
    else if (character === "\\") index++;
    else if (character === "$" && (text[index] === "(" || text[index] === "{"))
      closers.push(text[index++] === "(" ? ")" : "}");
    else if (character === "`" || character === '"' || (character === "'" && closer !== '"')) closers.push(character);
    else if (character === "(" && closer === ")") closers.push(")");
  } while (closers.length > 0 && index < text.length);
  return Math.min(index, text.length);
}

export function hasQuoting(text: Bytes): boolean {
  return /['"\\]/.test(text);
}

/** `open` is the quote that is open where the text begins. */
export function removeQuoting(text: Bytes, open = ""): Bytes {
  let quote = open;
  let result = "";
  for (let index = 0; index < text.length; index++) {
    const character = text.charAt(index);
    if (character === quote) quote = "";
    else if (quote === "" && (character === "'" || character === '"')) quote = character;
    else if (character !== "\\" || quote === "'") result += character;
    else if (quote === "" || '$`"\\'.includes(text.charAt(index + 1))) result += text.charAt(++index);
    else result += character;
  }
  return result;
}
