/**
 * From a tagged template to a script and its values. A value never enters the script: the script gets a reference
 * to a read-only variable, quoted to suit its place, and the value travels beside it.
 */
import { decode, encode, type Bytes } from "../os/bytes.ts";
import { delimiterOf } from "../syntax/documents.ts";
import { VALUE_PREFIX } from "../syntax/names.ts";
import type { Redirect } from "../syntax/tree.ts";
import { marker, markerIndex, MARKERS, MOST_VALUES, survey, type ValuePlace } from "./places.ts";
import type { Request } from "./protocol.ts";
import { Result } from "./result.ts";
import type { Value } from "./types.ts";

export type Script = Pick<Request, "script" | "values" | "keepsValues">;

interface Template {
  /** With a marker for each value. */
  text: string;
  places: ValuePlace[];
  definesFunction: boolean;
}

const SHOWN_VALUE = "${…}";
const REFERENCES = new RegExp(`(?:'"|")?\\$\\{${VALUE_PREFIX}\\w+(?:\\[@\\])?\\}(?:"\\$?'|")?`, "g");

/** A template literal gives the same array at every evaluation, so each is parsed once. */
const templates = new WeakMap<TemplateStringsArray, Template>();
let keptTemplates = 0;

function toBytes(data: string | Uint8Array): Bytes {
  return typeof data === "string"
    ? encode(data)
    : Buffer.from(data.buffer, data.byteOffset, data.length).toString("latin1");
}

function withoutFinalNewlines({ stdoutBytes }: Result): Uint8Array {
  return stdoutBytes.subarray(0, stdoutBytes.findLastIndex((byte) => byte !== 0x0a) + 1);
}

/** Script text for a message, with `${…}` where a value goes. */
export function shown(text: Bytes): string {
  const hide = (reference: string): string => {
    // A quote on one side only is the script's own.
    const [opens, closes] = [/^'?"/.exec(reference)?.[0] ?? "", /"(\$?')?$/.exec(reference)?.[0] ?? ""];
    return opens !== "" && closes !== "" ? "\0" : `${opens}\0${closes}`;
  };
  return decode(text.replace(MARKERS, "\0").replace(REFERENCES, hide)).replaceAll("\0", SHOWN_VALUE);
}

/** Throws a `TypeError` for a value that does not suit its place, and a `ParseError` for bad syntax. */
export function compile(strings: TemplateStringsArray, given: readonly Value[]): Script {
  let template = templates.get(strings);
  if (template === undefined) {
    template = analyse(strings.raw);
    if (Object.isFrozen(strings)) templates.set(strings, template);
  }
  const { text, places, definesFunction } = template;
  // A function outlives its call, so later calls must not reuse the names of its values.
  const prefix = definesFunction ? `${VALUE_PREFIX}${++keptTemplates}_` : VALUE_PREFIX;
  const values = places.map((place, index): Script["values"][number] => [
    prefix + String(index),
    convert(given[index], place, index),
  ]);
  const script = text.replace(MARKERS, (character) => {
    const index = markerIndex(character);
    const [name, value] = values[index] as Script["values"][number];
    return reference(typeof value === "string" ? name : `${name}[@]`, places[index] as ValuePlace);
  });
  return { script, values, keepsValues: definesFunction };
}

function reference(name: string, { quoting, accepts }: ValuePlace): string {
  const expansion = "${" + name + "}";
  if (accepts === "set")
    return { none: expansion, double: `"${expansion}"`, single: `'${expansion}'`, ansi: `'${expansion}$'` }[quoting];
  return { double: expansion, none: `"${expansion}"`, single: `'"${expansion}"'`, ansi: `'"${expansion}"$'` }[quoting];
}

