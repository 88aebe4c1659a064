/** `IFS`, worked out once for each value that it takes. */
import { isAscii, type Bytes } from "../os/bytes.ts";
import { TextCache, perOwner } from "../state/cache.ts";
import type { Shell } from "../state/shell.ts";
import { splitCharacters } from "./text.ts";

export const DEFAULT_IFS = " \t\n";

/** The bits of `Ifs.classOf`. */
export const IFS_WHITE = 1;
export const IFS_DELIMITER = 2;
/** May begin one of `Ifs.wide`. */
export const IFS_WIDE = 4;
/** No separator, but a byte that may make a field a pattern; the same scan finds both. */
export const WILDCARD = 8;

export interface Ifs {
  readonly text: Bytes;
  /** By byte. */
  readonly classOf: Uint8Array;
  /** Separators of more than one byte. */
  readonly wide: readonly Bytes[];
  /** What joins `"$*"`. */
  readonly first: Bytes;
  readonly splitsNumbers: boolean;
}

function analyse(text: Bytes, separators: readonly Bytes[]): Ifs {
  const classOf = new Uint8Array(256);
  for (const wildcard of ["*", "?", "[", "("]) classOf[wildcard.charCodeAt(0)] = WILDCARD;
  for (const separator of separators) {
    const kind = separator.length > 1 ? IFS_WIDE : " \t\n\v\f\r".includes(separator) ? IFS_WHITE : IFS_DELIMITER;
    classOf[separator.charCodeAt(0)] = kind;
  }
  const wide = separators.filter((separator) => separator.length > 1);
  const splitsNumbers = separators.some((separator) => "-0123456789".includes(separator));
  return { text, classOf, wide, first: separators[0] ?? "", splitsNumbers };
}

const cache = new TextCache(64, (text) => analyse(text, text.split("")));

const tracker = perOwner((shell: Shell) => {
  const slot = shell.state.variables.slot("IFS");

  let last = cache.get(DEFAULT_IFS);
  // A loop over `IFS= read` goes back and forth between two values.
  let previous = last;
  return (): Ifs => {
    const { value } = slot.variable;
    if (value === last.text) return last;
    const text = value === previous.text ? value : (shell.state.variables.get("IFS") ?? DEFAULT_IFS);
    // What other bytes mean depends on the locale, which may change while `IFS` does not.
    if (text !== previous.text && !isAscii(text)) return analyse(text, splitCharacters(shell, text));
    const next = text === previous.text ? previous : cache.get(text);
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
