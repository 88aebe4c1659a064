/**
 * One shell's history: the list and the file, run by the `HIST…` variables and the options. Lines are
 * gathered as the parser takes them, and become an entry when their command is complete.
 */
import { readFile } from "../exec/input/files.ts";
import { descriptorNamedBy } from "../exec/redirection/redirect.ts";
import { patternFlags } from "../expand/patterns.ts";
import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import { EAGAIN, ENOENT } from "../os/constants.ts";
import { compilePattern, escapePattern } from "../pattern/pattern.ts";
import { perOwner } from "../state/cache.ts";
import type { Shell } from "../state/shell.ts";
import { expandHistory, type Expanded, type ExpansionRules } from "./expansion.ts";
import { appendEntries, removeEntries, trimFile, writeEntries } from "./file.ts";
import { formatEntries, parseEntries, type Style } from "./format.ts";
import { joinLines, openContext } from "./joining.ts";
import { HistoryList, type Entry } from "./list.ts";
import type { ExpansionMemory } from "./reference.ts";

const DEFAULT_SIZE = "500";
/** How far back `history -n` can tell our own entries from those of other shells. */
const MOST_APPENDED = 1000;

function now(): number {
  return Math.floor(os.now() / 1e6);
}

export const historyOf = perOwner((shell: Shell) => new ShellHistory(shell));

export class ShellHistory {
  readonly list = new HistoryList();
  /** Whether the newest entry is the command that is running, which `fc` and `history -s` pass over or replace. */
  holdsCurrentCommand = false;
  private lines: Bytes[] = [];
  /** How many of the newest entries have not been through `history -a`. */
  private unsaved = 0;
  /** How many entries of the file are in the list already, and what we have appended after those. */
  private seenInFile = 0;
  private appended: Bytes[] = [];
  /** Entries that wait for another process to let go of the file's lock. */
  private held: Entry[] = [];
  private warnedAbout: Bytes | undefined;
  private readonly memory: ExpansionMemory = {};

  /** HISTSIZE has yet to be applied, which is then done before entries are added. */
  private sizeIsStale = true;

  constructor(private readonly shell: Shell) {}

  /** HISTFILE, if it names a file. */
  get path(): Bytes | undefined {
    return this.shell.state.variables.get("HISTFILE") || undefined;
  }

  /** Gives the variables their defaults and reads the file, unless this session has a history already. */
  start(): void {
    const { variables } = this.shell.state;
    const { dialect } = this.shell.launch;
    this.list.settle();
    if (this.unsaved > 0 || this.seenInFile > 0) return;
    if (variables.get("HISTSIZE") === undefined) variables.set("HISTSIZE", DEFAULT_SIZE);
    if (!dialect.ownHistory && variables.get("HISTFILESIZE") === undefined) {
      variables.set("HISTFILESIZE", variables.get("HISTSIZE"));
    } else this.applyFileSize();
    this.applySize();
    // As in bash, `-o history` on the command line of a script starts with an empty list.
    if (this.path === undefined || (!this.shell.launch.interactive && this.shell.now.command.kind === "Place")) return;
    const { path, usesStamps } = this;
    this.list.addLater(() => {
      const text = readFile(this.shell, path);
      return typeof text === "string" ? this.parseFile(text, usesStamps) : [];
    });
  }

  applySize(): void {
    const { list, shell } = this;
    const limit = this.limit("HISTSIZE");
    // The list is not journaled, so a subshell needs a copy of its own before it may drop any of it.
    this.sizeIsStale = shell.processes.inPlace !== undefined && limit >= list.entries.length;
    if (this.sizeIsStale) return;
    shell.requireProcess();
    list.setLimit(limit);
  }

  applyFileSize(): void {
    const limit = this.limit("HISTFILESIZE");
    if (limit === Infinity || this.path === undefined) return;
    this.shell.requireProcess();
    trimFile(this.path, limit, this.usesStamps, this.shell.launch.dialect.ownHistory);
    this.seenInFile = Math.min(this.seenInFile, limit);
  }

  /** Expands text that stands alone. Throws `HistoryError`. */
  expand(text: Bytes, quote: ExpansionRules["quote"] = ""): Expanded {
    const { extglob, posix } = this.shell.state.options;
    return expandHistory(text, this.list, this.memory, { characters: this.characters, quote, extglob, posix });
  }

  /** Expands the next line of the command being read, if the options and its place allow. Throws `HistoryError`. */
  expandLine(line: Bytes, before: readonly Bytes[] = this.lines): Expanded {
    const { options } = this.shell.state;
    const { parserSettings } = this.shell;
    const [bang = "", quick = "^"] = this.characters;
    const possible = options.history && options.histexpand && (line.includes(bang) || line.startsWith(quick));
    const context = possible ? openContext(before, parserSettings) : "document";
    return context === "document" ? { text: line, changed: false, printOnly: false } : this.expand(line, context);
  }

