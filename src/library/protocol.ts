/**
 * What the library and `42sh --serve` say to each other, one JSON object a line. Every string in it is bytes.
 * The shell speaks first, and then once after each request. A request of `null` asks it to end.
 *
 * A blocking call cannot talk. It starts `42sh --serve once`, whose one request comes on standard input, and which
 * finds Node's own standard descriptors from `OWN_DESCRIPTORS` on. Its lifeline is its standard output, the one thing
 * that both Node and Bun close when they give up on it.
 *
 * A bundled library may meet any later shell, so a shell must go on understanding these requests as they are.
 */

export const CONTROL_DESCRIPTOR = 3;
/** Nothing is ever sent on it. When it closes, Node has gone, and the shell's processes are ended. */
export const LIFELINE_DESCRIPTOR = 4;
export const OWN_DESCRIPTORS = 5;
/** Makes the shell abandon the running call. It is the last real-time signal, which scripts leave alone. */
export const CANCEL_SIGNAL = 64;

export interface Request {
  script: string;
  values: [name: string, value: string | string[]][];
  /** The script defines functions, which will need the values after the call. */
  keepsValues: boolean;
  /** A number of bytes, which follow the request's line; or they come through the input pipe. */
  input: number | "stream" | undefined;
  stdio: "pipe" | "inherit" | "tee";
  tty: boolean;
  strict: boolean;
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

/** The process of a `>(…)`, and its input as /proc names it. An open shell, or a subshell of it, sends one at any time. */
export type Reader = [pid: number, pipe: string];

export interface Reply {
  /** Of the last request. */
  status: number;
  /** The number of the signal that the shell is about to die of, or 0. Node cannot tell it of a real-time one. */
  signal: number;
  /** The command that ran last, if the status is not 0. */
  place: CommandPlace | undefined;
  /** The shell's descriptors for the next call's pipes; absent if the shell is ending. */
  pipes: [output: number, errors: number, input: number] | undefined;
  /** The processes that calls have left in the background. */
  background: number[];
}
