/** Patterns for paths, which are matched one component at a time, and lists of patterns such as `GLOBIGNORE`. */
import type { Bytes } from "../os/bytes.ts";
import { endsInEscape } from "../syntax/characters.ts";
import { readBracket } from "./bracket.ts";
import { opensGroup, splitGroup } from "./parse.ts";
import { compilePattern, PatternFlag } from "./pattern.ts";

/** Splits at each slash outside a group; quoting does not stop a slash from separating. */
export function splitPath(pattern: Bytes, flags: number): Bytes[] {
  return splitOutsideGroups(pattern, "/", flags).map((component, index, all) =>
    index < all.length - 1 && endsInEscape(component) ? component.slice(0, -1) : component,
  );
}

/** Splits at each colon that is not quoted or within a bracket or a group. */
export function splitPatternList(list: Bytes, flags: number): Bytes[] {
  return splitOutsideGroups(list, ":", flags).filter((pattern) => pattern !== "");
}

/** No wildcard matches a slash, except a star that ends the pattern. */
export function matchesPath(pattern: Bytes, path: Bytes, flags: number): boolean {
  const components = splitPath(pattern, flags);
  const names = path.split("/");
  const openEnded = pattern.endsWith("*") && !endsInEscape(pattern.slice(0, -1));
  if (openEnded ? names.length < components.length : names.length !== components.length) return false;
  return components.every((component, index) => compilePattern(component, flags).matches(names[index] ?? ""));
}

function splitOutsideGroups(text: Bytes, separator: "/" | ":", flags: number): Bytes[] {
  const pieces: Bytes[] = [];
  let start = 0;
  for (let index = 0; index < text.length; index++) {
    if (text[index] === separator) {
      pieces.push(text.slice(start, index));
      start = index + 1;
    } else if (text[index] === "\\") {
      if (text[index + 1] !== "/") index++;
    } else if (text[index] === "[" && separator === ":") {
      index = (readBracket(text, index, 0)?.end ?? index + 1) - 1;
    } else if (flags & PatternFlag.Extended && opensGroup(text, index)) {
      index = (splitGroup(text, index + 1)?.end ?? index + 1) - 1;
    }
  }
  pieces.push(text.slice(start));
  return pieces;
}
