/** `${name@X}`. */
import type { Bytes } from "../../os/bytes.ts";
import type { Shell } from "../../state/shell.ts";
import { ABSENT, ARRAY, attributeLetters, NAMEREF, type Variable } from "../../state/slot.ts";
import { AssociativeArray, toText } from "../../state/values.ts";
import { decodeEscapes } from "../../syntax/escapes.ts";
import { doubleQuote, quoteForReuse } from "../../syntax/quote.ts";
import { describeValue, quoteKey } from "../declaration.ts";
import { ValueList } from "../sinks.ts";
import { capitalize, convertCase } from "../text.ts";
import type { Result, Subject } from "./subject.ts";

export function mapResult(result: Result, change: (text: Bytes) => Bytes): Result {
  if (typeof result === "object") return new ValueList(result.items.map(change), result.star);
  return result === undefined ? undefined : change(toText(result));
}

export function isTransform(operator: string): boolean {
  return operator.length === 1 && "QEPAKkauUL".includes(operator);
}

function quoter(shell: Shell): (text: Bytes) => Bytes {
  return (text) => {
    const quoted = quoteForReuse(text, shell.state.locale.charset);
    shell.checkLength(quoted.length);
    return quoted;
  };
}

export function transform(shell: Shell, operator: string, subject: Subject, result: Result): Result {
  const quote = quoter(shell);
  const found = "aAKk".includes(operator) ? subject.variable?.() : undefined;
  const variable = found && found.flags & (ABSENT | NAMEREF) ? undefined : found;
  switch (operator) {
    case "E":
      return mapResult(result, (text) =>
        decodeEscapes(text, "ansi", shell.state.locale.charset).text.split("\0", 1).join(""),
      );
    case "P":
      return mapResult(result, (text) => shell.services.expander.prompt(text));
    case "U":
    case "L":
      return mapResult(result, (text) => convertCase(shell, text, operator === "U"));
    case "u":
      return mapResult(result, (text) => capitalize(shell, text));
    case "a": {
      const letters = attributeLetters(variable?.flags ?? 0);
      const listed =
        typeof result === "object" && (result.items.length > 0 || variable?.value !== undefined || !letters);
      return listed ? mapResult(result, () => letters) : letters;
    }
    case "A":
      return assignmentForm(shell, subject, variable, result);
    case "K":
    case "k":
      if (typeof result === "object" && typeof variable?.value === "object") {
        return keysAndValues(shell, variable, result.star, operator === "K");
      }
      return mapResult(result, quote);
    default:
      return mapResult(result, quote);
  }
}

function assignmentForm(shell: Shell, subject: Subject, variable: Variable | undefined, result: Result): Result {
  const quote = quoter(shell);
  if (typeof result === "object" && subject.variable === undefined) {
    return new ValueList(result.items.length === 0 ? [] : ["set", "--", ...result.items.map(quote)], result.star);
  }
  if (variable === undefined) return typeof result === "object" ? result : undefined;
  const letters = attributeLetters(variable.flags);
  if (typeof result === "object" && variable.flags & ARRAY) {
    return new ValueList(["declare", `-${letters}`, variable.name + describeValue(shell, variable)], result.star);
  }
  const value = typeof result === "object" ? result.items[0] : result;
  if (value === undefined && letters === "") return undefined;
  return `${letters && `declare -${letters} `}${variable.name}${value === undefined ? "" : `=${quote(toText(value))}`}`;
}

function keysAndValues(shell: Shell, { value: array }: Variable, star: boolean, quoted: boolean): Result {
  if (typeof array !== "object") return undefined;
  const values = array.values();
  const words = array.keys().flatMap((key, i) => {
    const value = values[i] as Bytes;
    return quoted ? [quoteKey(shell, key), doubleQuote(value, shell.state.locale.charset)] : [key, value];
  });
  if (!quoted || words.length === 0) return new ValueList(words, star);
  return words.join(" ") + (array instanceof AssociativeArray ? " " : "");
}
