/**
 * Completion for the line editor: finds the command under the cursor, applies its rule if it has one, and
 * otherwise goes by context. Quoting, sorting and showing the matches are the editor's work.
 */
import { SharedFlag } from "../exec/subshells/shared-flag.ts";
import { caseless, type Bytes } from "../os/bytes.ts";
import { baseName } from "../os/files.ts";
import { CommandAborted } from "../state/flow.ts";
import { copyNow } from "../state/position.ts";
import type { Shell } from "../state/shell.ts";
import { WORD_BREAKS } from "../state/special-variables.ts";
import { asGuest, isGuests, isPassedOver, loadBashCompletion } from "./autoload.ts";
import { findContext, splitCommand, type Context, type Quote } from "./context.ts";
import * as defaults from "./defaults.ts";
import { optionsFromManual, withDescriptions } from "./descriptions.ts";
import { resolvePath } from "./files.ts";
import { generate, type Generated, type Situation } from "./generate.ts";
import { removeQuoting } from "./quoting.ts";
import { completions, DEFAULT_SPEC, EMPTY_LINE_SPEC, INITIAL_WORD_SPEC, type Attempt, type Spec } from "./specs.ts";

export { commandNames } from "./files.ts";

/** `auto` is Tab; `glob` takes the word as a pattern. */
export type CompletionKind = "auto" | "command" | "file" | "variable" | "user" | "host" | "glob";

export interface CompletionRequest {
  line: Bytes;
  point: number;
  kind: CompletionKind;
  /** `COMP_TYPE`. */
  type: number;
  /** `COMP_KEY`. */
  key: number;
  ignoreCase: boolean;
  /** Where case is ignored, `-` and `_` are alike too. */
  mapCase: boolean;
  matchHidden: boolean;
}

export interface Completion {
  /** A match replaces the line from here to the cursor. Just after the opening quote, if one is open. */
  start: number;
  quote: Quote;
  /** Unquoted and in any order, with a leading `~/` or `$HOME/` as it was typed. */
  matches: Bytes[];
  filenames: boolean;
  /** The matches are quoted as they go into the line. */
  quoted: boolean;
  noSpace: boolean;
  noSort: boolean;
  /** They were found because nothing starts with the word. */
  loose: boolean;
  descriptions: ReadonlyMap<Bytes, Bytes> | undefined;
  /** The path to look at for a match; undefined for the bare name of a command. */
  pathOf(match: Bytes): Bytes | undefined;
}

/** How often a function may ask for another try, lest two of them load each other for ever. */
const MOST_TRIES = 32;

export function complete(shell: Shell, request: CompletionRequest): Completion {
  const breaks = shell.state.variables.get("COMP_WORDBREAKS") ?? WORD_BREAKS;
  const context = findContext(request.line, request.point, breaks);
  const situation = situationOf(request, context, breaks);
  const attempt: Attempt = {
    command: situation.command,
    word: situation.word,
    quote: context.quote,
    options: new Set(),
    subshellDepth: shell.stack.subshellDepth,
    accepts: nameTest(request),
    soughtNames: new SharedFlag(shell),
    loose: false,
  };
  const { options } = shell.state;
  const { matches, filenames, pathOf, descriptions } = during(shell, attempt, () => {
    if (request.kind !== "auto") return finder(request.kind)(shell, { text: attempt.word, quote: attempt.quote });
    const found = automatic(shell, context, situation, attempt);
    const hopeless = !attempt.soughtNames.raised || /^$|^-/.test(attempt.word);
    attempt.loose = found.matches.length === 0 && !hopeless && (options.completion_fuzzy || options.completion_paths);
    return attempt.loose ? automatic(shell, context, situation, attempt) : found;
  });
  return {
    start: context.start,
    quote: context.quote,
    matches: filenames ? withoutIgnored(shell, matches) : matches,
    filenames,
    quoted: (filenames || attempt.options.has("fullquote")) && !attempt.options.has("noquote"),
    noSpace: attempt.options.has("nospace"),
    noSort: attempt.options.has("nosort"),
    loose: attempt.loose,
    descriptions: options.completion_descriptions ? descriptions : undefined,
    pathOf: pathOf ?? ((match) => resolvePath(shell, match)),
  };
}

function situationOf({ line, point, type, key }: CompletionRequest, context: Context, breaks: Bytes): Situation {
  const word = line.slice(context.start, point);
  return {
    command: /^[^ \t\n]*/.exec(context.line)?.[0] ?? "",
    word,
    path: removeQuoting(word, context.quote),
    line: context.line,
    point: context.point,
    ...splitCommand(context, breaks),
    type,
    key,
  };
}

function nameTest({ ignoreCase, mapCase, matchHidden }: CompletionRequest): Attempt["accepts"] {
  const fold = (text: Bytes): string => {
    const lower = caseless(text);
    return mapCase ? lower.replaceAll("_", "-") : lower;
  };
  return (name, typed) => {
    if (typed === "") return matchHidden || !name.startsWith(".");
    return ignoreCase ? fold(name).startsWith(fold(typed)) : name.startsWith(typed);
  };
}

