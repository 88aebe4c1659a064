/** Finds where a subscript ends in text that is not being parsed, such as the operand of `unset 'a[x]'`. */

const CLOSERS: Record<string, string | undefined> = { "(": ")", "{": "}", "[": "]" };

/** The index of the `]` that matches the `[` at `open`, skipping quotes and expansions; -1 if there is none. */
export function subscriptEnd(text: string, open: number): number {
  const awaited = ["]"];
  for (let index = open + 1; index < text.length; index++) {
    const character = text.charAt(index);
    const closer = awaited[awaited.length - 1];
    if (character === closer) {
      awaited.pop();
      if (awaited.length === 0) return index;
    } else if (closer === "'") {
      continue;
    } else if (character === "\\") {
      index++;
    } else if (closer === "`") {
      continue;
    } else if (character === "$" && (text[index + 1] === "(" || text[index + 1] === "{")) {
      awaited.push(text[++index] === "(" ? ")" : "}");
    } else if (character === "`" || character === '"' || (character === "'" && closer !== '"')) {
      awaited.push(character);
    } else if (closer !== undefined && closer !== "}" && CLOSERS[character] === closer) {
      awaited.push(closer);
    }
  }
  return -1;
}
