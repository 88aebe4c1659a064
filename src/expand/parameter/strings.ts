/** The operations of `${…}` that match a pattern against one string. */
import { append, compacted, LONG } from "../../os/building.ts";
import type { Bytes } from "../../os/bytes.ts";
import type { Pattern } from "../../pattern/pattern.ts";
import type { Shell } from "../../state/shell.ts";
import { concatenate, convertCase, firstCharacter, mapCharacters } from "../text.ts";

export function trimmer(operator: "#" | "##" | "%" | "%%"): (text: Bytes, pattern: Pattern) => Bytes {
  const longest = operator.length === 2;
  if (operator.startsWith("#")) {
    return (text, pattern) => {
      const length = pattern.prefixLength(text, longest);
      return length > 0 ? text.slice(length) : text;
    };
  }
  return (text, pattern) => {
    const start = pattern.suffixStart(text, longest);
    return start >= 0 ? text.slice(0, start) : text;
  };
}

/** Plain text, or the stretches between which the matched text goes. */
export type Replacement = Bytes | Bytes[];

/** Reads `&` and the backslashes that protect it. */
export function parseReplacement(text: Bytes): Replacement {
  if (!text.includes("&") && !text.includes("\\")) return text;
  const stretches: Bytes[] = [];
  let stretch = "";
  for (let i = 0; i < text.length; i++) {
    const escaping = text[i] === "\\" && (text[i + 1] === "&" || text[i + 1] === "\\");
    if (text[i] === "&") {
      stretches.push(stretch);
      stretch = "";
    } else {
      stretch = append(stretch, text.charAt(escaping ? ++i : i));
    }
  }
  return stretches.length === 0 ? stretch : [...stretches, stretch];
}

function fill(replacement: Replacement, text: Bytes, start: number, end: number): Bytes {
  return typeof replacement === "string" ? replacement : replacement.join(text.slice(start, end));
}

export function replacePrefix(text: Bytes, pattern: Pattern, replacement: Replacement): Bytes {
  const end = pattern.prefixLength(text, true);
  return end < 0 ? text : fill(replacement, text, 0, end) + text.slice(end);
}

export function replaceSuffix(text: Bytes, pattern: Pattern, replacement: Replacement): Bytes {
  const start = pattern.suffixStart(text, true);
  return start < 0 ? text : text.slice(0, start) + fill(replacement, text, start, text.length);
}

export function replaceFirst(text: Bytes, pattern: Pattern, replacement: Replacement): Bytes {
  const start = pattern.find(text, 0);
  const end = pattern.matchEnd;
  return start < 0 ? text : text.slice(0, start) + fill(replacement, text, start, end) + text.slice(end);
}

export function replaceAll(shell: Shell, text: Bytes, pattern: Pattern, replacement: Replacement): Bytes {
  if (text === "") return replaceFirst(text, pattern, replacement);
  let earlier = "";
  let result = "";
  let position = 0;
  while (position < text.length) {
    const start = pattern.find(text, position);
    if (start < 0) break;
    const end = pattern.matchEnd;
    result += text.slice(position, start) + fill(replacement, text, start, end);
    position = end;
    if (end === start) {
      const character = firstCharacter(shell, text, end);
      result += character;
      position += character.length;
    }
    if (result.length > LONG) {
      earlier = concatenate(shell, earlier, compacted(result));
      result = "";
    }
  }
  return position === 0 ? text : concatenate(shell, earlier + result, text.slice(position));
}

/** `operator` is `^`, `,` or `~`, doubled for every character. Without a pattern, any character is changed. */
export function changeCase(shell: Shell, text: Bytes, operator: string, pattern: Pattern | undefined): Bytes {
  const change = (part: Bytes): Bytes => {
    if (pattern && !pattern.matches(part)) return part;
    const changed = convertCase(shell, part, !operator.startsWith(","));
    return operator.startsWith("~") && changed === part ? convertCase(shell, part, false) : changed;
  };
  if (operator.length === 1) {
    const first = firstCharacter(shell, text);
    return change(first) + text.slice(first.length);
  }
  return pattern || operator === "~~" ? mapCharacters(shell, text, change) : change(text);
}
