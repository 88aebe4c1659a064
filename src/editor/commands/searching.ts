/** Searches of the history: incremental, by a string typed first, and by the text before the point. */
import { decode, encode, type Bytes } from "../../os/bytes.ts";
import type { Command, Editor } from "../editor.ts";
import { commandOf, type Key } from "../keys/input.ts";
import { ESC } from "../keys/notation.ts";
import { between, lineOf, moveTo } from "../line.ts";
import { MatchFinder } from "../match-list.ts";
import { byBlankWord, byWord } from "../motions.ts";
import { previousChar, visible } from "../text.ts";

/** A step of 1 searches older entries, -1 newer ones. */
const OLDER = 1;
const NEWER = -1;

interface Match {
  depth: number;
  offset: number;
}

/** Under `search-ignore-case`. A letter whose other case has another length stays, so that offsets hold. */
function folded({ settings }: Editor, text: Bytes): Bytes {
  if (!settings["search-ignore-case"]) return text;
  return text.replace(/[A-Z]|[\xc2-\xf4][\x80-\xbf]+/g, (letter) => {
    const lower = encode(decode(letter).toLowerCase());
    return lower.length === letter.length ? lower : letter;
  });
}

/** The nearest other entry in which `locate` finds an offset. Copies of the current line are passed over. */
function findEntry(editor: Editor, step: number, locate: (text: Bytes) => number): Match | undefined {
  const { entries } = editor.workspace.history;
  for (let depth = editor.historyDepth + step; depth >= 0 && depth <= entries.length; depth += step) {
    const entry = entries[entries.length - depth];
    const text = entry === undefined ? (editor.textAt(0) ?? "") : (entry.edited ?? entry.text);
    const offset = locate(folded(editor, text));
    if (offset >= 0 && text !== editor.line.text) return { depth, offset };
  }
  return undefined;
}

function show(editor: Editor, { depth, offset }: Match): void {
  if (depth !== editor.historyDepth) editor.visit(depth);
  editor.line = moveTo(editor.line, offset);
}

interface SearchState extends Match {
  query: Bytes;
  step: number;
  failed: boolean;
}

function matchAt(editor: Editor, depth: number, query: Bytes): Match {
  return { depth, offset: folded(editor, editor.textAt(depth) ?? "").lastIndexOf(folded(editor, query)) };
}

function findOlder(editor: Editor, finder: MatchFinder, query: Bytes): Match | undefined {
  for (const depth of finder.beyond(query, editor.historyDepth, OLDER))
    if (editor.textAt(depth) !== editor.line.text) return matchAt(editor, depth, query);
  return undefined;
}

/** Looks from the current match on; `advance` rules out that match itself. */
function searchOn(editor: Editor, finder: MatchFinder, state: SearchState, advance: boolean): SearchState {
  const { step } = state;
  const query = folded(editor, state.query);
  const from = state.offset - (advance ? step : 0);
  const text = folded(editor, editor.line.text);
  const offset = step === NEWER ? text.indexOf(query, from) : from < 0 ? -1 : text.lastIndexOf(query, from);
  if (offset >= 0) return { ...state, offset, failed: false };
  const match =
    step === NEWER ? findEntry(editor, step, (other) => other.indexOf(query)) : findOlder(editor, finder, state.query);
  if (match === undefined) editor.display.bell();
  return { ...state, ...match, failed: match === undefined };
}

/** The text that a key adds to the query, if it is one that does. */
function queryExtension(editor: Editor, key: Key, state: SearchState): Bytes | undefined {
  const rest = lineOf(editor.line.text.slice(state.offset + state.query.length), 0);
  if (key.keys === "\x17") return rest.text.slice(0, byWord(rest, 1));
  if (key.keys === "\x19") return rest.text;
  return typedText(editor, key);
}

function typedText(editor: Editor, key: Key): Bytes | undefined {
  if (commandOf(key) === "bracketed-paste-begin") return editor.input.readPaste();
  if (commandOf(key) === "quoted-insert") return editor.readCharacter();
  const isPrintable = key.keys >= "\x80" || /^[ -~]$/.test(key.keys);
  return isPrintable ? key.keys : undefined;
}

function isRubout({ keys }: Key): boolean {
  return keys === "\x7f" || keys === "\b";
}

/** Whether the next key only ends the search, in which case it is consumed. */
function takeTerminator(editor: Editor): boolean {
  const terminators = editor.settings["isearch-terminators"] || ESC + "\n";
  editor.settle();
  const next = editor.input.peek();
  if (!terminators.includes(next)) return false;
  return next === ESC ? editor.input.takeLoneEscape() : editor.input.readCharacter() !== "";
}

