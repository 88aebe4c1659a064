/** What a `${…}` names, before any operation: a special parameter, a variable, an element or a whole array. */
import type { Bytes } from "../../os/bytes.ts";
import { perOwner, TextCache } from "../../state/cache.ts";
import { CommandAborted } from "../../state/flow.ts";
import { optionLetters } from "../../state/option-effects.ts";
import type { Shell } from "../../state/shell.ts";
import { ARRAY, ASSOCIATIVE, DYNAMIC, INDEXED, NAMEREF, type Slot, type Variable } from "../../state/slot.ts";
import { IndexedArray, scalarOf, toText, type Integer, type Scalar, type Value } from "../../state/values.ts";
import { isName } from "../../syntax/names.ts";
import { assignSubscripted, assignTo } from "../assign.ts";
import { elementTarget, readElement, readScalar } from "../reference.ts";
import { ValueList } from "../sinks.ts";
import {
  absoluteIndex,
  elementOf,
  evaluateKey,
  isWholeArray,
  parseReference,
  subscriptFromText,
  type Subscript,
} from "../subscript.ts";

/** Undefined if it is unset. */
export type Result = Scalar | ValueList | undefined;

export interface Subject {
  /** As messages name it. */
  readonly name: Bytes;
  readonly read: () => Result;
  /** Reads an element for `${#name[key]}`, where a bad subscript abandons the command. */
  readonly measured?: () => Result;
  /** The variable behind it, through namerefs. */
  readonly variable?: () => Variable | undefined;
  /** For `${name=word}`. Gives the value as it has been stored. */
  readonly assign?: (value: Scalar) => Result;
  /** Present for `$@`, `$*` and whole arrays, which are counted and sliced without being copied. */
  readonly list?: ListSubject;
}

export interface ListSubject {
  readonly star: boolean;
  count(): number;
  /** Undefined where the name holds a plain string, which is then sliced by characters. */
  slice(offset: Integer, count: number): Bytes[] | undefined;
}

/** The flags that make reading a variable more than fetching its value. */
export const INDIRECT = NAMEREF | DYNAMIC | ARRAY;

export function compileSubject(shell: Shell, name: Bytes, subscript: Subscript | undefined): Subject {
  if (!isName(name)) return specialSubject(shell, name);
  const slot = shell.state.variables.slot(name);
  if (subscript === undefined) return variableSubject(shell, slot);
  if (isWholeArray(subscript.text)) return arraySubject(shell, slot, subscript.text);
  return elementSubject(shell, slot, subscript);
}

