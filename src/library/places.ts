/**
 * Finds out where each value of a template stands. The template is parsed with a marker in place of each value: one
 * character that is no byte, and so cannot be in the script. A marker that this does not find is where no data can go.
 */
import { delimiterOf } from "../syntax/documents.ts";
import { ParseError } from "../syntax/errors.ts";
import { parseScript } from "../syntax/parser.ts";
import { DEFAULT_SETTINGS } from "../syntax/settings.ts";
import type { List, Node, Parameter, Redirect, Word, WordPart } from "../syntax/tree.ts";
import { children, walk } from "../syntax/walk.ts";

const FIRST_MARKER = 0x100;
export const MOST_VALUES = 50000;
export const MARKERS = /[\u0100-\uffff]/g;

export function marker(index: number): string {
  return String.fromCharCode(FIRST_MARKER + index);
}

export function markerIndex(character: string): number {
  return character.charCodeAt(0) - FIRST_MARKER;
}

/**
 * What a place accepts. `set` is inside a regular expression's brackets, `prompt` is expanded later, and the last three
 * are read by the shell as expressions.
 */
export type Accepts = "words" | "text" | "set" | "prompt" | "integer" | "subscript" | "name";

export interface ValuePlace {
  /** "double" also stands for here-documents and arithmetic, where an expansion is not split. */
  quoting: "none" | "double" | "single" | "ansi";
  accepts: Accepts;
  /** A `$` that is text stands right before it. */
  afterDollar: boolean;
}

export interface Survey {
  places: Map<number, ValuePlace>;
  /** Here-documents with a quoted delimiter and a value. */
  literalDocuments: Redirect[];
  definesFunction: boolean;
}

const ARITHMETIC_TESTS = ["-eq", "-ne", "-lt", "-le", "-gt", "-ge"];
const DECLARATIONS = ["declare", "typeset", "local", "export", "readonly"];

/** A shell expands what these hold. */
const EXPANDED = /^(PS[0124]|RPS1|BASH_ENV|ENV|MAILPATH)$/;

/** Throws a `ParseError`. */
export function survey(script: string): Survey {
  const surveyor = new Surveyor();
  surveyor.node(parseEitherWay(script));
  return surveyor;
}

/** Whether `extglob` will be on is not known. Off is tried first, since it sees more as code: `!((x))`. */
function parseEitherWay(script: string): List {
  try {
    return parseScript(script, DEFAULT_SETTINGS);
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    return parseScript(script, { ...DEFAULT_SETTINGS, extglob: true });
  }
}

class Surveyor implements Survey {
  readonly places = new Map<number, ValuePlace>();
  readonly literalDocuments: Redirect[] = [];
  definesFunction = false;
  private inBackquotes = false;

  node(node: Node): void {
    switch (node.kind) {
      case "SimpleCommand": {
        const declares = DECLARATIONS.includes(node.words[0]?.text ?? "");
        for (const word of node.words) this.argument(word, declares);
        return this.nodes([...node.assignments, ...node.redirects]);
      }
      case "For":
      case "Select":
        for (const word of node.words ?? []) this.word(word, "words");
        for (const word of node.words ?? []) this.assigned(node.variable.text, word);
        return this.nodes([node.body, ...node.redirects]);
      case "FunctionDefinition":
        this.definesFunction = true;
        return this.node(node.body);
      case "Coproc":
        return this.node(node.command);
      case "Assignment":
        this.word(node.subscript, "subscript");
        this.node(node.value);
        return this.assigned(node.name, node.value);
      case "ArrayElement":
        this.word(node.key, "subscript");
        return this.word(node.value, node.key ? "text" : "words");
      case "Redirect":
        return this.redirect(node);
      case "ArithmeticCommand":
        this.word(node.expression, "integer", "double");
        return this.nodes(node.redirects);
      case "ArithmeticFor":
        for (const word of [node.initial, node.condition, node.step]) this.word(word, "integer", "double");
        return this.nodes([node.body, ...node.redirects]);
      case "BinaryTest":
        for (const word of [node.left, node.right])
          this.word(word, ARITHMETIC_TESTS.includes(node.operator) ? "subscript" : "text");
        if (node.operator === "=~") this.regex(node.right);
        return;
      case "UnaryTest":
        return this.word(
          node.operand,
          node.operator !== "-v" ? "text" : node.operand.text.includes("[") ? "subscript" : "name",
        );
      case "Word":
        return this.word(node, "text");
      default:
        return this.nodes(children(node));
    }
  }

  private nodes(nodes: readonly Node[]): void {
    for (const node of nodes) this.node(node);
  }

