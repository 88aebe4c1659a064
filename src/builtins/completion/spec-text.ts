/** A completion rule as the options of `complete` and `compgen`, in both directions. */
import {
  ACTIONS,
  DEFAULT_SPEC,
  EMPTY_LINE_SPEC,
  INITIAL_WORD_SPEC,
  knownOptions,
  OPTIONS,
  type Action,
  type CompletionOption,
  type Spec,
} from "../../completion/specs.ts";
import type { Bytes } from "../../os/bytes.ts";
import { BuiltinError, MISUSE } from "../../state/flow.ts";
import { Shell } from "../../state/shell.ts";
import { hasShellSyntax, singleQuote } from "../../syntax/quote.ts";
import { invalidIdentifier, type Arguments } from "../arguments.ts";

export const SPEC_OPTIONS = "abcdefgjksuvo:A:G:W:P:S:X:F:C:";
export const SPEC_SYNOPSIS =
  "[-o option] [-A action] [-G globpat] [-W wordlist] [-F function] [-C command] [-X filterpat] [-P prefix] [-S suffix]";

const ACTION_LETTERS: Readonly<Record<string, Action>> = {
  a: "alias",
  b: "builtin",
  c: "command",
  d: "directory",
  e: "export",
  f: "file",
  g: "group",
  j: "job",
  k: "keyword",
  s: "service",
  u: "user",
  v: "variable",
};

const SPECIAL_NAMES: Readonly<Record<string, Bytes>> = { D: DEFAULT_SPEC, E: EMPTY_LINE_SPEC, I: INITIAL_WORD_SPEC };

export function parseOption(shell: Shell, name: Bytes | undefined): CompletionOption {
  const option = knownOptions(shell).find((known) => known === name);
  if (option === undefined) throw new BuiltinError(`${name ?? ""}: invalid option name`, MISUSE);
  return option;
}

function parseAction(name: Bytes | undefined): Action {
  const action = ACTIONS.find((known) => known === name);
  if (action === undefined) throw new BuiltinError(`${name ?? ""}: invalid action name`, MISUSE);
  return action;
}

export function parseSpec(shell: Shell, given: Arguments): Spec {
  const actions = given.options.map(({ letter, value }) =>
    letter === "A" ? parseAction(value) : ACTION_LETTERS[letter],
  );
  const options = given.options.flatMap(({ letter, value }) => (letter === "o" ? [parseOption(shell, value)] : []));
  const name = given.value("F");
  if (name !== undefined && /[ \t\n()<>;&|]/.test(name)) throw new BuiltinError(invalidIdentifier(name), MISUSE);
  return {
    actions: ACTIONS.filter((action) => actions.includes(action)),
    options: OPTIONS.filter((option) => options.includes(option)),
    glob: given.value("G"),
    words: given.value("W"),
    prefix: given.value("P"),
    suffix: given.value("S"),
    filter: given.value("X"),
    command: given.value("C"),
    function: name,
  };
}

/** The rules that the arguments name: `-D`, `-E` or `-I` stands in for any operands. */
export function namedRules(given: Arguments): Bytes[] {
  const special = Object.entries(SPECIAL_NAMES).find(([letter]) => given.has(letter));
  return special ? [special[1]] : given.operands;
}

export function describeName(name: Bytes): Bytes {
  const special = Object.entries(SPECIAL_NAMES).find(([, known]) => known === name);
  return special ? `-${special[0]}` : name === "" || hasShellSyntax(name) ? singleQuote(name) : name;
}

/** The command that would record the rule again. */
export function describeSpec(name: Bytes, spec: Spec): Bytes {
  const lettered = Object.entries(ACTION_LETTERS).filter(([, action]) => spec.actions.includes(action));
  const spelled = spec.actions.filter((action) => !lettered.some(([, known]) => known === action));
  const texts = { G: spec.glob, W: spec.words, P: spec.prefix, S: spec.suffix, X: spec.filter, C: spec.command };
  const words = [
    ...spec.options.map((option) => `-o ${option}`),
    ...lettered.map(([letter]) => `-${letter}`),
    ...spelled.map((action) => `-A ${action}`),
    ...Object.entries(texts).flatMap(([letter, text]) =>
      text === undefined ? [] : [`-${letter} ${singleQuote(text)}`],
    ),
    ...(spec.function === undefined ? [] : [`-F ${describeName(spec.function)}`]),
    describeName(name),
  ];
  return `complete ${words.join(" ")}\n`;
}
