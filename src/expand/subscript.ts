/** Subscripts, and references such as `a[i+1]` that arrive as text at run time. */
import type { Bytes } from "../os/bytes.ts";
import { perOwner, TextCache } from "../state/cache.ts";
import { ArithmeticFailure, LineAborted } from "../state/flow.ts";
import type { Shell } from "../state/shell.ts";
import { ASSOCIATIVE, type Variable } from "../state/slot.ts";
import {
  AssociativeArray,
  IndexedArray,
  toInteger,
  toText,
  type Integer,
  type Scalar,
  type Value,
} from "../state/values.ts";
import { ParseError } from "../syntax/errors.ts";
import { parseSubscript, subscriptEnd } from "../syntax/fragments.ts";
import { isName } from "../syntax/names.ts";
import type { Word } from "../syntax/tree.ts";
import { expandNested } from "./nesting.ts";

/** Which of the two readings applies is known only once the array is. */
export interface Subscript {
  readonly text: Bytes;
  index(): Integer;
  key(): Bytes;
}

/** A key of an associative array, or an index that is not negative. */
export type Key = Bytes | Integer;

export function compileSubscript(shell: Shell, word: Word): Subscript {
  const { expander } = shell.services;
  const subscript: Subscript = {
    text: word.text,
    index: () => (subscript.index = expander.compileArithmetic(word))(),
    key(): Bytes {
      const text = expander.compileKey(word);
      return (subscript.key = () => toText(text()))();
    },
  };
  return subscript;
}

/** Text that is not expanded again. */
export function literalSubscript(shell: Shell, text: Bytes): Subscript {
  return { text, index: () => expandNested(shell, shell.services.expander.evaluate, text), key: () => text };
}

const indexOf = (subscript: Subscript): Integer => subscript.index();
const keyOf = (subscript: Subscript): Bytes => subscript.key();

const subscripts = perOwner(
  (shell: Shell) =>
    new TextCache(256, (text): Subscript => {
      try {
        const subscript = compileSubscript(shell, parseSubscript(text, shell.parserSettings));
        return {
          text,
          index: () => expandNested(shell, indexOf, subscript),
          key: () => expandNested(shell, keyOf, subscript),
        };
      } catch (error) {
        if (!(error instanceof ParseError)) throw error;
        return literalSubscript(shell, text);
      }
    }),
);

export function needsExpanding(subscript: string): boolean {
  return /[$`'"\\~]/.test(subscript);
}

export function escapeForSubscript(text: Bytes): Bytes {
  return text.replace(/[[\]$`~\\'"]/g, "\\$&");
}

export function subscriptFromText(shell: Shell, text: Bytes): Subscript {
  return needsExpanding(text) ? subscripts(shell).get(text, shell.state.syntaxVersion) : literalSubscript(shell, text);
}

export interface Reference {
  name: Bytes;
  subscript: Bytes | undefined;
}

/** `verbatim` takes all up to the last `]` as the subscript, quotes and brackets included. */
export function parseReference(text: Bytes, verbatim = false): Reference | undefined {
  const open = text.indexOf("[");
  if (open < 0) return isName(text) ? { name: text, subscript: undefined } : undefined;
  const name = text.slice(0, open);
  const closed = verbatim ? text.endsWith("]") : subscriptEnd(text, open) === text.length - 1;
  return closed && isName(name) && open + 2 < text.length ? { name, subscript: text.slice(open + 1, -1) } : undefined;
}

export function isWholeArray(subscript: Bytes | undefined): subscript is "@" | "*" {
  return subscript === "@" || subscript === "*";
}

/** A negative index counts from the end; undefined if that lies before the start. */
export function absoluteIndex(value: Value, index: Integer): Integer | undefined {
  if (index >= 0) return index;
  const last = value instanceof IndexedArray ? value.lastIndex : -1;
  const absolute = toInteger(BigInt(last) + 1n + BigInt(index));
  return absolute < 0 ? undefined : absolute;
}

/** Undefined for a bad subscript: an empty key, or an index before the start. */
export function evaluateKey(shell: Shell, variable: Variable, subscript: Subscript): Key | undefined {
  if (variable.flags & ASSOCIATIVE) return subscript.key() || undefined;
  const { stack } = shell;
  const { builtinName } = stack;
  // An error in an index is no failure of the command around it: it names none, and ends the whole line.
  stack.builtinName = undefined;
  let index: Integer;
  try {
    index = subscript.index();
  } catch (error) {
    throw error instanceof ArithmeticFailure ? new LineAborted() : error;
  }
  stack.builtinName = builtinName;
  return absoluteIndex(variable.value, index);
}

export function elementOf(value: Value, key: Key): Scalar | undefined {
  if (value instanceof IndexedArray) return value.get(key as Integer);
  if (value instanceof AssociativeArray) return value.get(key as Bytes);
  return key === 0 ? value : undefined;
}
