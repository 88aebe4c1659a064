/** Turns a rule into candidates, in bash's order: actions, `-G`, `-W`, `-F`, `-C`; then the filter, affixes and folders. */
import { callFunction } from "../exec/commands/functions.ts";
import { captureText } from "../exec/subshells/substitution.ts";
import { currentIfs } from "../expand/ifs.ts";
import { expandNested } from "../expand/nesting.ts";
import { expandPathname } from "../expand/pathname.ts";
import { patternFlags } from "../expand/patterns.ts";
import { characterCount } from "../expand/text.ts";
import { appendFields, compileWord, type Fields } from "../expand/words.ts";
import type { Bytes } from "../os/bytes.ts";
import { compilePattern, escapePattern } from "../pattern/pattern.ts";
import { NOT_FOUND } from "../state/flow.ts";
import type { Shell } from "../state/shell.ts";
import { EXPORTED } from "../state/slot.ts";
import { IndexedArray, toText, type Value } from "../state/values.ts";
import { ParseError } from "../syntax/errors.ts";
import { parseSubscript } from "../syntax/fragments.ts";
import { singleQuote } from "../syntax/quote.ts";
import { actionNames, isPathAction } from "./actions.ts";
import { removeQuoting, stretchEnd } from "./quoting.ts";
import { changeAttempt, type Action, type Spec } from "./specs.ts";

/** What a completion function or command is told. */
export interface Situation {
  readonly command: Bytes;
  /** As typed. */
  readonly word: Bytes;
  /** The word as the start of a file's name. */
  readonly path: Bytes;
  readonly line: Bytes;
  readonly point: number;
  readonly words: readonly Bytes[];
  readonly current: number;
  readonly type: number;
  readonly key: number;
}

export interface Generated {
  matches: Bytes[];
  /** The function has loaded new rules and asks for another try, or is missing. */
  outcome: "done" | "retry" | "missing";
}

const RETRY_STATUS = 124;

export function generate(shell: Shell, spec: Spec, situation: Situation): Generated {
  const { word } = situation;
  const fromAction = (action: Action): Bytes[] => {
    const names = actionNames(shell, action, isPathAction(action) ? situation.path : word);
    if (isPathAction(action) && names.length > 0) changeAttempt(shell, "filenames", true);
    return names;
  };
  let matches = spec.actions.flatMap(fromAction);
  if (spec.glob !== undefined) matches = matches.concat(expandPathname(shell, spec.glob));
  if (spec.words !== undefined) {
    const prefix = removeQuoting(word);
    matches = matches.concat(expandWordList(shell, spec.words).filter((candidate) => candidate.startsWith(prefix)));
  }
  if (spec.function !== undefined) {
    const replied = callCompleter(shell, spec.function, situation);
    if (replied.outcome !== "done") return replied;
    matches = matches.concat(replied.matches);
  }
  if (spec.command !== undefined) matches = matches.concat(runCompleter(shell, spec.command, situation));
  if (spec.filter !== undefined) matches = applyFilter(shell, matches, spec.filter, word);
  matches = matches.map((match) => (spec.prefix ?? "") + match + (spec.suffix ?? ""));
  const withFolders = spec.options.includes("plusdirs") || (matches.length === 0 && spec.options.includes("dirnames"));
  return { matches: withFolders ? matches.concat(fromAction("directory")) : matches, outcome: "done" };
}

/** The list is split at `IFS` first; each piece is then expanded as a word, but not globbed. */
function expandWordList(shell: Shell, list: Bytes): Bytes[] {
  const separators = currentIfs(shell).text;
  let words: Bytes[] = [];
  for (let start = 0, end = 0; start < list.length; start = ++end) {
    while (end < list.length && !separators.includes(list.charAt(end))) end = stretchEnd(list, end);
    const piece = list.slice(start, end);
    if (/['"\\$`{~]/.test(piece))
      words = appendFields(
        words,
        expandNested(shell, (text) => expandPiece(shell, text), piece),
      );
    else if (piece !== "") words.push(piece);
  }
  return words;
}

/** A quote that is left open is forgiven; a substitution is not. */
function expandPiece(shell: Shell, piece: Bytes): Fields {
  try {
    return compileWord(shell, parseSubscript(piece, shell.parserSettings), "unglobbed").expand();
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    return /\$[({]/.test(piece) ? shell.abort(`${piece}: bad substitution`) : removeQuoting(piece);
  }
}

/** Drops what matches. `&` stands for the word, and a leading `!` keeps what matches instead. */
function applyFilter(shell: Shell, matches: Bytes[], filter: Bytes, word: Bytes): Bytes[] {
  const keeps = filter.startsWith("!") && !(shell.state.options.extglob && filter[1] === "(");
  const text = filter.slice(keeps ? 1 : 0).replace(/\\.|&/gs, (found) => (found === "&" ? escapePattern(word) : found));
  const pattern = compilePattern(text, patternFlags(shell, shell.state.options.nocasematch));
  return matches.filter((match) => pattern.matches(match) === keeps);
}

function argumentsOf({ command, word, words, current }: Situation): Bytes[] {
  return [command, word, words[current - 1] ?? ""];
}

function lineVariables(shell: Shell, { line, point, type, key }: Situation): Record<string, Value> {
  return { COMP_LINE: line, COMP_POINT: characterCount(shell, line.slice(0, point)), COMP_TYPE: type, COMP_KEY: key };
}

function withVariables<Result>(shell: Shell, values: Record<string, Value>, flags: number, act: () => Result): Result {
  const { variables } = shell.state;
  for (const [name, value] of Object.entries(values)) variables.set(name, value, flags);
  try {
    return act();
  } finally {
    for (const name of Object.keys(values)) variables.remove(variables.slot(name).variable);
  }
}

function callCompleter(shell: Shell, name: Bytes, situation: Situation): Generated {
  const completer = shell.state.functions.get(name);
  if (completer === undefined) {
    shell.error(`completion: function \`${name}' not found`);
    return { matches: [], outcome: "missing" };
  }
  const values = {
    ...lineVariables(shell, situation),
    COMP_WORDS: new IndexedArray([...situation.words]),
    COMP_CWORD: situation.current,
  };
  const status = withVariables(shell, values, 0, () => callFunction(shell, completer, argumentsOf(situation)));
  const reply = shell.state.variables.lookUp("COMPREPLY");
  const value = reply?.value;
  if (reply) shell.state.variables.remove(reply);
  if (status === RETRY_STATUS || status === NOT_FOUND) {
    return { matches: [], outcome: status === RETRY_STATUS ? "retry" : "missing" };
  }
  return {
    matches: value === undefined ? [] : typeof value === "object" ? value.values() : [toText(value)],
    outcome: "done",
  };
}

/** Each line of output is a candidate; a backslash continues one on the next line. */
function runCompleter(shell: Shell, command: Bytes, situation: Situation): Bytes[] {
  const text = [command, ...argumentsOf(situation).map(singleQuote)].join(" ");
  const output = withVariables(shell, lineVariables(shell, situation), EXPORTED, () => captureText(shell, text));
  return output.split(/(?<!\\)\n/).filter((line) => line !== "");
}
