/** What the executor knows about builtins, which live in a higher layer. */
import type { Bytes } from "../os/bytes.ts";
import type { ArrayLiteral } from "../syntax/tree.ts";
import type { Shell } from "./shell.ts";
import type { Scalar } from "./values.ts";

/** An argument as the compiler sees it. */
export interface Operand {
  /** Its value, if it is literal. */
  readonly constant: Bytes | undefined;
  /** For `name=word` after `local` and its kin, the name. */
  readonly assigns?: Bytes;
}

/**
 * Takes a value for each operand. Gives a status, or `DECLINED` before it has done anything, to have the command run
 * the general way.
 */
export type Specialised = (values: readonly Scalar[]) => number;
export const DECLINED = -100;

export interface Builtin {
  readonly name: string;
  /** As in bash's usage messages: `shift [n]`. */
  readonly usage: string;
  /** The same where it has the options of bash 5.3. */
  readonly newerUsage?: string;
  /** In POSIX mode it is found before functions, and its errors end the shell. */
  readonly special?: boolean;
  /** It runs shell code, which may make locals. */
  readonly runsCode?: boolean;
  /** `--help` is an operand like any other. */
  readonly ignoresHelp?: boolean;
  /** `args` leaves out the name and belongs to the builtin. It may throw `BuiltinError`. */
  run(shell: Shell, args: Bytes[]): number;
  /**
   * `run` for one place in a script, with what the literal operands decide worked out in advance; or undefined. It
   * calls the code that `run` does, and keeps nothing between calls.
   */
  specialise?(shell: Shell, operands: readonly Operand[]): Specialised | undefined;
  /** For an argument such as `a=(1 2)`, whose `head` is `a=`. The result assigns it, and gives what `run` gets instead. */
  compileList?(shell: Shell, options: readonly Bytes[], head: Bytes, list: ArrayLiteral): () => Bytes;
}

/** Every builtin, whether or not it is enabled. */
export type BuiltinTable = ReadonlyMap<Bytes, Builtin>;