  /** In `declare a[i]=v` the parser sees a plain word, but the subscript is one all the same. */
  private argument(word: Word, declares: boolean): void {
    const assigns = declares && /^\w+[[+=]/.test(word.text);
    this.word(word, assigns ? "text" : "words");
    if (declares) this.assigned(/^["']?(\w+)\+?=/.exec(word.text)?.[1] ?? "", word);
    const subscript = declares ? /^["']?\w+\[[^]*?\]["']?\+?=/.exec(word.text)?.[0] : undefined;
    this.restrict(subscript ?? "", "subscript");
  }

  /** For the values in `text` that could so far be anything. */
  private restrict(text: string, accepts: Accepts): void {
    for (const character of text.match(MARKERS) ?? []) {
      const place = this.places.get(markerIndex(character));
      if (place?.accepts === "text" || place?.accepts === "words") place.accepts = accepts;
    }
  }

  private assigned(name: string, value: Node): void {
    if (!EXPANDED.test(name)) return;
    walk(value, (node) => {
      if (node.kind === "Literal" || node.kind === "SingleQuoted") this.restrict(node.value, "prompt");
      return node.kind !== "List";
    });
  }

  /** Quotes mean nothing inside brackets, so a value there needs another way to be literal. */
  private regex({ parts }: Word): void {
    // Only what is unquoted can open or close brackets.
    const shape = parts.map((part) =>
      part.kind === "Literal" ? part.value : `x${JSON.stringify(part).match(MARKERS)?.join("") ?? ""}`,
    );
    for (const [set] of shape.join("").matchAll(/\[\^?\]?(?:\[([:.=])[^]*?\1\]|[^\]])*/g)) this.restrict(set, "set");
  }

  private redirect(redirect: Redirect): void {
    const { target, body } = redirect;
    if (body === undefined) return this.word(target, "text");
    if (delimiterOf(target).quoted && body.text.search(MARKERS) >= 0) {
      // Such a document has to be rewritten, and inside backquotes its position is not known.
      if (this.inBackquotes) return;
      this.literalDocuments.push(redirect);
      for (const character of body.text.match(MARKERS) ?? []) this.text(character, "text", "double");
    } else {
      this.word(body, "text", "double");
    }
  }

  private word(word: Word | undefined, accepts: Accepts, quoting: ValuePlace["quoting"] = "none"): void {
    for (const part of word?.parts ?? []) this.part(part, accepts, quoting);
  }

  private part(part: WordPart, accepts: Accepts, quoting: ValuePlace["quoting"]): void {
    switch (part.kind) {
      case "Literal":
        return this.text(part.value, accepts, quoting);
      case "SingleQuoted":
        // Inside double quotes `$'…'` cannot be closed and opened again around a value.
        return quoting === "none" ? this.text(part.value, accepts, part.dollar ? "ansi" : "single") : undefined;
      case "DoubleQuoted":
        for (const inner of part.parts) this.part(inner, accepts, "double");
        return;
      case "Parameter":
        return this.parameter(part, accepts === "words" ? "text" : accepts, quoting);
      case "ArithmeticExpansion":
        return this.word(part.expression, "integer", "double");
      case "Backquoted":
        return this.backquoted(part.source);
      default:
        return this.nodes(children(part));
    }
  }

  private backquoted(source: string): void {
    if (source.search(MARKERS) < 0) return;
    const outer = this.inBackquotes;
    this.inBackquotes = true;
    this.node(parseEitherWay(source));
    this.inBackquotes = outer;
  }

  /** What becomes part of the parameter's result must suit the place of the parameter. */
  private parameter({ name, subscript, operation }: Parameter, accepts: Accepts, quoting: ValuePlace["quoting"]): void {
    this.word(subscript, "subscript");
    if (operation?.kind === "Default") this.word(operation.word, accepts, quoting);
    if (operation?.kind === "Default" && operation.operator.endsWith("=")) this.assigned(name, operation.word);
    if (operation?.kind === "Replace") this.word(operation.replacement, accepts);
    if (operation?.kind === "Slice")
      for (const word of [operation.offset, operation.length]) this.word(word, "integer", "double");
    if (operation !== undefined && "pattern" in operation) this.word(operation.pattern, "text");
  }

  private text(text: string, accepts: Accepts, quoting: ValuePlace["quoting"]): void {
    for (const { 0: character, index } of text.matchAll(MARKERS)) {
      const afterDollar = text[index - 1] === "$" && (quoting === "none" || quoting === "double");
      this.places.set(markerIndex(character), { quoting, accepts, afterDollar });
    }
  }
}
