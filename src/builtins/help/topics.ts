/** The topics of `help`: the grammar, and the builtins that this dialect has. */
import type { Bytes } from "../../os/bytes.ts";
import { compareBytes } from "../../state/locale.ts";
import type { Shell } from "../../state/shell.ts";
import { BUILTIN_TEXTS } from "./builtin-texts.ts";
import { LANGUAGE_TEXTS } from "./language-texts.ts";

export interface Topic {
  name: Bytes;
  synopsis: Bytes;
  /** The first is a summary. */
  lines: Bytes[];
}

function entries(texts: Bytes): Bytes[][] {
  return texts
    .trimEnd()
    .split("\n@")
    .slice(1)
    .map((entry) => entry.split("\n"));
}

/** Sorted by name. */
export function helpTopics(shell: Shell): Topic[] {
  const language = entries(LANGUAGE_TEXTS).map(([name = "", synopsis = "", ...lines]) => ({ name, synopsis, lines }));
  const builtins = entries(BUILTIN_TEXTS).flatMap(([names = "", ...lines]) =>
    names.split(" ").flatMap((name) => {
      const builtin = shell.builtins.get(name);
      const shown = lines.flatMap((line) =>
        !line.startsWith("+") ? line : shell.launch.dialect.newer ? line.slice(1) : [],
      );
      return builtin === undefined ? [] : [{ name, synopsis: builtin.usage, lines: shown }];
    }),
  );
  return [...language, ...builtins].sort((left, right) => compareBytes(left.name, right.name));
}
