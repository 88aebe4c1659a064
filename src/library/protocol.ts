/**
 * What the library and `42sh --serve` say to each other, one JSON object a line. Every string in it is bytes.
 * The shell speaks first, and then once after each request. A request of `null` asks it to end.
 */

export const CONTROL_DESCRIPTOR = 3;
/** Nothing is ever sent on it. When it closes, Node has gone, and the kernel kills the shell's processes. */
export const LIFELINE_DESCRIPTOR = 4;
/** Makes the shell abandon the running call. It is the last real-time signal, which scripts leave alone. */
export const CANCEL_SIGNAL = 64;
/** The variables that carry a template's values start with this. */
export const VALUE_PREFIX = "__42sh_value_";

export interface Request {
  script: string;
  values: [name: string, value: string | string[]][];
  /** The script defines functions, which will need the values after the call. */
  keepsValues: boolean;
  input: string | undefined;
  /** Whether the standard descriptors stay Node's own. */
  inherits: boolean;
  cwd: string | undefined;
  env: [name: string, value: string | null][];
  /** The shell ends with this script. */
  final: boolean;
}

export interface CommandPlace {
  /** A sourced file's name; "" for a script that came in a request. */
  file: string;
  line: number;
  /** What stands before the command on its line. */
  before: string;
  command: string;
}

export interface Reply {
  /** Of the last request. */
  status: number;
  /** The command that ran last, if the status is not 0. */
  place: CommandPlace | undefined;
  /** The shell's descriptors from which to read the next call's output and errors; absent if the shell is ending. */
  pipes: [output: number, errors: number] | undefined;
  /** The processes that calls have left in the background. */
  background: number[];
}
