/** What the executor knows about builtins, which live in a higher layer. */
import type { Bytes } from "../os/bytes.ts";
import type { Shell } from "./shell.ts";
import type { Scalar } from "./values.ts";

/** An argument as the compiler sees it. */
export interface Operand {
  /** Its value, if it is literal. */
  readonly constant: Bytes | undefined;
  /** For `name=word` after `local` and its kin, the name; unless the whole is constant, `peek` gives only the value. */
  readonly assigns: Bytes | undefined;
  /** Its value in the present call. */
  readonly peek: () => Scalar;
}

/** Gives a status, or `DECLINED` before it has done anything, to have the command run the general way. */
export type Specialised = () => number;
export const DECLINED = -100;

export interface Builtin {
  readonly name: string;
  /** As in bash's usage messages: `shift [n]`. */
  readonly usage: string;
  /** In POSIX mode it is found before functions, and its errors end the shell. */
  readonly special?: boolean;
  /** It runs shell code, which may be the last of its subshell and may make locals. */
  readonly runsCode?: boolean;
  /** `--help` is an operand like any other. */
  readonly ignoresHelp?: boolean;
  /** `args` leaves out the name and belongs to the builtin. It may throw `BuiltinError`. */
  run(shell: Shell, args: Bytes[]): number;
  /**
   * A faster form for one place in a script, or undefined. Asked once, and only where the command has
   * no assignments; it is dropped while tracing, or when a function or `enable` hides the builtin.
   */
  specialise?(shell: Shell, operands: readonly Operand[]): Specialised | undefined;
}

export interface BuiltinTable {
  /** Whether or not it is enabled. */
  get(name: Bytes): Builtin | undefined;
  names(): string[];
}
