/** The rules that `complete` records, and the completion that is under way. */
import { SharedFlag } from "../exec/subshells/shared-flag.ts";
import type { Bytes } from "../os/bytes.ts";
import { perOwner } from "../state/cache.ts";
import { Table } from "../state/cells.ts";
import type { Shell } from "../state/shell.ts";

// prettier-ignore
export const OPTIONS = [
  "bashdefault", "default", "dirnames", "filenames", "fullquote", "noquote", "nosort", "nospace", "plusdirs",
] as const;
export type CompletionOption = (typeof OPTIONS)[number];

export function knownOptions({ launch }: Shell): readonly CompletionOption[] {
  return OPTIONS.filter((option) => option !== "fullquote" || launch.dialect.newer);
}

/** In the order in which their names are offered. */
// prettier-ignore
export const ACTIONS = [
  "alias", "arrayvar", "binding", "builtin", "disabled", "enabled", "export", "function", "helptopic", "hostname",
  "job", "keyword", "running", "setopt", "shopt", "signal", "stopped", "variable", "command", "file", "user", "group",
  "service", "directory",
] as const;
export type Action = (typeof ACTIONS)[number];

export interface Spec {
  readonly actions: readonly Action[];
  readonly options: readonly CompletionOption[];
  readonly glob: Bytes | undefined;
  readonly words: Bytes | undefined;
  readonly prefix: Bytes | undefined;
  readonly suffix: Bytes | undefined;
  readonly filter: Bytes | undefined;
  readonly command: Bytes | undefined;
  readonly function: Bytes | undefined;
}

/** The names under which the rules of `-D`, `-E` and `-I` are kept. They are bash's, since scripts see them as `$1`. */
export const DEFAULT_SPEC = "_DefaultCmD_";
export const EMPTY_LINE_SPEC = "_EmptycmD_";
export const INITIAL_WORD_SPEC = "_InitialWorD_";

export interface Attempt {
  readonly command: Bytes;
  /** The word being completed, as typed. */
  readonly word: Bytes;
  readonly quote: string;
  /** `compopt` changes these. */
  readonly options: Set<CompletionOption>;
  readonly subshellDepth: number;
  /** Whether a file's name starts with what was typed, by the editor's settings. */
  readonly accepts: (name: Bytes, typed: Bytes) => boolean;
  /** Names of files or commands have been looked for, perhaps by `$(compgen -f)`. */
  readonly soughtNames: SharedFlag;
  /** None started with the word, and this is the second try, which takes others. */
  loose: boolean;
}

interface Completions {
  readonly specs: Table<Spec>;
  /** Until some rule has been recorded, removing one that is not there is no error. */
  everRecorded: boolean;
  attempt: Attempt | undefined;
}

export const completions = perOwner((shell: Shell): Completions => ({
  specs: new Table<Spec>(shell.state.journal, "completions"),
  everRecorded: false,
  attempt: undefined,
}));

/** What a subshell of the completion function asks for does not outlive it. */
export function changeAttempt(shell: Shell, option: CompletionOption, on: boolean): void {
  const { attempt } = completions(shell);
  if (attempt?.subshellDepth !== shell.stack.subshellDepth) return;
  if (on) attempt.options.add(option);
  else attempt.options.delete(option);
}
