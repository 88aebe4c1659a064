/** The state of one line being edited, with the few operations that all commands are made of. */
import type { HistoryList } from "../history/list.ts";
import type { Bytes } from "../os/bytes.ts";
import type { Configuration } from "./configuration.ts";
import { Display } from "./display/display.ts";
import type { Segment, View } from "./display/layout.ts";
import type { Host, Size, StyledRange, Terminal } from "./host.ts";
import type { KeymapName } from "./keys/defaults.ts";
import type { Key, KeyInput } from "./keys/input.ts";
import type { KillRing } from "./kill-ring.ts";
import { lineOf, type Line, type Range } from "./line.ts";
import type { Settings } from "./settings.ts";
import { Suggester } from "./suggester.ts";

export interface Invocation {
  /** The numeric argument, or 1. */
  readonly count: number;
  readonly explicit: boolean;
  /** The keys that ran the command. */
  readonly keys: Bytes;
}

export type Command = (editor: Editor, invocation: Invocation) => void;

/** What a command leaves for the very next one, which acts differently if it continues the same thing. */
export type Trail =
  | { kind: "insert" | "kill" | "ambiguous" }
  | { kind: "yank"; start: number }
  | { kind: "historyWord"; start: number; back: number; word: number | undefined; step: number }
  | { kind: "historyMove"; point: number }
  | { kind: "rowMove"; column: number }
  | { kind: "historySearch"; query: Bytes }
  | { kind: "cycle"; lines: Line[]; index: number };

/** A change of vi's, for `.` to make again. */
export interface ViChange {
  run(editor: Editor, count: number): void;
  count: number;
  /** What was typed before ESC, if the change went into insertion mode. */
  typed: Bytes;
}

/** What outlasts a line. */
export interface Workspace {
  readonly terminal: Terminal;
  readonly input: KeyInput;
  readonly configuration: Configuration;
  readonly history: HistoryList;
  readonly killRing: KillRing;
  keyboardMacro: Bytes;
  incrementalQuery: Bytes;
  lastSearch: { query: Bytes; step: number } | undefined;
  lastCharacterSearch: { character: Bytes; step: number; stopShort: boolean } | undefined;
  lastChange: ViChange | undefined;
  /** The number of the entry that `operate-and-get-next` asked for. */
  nextEntry: number | undefined;
}

/** A line with the earlier states that undo goes back to. */
interface Draft {
  line: Line;
  undo: Line[];
}

export interface LineRequest {
  prompt: Bytes;
  rightPrompt?: Bytes;
  /** Whether the terminal is told where the prompt starts and ends. */
  marks?: boolean;
  /** What the line holds at first. */
  text: Bytes;
  host: Host;
  /** If `text` is an unfinished command, the prompt for its next row. */
  continuation?: ((text: Bytes) => Bytes | undefined) | undefined;
  /** Ends the line as soon as it is true of the text, for `read -n` and `read -d`. */
  isComplete?(text: Bytes): boolean;
  /** Runs once the prompt is on the screen. */
  onPrompt?(): void;
}

/** A walk through the entries that start with `prefix`: the lines seen so far, from the one that was typed. */
export interface PrefixWalk {
  readonly prefix: Bytes;
  readonly steps: { depth: number; text: Bytes }[];
}

const REVERSE_VIDEO = "7";

export class Editor {
  /** Of a command that is being continued, only the row with the cursor: commands then act as at a second prompt. */
  line: Line;
  /** The other rows of such a command, and the prompt of all but the first. */
  above: Bytes[] = [];
  below: Bytes[] = [];
  continuation: Bytes = "";
  undo: Line[] = [];
  keymap: KeymapName;
  overwriting = false;
  /** The numeric argument that the next command gets. */
  argument: number | undefined;
  trail: Trail | undefined;
  previous: Trail | undefined;
  /** Set by a command that has seen to the undo list itself. */
  undoHandled = false;
  /** `again` asks for a new prompt in the place of this one. */
  outcome: "accept" | "end" | "again" | undefined;
  /** Shown in place of the prompt, during a search or an argument. */
  message: Bytes | undefined;
  /** Text that stands out until the next key: a paste, or what a search found. */
  region: Range | undefined;
  /** Gives the rows under the line. It is asked at each drawing, since the screen's size may have changed. */
  menu: ((size: Size) => Segment[][]) | undefined;
  /** Where vi's current insertion began, and the length of the undo list then. */
  insertion: { start: number; undoLength: number } | undefined;
  readonly viMarks = new Map<Bytes, number>();
  /** How many entries back in the history the line is; 0 for the new one. */
  historyDepth = 0;
  walk: PrefixWalk | undefined;

  readonly host: Host;
  readonly input: KeyInput;
  readonly settings: Settings;
  readonly display: Display;
  private readonly drafts = new Map<number, Draft>();
  private readonly suggester: Suggester;

  constructor(
    readonly workspace: Workspace,
    readonly request: LineRequest,
  ) {
    this.host = request.host;
    this.input = workspace.input;
    this.settings = workspace.configuration.settings;
    this.keymap = workspace.configuration.startingKeymap;
    this.line = lineOf(request.text);
    this.display = new Display(workspace.terminal, this.settings, request.prompt, request.marks === true);
    this.suggester = new Suggester(workspace.history);
  }

