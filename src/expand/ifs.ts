/** `IFS`, worked out once for each value that it takes. */
import { isAscii, type Bytes } from "../os/bytes.ts";
import type { Charset } from "../os/charset.ts";
import { perOwner, TextCache } from "../state/cache.ts";
import type { Shell } from "../state/shell.ts";
import { splitCharacters } from "./text.ts";

export const DEFAULT_IFS = " \t\n";

/** The bits of `Ifs.classOf`. */
export const IFS_WHITE = 1;
export const IFS_DELIMITER = 2;
/** Begins a character that `separatorAt` has to look at as a whole. */
export const IFS_WIDE = 4;
/** No separator, but a byte that may make a field a pattern; the same scan finds both. */
export const WILDCARD = 8;

export interface Ifs {
  readonly text: Bytes;
  /** By byte. */
  readonly classOf: Uint8Array;
  /** Separators of more than one byte. */
  readonly wide: readonly Bytes[];
  /** The one that it was worked out for; undefined if it holds in any. */
  readonly charset: Charset | undefined;
  /** What joins `"$*"`. */
  readonly first: Bytes;
  readonly splitsNumbers: boolean;
}

function analyse(text: Bytes, separators: readonly Bytes[], charset: Charset | undefined): Ifs {
  const classOf = new Uint8Array(256);
  for (const wildcard of ["*", "?", "[", "("]) classOf[wildcard.charCodeAt(0)] = WILDCARD;
  for (const separator of separators)
    classOf[separator.charCodeAt(0)] = " \t\n\v\f\r".includes(separator) ? IFS_WHITE : IFS_DELIMITER;
  if (charset?.multibyte) classOf.fill(IFS_WIDE, 0x80);
  const wide = separators.filter((separator) => separator.length > 1);
  const splitsNumbers = separators.some((separator) => "-0123456789".includes(separator));
  return { text, classOf, wide, charset, first: separators[0] ?? "", splitsNumbers };
}

/**
 * For a byte of the class `IFS_WIDE`: the length of its character, negated if that is no separator. A byte that is no
 * character separates if it is anywhere in `IFS`.
 */
export function separatorAt(ifs: Ifs, text: Bytes, index: number): number {
  const length = ifs.charset?.lengthAt(text, index) ?? 1;
  const character = text.slice(index, index + length);
  return (length === 1 ? ifs.text.includes(character) : ifs.wide.includes(character)) ? length : -length;
}

const cache = new TextCache(64, (text) => analyse(text, text.split(""), undefined));

const tracker = perOwner((shell: Shell) => {
  const { state } = shell;
  const slot = state.variables.slot("IFS");
  const find = (text: Bytes): Ifs =>
    isAscii(text) && !state.locale.legacy?.multibyte
      ? cache.get(text)
      : analyse(text, splitCharacters(shell, text), state.locale.charset);
  let last = cache.get(DEFAULT_IFS);
  // A loop over `IFS= read` goes back and forth between two values.
  let previous = last;
  // The locale may change while `IFS` does not.
  let version = -1;
  return (): Ifs => {
    const { value } = slot.variable;
    if (value === last.text && version === state.patternsVersion) return last;
    const text = value === previous.text ? value : (state.variables.get("IFS") ?? DEFAULT_IFS);
    if (version !== state.patternsVersion) {
      version = state.patternsVersion;
      return (previous = last = find(text));
    }
    const next = text === previous.text ? previous : find(text);
    previous = last;
    return (last = next);
  };
});

export function currentIfs(shell: Shell): Ifs {
  return tracker(shell)();
}

/** For compiled code, which asks often. */
export function ifsReader(shell: Shell): () => Ifs {
  return tracker(shell);
}