const subjects = perOwner(
  (shell: Shell) =>
    new TextCache(256, (text) => {
      if (/^(\d+|[-@*#?$!])$/.test(text)) return specialSubject(shell, text);
      const reference = parseReference(text);
      if (reference === undefined) return null;
      const { name, subscript } = reference;
      return compileSubject(shell, name, subscript === undefined ? undefined : subscriptFromText(shell, subscript));
    }),
);

/** Null if `text` names no parameter. */
export function subjectFromText(shell: Shell, text: Bytes): Subject | null {
  return subjects(shell).get(text, shell.state.syntaxVersion);
}

function specialSubject(shell: Shell, name: Bytes): Subject {
  if (isWholeArray(name)) return positionalsSubject(shell, name);
  return { name, read: specialReader(shell, name) };
}

function specialReader(shell: Shell, name: Bytes): () => Scalar | undefined {
  switch (name) {
    case "#":
      return () => shell.stack.positionals.length;
    case "?":
      return () => shell.now.status;
    case "$":
      return () => shell.launch.pid;
    case "!":
      return () => shell.jobs.lastBackgroundPid;
    case "-":
      return () => optionLetters(shell);
    default: {
      const position = Number(name);
      return position === 0 ? () => shell.state.scriptName.value : () => shell.stack.positionals.scalar(position);
    }
  }
}

function positionalsSubject(shell: Shell, name: "@" | "*"): Subject {
  const star = name === "*";
  return {
    name,
    read: () => new ValueList(shell.stack.positionals.toArray(), star),
    list: {
      star,
      count: () => shell.stack.positionals.length,
      slice(offset, count): Bytes[] {
        const { positionals } = shell.stack;
        const start = Number(offset) + (offset < 0 ? positionals.length + 1 : 0);
        if (start < 0 || count === 0) return [];
        if (start > 0) return positionals.toArray(start - 1, count);
        return [shell.state.scriptName.value, ...positionals.toArray(0, count - 1)];
      },
    },
  };
}

function resolver(shell: Shell, slot: Slot): () => Variable | undefined {
  return () => shell.state.variables.resolve(slot.variable);
}

function variableSubject(shell: Shell, slot: Slot): Subject {
  const variable = resolver(shell, slot);
  return {
    name: slot.name,
    variable,
    read(): Result {
      const { value, flags } = slot.variable;
      if (!(flags & INDIRECT)) return value as Scalar | undefined;
      const resolved = variable();
      const target = resolved && elementTarget(resolved);
      return target === undefined ? scalarOf(resolved?.value) : subjectFromText(shell, target)?.read();
    },
    assign(value): Result {
      if (!assignTo(shell, slot.variable, value)) throw new CommandAborted();
      return readScalar(shell, slot.variable);
    },
  };
}

function elementSubject(shell: Shell, slot: Slot, subscript: Subscript): Subject {
  return {
    name: `${slot.name}[${subscript.text}]`,
    variable: resolver(shell, slot),
    read: () => readElement(shell, slot.variable, subscript),
    measured(): Result {
      const variable = shell.state.variables.resolve(slot.variable);
      if (variable?.value === undefined || variable.flags & NAMEREF) return undefined;
      const key = evaluateKey(shell, variable, subscript) ?? shell.abort(`${subscript.text}]: bad array subscript`);
      return elementOf(variable.value, key);
    },
    assign(value): Result {
      // Reading the element back must not evaluate its subscript once more.
      let index: Integer | undefined;
      let key: Bytes | undefined;
      const once = {
        text: subscript.text,
        index: () => (index ??= subscript.index()),
        key: () => (key ??= subscript.key()),
      };
      if (!assignSubscripted(shell, slot.variable, once, value)) throw new CommandAborted();
      return readElement(shell, slot.variable, once);
    },
  };
}

function arraySubject(shell: Shell, slot: Slot, which: "@" | "*"): Subject {
  const star = which === "*";
  const variable = resolver(shell, slot);
  const current = (): Value => {
    const resolved = slot.variable.flags === INDEXED ? slot.variable : variable();
    return resolved === undefined || resolved.flags & NAMEREF ? undefined : resolved.value;
  };
  return {
    ...elementSubject(shell, slot, subscriptFromText(shell, which)),
    read(): ValueList {
      const value = current();
      return new ValueList(
        typeof value === "object" ? value.values() : value === undefined ? [] : [toText(value)],
        star,
      );
    },
    list: {
      star,
      count(): number {
        const value = current();
        return typeof value === "object" ? value.size : value === undefined ? 0 : 1;
      },
      slice(offset, count): Bytes[] | undefined {
        const value = current();
        if (typeof value !== "object") return value === undefined ? [] : undefined;
        if (value instanceof IndexedArray) {
          const start = absoluteIndex(value, offset);
          return start === undefined ? [] : value.values(start, count);
        }
        // bash counts the elements of an associative array from 1.
        const start = offset < 0 ? value.size + 1 + Number(offset) : Number(offset);
        return start < 0 ? [] : value.values().slice(Math.max(start - 1, 0), Math.max(start - 1, 0) + count);
      },
    },
  };
}

/** `${!name[@]}`. */
export function keysOf(variable: Variable | undefined): Bytes[] {
  const value = variable === undefined || variable.flags & NAMEREF ? undefined : variable.value;
  if (typeof value === "object") return value.keys();
  return value === undefined || (variable?.flags ?? 0) & ASSOCIATIVE ? [] : ["0"];
}
