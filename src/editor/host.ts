/** All that editing a line needs from outside, so that commands make no system call and know nothing of the shell. */
import type { Bytes } from "../os/bytes.ts";
import type { Line, Range } from "./line.ts";

export interface Size {
  columns: number;
  rows: number;
}

export interface Terminal {
  /** It understands no escape sequences. */
  readonly dumb: boolean;
  /** It wraps its lines anew when its width changes. */
  readonly reflows: boolean;
  /** False after `stty -echo`, when what is typed must not show. */
  readonly echoes: boolean;
  /** The tty's own editing keys, each with the command that does the same. */
  specialKeys(): [key: Bytes, command: string][];
  size(): Size;
  /** Starts and ends the mode in which keys arrive one by one. */
  enter(): void;
  leave(): void;
  /** Runs `action` while Ctrl-C and its like are plain keys. */
  withoutSignals<T>(action: () => T): T;
  /** Waits for at most `count` bytes; "" at the end. It may throw, to abandon the line. */
  read(count: number): Bytes;
  /** Whether a byte arrives within `milliseconds` (-1: no limit). */
  hasInput(milliseconds: number): boolean;
  write(data: Bytes): void;
}

/** `style` holds the parameters of an SGR sequence, such as `1;31`. */
export interface StyledRange extends Range {
  readonly style: string;
}

export type CompletionKind = "auto" | "command" | "file" | "variable" | "user" | "host" | "glob";

export interface Candidates {
  /** A match replaces the text from here to the point. */
  start: number;
  /** The quote that is open at the point. */
  quote: "" | "'" | '"';
  /** In the order to show them. */
  matches: Bytes[];
  filenames: boolean;
  /** The matches are quoted as they go into the line. */
  quoted: boolean;
  noSpace: boolean;
  /** They were found because nothing starts with the word. */
  loose?: boolean;
  descriptions?: ReadonlyMap<Bytes, Bytes> | undefined;

  pathOf(match: Bytes): Bytes | undefined;
}

export type FileKind = "directory" | "executable" | "fifo" | "socket" | "device" | "file" | "missing";

export interface FileFacts {
  /** After following links. */
  kind: FileKind;
  link: boolean;
}

export type Expansion = "history" | "alias" | "shell" | "tilde";

/** The comforts beyond readline's. */
export type Feature =
  "suggestions" | "paths" | "menu" | "menuSearch" | "prefixWalk" | "matchList" | "rows" | "abbreviations" | "folders";

export interface Host {
  enabled(feature: Feature): boolean;
  /** The rest of a file's name for the last word, or "" while none is known. It never waits. */
  suggestPath(text: Bytes): Bytes;
  /** If `text` ends in an abbreviation that stands for a command: how long that is, and what replaces it. */
  abbreviation(text: Bytes): { length: number; text: Bytes } | undefined;
  /** If a folder was visited before (-1) or after (1) this one, a function that goes there. */
  folderMove(step: number): (() => void) | undefined;

  /** Later ranges lie over earlier ones. */
  highlight(text: Bytes): readonly StyledRange[];
  /** `type` and `key` are for COMP_TYPE and COMP_KEY. */
  complete(line: Line, kind: CompletionKind, type: Bytes, key: Bytes): Candidates;
  inspectFile(path: Bytes): FileFacts;
  /** The colour of a file in a listing, or "". */
  fileStyle(name: Bytes, facts: FileFacts): string;
  /** Undefined if the text cannot be expanded. */
  expand(kind: Expansion, text: Bytes): Bytes | undefined;
  /** Runs a command of `bind -x`, which may change the line. */
  runBinding(command: Bytes, line: Line, argument: number | undefined): Line;
  /** Lets the user change `text` in an editor program; undefined if that fails. */
  editExternally(text: Bytes, fallbackEditor: Bytes): Bytes | undefined;
  readInitFile(): void;
  version(): Bytes;
}