/** The user's functions leave no trace in `$?`, `$_` or `PIPESTATUS`, and an error in one only ends the attempt. */
function during(shell: Shell, attempt: Attempt, find: () => defaults.Candidates): defaults.Candidates {
  const now = copyNow(shell.now);
  const state = completions(shell);
  const outer = state.attempt;
  state.attempt = attempt;
  shell.stack.testDepth++;
  try {
    return find();
  } catch (error) {
    if (!(error instanceof CommandAborted)) throw error;
    return defaults.NO_CANDIDATES;
  } finally {
    shell.stack.testDepth--;
    state.attempt = outer;
    attempt.soughtNames.close();
    copyNow(now, shell.now);
  }
}

function finder(kind: Exclude<CompletionKind, "auto">): (shell: Shell, typed: defaults.Typed) => defaults.Candidates {
  const { commands, files, variables, users, hosts, globbed } = defaults;
  return { command: commands, file: files, variable: variables, user: users, host: hosts, glob: globbed }[kind];
}

function automatic(shell: Shell, context: Context, situation: Situation, attempt: Attempt): defaults.Candidates {
  const { options } = attempt;
  const typed = { text: attempt.word, quote: attempt.quote };
  const isCommand = context.place === "command";
  const matches = shell.state.options.progcomp ? byRule(shell, context, situation, attempt) : undefined;
  if (matches !== undefined && matches.length > 0)
    return withDescriptions(shell, situation, { matches, filenames: options.has("filenames") });
  if (isCommand && context.line === "" && shell.state.options.no_empty_cmd_completion) return defaults.NO_CANDIDATES;

  const ruled = matches !== undefined;
  const found =
    !ruled || options.has("bashdefault") ? defaults.byContext(shell, typed, isCommand) : defaults.NO_CANDIDATES;
  if (found.matches.length > 0) return found;
  const unknown = !ruled && context.place === "argument" && !attempt.loose;
  const flags = unknown ? optionsFromManual(shell, situation) : defaults.NO_CANDIDATES;
  if (flags.matches.length > 0) return flags;
  if (ruled) return options.has("default") ? defaults.files(shell, typed) : found;
  if (isCommand) return found;
  const wantsFolder = context.place === "argument" && ["cd", "pushd"].includes(situation.command);
  return (wantsFolder ? defaults.destinations : defaults.files)(shell, typed);
}

/** Undefined if no rule applies. */
function byRule(shell: Shell, context: Context, situation: Situation, attempt: Attempt): Bytes[] | undefined {
  if (context.place === "other") return undefined;
  const needsRule = context.place === "argument" && !["cd", "pushd"].includes(situation.command);
  if (needsRule && findRule(shell, context, situation.command) === undefined) loadBashCompletion(shell);
  for (let tries = 0, previous: Spec | undefined; tries < MOST_TRIES; tries++) {
    const rule = findRule(shell, context, situation.command);
    if (rule === undefined || isPassedOver(shell, rule.spec)) {
      attempt.options.clear();
      return undefined;
    }
    if (rule.spec === previous) break;
    previous = rule.spec;
    attempt.options.clear();
    for (const option of rule.spec.options) attempt.options.add(option);
    const run = (): Generated => generate(shell, rule.spec, { ...situation, command: rule.command });
    const { matches, outcome } = isGuests(shell, rule.spec) ? asGuest(shell, run) : run();
    if (outcome !== "retry") return outcome === "done" ? matches : undefined;
  }
  return [];
}

/** The rule, and the name that its function is given. */
function findRule(shell: Shell, context: Context, command: Bytes): { spec: Spec; command: Bytes } | undefined {
  const { specs } = completions(shell);
  const named = (name: Bytes, shown = name): { spec: Spec; command: Bytes } | undefined => {
    const spec = specs.get(name);
    return spec && { spec, command: shown };
  };
  if (context.place === "command") {
    return (context.line === "" ? named(EMPTY_LINE_SPEC) : undefined) ?? named(INITIAL_WORD_SPEC);
  }
  const aliased = shell.state.options.progcomp_alias
    ? shell.state.aliases.get(command)?.trimStart().split(/[ \t]/, 1)[0]
    : undefined;
  return (
    named(command) ??
    named(baseName(command), command) ??
    (aliased === undefined ? undefined : named(aliased)) ??
    named(DEFAULT_SPEC, command)
  );
}

/** Leaves out names that end in a suffix from `FIGNORE`; without `force_fignore`, only if others remain. */
function withoutIgnored(shell: Shell, matches: Bytes[]): Bytes[] {
  const suffixes = shell.state.variables.get("FIGNORE")?.split(":").filter(Boolean) ?? [];
  const kept = matches.filter(
    (match) => !suffixes.some((suffix) => match.length > suffix.length && match.endsWith(suffix)),
  );
  return kept.length > 0 || shell.state.options.force_fignore ? kept : matches;
}
