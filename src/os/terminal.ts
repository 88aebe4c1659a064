/**
 * Terminal modes. A set of modes is the bytes of a `struct termios`, whose layout only this file knows.
 * Each mode is a pure function of saved ones: `setModes(fd, editorModes(saved))`, later `setModes(fd, saved)`.
 */
import { os } from "./addon.ts";
import type { Bytes } from "./bytes.ts";

export type TerminalModes = Bytes & { readonly brand: "TerminalModes" };

export interface WindowSize {
  rows: number;
  columns: number;
}

const INPUT_FLAGS = 0;
const ISTRIP = 0o40;
const INLCR = 0o100;
const ICRNL = 0o400;
const IXON = 0o2000;

const OUTPUT_FLAGS = 4;
const ONLCR = 0o4;

const LOCAL_FLAGS = 12;
const ISIG = 0o1;
const ICANON = 0o2;
const ECHO = 0o10;
const ECHOK = 0o40;
const ECHONL = 0o100;
const ECHOCTL = 0o1000;
const IEXTEN = 0o100000;

const CHARACTERS = 17;
const VTIME = 5;
const VMIN = 6;
const DISABLED = 0;
const SPECIAL_CHARACTERS = {
  interrupt: 0,
  quit: 1,
  erase: 2,
  kill: 3,
  endOfFile: 4,
  suspend: 10,
  wordErase: 14,
  literalNext: 15,
} as const;

export type SpecialCharacter = keyof typeof SPECIAL_CHARACTERS;

/** Undefined if `fd` is not a terminal. */
export function getModes(fd: number): TerminalModes | undefined {
  const modes = os.tcgetattr(fd);
  return typeof modes === "string" ? (modes as TerminalModes) : undefined;
}

/** Waits for pending output, and keeps input that was typed ahead. */
export function setModes(fd: number, modes: TerminalModes): number {
  return os.tcsetattr(fd, modes);
}

/** For a line editor: each byte at once, unechoed and untranslated. Signal keys and output processing stay on. */
export function editorModes(modes: TerminalModes): TerminalModes {
  const silent = withFlags(byCharacter(modes), LOCAL_FLAGS, 0, ECHO | IEXTEN);
  return withFlags(silent, INPUT_FLAGS, 0, ICRNL | INLCR | ISTRIP | IXON);
}

/** For `read -s`. */
export function withoutEcho(modes: TerminalModes): TerminalModes {
  return withFlags(modes, LOCAL_FLAGS, 0, ECHO | ECHOK | ECHONL);
}

/** For `read -n` and `read -d`: input arrives without waiting for a newline. */
export function byCharacter(modes: TerminalModes): TerminalModes {
  const immediate = withFlags(modes, LOCAL_FLAGS, ISIG, ICANON);
  return withByte(withByte(immediate, CHARACTERS + VMIN, 1), CHARACTERS + VTIME, 0);
}

/** For quoted insertion: Ctrl-C and its like arrive as bytes. */
export function withoutSignalKeys(modes: TerminalModes): TerminalModes {
  return withFlags(modes, LOCAL_FLAGS, 0, ISIG);
}

/** For output that is captured: it holds neither the input nor carriage returns that nobody wrote. */
export function captureModes(modes: TerminalModes): TerminalModes {
  return withFlags(withoutEcho(modes), OUTPUT_FLAGS, 0, ONLCR);
}

export function readsLines(modes: TerminalModes): boolean {
  return (flags(modes, LOCAL_FLAGS) & ICANON) !== 0;
}

export function echoes(modes: TerminalModes): boolean {
  return (flags(modes, LOCAL_FLAGS) & ECHO) !== 0;
}

/** Whether the user wants Ctrl-C shown as `^C`. */
export function echoesControls(modes: TerminalModes): boolean {
  return (flags(modes, LOCAL_FLAGS) & ECHOCTL) !== 0;
}

/** The key that `stty` has for a function, unless it is disabled. */
export function specialCharacter(modes: TerminalModes, name: SpecialCharacter): Bytes | undefined {
  const code = modes.charCodeAt(CHARACTERS + SPECIAL_CHARACTERS[name]);
  return code === DISABLED ? undefined : String.fromCharCode(code);
}

/** Undefined if `fd` is not a terminal, or is one that has not been told its size. */
export function windowSize(fd: number): WindowSize | undefined {
  const size = os.windowSize(fd);
  return typeof size === "number" || size[0] === 0 || size[1] === 0 ? undefined : { rows: size[0], columns: size[1] };
}

/** How many bytes a read would give without blocking. */
export function bytesWaiting(fd: number): number {
  return Math.max(0, os.bytesWaiting(fd));
}

/** The low half of a little-endian flag word, which holds every flag used here. */
function flags(modes: TerminalModes, offset: number): number {
  return modes.charCodeAt(offset) | (modes.charCodeAt(offset + 1) << 8);
}

function withFlags(modes: TerminalModes, offset: number, set: number, clear: number): TerminalModes {
  const value = (flags(modes, offset) | set) & ~clear;
  return withByte(withByte(modes, offset, value & 0xff), offset + 1, value >> 8);
}

function withByte(modes: TerminalModes, offset: number, byte: number): TerminalModes {
  return (modes.slice(0, offset) + String.fromCharCode(byte) + modes.slice(offset + 1)) as TerminalModes;
}
