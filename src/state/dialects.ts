/** The dialect table. The name that the shell is invoked by picks a row; no other code tests that name. */
import type { OptionName } from "./options.ts";

export interface Dialect {
  name: string;
  /** Whether our own options and conveniences show: all but the stand-ins for bash. */
  ownFeatures: boolean;
  /** Whether it has what bash 5.3 added. */
  newer: boolean;
  /** Options that start on. */
  options: readonly OptionName[];
  /** `explain` starts on when standard error is a terminal. */
  explainsOnTerminal: boolean;
  prompt: string;
  /** Each inner list holds alternatives, of which the first that exists is read. `~` is the home folder. */
  startupFiles: readonly (readonly string[])[];
  /** Read by a shell that is not interactive too. */
  startupFilesAlways: boolean;
  loginFiles: readonly (readonly string[])[];
  logoutFiles: readonly (readonly string[])[];
  inheritsEnvironment: boolean;
  /** `cd` and the start-up file use the home found at launch. */
  fixedHome: boolean;
  launchErrors: "bash" | "plain" | "csh";
  aliases: "bash" | "bare" | "csh";
  /** Otherwise a bare `exit` is `exit 0`. */
  exitKeepsStatus: boolean;
  extraBuiltins: readonly string[];
  /** The extra builtins give way to programs of the same name on `PATH`. */
  extrasYield: boolean;
  /** `logout` ends any shell, not only a login shell. */
  logoutExits: boolean;
  /** `>& word` always names a file, and a digit before `>` is an argument. */
  cshOperators: boolean;
  /** `>>&`. */
  appendBoth: boolean;
  /** A stage that cannot be run aborts the pipeline, and a builtin in the last stage runs in the shell. */
  cshPipelines: boolean;
  /** QUIT is ignored, TERM ends the shell cleanly, and background jobs ignore HUP. */
  cshSignals: boolean;
  /** Which pids `&` prints even without a terminal. */
  announcedPids: "none" | "last" | "all";
  /** Ctrl-Z stops the whole command line, not only the programs that are running. */
  stopsWholeCommands: boolean;
  /** `kill` sends CONT after its signal to any job, not only to a stopped one. */
  killContinues: boolean;
  /** `%1234` may name the job of that process. */
  jobsByPid: boolean;
  /** `/dev/fd/N` and `/dev/stdout` in a redirection duplicate the descriptor, where Linux would reopen the file. */
  duplicatesDevFd: boolean;
  historyFile: string;
  /** Each command is appended at once, the file is trimmed only on request, and `history -r` replaces the list. */
  ownHistory: boolean;
}

const LOGIN_FILES = ["~/.bash_profile", "~/.bash_login", "~/.profile"];

const BASH: Dialect = {
  name: "bash",
  ownFeatures: false,
  newer: false,
  options: [],
  explainsOnTerminal: false,
  prompt: "\\s-\\v\\$ ",
  startupFiles: [["/etc/bash.bashrc"], ["~/.bashrc"]],
  startupFilesAlways: false,
  loginFiles: [["/etc/profile"], LOGIN_FILES],
  logoutFiles: [["~/.bash_logout"], ["/etc/bash.bash_logout"]],
  inheritsEnvironment: true,
  fixedHome: false,
  launchErrors: "bash",
  aliases: "bash",
  exitKeepsStatus: true,
  extraBuiltins: [],
  extrasYield: false,
  logoutExits: false,
  cshOperators: false,
  appendBoth: false,
  cshPipelines: false,
  cshSignals: false,
  announcedPids: "none",
  stopsWholeCommands: false,
  killContinues: false,
  jobsByPid: false,
  duplicatesDevFd: false,
  historyFile: "~/.bash_history",
  ownHistory: false,
};

const SMALL: Partial<Dialect> = {
  ownFeatures: true,
  newer: true,
  stopsWholeCommands: true,
  options: ["expand_aliases"],
  startupFiles: [],
  loginFiles: [],
  logoutFiles: [],
  ownHistory: true,
};

const CSH_LIKE: Partial<Dialect> = {
  ...SMALL,
  prompt: "\\h% ",
  startupFilesAlways: true,
  cshOperators: true,
  appendBoth: true,
  cshPipelines: true,
  cshSignals: true,
};

// prettier-ignore
const COMFORTS: readonly OptionName[] = [
  "abbreviations", "autosuggest", "autosuggest_paths", "command_hints", "completion_autoload", "completion_descriptions",
  "completion_fuzzy", "completion_man", "completion_menu", "completion_paths", "completion_search", "directory_history",
  "highlight", "history_forget", "history_matches", "history_prefix", "multiline", "right_prompt", "terminal_marks",
];

/** How each dialect differs from bash. */
const ROWS: Readonly<Record<string, Partial<Dialect>>> = {
  bash: {},
  sh: { options: ["posix"], startupFiles: [], loginFiles: [["/etc/profile"], ["~/.profile"]] },
  "42sh": {
    ownFeatures: true,
    newer: true,
    options: COMFORTS,
    explainsOnTerminal: true,
    stopsWholeCommands: true,
    startupFiles: [["/etc/42shrc"], ["~/.42shrc"]],
    loginFiles: [["/etc/profile"], ["~/.42sh_profile", "~/.bash_profile", "~/.profile"]],
    logoutFiles: [["~/.42sh_logout"]],
    extraBuiltins: ["setenv", "unsetenv", "where", "quit", "abbr"],
    extrasYield: true,
    appendBoth: true,
    duplicatesDevFd: true,
    historyFile: "~/.42sh_history",
    ownHistory: true,
  },
  shellby: {
    ...SMALL,
    prompt: "$ ",
    aliases: "bare",
    exitKeepsStatus: false,
    extraBuiltins: ["setenv", "unsetenv", "env"],
    historyFile: "~/.shellby_history",
  },
  ush: {
    ...CSH_LIKE,
    startupFiles: [["~/.ushrc", "~/ushrc"]],
    launchErrors: "plain",
    extraBuiltins: ["setenv", "unsetenv", "where", "nice"],
    logoutExits: true,
    announcedPids: "last",
    historyFile: "~/.ush_history",
  },
  ish: {
    ...CSH_LIKE,
    startupFiles: [["~/.ishrc"]],
    inheritsEnvironment: false,
    fixedHome: true,
    launchErrors: "csh",
    aliases: "csh",
    extraBuiltins: ["setenv", "unsetenv", "quit"],
    announcedPids: "all",
    killContinues: true,
    jobsByPid: true,
    historyFile: "~/.ish_history",
  },
};

export const DEFAULT_DIALECT = "42sh";

export function dialectNames(): string[] {
  return Object.keys(ROWS);
}

const dialects = new Map<string, Dialect>();

export function findDialect(name: string): Dialect | undefined {
  if (!dialects.has(name) && Object.hasOwn(ROWS, name)) dialects.set(name, { ...BASH, ...ROWS[name], name });
  return dialects.get(name);
}