  addLine(line: Bytes): void {
    this.holdsCurrentCommand = false;
    if (this.shell.state.options.history) this.lines.push(line);
  }

  /** The lines added since the last call were one command. */
  finishCommand(): void {
    const { lines } = this;
    const { options } = this.shell.state;
    const { parserSettings } = this.shell;
    if (lines.length === 0) return;
    this.lines = [];
    if (!options.cmdhist) for (const line of lines) this.holdsCurrentCommand = this.record(line);
    else this.holdsCurrentCommand = this.record(options.lithist ? lines.join("\n") : joinLines(lines, parserSettings));
  }

  /** Adds an entry unless HISTCONTROL or HISTIGNORE rules it out. */
  record(text: Bytes): boolean {
    const { control } = this;
    const has = (name: string): boolean => control.includes(name) || control.includes("ignoreboth");
    const previous = this.list.recent(1)?.text;
    if (text === "" || this.limit("HISTSIZE") === 0 || this.isIgnored(text, previous)) return false;
    if ((has("ignorespace") && text.startsWith(" ")) || (has("ignoredups") && text === previous)) return false;
    if (control.includes("erasedups")) this.remove((entry) => entry.text === text);
    const entry = { text, time: now() };
    this.add([entry]);
    this.unsaved++;
    if (this.savesAtOnce && this.path !== undefined) this.held.push(entry);
    this.flush(true);
    return true;
  }

  /** Appends what has been accepted and is not yet in the file. */
  flush(canRetry: boolean): void {
    const { path, held } = this;
    if (held.length === 0 || path === undefined) return;
    const result = this.append(path, held, canRetry);
    if (result === -EAGAIN) return;
    this.held = [];
    this.warnOnce(path, result);
  }

  /** `history -d`, for these indexes of the list. Gives 0, or minus an errno if they are still in the file. */
  forget(first: number, last: number): number {
    const { path, shell } = this;
    const doomed = new Set(this.list.entries.slice(first, last + 1));
    const forgets = shell.state.options.history_forget && this.savesAtOnce && path !== undefined;
    const saved = this.list.entries.filter((entry) => !this.held.includes(entry));
    const result = forgets ? removeEntries(path, this.usesStamps, (found) => this.copiesIn(found, saved, doomed)) : 0;
    // They stay in the list too, so that the user can try again.
    if (result < 0 && result !== -ENOENT) return result;
    if (forgets) this.held = this.held.filter((entry) => !doomed.has(entry));
    this.remove((entry) => doomed.has(entry));
    return 0;
  }

  /**
   * The indexes in `file` of the `doomed` among the `saved`. Entries with the same text are paired from the newest
   * back; under `erasedups`, where the list has only one of them, they all go.
   */
  private copiesIn(file: readonly Entry[], saved: readonly Entry[], doomed: ReadonlySet<Entry>): number[] {
    const fates = new Map<Bytes, boolean[]>([...doomed].map(({ text }) => [text, []]));
    for (const entry of saved) fates.get(entry.text)?.push(doomed.has(entry));
    const erasesAll = this.control.includes("erasedups");
    const indexes: number[] = [];
    for (let index = file.length - 1; index >= 0; index--) {
      const fate = fates.get((file[index] as Entry).text);
      if (fate && (fate.pop() ?? erasesAll)) indexes.push(index);
    }
    for (const index of indexes) {
      if (index < this.seenInFile) this.seenInFile--;
      else this.appended.splice(this.appended.lastIndexOf((file[index] as Entry).text) >>> 0, 1);
    }
    return indexes;
  }

  remove(unwanted: (entry: Entry, index: number) => boolean): void {
    const firstUnsaved = this.list.entries.length - this.unsaved;
    this.list.removeWhere((entry, index) => {
      const removed = unwanted(entry, index);
      if (removed && index >= firstUnsaved) this.unsaved--;
      return removed;
    });
  }

  /** Takes the running command out of the list, if it is there. */
  forgetCurrentCommand(): void {
    const current = this.holdsCurrentCommand ? this.list.recent(1) : undefined;
    if (current !== undefined) this.remove((entry) => entry === current);
    this.holdsCurrentCommand = false;
  }

  clear(): void {
    this.list.settle();
    this.list.clear();
    this.unsaved = 0;
    this.holdsCurrentCommand = false;
  }

