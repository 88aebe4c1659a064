/** Words back to text, from their parts. Commands inside them are printed by the subclass. */

import { encode } from "../os/bytes.ts";
import { BYTES } from "../os/charset.ts";
import { ansiQuote, singleQuote } from "./quote.ts";
import type { ArrayElement, Assignment, List, Operation, Parameter, Test, Word, WordPart } from "./tree.ts";

/**
 * "bash" is what `declare -f` shows, which respells some things (`elif`, `$'…'`). The other two give a script that
 * parses to the same tree: "parts" builds each word from its parts, and "text" takes it as it was written.
 */
export type Spelling = "bash" | "parts" | "text";

/** Escapes only what must be, so that it suits both bytes and decoded text. */
function dollarQuote(value: string): string {
  const escape = (run: string): string => ansiQuote(encode(run), BYTES).slice(2, -1);
  return `$'${value.replace(/['\\\udc80-\udcff]|[^ -~\x80-\u{10ffff}]/gu, escape)}'`;
}

/** bash has put the text of `$'…'` in the place of its quotes in `"${v-$'…'}"`. */
function withBareDefault(part: WordPart): WordPart {
  if (part.kind === "SingleQuoted") return { ...part, kind: "Literal" };
  if (part.kind !== "Parameter" || part.operation?.kind !== "Default") return part;
  const { word } = part.operation;
  return { ...part, operation: { ...part.operation, word: { ...word, parts: word.parts.map(withBareDefault) } } };
}

export abstract class WordPrinter {
  protected readonly spelling: Spelling;

  constructor(spelling: Spelling) {
    this.spelling = spelling;
  }

  protected abstract substitution(body: List): string;

  word(word: Word): string {
    return this.spelling === "text" ? word.text : this.parts(word.parts);
  }

  words(words: readonly Word[], separator: string): string {
    return words.map((word) => this.word(word)).join(separator);
  }

  parts(parts: readonly WordPart[]): string {
    let text = "";
    for (const part of parts) text += this.part(part);
    return text;
  }

  part(part: WordPart): string {
    switch (part.kind) {
      case "Literal":
        return part.value;
      case "Escaped":
        return "\\" + part.value;
      case "SingleQuoted":
        return part.dollar && this.spelling !== "bash" ? dollarQuote(part.value) : singleQuote(part.value);
      case "DoubleQuoted":
        return this.spelling === "bash"
          ? `"${this.parts(part.parts.map(withBareDefault))}"`
          : `${part.dollar ? "$" : ""}"${this.parts(part.parts)}"`;
      case "Parameter":
        return this.parameter(part);
      case "NameList":
        return "${!" + part.prefix + part.suffix + "}";
      case "CommandSubstitution":
        return (this.spelling === "bash" ? part.text : undefined) ?? "$" + this.parenthesized(part.body);
      case "InlineSubstitution": {
        const text = this.substitution(part.body);
        return text === ""
          ? part.reply && this.spelling !== "bash"
            ? "${| }"
            : "${ }"
          : `\${${part.reply ? "|" : " "}${text}${/( &|\n)$/.test(text) ? "" : ";"} }`;
      }
      case "ProcessSubstitution":
        return (this.spelling === "bash" ? part.text : undefined) ?? part.operator + this.parenthesized(part.body);
      case "Backquoted":
        return "`" + part.text + "`";
      case "ArithmeticExpansion":
        return part.bracketed ? `$[${this.word(part.expression)}]` : `$((${this.word(part.expression)}))`;
      case "ArrayLiteral":
        return `(${part.elements.map((element) => this.element(element)).join(" ")})`;
      case "BadSubstitution":
        return part.text;
    }
  }

  private parenthesized(body: List): string {
    const text = this.substitution(body);
    return text.startsWith("(") ? `( ${text})` : `(${text})`;
  }

  private parameter({ name, braced, prefix, subscript, operation }: Parameter): string {
    if (!braced) return "$" + name;
    return (
      "${" + (prefix ?? "") + name + this.subscript(subscript) + (operation ? this.operation(operation) : "") + "}"
    );
  }

  private subscript(word: Word | undefined): string {
    return word === undefined ? "" : `[${this.word(word)}]`;
  }

  private operation(operation: Operation): string {
    const after = (sign: string, word: Word | undefined): string => (word === undefined ? "" : sign + this.word(word));
    switch (operation.kind) {
      case "Default":
        return (operation.colon ? ":" : "") + after(operation.operator, operation.word);
      case "Trim":
      case "ChangeCase":
        return after(operation.operator, operation.pattern);
      case "Replace":
        return after(operation.operator, operation.pattern) + after("/", operation.replacement);
      case "Slice":
        return after(":", operation.offset) + after(":", operation.length);
      case "Transform":
        return "@" + operation.operator;
    }
  }

  element({ key, append, value }: ArrayElement): string {
    return (key === undefined ? "" : this.subscript(key) + (append ? "+=" : "=")) + this.word(value);
  }

  assignment({ name, subscript, append, value }: Assignment): string {
    const text = value.kind === "Word" ? this.word(value) : this.part(value);
    return name + this.subscript(subscript) + (append ? "+=" : "=") + text;
  }

  test(test: Test): string {
    switch (test.kind) {
      case "UnaryTest":
        return `${test.operator} ${this.word(test.operand)}`;
      case "BinaryTest":
        return `${this.word(test.left)} ${test.operator} ${this.word(test.right)}`;
      case "LogicalTest":
        return `${this.test(test.left)} ${test.operator} ${this.test(test.right)}`;
      case "GroupedTest":
        return `( ${this.test(test.operand)} )`;
      case "NotTest":
        if (this.spelling === "bash" && test.operand.kind === "NotTest") return this.test(test.operand.operand);
        return `! ${this.test(test.operand)}`;
    }
  }
}
