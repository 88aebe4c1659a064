/** The options of `set -o` and `shopt`, with their defaults, in the order that they are listed. */

const SET_DEFAULTS = {
  allexport: false,
  braceexpand: true,
  emacs: false,
  errexit: false,
  errtrace: false,
  functrace: false,
  hashall: true,
  histexpand: false,
  history: false,
  ignoreeof: false,
  keyword: false,
  monitor: false,
  noclobber: false,
  noexec: false,
  noglob: false,
  nolog: false,
  notify: false,
  nounset: false,
  onecmd: false,
  physical: false,
  pipefail: false,
  posix: false,
  privileged: false,
  verbose: false,
  vi: false,
  xtrace: false,
};

const SHOPT_DEFAULTS = {
  autocd: false,
  assoc_expand_once: false,
  cdable_vars: false,
  cdspell: false,
  checkhash: false,
  checkjobs: false,
  checkwinsize: true,
  cmdhist: true,
  compat31: false,
  compat32: false,
  compat40: false,
  compat41: false,
  compat42: false,
  compat43: false,
  compat44: false,
  complete_fullquote: true,
  direxpand: false,
  dirspell: false,
  dotglob: false,
  execfail: false,
  expand_aliases: false,
  extdebug: false,
  extglob: false,
  extquote: true,
  failglob: false,
  force_fignore: true,
  globasciiranges: true,
  globskipdots: true,
  globstar: false,
  gnu_errfmt: false,
  histappend: false,
  histreedit: false,
  histverify: false,
  hostcomplete: true,
  huponexit: false,
  inherit_errexit: false,
  interactive_comments: true,
  lastpipe: false,
  lithist: false,
  localvar_inherit: false,
  localvar_unset: false,
  login_shell: false,
  mailwarn: false,
  no_empty_cmd_completion: false,
  nocaseglob: false,
  nocasematch: false,
  noexpand_translation: false,
  nullglob: false,
  patsub_replacement: true,
  progcomp: true,
  progcomp_alias: false,
  promptvars: true,
  restricted_shell: false,
  shift_verbose: false,
  sourcepath: true,
  varredir_close: false,
  xpg_echo: false,
};

/** Hidden when the shell stands in for bash. */
const OWN_DEFAULTS = {
  abbreviations: false,
  array_expand_once: false,
  ast_print: false,
  autosuggest: false,
  autosuggest_paths: false,
  bash_source_fullpath: false,
  command_hints: false,
  completion_autoload: false,
  completion_descriptions: false,
  completion_fuzzy: false,
  completion_man: false,
  completion_menu: false,
  completion_paths: false,
  completion_search: false,
  directory_history: false,
  explain: false,
  highlight: false,
  history_forget: false,
  history_matches: false,
  history_prefix: false,
  multiline: false,
  right_prompt: false,
  terminal_marks: false,
};

export type Options = typeof SET_DEFAULTS & typeof SHOPT_DEFAULTS & typeof OWN_DEFAULTS;
export type OptionName = keyof Options;

export const DEFAULT_OPTIONS: Readonly<Options> = { ...SET_DEFAULTS, ...SHOPT_DEFAULTS, ...OWN_DEFAULTS };

let setNames: Map<string, OptionName> | undefined;

/** The names of `set -o`, each with its option: `interactive-comments` is also a `shopt`, spelled otherwise. */
export function setOptionNames(): ReadonlyMap<string, OptionName> {
  if (setNames) return setNames;
  const names = [...Object.keys(SET_DEFAULTS), "interactive-comments"].sort();
  return (setNames = new Map(names.map((name) => [name, name.replace("-", "_") as OptionName])));
}

export function shoptNames(withOwn: boolean): OptionName[] {
  return Object.keys(SHOPT_DEFAULTS).concat(withOwn ? Object.keys(OWN_DEFAULTS) : []) as OptionName[];
}

export function findShopt(name: string, withOwn: boolean): OptionName | undefined {
  const known = Object.hasOwn(SHOPT_DEFAULTS, name) || (withOwn && Object.hasOwn(OWN_DEFAULTS, name));
  return known ? (name as OptionName) : undefined;
}

/** The single-letter flags of `set`, in the order of `$-`. `i` cannot be set and `r` cannot be unset. */
export const OPTION_LETTERS: Readonly<Record<string, OptionName>> = {
  a: "allexport",
  b: "notify",
  e: "errexit",
  f: "noglob",
  h: "hashall",
  k: "keyword",
  m: "monitor",
  n: "noexec",
  p: "privileged",
  t: "onecmd",
  u: "nounset",
  v: "verbose",
  x: "xtrace",
  B: "braceexpand",
  C: "noclobber",
  E: "errtrace",
  H: "histexpand",
  P: "physical",
  T: "functrace",
};