function analyse(raw: readonly string[]): Template {
  if (raw.length - 1 > MOST_VALUES)
    throw new TypeError(`a template can have at most ${MOST_VALUES} values; use an array`);
  if (raw.some((piece) => piece.includes("\0"))) throw new TypeError("a script cannot hold a NUL");
  // JavaScript cannot write these two without a backslash, which therefore is not the script's.
  const unescape = (piece: string): string =>
    piece.replace(/\\(?:(`|\$\{)|[^])/g, (pair, bare?: string) => bare ?? pair);
  let text = raw.map((piece, index) => (index > 0 ? marker(index - 1) : "") + encode(unescape(piece))).join("");
  const { places: found, literalDocuments, definesFunction } = survey(text);
  const places = raw.slice(1).map((_, index) => {
    const place = found.get(index);
    const at = text.indexOf(marker(index));
    if (place !== undefined && (!place.afterDollar || text[at - 1] === "$")) return place;
    const line = text.slice(text.lastIndexOf("\n", at) + 1).split("\n", 1)[0] ?? "";
    throw new TypeError(`value ${index + 1} is in a place that cannot hold data: ${shown(line).trim()}`);
  });
  text = unquoteDocuments(text, literalDocuments);
  // `$${price}`: the dollar sign would join the reference, so it travels with the value.
  text = text.replace(/\$([\u0100-\uffff])/g, (pair, character: string) =>
    places[markerIndex(character)]?.afterDollar ? character : pair,
  );
  return { text, places, definesFunction };
}

/** Lets values into here-documents with a quoted delimiter: the delimiter loses its quotes and the text is escaped. */
function unquoteDocuments(text: string, documents: readonly Redirect[]): string {
  let delimiter = "END_OF_DOCUMENT";
  while (documents.length > 0 && text.includes(delimiter)) delimiter += "_";
  const edits: [start: number, end: number, text: string][] = [];
  for (const { target, body } of documents) {
    if (body === undefined) continue;
    const escaped = text.slice(body.start, body.end).replace(/[$`\\]/g, "\\$&");
    const closer = delimiterOf(target).text;
    const closerStart = body.end < text.length ? text.indexOf(closer, body.end) : -1;
    edits.push([target.start, target.end, delimiter], [body.start, body.end, escaped]);
    if (closerStart >= 0) edits.push([closerStart, closerStart + closer.length, delimiter]);
  }
  edits.sort((a, b) => b[0] - a[0]);
  return edits.reduce((result, [start, end, piece]) => result.slice(0, start) + piece + result.slice(end), text);
}

function convert(value: unknown, { accepts, afterDollar }: ValuePlace, index: number): Bytes | Bytes[] {
  const refuse = (reason: string): never => {
    throw new TypeError(`value ${index + 1} ${reason}`);
  };
  const scalar = (item: unknown): Bytes => {
    if (typeof item === "bigint" || (typeof item === "number" && Number.isFinite(item))) return String(item);
    if (item instanceof Result) return scalar(withoutFinalNewlines(item));
    if (item instanceof Promise) return refuse("is a promise; await it first");
    if (typeof item !== "string" && !(item instanceof Uint8Array)) {
      const kind =
        typeof item === "object" && item !== null
          ? "an object"
          : typeof item === "function"
            ? "a function"
            : String(item);
      return refuse(`is ${kind}; it must be a string, a number, bytes, a result or an array of those`);
    }
    const bytes = toBytes(item);
    return bytes.includes("\0") ? refuse("holds a NUL, which no word can; pass such data as the input option") : bytes;
  };
  const dollar = afterDollar ? "$" : "";
  if (Array.isArray(value)) {
    if (accepts !== "words") refuse("is an array, in a place that takes a single word");
    const [first, ...rest] = Array.from(value, scalar);
    return first === undefined ? (afterDollar ? [dollar] : []) : [dollar + first, ...rest];
  }
  const text = dollar + scalar(value);
  if (accepts === "words" || accepts === "text") return text;
  // As a collating symbol, a character has no other meaning.
  if (accepts === "set")
    return text === "" ? refuse("is empty, inside brackets") : text.replace(/[-[\]^.:=\\]/g, "[.$&.]");
  if (accepts === "prompt")
    return /`|\\[0-7]|\$[({[\\]|[$\\]$/.test(text)
      ? refuse("holds a substitution, and the shell expands this variable")
      : text;
  if (accepts === "name")
    return /^\w+$/.test(text) ? text : refuse("must be a variable's name, because -v evaluates subscripts");
  if (!/^-?\d+$/.test(text)) refuse("must be an integer, because the shell evaluates arithmetic in its place");
  // Without them, `x-${-1}` would be a decrement.
  return accepts === "integer" && text.startsWith("-") ? `(${text})` : text;
}
