/** Functions, and where the running code came from. */
import type { Bytes } from "../os/bytes.ts";
import type { Compound, Located } from "../syntax/tree.ts";
import type { Scalar } from "./values.ts";

export interface Source {
  /** The file, as `BASH_SOURCE` and messages name it; "" for `-c` and standard input. */
  readonly name: Bytes;
  /** What spans refer to; it grows as a stream is read. */
  text: Bytes;
  /** The number of the first line of `text`, which for `eval` is that of the command. */
  readonly firstLine: number;
  /** Named in a syntax error after the file: `eval`, `-c`, `command substitution`. */
  readonly label: string | undefined;
}

export interface ShellFunction {
  readonly name: Bytes;
  readonly body: Compound;
  readonly source: Source;
  readonly line: number;
  readonly exported: boolean;
  readonly readonly: boolean;
  readonly traced: boolean;
}

/** A function call or a sourced file. */
export interface CallFrame {
  /** Undefined for a sourced file. */
  readonly callee: ShellFunction | undefined;
  readonly source: Source;
  readonly args: readonly Scalar[];
  /** The command that made the call, in `callerSource`. */
  readonly caller: Located;
  readonly callerSource: Source;
  readonly outer: CallFrame | undefined;
}
