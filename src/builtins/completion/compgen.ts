import { byContext } from "../../completion/defaults.ts";
import { fileNames } from "../../completion/files.ts";
import { generate } from "../../completion/generate.ts";
import { hasQuoting, removeQuoting } from "../../completion/quoting.ts";
import { completions } from "../../completion/specs.ts";
import { assignArray } from "../../expand/assign.ts";
import type { Bytes } from "../../os/bytes.ts";
import type { Builtin } from "../../state/builtin.ts";
import { BuiltinError, FAILURE, MISUSE, SUCCESS } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { isName } from "../../syntax/names.ts";
import { invalidIdentifier, parseArguments } from "../arguments.ts";
import { parseSpec, SPEC_OPTIONS, SPEC_SYNOPSIS } from "./spec-text.ts";

const NO_LINE = { command: "compgen", line: "", point: 0, words: [], current: -1, type: 0, key: 0 };

export const compgen: Builtin = {
  name: "compgen",
  usage: `compgen [-abcdefgjksuv] ${SPEC_SYNOPSIS} [word]`,
  newerUsage: `compgen [-V varname] [-abcdefgjksuv] ${SPEC_SYNOPSIS} [word]`,
  run(shell, args) {
    const given = parseArguments(args, shell.launch.dialect.newer ? `${SPEC_OPTIONS}V:` : SPEC_OPTIONS);
    const array = given.value("V");
    if (array !== undefined && !isName(array)) throw new BuiltinError(invalidIdentifier(array), MISUSE);
    if (given.options.length === 0) return SUCCESS;
    const spec = parseSpec(shell, given);
    for (const letter of "FC")
      if (given.has(letter)) shell.complain(`warning: -${letter} option may not work as you expect`);
    const [word = ""] = given.operands;
    const path = asPath(shell, word);
    // An error in the word list is one of expansion, and names no builtin.
    shell.stack.builtinName = undefined;
    let { matches } = generate(shell, spec, { ...NO_LINE, word, path });
    if (matches.length === 0 && spec.options.includes("bashdefault")) {
      matches = byContext(shell, { text: word, quote: "" }, false).matches;
    }
    if (matches.length === 0 && spec.options.includes("default")) matches = fileNames(shell, path);
    shell.stack.builtinName = "compgen";
    if (array !== undefined) return assignArray(shell, array, matches) && matches.length > 0 ? SUCCESS : FAILURE;
    if (matches.length === 0) return FAILURE;
    shell.print(`${matches.join("\n")}\n`);
    return SUCCESS;
  },
};

/**
 * A script's word is taken as it is. A completion function's has the user's quoting, and if it is not
 * simply the word that was typed, perhaps a second layer: bash-completion passes it through `printf %q`.
 */
function asPath(shell: Shell, word: Bytes): Bytes {
  const { attempt } = completions(shell);
  if (attempt === undefined) return shell.launch.interactive ? removeQuoting(word) : word;
  const typed = word === attempt.word ? word : removeQuoting(word);
  return attempt.quote !== "" || hasQuoting(attempt.word) ? removeQuoting(typed, attempt.quote) : typed;
}
