/** Patterns as the shell's options and locale want them. */
import type { Bytes } from "../os/bytes.ts";
import { PatternFlag, compilePattern, type Pattern } from "../pattern/pattern.ts";
import type { Shell } from "../state/shell.ts";

export function patternFlags(shell: Shell, ignoreCase: boolean): number {
  return (
    (shell.state.options.extglob ? PatternFlag.Extended : 0) |
    (ignoreCase ? PatternFlag.IgnoreCase : 0) |
    (shell.state.locale.utf8 ? PatternFlag.Utf8 : 0)
  );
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
    last = compilePattern(text, flags, options.globasciiranges ? undefined : shell.state.locale.comparator());
    lastText = text;
    version = shell.state.patternsVersion;
    return last;
  };
}
