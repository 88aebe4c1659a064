/** The completion commands. Each pairs a source of matches with one thing to do with them. */
import { splitWords } from "../../history/words.ts";
import type { Bytes } from "../../os/bytes.ts";
import { Choices } from "../completion/choices.ts";
import { printListing } from "../completion/listing.ts";
import { runMenu } from "../completion/menu.ts";
import type { Command, Editor, Invocation } from "../editor.ts";
import type { Candidates, CompletionKind } from "../host.ts";
import { between, insert, lineOf, moveTo, replace } from "../line.ts";
import { blankWordAround, shellWords } from "../motions.ts";
import { closest } from "../spelling.ts";
import { deleteChar, selfInsert } from "./changing.ts";
import { expandRange } from "./expanding.ts";
import { enterInsertion } from "./vi.ts";

/** `type` is readline's letter for what will be done with the matches. */
type Source = (editor: Editor, type: Bytes, invocation: Invocation) => Candidates;

function fromShell(kind: CompletionKind): Source {
  return (editor, type, { keys }) => {
    const { start } = blankWordAround(editor.line);
    const { text, point } = editor.line;
    if (editor.settings["expand-tilde"] && /^~.*\//.test(text.slice(start, point))) {
      expandRange(editor, { start, end: point }, ["tilde"]);
    }
    // A completion function may run a program that reads the terminal or changes its modes.
    const { terminal } = editor.workspace;
    terminal.enter();
    try {
      return editor.host.complete(editor.line, kind, type, keys.slice(-1));
    } finally {
      terminal.leave();
    }
  };
}

/** The word as a pattern, with a `*` added if `wantsStar` says so. */
function fromGlob(wantsStar: (word: Bytes, explicit: boolean) => boolean): Source {
  return ({ host, line }, type, { explicit, keys }) => {
    const word = line.text.slice(blankWordAround(line).start, line.point);
    return host.complete(wantsStar(word, explicit) ? insert(line, "*") : line, "glob", type, keys.slice(-1));
  };
}

/** Words of earlier commands, newest first. */
const fromHistory: Source = ({ line, workspace }) => {
  const { start } = blankWordAround(line);
  const typed = line.text.slice(start, line.point);
  const matches = workspace.history.entries
    .filter(({ text }) => text.includes(typed))
    .flatMap(({ text }) => splitWords(text).filter((word) => word.startsWith(typed)))
    .reverse();
  return {
    start,
    quote: "",
    matches,
    filenames: false,
    quoted: false,
    noSpace: false,
    pathOf: () => undefined,
  };
};

function gather(editor: Editor, candidates: Candidates): Choices | undefined {
  if (candidates.matches.length > 0) return new Choices(candidates, editor.line, editor.settings, editor.host);
  editor.display.bell();
  return undefined;
}

function completionType({ previous, settings }: Editor): Bytes {
  if (previous?.kind === "ambiguous") return "?";
  return settings["show-all-if-ambiguous"] ? "!" : settings["show-all-if-unmodified"] ? "@" : "\t";
}

/** Inserts what all matches share. When that is nothing new, they are shown: in the menu, or listed on a second try. */
function complete(source: Source): Command {
  return (editor, invocation) => {
    if (editor.settings["disable-completion"]) {
      selfInsert(editor, invocation);
      return;
    }
    const type = completionType(editor);
    const choices = gather(editor, source(editor, type, invocation));
    if (choices === undefined) return;
    const before = editor.line.text;
    editor.line = choices.matches.length === 1 ? choices.finished(0) : choices.extended();
    if (choices.matches.length === 1) return;
    const stuck = editor.line.text === before;
    if (editor.host.enabled("menu") && !editor.display.plain) {
      if (stuck || type === "!") runMenu(editor, choices);
      return;
    }
    if (type === "!" || (stuck && type !== "\t")) printListing(editor, choices);
    else editor.display.bell();
    if (stuck) editor.trail = { kind: "ambiguous" };
  };
}

function withChoices(source: Source, type: Bytes, action: (editor: Editor, choices: Choices) => void): Command {
  return (editor, invocation) => {
    const choices = gather(editor, source(editor, type, invocation));
    if (choices !== undefined) action(editor, choices);
  };
}

function list(source: Source): Command {
  return withChoices(source, "?", printListing);
}

