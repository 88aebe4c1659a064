/**
 * Shell patterns. Pattern text is bytes in which a backslash quotes the next byte. Each text is compiled
 * once, for the simplest engine that can run it; none of them backtracks.
 */
import { append } from "../os/building.ts";
import { isAscii, type Bytes } from "../os/bytes.ts";
import { FallingBackPattern } from "./adapters.ts";
import { lastInvalidByte } from "./characters.ts";
import { ExtendedPattern } from "./extended.ts";
import { FixedPattern, StarPattern } from "./glob.ts";
import { opensGroup, parsePattern, type Element, type FixedElement } from "./parse.ts";
import { PatternFlag, type Collation, type Pattern } from "./types.ts";

export { PatternFlag, type Collation, type Pattern };

const CACHE_SIZE = 512;
const LONGEST_CACHED = 4096;
/** Other patterns compile quickly, and often hold a value that never comes again: `${path#"$folder"*}`. */
const COSTLY = /[[(]/;
/** One cache for each combination of flags. */
const caches: (Map<Bytes, Pattern> | undefined)[] = [];

/** Ranges follow code points unless a `collation` is given; such patterns depend on the locale and are not cached. */
export function compilePattern(text: Bytes, flags: number, collation?: Collation): Pattern {
  if (collation !== undefined || text.length > LONGEST_CACHED) return build(text, flags, collation);
  if (!(flags & PatternFlag.IgnoreCase) && !COSTLY.test(text)) return build(text, flags, undefined);
  const cache = (caches[flags] ??= new Map<Bytes, Pattern>());
  let pattern = cache.get(text);
  if (pattern === undefined) {
    if (cache.size >= CACHE_SIZE) cache.clear();
    cache.set(text, (pattern = build(text, flags, undefined)));
  }
  return pattern;
}

function build(text: Bytes, wanted: number, collation: Collation | undefined): Pattern {
  // A pattern that is not UTF-8 works on bytes, so `${v#$'\xc3'}` can take half a character.
  const bytewise = wanted & PatternFlag.Utf8 && !isAscii(text) && lastInvalidByte(unescapePattern(text)) >= 0;
  const flags = bytewise ? wanted & ~PatternFlag.Utf8 : wanted;
  const elements = parsePattern(text, flags, collation);
  const pattern = assemble(text, elements, flags);
  if (!(flags & PatternFlag.Utf8) || elements.every(({ kind }) => kind === "text" || kind === "star")) return pattern;
  return new FallingBackPattern(pattern, () => build(text, flags & ~PatternFlag.Utf8, collation));
}

function assemble(text: Bytes, elements: readonly Element[], flags: number): Pattern {
  let stretch: FixedElement[] = [];
  const stretches = [stretch];
  for (const element of elements) {
    if (element.kind === "group") return new ExtendedPattern(elements, flags);
    if (element.kind === "star") stretches.push((stretch = []));
    else stretch.push(element);
  }
  if (stretches.length > 1) return new StarPattern(stretches, flags);
  // bash 5.2 searches only for text of the length that it expects, and gets that wrong for `[!]...]`.
  const findable = !text.includes("]") || !/(?<!\\)\[[!^]\].*\]/s.test(text);
  return new FixedPattern(stretch, flags, findable);
}

const SPECIAL = /[\\*?[\]()|!@+^:=.-]/g;

/** The pattern that matches just `text`, wherever it is put: also inside a bracket or a group. */
export function escapePattern(text: Bytes): Bytes {
  let escaped = "";
  let from = 0;
  while (SPECIAL.test(text)) escaped = append(escaped, `${text.slice(from, (from = SPECIAL.lastIndex - 1))}\\`);
  return escaped === "" ? text : escaped + text.slice(from);
}

export function unescapePattern(text: Bytes): Bytes {
  return text.includes("\\") ? text.replace(/\\(.)/gs, "$1") : text;
}

/** Whether a word is subject to pathname expansion. A bracket counts only if it closes before the next slash. */
export function hasWildcard(text: Bytes, extended: boolean): boolean {
  let inBracket = false;
  for (let index = 0; index < text.length; index++) {
    switch (text[index]) {
      case "*":
      case "?":
        return true;
      case "[":
        inBracket = true;
        break;
      case "]":
        if (inBracket) return true;
        break;
      case "/":
        inBracket = false;
        break;
      case "\\":
        index++;
        break;
      case "+":
      case "@":
      case "!":
        if (extended && opensGroup(text, index)) return true;
    }
  }
  return false;
}