/** Any key that means nothing to the search ends it and then does what it always does. */
function searchIncrementally(editor: Editor, firstStep: number): void {
  const { workspace } = editor;
  const origin = { query: "", depth: editor.historyDepth, offset: editor.line.point, step: firstStep, failed: false };
  let state: SearchState = origin;
  /** The states before each addition to the query, for rubbing out. */
  const earlier: SearchState[] = [];
  /** The states that Down has left, for Up. */
  let passed: SearchState[] = [];
  const finder = new MatchFinder(workspace.history.entries, (text) => folded(editor, text));
  const lists = editor.host.enabled("matchList") && !editor.display.plain && workspace.terminal.echoes;
  const further = (): number[] =>
    lists && !state.failed ? finder.further(state.query, state.depth, state.step, editor.line.text) : [];
  editor.menu = (size) => finder.rows(further(), state.query, size);
  for (;;) {
    const { query, failed, offset } = state;
    editor.message = `(${failed ? "failed " : ""}${state.step === OLDER ? "reverse-" : ""}i-search)\`${visible(query)}': `;
    editor.region = failed ? undefined : between(offset, offset + query.length);
    if (takeTerminator(editor)) break;
    const key = editor.readKey();
    const command = commandOf(key);
    const extension = queryExtension(editor, key, state);
    const [next] = command === "next-row-or-history" ? further() : [];
    if (state.query !== passed[0]?.query) passed = [];
    if (next !== undefined) {
      passed.push(state);
      state = { ...state, ...matchAt(editor, next, query) };
    } else if (passed.length > 0 && command === "next-row-or-history") editor.display.bell();
    else if (passed.length > 0 && command === "previous-row-or-history") state = passed.pop() as SearchState;
    else if (extension !== undefined) {
      earlier.push(state);
      state = { ...state, query: query + extension };
      if (!failed) state = searchOn(editor, finder, state, false);
    } else if (command === "reverse-search-history" || command === "forward-search-history") {
      const step = command === "reverse-search-history" ? OLDER : NEWER;
      if (query === "") earlier.push(state);
      // Turning round stays on the match.
      const advance = query !== "" && step === state.step;
      state = { ...state, step, query: query || workspace.incrementalQuery };
      if (state.query !== "") state = searchOn(editor, finder, state, advance);
    } else if (isRubout(key)) state = earlier.pop() ?? state;
    else {
      if (key.keys === "\x07") show(editor, origin);
      else editor.input.unread(key.keys);
      break;
    }
    show(editor, state);
  }
  if (state.query !== "") workspace.incrementalQuery = state.query;
  editor.message = editor.region = editor.menu = undefined;
}

/** Reads a string in place of the line; undefined if the user backs out. */
export function readQuery(editor: Editor, sign: Bytes): Bytes | undefined {
  const { line } = editor;
  let query = "";
  editor.line = lineOf("");
  try {
    for (;;) {
      editor.message = editor.display.prompt + sign + visible(query);
      const key = editor.readKey();
      const typed = typedText(editor, key);
      if (typed !== undefined) query += typed;
      else if (commandOf(key) === "accept-line") return query;
      else if (key.keys === "\x15") query = "";
      else if (key.keys === "\x17") query = query.slice(0, byBlankWord(lineOf(query), -1));
      else if (isRubout(key) && query !== "") query = query.slice(0, previousChar(query, query.length));
      else return undefined;
    }
  } finally {
    editor.line = line;
    editor.message = undefined;
  }
}

/** A leading `^` ties the string to the start of the entry. */
function searchAgain(editor: Editor, step: number): void {
  const query = folded(editor, editor.workspace.lastSearch?.query ?? "");
  const prefix = query.startsWith("^") ? query.slice(1) : undefined;
  const locate = (text: Bytes): number =>
    prefix === undefined ? text.indexOf(query) : text.startsWith(prefix) ? 0 : -1;
  const match = query === "" ? undefined : findEntry(editor, step, locate);
  if (match === undefined) editor.display.bell();
  else show(editor, editor.keymap === "emacs" ? match : { ...match, offset: 0 });
}

function searchForString(editor: Editor, step: number, sign: Bytes): void {
  const query = readQuery(editor, sign);
  if (query === undefined) return;
  editor.workspace.lastSearch = { query: query || (editor.workspace.lastSearch?.query ?? ""), step };
  searchAgain(editor, step);
}

function searchByLine(direction: number, anywhere: boolean): Command {
  return (editor, { count }) => {
    const { previous, line } = editor;
    const query = previous?.kind === "historySearch" ? previous.query : folded(editor, line.text.slice(0, line.point));
    const locate = (text: Bytes): number => {
      if (query === "" || (anywhere && text.includes(query))) return text.length;
      return text.startsWith(query) ? query.length : -1;
    };
    editor.trail = { kind: "historySearch", query };
    for (let left = Math.abs(count); left > 0; left--) {
      const match = findEntry(editor, direction * Math.sign(count), locate);
      if (match === undefined) {
        editor.display.bell();
        return;
      }
      show(editor, match);
    }
  };
}

export function searchingCommands(): Record<string, Command> {
  const incremental =
    (step: number): Command =>
    (editor, { count }) => {
      searchIncrementally(editor, count < 0 ? -step : step);
    };
  const forString =
    (step: number): Command =>
    (editor) => {
      searchForString(editor, step, ":");
    };
  const again =
    (step: number): Command =>
    (editor) => {
      searchAgain(editor, step);
    };
  return {
    "reverse-search-history": incremental(OLDER),
    "forward-search-history": incremental(NEWER),
    "non-incremental-reverse-search-history": forString(OLDER),
    "non-incremental-forward-search-history": forString(NEWER),
    "non-incremental-reverse-search-history-again": again(OLDER),
    "non-incremental-forward-search-history-again": again(NEWER),
    "history-search-backward": searchByLine(OLDER, false),
    "history-search-forward": searchByLine(NEWER, false),
    "history-substring-search-backward": searchByLine(OLDER, true),
    "history-substring-search-forward": searchByLine(NEWER, true),
    "vi-search"(editor, { keys }) {
      searchForString(editor, keys === "?" ? NEWER : OLDER, keys === "?" ? "?" : "/");
    },
    "vi-search-again"(editor, { keys }) {
      searchAgain(editor, (editor.workspace.lastSearch?.step ?? OLDER) * (keys === "N" ? -1 : 1));
    },
  };
}