function insertAll(source: Source): Command {
  return withChoices(source, "*", (editor, choices) => {
    editor.line = choices.all();
  });
}

/** Each use puts the next match in the line; after the last comes what they share. */
function cycle(source: Source, direction: number): Command {
  return (editor, invocation) => {
    let state = editor.previous?.kind === "cycle" ? editor.previous : undefined;
    let step = invocation.count * direction;
    if (state === undefined) {
      const choices = gather(editor, source(editor, "%", invocation));
      if (choices === undefined) return;
      if (choices.matches.length === 1) {
        editor.line = choices.finished(0);
        return;
      }
      if (editor.settings["show-all-if-ambiguous"]) printListing(editor, choices);
      if (editor.settings["menu-complete-display-prefix"]) step = 0;
      const lines = [choices.extended(), ...choices.matches.map((_, index) => choices.finished(index))];
      state = { kind: "cycle", lines, index: 0 };
    }
    const { length } = state.lines;
    const index = (((state.index + step) % length) + length) % length;
    editor.apply(state.lines[index]);
    editor.trail = { ...state, index };
  };
}

/** Corrects each part of the path under the point to the nearest name that exists. */
const correctSpelling: Command = (editor) => {
  const { line, host } = editor;
  const range = shellWords(line.text).findLast(({ start }) => start <= line.point) ?? between(0, 0);
  let path = "";
  for (const [index, part] of line.text.slice(range.start, range.end).split("/").entries()) {
    const folder = index === 0 ? "" : path + "/";
    const names = host.complete(lineOf(folder), "file", "\t", "").matches.map((match) => match.slice(folder.length));
    path = folder + (names.includes(part) || /^[.~$]/.test(part) ? part : (closest(part, names)[0] ?? part));
  }
  editor.line = replace(line, range, path);
};

/** For a program that drives the shell: the count, the word, its range and the matches, after what they share. */
function exportMatches(source: Source): Command {
  return (editor, invocation) => {
    const candidates = source(editor, "?", invocation);
    const { text, point } = editor.line;
    const { matches, shared } = new Choices(candidates, editor.line, editor.settings, editor.host);
    const lines = matches.length > 1 ? [shared, ...matches] : matches;
    editor.print(
      `${[lines.length, text.slice(candidates.start, point), `${candidates.start}:${point}`, ...lines].join("\n")}\n`,
    );
  };
}

export function completingCommands(): Record<string, Command> {
  const anything = fromShell("auto");
  const pattern = fromGlob((_, explicit) => explicit);
  const prefixPattern = fromGlob((word, explicit) => explicit || !/[*?[]/.test(word));
  const commands: Record<string, Command> = {
    complete: complete(anything),
    "possible-completions": list(anything),
    "export-completions": exportMatches(anything),
    "insert-completions": insertAll(anything),
    "menu-complete": cycle(anything, 1),
    "old-menu-complete": cycle(anything, 1),
    "menu-complete-backward": cycle(anything, -1),
    "complete-into-braces": withChoices(fromShell("file"), "\t", (editor, choices) => {
      editor.line = choices.inBraces();
    }),
    "delete-char-or-list"(editor, invocation) {
      (editor.line.point < editor.line.text.length ? deleteChar : list(anything))(editor, invocation);
    },
    "dynamic-complete-history": complete(fromHistory),
    "dabbrev-expand": cycle(fromHistory, 1),
    "glob-complete-word": complete(prefixPattern),
    "glob-expand-word": insertAll(pattern),
    "glob-list-expansions": list(pattern),
    "spell-correct-word": correctSpelling,
    "vi-complete"(editor, invocation) {
      const { keys } = invocation;
      editor.line = moveTo(editor.line, blankWordAround(editor.line).end);
      (keys === "*" ? insertAll(prefixPattern) : keys === "=" ? list(anything) : complete(anything))(
        editor,
        invocation,
      );
      if (keys !== "=") enterInsertion(editor);
    },
  };
  commands["bash-vi-complete"] = commands["vi-complete"] as Command;
  const kinds = {
    command: "command",
    filename: "file",
    hostname: "host",
    username: "user",
    variable: "variable",
  } as const;
  for (const [name, kind] of Object.entries(kinds)) {
    commands[`complete-${name}`] = complete(fromShell(kind));
    commands[`possible-${name}-completions`] = list(fromShell(kind));
  }
  return commands;
}
