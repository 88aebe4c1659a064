/** Patterns as the shell's options and locale want them. */
import { codePointAt, type Bytes } from "../os/bytes.ts";
import { recode, RecodingPattern } from "../pattern/adapters.ts";
import { compilePattern, PatternFlag, type Pattern } from "../pattern/pattern.ts";
import type { Shell } from "../state/shell.ts";

export function patternFlags(shell: Shell, ignoreCase: boolean): number {
  return (
    (shell.state.options.extglob ? PatternFlag.Extended : 0) |
    (ignoreCase ? PatternFlag.IgnoreCase : 0) |
    (shell.state.locale.utf8 ? PatternFlag.Utf8 : 0)
  );
}

export function compileInLocale(shell: Shell, text: Bytes, flags: number): Pattern {
  const { options, locale } = shell.state;
  const { legacy } = locale;
  const compare = options.globasciiranges ? undefined : locale.comparator();
  if (legacy === undefined) return compilePattern(text, flags, compare);
  const restore = (character: Bytes): Bytes => legacy.encode(codePointAt(character, 0, character.length));
  const collation = compare && ((left: Bytes, right: Bytes): number => compare(restore(left), restore(right)));
  return new RecodingPattern(compilePattern(recode(text, legacy).text, flags | PatternFlag.Utf8, collation), legacy);
}

/** Where a pattern stands decides which options apply: `${v#p}`; `case` and `${v/p}`; `[[ ]]`. */
export type PatternUse = "trim" | "match" | "conditional";

/** Compiles the patterns of one place in a script, where the same text usually comes again and again. */
export function patternCompiler(shell: Shell, use: PatternUse): (text: Bytes) => Pattern {
  const { options } = shell.state;
  const forced = use === "conditional" ? PatternFlag.Extended : 0;
  const foldable = use !== "trim";
  let lastText: Bytes | undefined;
  let version = -1;
  let last: Pattern;
  return (text) => {
    if (version === shell.state.patternsVersion && text === lastText) return last;
    const flags = patternFlags(shell, foldable && options.nocasematch) | forced;
    last = compileInLocale(shell, text, flags);
    lastText = text;
    version = shell.state.patternsVersion;
    return last;
  };
}
