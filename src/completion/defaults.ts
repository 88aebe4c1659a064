/** Completion without a rule: the word's first character, or its place, tells what kind of name it is. */
import { expandPathname } from "../expand/pathname.ts";
import { expandLeadingTilde } from "../expand/tilde.ts";
import type { Bytes } from "../os/bytes.ts";
import { isDirectory, joinPath } from "../os/files.ts";
import { escapePattern, hasWildcard } from "../pattern/pattern.ts";
import type { Shell } from "../state/shell.ts";
import { abbreviations } from "./abbreviations.ts";
import { actionNames } from "./actions.ts";
import { commandWords, fileNames, folderNames, resolvePath } from "./files.ts";
import { removeQuoting } from "./quoting.ts";
import { changeAttempt } from "./specs.ts";

export interface Candidates {
  readonly matches: Bytes[];
  readonly filenames: boolean;
  readonly descriptions?: ReadonlyMap<Bytes, Bytes>;
  /** Where to look at a match, if that is not simply where its text leads. */
  readonly pathOf?: (match: Bytes) => Bytes | undefined;
}

export const NO_CANDIDATES: Candidates = { matches: [], filenames: false };

/** The word being completed. */
export interface Typed {
  readonly text: Bytes;
  readonly quote: string;
}

function unquoted({ text, quote }: Typed): Bytes {
  return removeQuoting(text, quote);
}

export function files(shell: Shell, typed: Typed): Candidates {
  return { matches: fileNames(shell, unquoted(typed)), filenames: true };
}

export function commands(shell: Shell, typed: Typed): Candidates {
  const text = unquoted(typed);
  const short = shell.state.options.abbreviations ? abbreviations(shell).entries() : [];
  const matches = commandWords(shell, text).concat(short.map(([name]) => name).filter((name) => name.startsWith(text)));
  if (matches.length === 0) return { matches: folderNames(shell, text), filenames: true };
  const isPath = (match: Bytes): boolean => match.includes("/") || (shell.state.options.autocd && isDirectory(match));
  return { matches, filenames: true, pathOf: (match) => (isPath(match) ? resolvePath(shell, match) : undefined) };
}

/** Whatever comes before the name is kept: `a${HO` gives `a${HOME}/`, with a slash since it names a folder. */
export function variables(shell: Shell, { text }: Typed): Candidates {
  const name = /\w*$/.exec(text)?.[0] ?? "";
  const before = text.slice(0, text.length - name.length);
  const after = before.endsWith("${") ? "}" : "";
  const names = actionNames(shell, "variable", name);
  const isFolder = names.length === 1 && before !== "" && isDirectory(shell.state.variables.get(names[0] ?? "") ?? "");
  if (isFolder) changeAttempt(shell, "nospace", true);
  return { matches: names.map((match) => before + match + after + (isFolder ? "/" : "")), filenames: false };
}

function withSigil(shell: Shell, { text }: Typed, sigil: string, action: "user" | "hostname" | "job"): Bytes[] {
  const before = text.startsWith(sigil) ? sigil : "";
  return actionNames(shell, action, text.slice(before.length)).map((name) => before + name);
}

export function users(shell: Shell, typed: Typed): Candidates {
  return { matches: withSigil(shell, typed, "~", "user"), filenames: typed.text.startsWith("~") };
}

export function hosts(shell: Shell, typed: Typed): Candidates {
  return { matches: withSigil(shell, typed, "@", "hostname"), filenames: false };
}

export function globbed(shell: Shell, { text }: Typed): Candidates {
  const pattern = text.replace(/^~[^/]*/, (home) => escapePattern(expandLeadingTilde(shell, home)));
  return { matches: expandPathname(shell, pattern), filenames: true };
}

/** Folders here, or if there are none, in the first folder of `CDPATH` that has some. */
export function destinations(shell: Shell, typed: Typed): Candidates {
  const text = unquoted(typed);
  const searched = /^([/~$]|\.\.?\/)/.test(text) ? [] : (shell.state.variables.get("CDPATH")?.split(":") ?? []);
  for (const entry of ["", ...searched]) {
    const base = joinPath(expandLeadingTilde(shell, entry), "");
    const matches = folderNames(shell, base + text).map((path) => path.slice(base.length));
    if (matches.length > 0) return { matches, filenames: true, pathOf: (match) => resolvePath(shell, base + match) };
  }
  return NO_CANDIDATES;
}

/** The first kind that suits the word and has a match. Plain file names are left to the caller. */
export function byContext(shell: Shell, typed: Typed, isCommand: boolean): Candidates {
  const { text, quote } = typed;
  const kinds: [suits: boolean, find: (shell: Shell, typed: Typed) => Candidates][] = [
    [quote !== "'" && /(?<!\\)\$\{?\w*$/.test(text), variables],
    [quote === "" && /^~[^/]*$/.test(text), users],
    [shell.state.options.hostcomplete && text.startsWith("@"), hosts],
    [text.startsWith("%"), () => ({ matches: withSigil(shell, typed, "%", "job"), filenames: false })],
    [isCommand, commands],
    [quote === "" && hasWildcard(text, shell.state.options.extglob), globbed],
  ];
  for (const [suits, find] of kinds) {
    const found = suits ? find(shell, typed) : NO_CANDIDATES;
    if (found.matches.length > 0) return found;
  }
  return NO_CANDIDATES;
}
