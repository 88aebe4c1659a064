/** From how a script ended to what its caller gets. */
import { constants } from "node:os";
import { decode } from "../os/bytes.ts";
import { signalName } from "../os/signals.ts";
import { ParseError } from "../syntax/errors.ts";
import type { CommandPlace } from "./protocol.ts";
import { Result, ShellError, type Cancellation, type Ending, type Place } from "./result.ts";
import { shown } from "./template.ts";

const SIGNALLED = 128;
const SYNTAX_ERROR_STATUS = 2;

export interface Outcome extends Ending {
  place: CommandPlace | undefined;
}

export function killedBy(signal: number): Ending {
  return { status: SIGNALLED + signal, signal: `SIG${signalName(signal) ?? signal}` };
}

export const TERMINATED = killedBy(constants.signals.SIGTERM);

/** Node reports a signal that it has no name for as success, so `known` is the signal as learnt otherwise, or 0. */
export function endingOf(code: number | null, signal: NodeJS.Signals | null, known: number): Ending {
  if (signal) return { status: SIGNALLED + constants.signals[signal], signal };
  return !code && known !== 0 ? killedBy(known) : { status: code ?? 0, signal: null };
}

function toPlace({ file, line, before, command }: CommandPlace): Place {
  return {
    file: decode(file) || undefined,
    line,
    column: Array.from(shown(before)).length + 1,
    command: shown(command),
  };
}

export interface Conclusion {
  /** Undefined if the call was cancelled before it could start. */
  outcome: Outcome | ParseError | undefined;
  stdout: Uint8Array;
  stderr: Uint8Array;
  cancellation: Cancellation | undefined;
  /** Whether it was ended, for that reason or for one that is no error. */
  cut: boolean;
  throws: boolean;
  signal: AbortSignal | undefined;
}

export function conclude({ outcome, stdout, stderr, cancellation, cut, throws, signal }: Conclusion): Result {
  let result: Result;
  let place: CommandPlace | undefined;
  if (outcome instanceof ParseError) {
    const { line, column, text } = outcome.incomplete ? (outcome.open.at(-1) ?? outcome).place : outcome.place;
    const message = Buffer.from(`42sh: line ${line}: ${shown(outcome.message)}\n`);
    result = new Result(Buffer.alloc(0), message, { status: SYNTAX_ERROR_STATUS, signal: null });
    place = { file: "", line, before: text.slice(0, column), command: text.slice(column) || text };
  } else {
    result = new Result(
      stdout,
      stderr,
      outcome === undefined || (cut && outcome.signal === null) ? TERMINATED : outcome,
    );
    place = outcome?.place;
  }
  if (result.status === 0 || !throws) return result;
  const cause: unknown = cancellation === "abort" ? signal?.reason : undefined;
  throw new ShellError(result, place && toPlace(place), cancellation, cause);
}