  /** Takes the result of a pure edit. */
  apply(line: Line | undefined): void {
    if (line === undefined) this.display.bell();
    else this.line = line;
  }

  /** Draws, unless more keys are waiting. */
  settle(): void {
    if (!this.input.available()) this.refresh();
  }

  readKey(): Key {
    this.settle();
    return this.input.readKey(this.workspace.configuration.keymap(this.keymap));
  }

  readCharacter(): Bytes {
    this.settle();
    return this.input.readCharacter();
  }

  /** The text at a depth in the history, as it has been edited. */
  textAt(depth: number): Bytes | undefined {
    if (depth === this.historyDepth) return this.line.text;
    const entry = this.workspace.history.recent(depth);
    return this.drafts.get(depth)?.line.text ?? entry?.edited ?? entry?.text;
  }

  /** Goes to another line of the history. Each keeps its own changes and its own undo list. */
  visit(depth: number): void {
    const { history } = this.workspace;
    this.drafts.set(this.historyDepth, { line: this.line, undo: this.undo });
    const left = history.recent(this.historyDepth);
    if (left !== undefined) left.edited = this.line.text === left.text ? undefined : this.line.text;
    const entry = history.recent(depth);
    this.line = lineOf(this.textAt(depth) ?? "");
    this.undo = this.drafts.get(depth)?.undo ?? (entry?.edited === undefined ? [] : [lineOf(entry.text)]);
    this.historyDepth = depth;
    this.undoHandled = true;
    this.insertion = undefined;
  }

  get continued(): boolean {
    return this.above.length + this.below.length > 0;
  }

  /** All the rows as one text. */
  whole(): Line {
    if (!this.continued) return this.line;
    const { text, point } = this.line;
    const start = this.above.reduce((length, row) => length + row.length + 1, 0);
    return lineOf([...this.above, text, ...this.below].join("\n"), start + point);
  }

  /** Makes rows of a text. The one with the point becomes the line, a new one, with nothing to undo. */
  setRows({ text, point }: Line): void {
    const entry = this.workspace.history.recent(this.historyDepth);
    if (entry) entry.edited = undefined;
    this.above = text.slice(0, point).split("\n");
    this.below = text.slice(point).split("\n");
    const start = this.above.pop() ?? "";
    this.line = lineOf(start + (this.below.shift() ?? ""), start.length);
    this.historyDepth = 0;
    this.drafts.clear();
    this.undo = [];
    this.undoHandled = true;
    this.insertion = this.walk = undefined;
  }

  /** The rest of the newest history entry that begins with the line, or else of a path, when there is one to offer. */
  suggestion(): Bytes {
    const { text, point } = this.line;
    const busy = this.message !== undefined || this.menu !== undefined || this.continued || this.historyDepth > 0;
    if (busy || point < text.length || this.keymap === "vi-command" || this.display.plain) return "";
    if (!this.workspace.terminal.echoes || !this.host.enabled("suggestions")) return "";
    // Where Tab has just found several names, no one of them is put forward.
    const paths = this.host.enabled("paths") && this.trail?.kind !== "ambiguous";
    return this.suggester.suggest(text) || (paths ? this.host.suggestPath(text) : "");
  }

  refresh(): void {
    const below = this.menu?.(this.workspace.terminal.size()) ?? [];
    this.display.draw({ ...this.view(), suggestion: this.suggestion(), below });
  }

  /** Leaves the line on the screen, followed by `suffix`, and moves under it. */
  park(suffix = "", newline = true): void {
    this.region = undefined;
    const view = this.view();
    this.display.finish({ ...view, text: view.text + suffix }, newline);
  }

  /** Prints under the line, which is then drawn afresh. */
  print(text: Bytes): void {
    this.park();
    this.workspace.terminal.write(text);
  }

  /** Gives the terminal back while something else uses it. The line should be parked or erased first. */
  lend<T>(action: () => T): T {
    this.display.close();
    try {
      return action();
    } finally {
      this.display.open();
    }
  }

  private view(): View {
    const { text, point } = this.workspace.terminal.echoes ? this.whole() : lineOf("");
    const region = this.regionStyle(point - this.line.point);
    return {
      prompt: this.message ?? this.prompt(),
      continuation: this.continued ? this.continuation : "",
      rightPrompt: this.message === undefined ? (this.request.rightPrompt ?? "") : "",
      text,
      point,
      styles: this.display.plain || text === "" ? [] : [...this.host.highlight(text), ...region],
      suggestion: "",
      below: [],
    };
  }

  private regionStyle(shift: number): StyledRange[] {
    if (this.region === undefined || !this.settings["enable-active-region"]) return [];
    const chosen = this.settings["active-region-start-color"].match(/[0-9;:]+(?=m)/g);
    return [
      { start: this.region.start + shift, end: this.region.end + shift, style: chosen?.join(";") ?? REVERSE_VIDEO },
    ];
  }

  private prompt(): Bytes {
    const { settings } = this;
    const modified = settings["mark-modified-lines"] && this.historyDepth > 0 && this.undo.length > 0;
    const modeStrings = {
      emacs: settings["emacs-mode-string"],
      "vi-insert": settings["vi-ins-mode-string"],
      "vi-command": settings["vi-cmd-mode-string"],
    };
    return (
      (modified ? "*" : "") + (settings["show-mode-in-prompt"] ? modeStrings[this.keymap] : "") + this.display.prompt
    );
  }
}