  /** `history -r`, or with `onlyNew`, `history -n`. This and the next two give 0, or minus an errno. */
  read(path: Bytes, onlyNew: boolean): number {
    const text = readFile(this.shell, path);
    if (typeof text === "number") return text;
    this.list.settle();
    const { seenInFile, appended } = this;
    const entries = this.parseFile(text, this.usesStamps);
    const isOurs = ({ text: command }: Entry): boolean => command === appended[0] && appended.shift() !== undefined;
    if (!onlyNew && this.shell.launch.dialect.ownHistory) this.clear();
    this.add(onlyNew ? entries.slice(seenInFile).filter((entry) => !isOurs(entry)) : entries);
    return 0;
  }

  write(path: Bytes): number {
    const { entries } = this.list;
    const result = this.toDescriptor(path, entries) ?? writeEntries(path, entries, this.style);
    if (result === 0 && path === this.path) {
      this.held = [];

      this.seenInFile = this.list.entries.length;
      this.appended = [];
    }
    return result;
  }

  appendUnsaved(path: Bytes): number {
    const entries = this.unsaved === 0 ? [] : this.list.entries.slice(-this.unsaved);
    this.unsaved = 0;
    return entries.length === 0 || (this.savesAtOnce && path === this.path) ? 0 : this.append(path, entries);
  }

  /** At the end of the shell. Like bash, it rewrites the file only if some of the session has left the list. */
  save(): void {
    const { path, shell } = this;
    this.flush(false);
    if (path === undefined || !shell.state.options.history || this.unsaved === 0) return;
    const appends =
      shell.launch.dialect.ownHistory || shell.state.options.histappend || this.unsaved <= this.list.entries.length;
    const result = appends ? this.appendUnsaved(path) : this.write(path);
    if (shell.launch.dialect.ownHistory) this.warnOnce(path, result);
    this.unsaved = 0;
    this.applyFileSize();
  }

  private get savesAtOnce(): boolean {
    return this.shell.launch.dialect.ownHistory && this.shell.forgiving && this.shell.state.options.history;
  }

  private get control(): Bytes[] {
    return this.shell.state.variables.get("HISTCONTROL")?.split(":") ?? [];
  }

  private get usesStamps(): boolean {
    return this.shell.state.variables.get("HISTTIMEFORMAT") !== undefined;
  }

  private get style(): Style {
    return { stamps: this.usesStamps, counts: this.shell.launch.dialect.ownHistory };
  }

  private get characters(): Bytes {
    return this.shell.state.variables.get("histchars") ?? "!^#";
  }

  /** Anything but a number of zero or more is no limit. */
  private limit(name: Bytes): number {
    const value = this.shell.state.variables.get(name) ?? "";
    return /^\s*\+?\d+\s*$/.test(value) ? Number(value) : Infinity;
  }

  /** In HISTIGNORE, `&` stands for the previous entry. */
  private isIgnored(text: Bytes, previous: Bytes | undefined): boolean {
    const patterns =
      this.shell.state.variables.get("HISTIGNORE")?.match(/(?:\\.|\[(?:\[:\w+:\]|[^\]])+\]|[^:])+/gs) ?? [];
    return patterns.some((source) => {
      const pattern = source.replace(/\\.|&/gs, (mark) => (mark === "&" ? escapePattern(previous ?? "") : mark));
      return compilePattern(pattern, patternFlags(this.shell, false)).matches(text);
    });
  }

  private add(entries: readonly Entry[]): void {
    if (this.sizeIsStale) this.applySize();
    this.list.add(entries);
  }

  private parseFile(text: Bytes, stampsDelimit: boolean): Entry[] {
    const entries = parseEntries(text, stampsDelimit, now());
    this.seenInFile = entries.length;
    this.appended = [];
    return entries;
  }

  /** Opening `/dev/stdout` anew would write over what else goes there. Undefined for any other kind of path. */
  private toDescriptor(path: Bytes, entries: readonly Entry[]): number | undefined {
    const fd = descriptorNamedBy(path.replace(/^\/proc\/self\//, "/dev/"));
    return fd === undefined ? undefined : this.shell.write(fd, formatEntries(entries, this.style));
  }

  private append(path: Bytes, entries: readonly Entry[], canRetry = false): number {
    const keepPrivate = this.savesAtOnce && path === this.path;
    const result =
      this.toDescriptor(path, entries) ?? appendEntries(path, entries, this.style, { keepPrivate, canRetry });

    if (result < 0 || path !== this.path) return result;
    for (const { text } of entries) this.appended.push(text);
    this.seenInFile += this.appended.splice(0, Math.max(0, this.appended.length - MOST_APPENDED)).length;
    return result;
  }

  private warnOnce(path: Bytes, result: number): void {
    if (result === 0 || path === this.warnedAbout) return;
    this.warnedAbout = path;
    this.shell.warn(`${path}: history is not being saved: ${os.strerror(-result)}`);
  }
}
