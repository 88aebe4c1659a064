import type { Expander } from "../state/hooks.ts";
import type { Shell } from "../state/shell.ts";
import { evaluateArithmetic } from "./arithmetic/evaluate.ts";
import { partCompiler } from "./parts.ts";
import { expandPrompt } from "./prompt.ts";
import { compileText } from "./words.ts";

/** Expansion as its own lower parts see it. */
export function createExpander(shell: Shell): Expander {
  return {
    compileKey: (word) => compileText(shell, word, "none"),
    compileArithmetic: (word) => partCompiler(shell).arithmetic(word).compile(),
    evaluate: (text) => evaluateArithmetic(shell, text),
    prompt: (text) => expandPrompt(shell, text),
  };
}
