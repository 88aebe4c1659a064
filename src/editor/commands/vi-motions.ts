/** vi's motions. Each becomes a value first, so that it can move the cursor, feed an operator, or be repeated by `.`. */
import type { Bytes } from "../../os/bytes.ts";
import type { Command, Editor } from "../editor.ts";
import { ESC } from "../keys/notation.ts";
import { clamp, moveTo, type Line } from "../line.ts";
import {
  byChar,
  byViWord,
  byWord,
  findCharacter,
  firstNonBlank,
  matchingBracket,
  pastViWord,
  reversed,
} from "../motions.ts";
import { isBlankAt, nextChar, previousChar } from "../text.ts";

export interface ViMotion {
  /** Undefined if there is nowhere to go. */
  target(line: Line, count: number): number | undefined;
  /** Whether an operator also takes the character at the far end. */
  inclusive?: boolean;
  /** What `c` uses instead. */
  forChange?: ViMotion;
}

/** May read more keys, such as the character after `f`. */
type MotionReader = (editor: Editor, keys: Bytes) => ViMotion | undefined;

function nextWord(big: boolean): ViMotion {
  const target = byViWord(big);
  // `cw` leaves the blanks after the word.
  const forChange: ViMotion = {
    target: (line, count) => (isBlankAt(line.text, line.point) ? target : pastViWord(big))(line, count),
  };
  return { target, forChange };
}

function previousWord(big: boolean): ViMotion {
  return { target: reversed(byViWord(big)) };
}

function endOfWord(big: boolean): ViMotion {
  return {
    target: (line, count) => previousChar(line.text, pastViWord(big)(moveTo(line, byChar(line, 1)), count)),
    inclusive: true,
  };
}

const characterSearch: MotionReader = (editor, keys) => {
  const { workspace } = editor;
  const repeats = keys === ";" || keys === ",";
  if (!repeats) {
    const character = editor.readCharacter();
    if (character === ESC) return undefined;
    workspace.lastCharacterSearch = { character, step: /[FT]/.test(keys) ? -1 : 1, stopShort: /t/i.test(keys) };
  }
  if (workspace.lastCharacterSearch === undefined) return undefined;
  const { character, stopShort } = workspace.lastCharacterSearch;
  const step = workspace.lastCharacterSearch.step * (keys === "," ? -1 : 1);
  return {
    target(line, count) {
      // A repeated `t` must get past the character that it stopped at.
      const from = repeats && stopShort ? moveTo(line, byChar(line, step)) : line;
      const found = findCharacter(from, character, count * step);
      if (found === undefined || !stopShort) return found;
      return (step > 0 ? previousChar : nextChar)(line.text, found);
    },
    inclusive: step > 0,
  };
};

const goToMark: MotionReader = (editor) => {
  const name = editor.readCharacter();
  const mark = name === "`" ? editor.line.mark : editor.viMarks.get(name);
  return mark === undefined ? undefined : { target: ({ text }) => clamp(text, mark) };
};

function viReaders(): Record<string, MotionReader> {
  const isBig = (keys: Bytes): boolean => /^[A-Z]$/.test(keys);
  const readers: Record<string, MotionReader> = {
    "vi-next-word": (_, keys) => nextWord(isBig(keys)),
    "vi-prev-word": (_, keys) => previousWord(isBig(keys)),
    "vi-end-word": (_, keys) => endOfWord(isBig(keys)),
    "vi-first-print": () => ({ target: firstNonBlank }),
    "vi-back-to-indent": () => ({ target: firstNonBlank }),
    "vi-column": () => ({ target: (line, count) => byChar(moveTo(line, 0), count - 1) }),
    "vi-match": () => ({ target: ({ text, point }) => matchingBracket(text, point), inclusive: true }),
    "vi-char-search": characterSearch,
    "vi-goto-mark": goToMark,
  };
  const fixedSizes: [ViMotion, ...names: string[]][] = [
    [nextWord(false), "vi-forward-word", "vi-fword"],
    [nextWord(true), "vi-forward-bigword", "vi-fWord"],
    [previousWord(false), "vi-backward-word", "vi-bword"],
    [previousWord(true), "vi-backward-bigword", "vi-bWord"],
    [endOfWord(false), "vi-eword"],
    [endOfWord(true), "vi-end-bigword", "vi-eWord"],
  ];
  for (const [motion, ...names] of fixedSizes) for (const name of names) readers[name] = () => motion;
  return readers;
}

/** The commands that vi shares with emacs mode and that can follow an operator. */
function sharedMotions(): Record<string, ViMotion> {
  return {
    "forward-char": { target: byChar },
    "backward-char": { target: reversed(byChar) },
    "forward-word": { target: byWord },
    "backward-word": { target: reversed(byWord) },
    "beginning-of-line": { target: () => 0 },
    "end-of-line": { target: ({ text }) => text.length },
  };
}

/** The motion that a command stands for, if it is one. */
export function readMotion(editor: Editor, command: string, keys: Bytes): ViMotion | undefined {
  return sharedMotions()[command] ?? viReaders()[command]?.(editor, keys);
}

export function viMotionCommands(): Record<string, Command> {
  const commands = Object.entries(viReaders()).map(([name, read]): [string, Command] => [
    name,
    (editor, { count, keys }) => {
      const target = read(editor, keys)?.target(editor.line, count);
      editor.apply(target === undefined ? undefined : moveTo(editor.line, target));
    },
  ]);
  return Object.fromEntries(commands);
}
