/**
 * Where execution is, in two records that are each saved and restored as a whole. Compiled code holds the records
 * themselves, so restoring copies into them. Each copy also spells out a whole record, which makes the type checker
 * refuse a field that is left out.
 */

import type { Bytes } from "../os/bytes.ts";
import type { Command, List, Located } from "../syntax/tree.ts";
import type { CallFrame, Source } from "./calls.ts";
import type { Positionals } from "./positionals.ts";

/** A command, or only a line where no command is running, as while parsing. */
export type Place = Command | (Located & { kind: "Place" });

export function placeAt(line: number): Place {
  return { kind: "Place", start: 0, end: 0, line };
}

/** What the running command lies within. A `Checkpoint` puts it back after an exception. */
export class Stack {
  source: Source = NO_SOURCE;
  calls: CallFrame | undefined = undefined;
  callDepth = 0;
  loopDepth = 0;
  /** How many texts are being expanded again, one inside the other. */
  expansionDepth = 0;
  /** Above 0 where a status is tested, so that failing is no error. */
  testDepth = 0;
  /** Inside an `eval` or a sourced file whose own status is tested, where `set -e` spares traps too. */
  testedText = false;
  /** How many times `PS4`'s first character is repeated. */
  traceDepth = 1;
  subshellDepth = 0;
  /** Tells subshells apart, so that each can reseed `RANDOM`; 0 in the shell itself. */
  subshellId = 0;
  /** The command after a `!`, whose own failure is no error. */
  negated: Place | undefined = undefined;
  /** While a trap runs, the command that it interrupted and `$?` at that time. */
  interrupted: { command: Place; status: number; subshellDepth: number } | undefined = undefined;
  /** A pipe or a compound command's redirection feeds standard input, so background commands keep it. */
  inputRedirected = false;
  /** Inside `command eval` or `command .`, where fewer errors end a POSIX shell. */
  underCommand = false;
  /** Inside `${ …; }`, which `return` leaves even outside any function. */
  returnable = false;
  /** Names the running builtin in messages. */
  builtinName: Bytes | undefined = undefined;
  /** The running builtin is the last command of its subshell. */
  builtinIsLast = false;
  /** The height of the descriptor stack below the running builtin's redirections, which `exec` keeps. */
  redirectionMark = 0;

  /** Where things stood before the innermost call of a function or builtin that has redirections. */
  redirectedCall:
    { mark: number; scopeDepth: number; calls: CallFrame | undefined; positionals: Positionals } | undefined =
    undefined;
  /** The running builtin's arguments that were written as `name[…]`, with no quotes around the brackets. */
  elementWords: readonly Bytes[] | undefined = undefined;
  /** The command line that is running, and the line on which it ends. */
  commandLine: { readonly list: List; readonly lastLine: number } | undefined = undefined;

  constructor(public positionals: Positionals) {}
}

const NO_SOURCE: Source = { name: "", text: "", firstLine: 1, label: undefined };

/** Gives `to`. */
export function copyStack(from: Stack, to = new Stack(from.positionals)): Stack {
  void ({
    source: (to.source = from.source),
    calls: (to.calls = from.calls),
    callDepth: (to.callDepth = from.callDepth),
    loopDepth: (to.loopDepth = from.loopDepth),
    expansionDepth: (to.expansionDepth = from.expansionDepth),
    testDepth: (to.testDepth = from.testDepth),
    testedText: (to.testedText = from.testedText),
    traceDepth: (to.traceDepth = from.traceDepth),
    subshellDepth: (to.subshellDepth = from.subshellDepth),
    subshellId: (to.subshellId = from.subshellId),
    negated: (to.negated = from.negated),
    interrupted: (to.interrupted = from.interrupted),
    inputRedirected: (to.inputRedirected = from.inputRedirected),
    underCommand: (to.underCommand = from.underCommand),
    returnable: (to.returnable = from.returnable),
    builtinName: (to.builtinName = from.builtinName),
    builtinIsLast: (to.builtinIsLast = from.builtinIsLast),
    redirectionMark: (to.redirectionMark = from.redirectionMark),
    elementWords: (to.elementWords = from.elementWords),
    redirectedCall: (to.redirectedCall = from.redirectedCall),
    commandLine: (to.commandLine = from.commandLine),
    positionals: (to.positionals = from.positionals),
  } satisfies Stack);
  return to;
}

const NOWHERE = placeAt(0);

/** The running command, and what the last one left. It outlasts an exception, but not a subshell. */
export class Now {
  command: Place = NOWHERE;
  /** `$?`. */
  status = 0;
  /** `PIPESTATUS`; a number stands for a list of one. */
  pipeStatus: number | readonly number[] = NO_STATUSES;
  /** `$_`. */
  lastArgument: Bytes | number = "";
  /** The status of the last command substitution in the current command, or -1. */
  substitutionStatus = -1;
  /** Kept by `return` for the RETURN trap. */
  statusBeforeReturn: number | undefined = undefined;
  /** Redirections above this mark stay in force for that trap; or -1. */
  returnMark = -1;
  /** The last call to end and the last command inside it, which a trap is then told of. */
  endedCall: Place | undefined = undefined;
  endedWith: Place = NOWHERE;
  /** How many loops a `break` or `continue` has yet to leave. */
  loopsToLeave = 0;
  /** `BASH_SUBSHELL`. */
  subshellLevel = 0;
  /** `\#` in a prompt. */
  commandNumber = 1;
}

const NO_STATUSES: readonly number[] = [];

/** Gives `to`. */
export function copyNow(from: Now, to = new Now()): Now {
  void ({
    command: (to.command = from.command),
    status: (to.status = from.status),
    pipeStatus: (to.pipeStatus = from.pipeStatus),
    lastArgument: (to.lastArgument = from.lastArgument),
    substitutionStatus: (to.substitutionStatus = from.substitutionStatus),
    statusBeforeReturn: (to.statusBeforeReturn = from.statusBeforeReturn),
    returnMark: (to.returnMark = from.returnMark),
    endedCall: (to.endedCall = from.endedCall),
    endedWith: (to.endedWith = from.endedWith),
    loopsToLeave: (to.loopsToLeave = from.loopsToLeave),
    subshellLevel: (to.subshellLevel = from.subshellLevel),
    commandNumber: (to.commandNumber = from.commandNumber),
  } satisfies Now);
  return to;
}
