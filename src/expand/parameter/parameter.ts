/** Compiles `$name` and `${…}`: the subject, `set -u`, indirection, and the operation. */
import type { Bytes } from "../../os/bytes.ts";
import { mask, unmaskAll } from "../../os/charset.ts";
import { ArithmeticFailure, FAILURE } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { ABSENT, NAMEREF } from "../../state/slot.ts";
import { toText, type Integer, type Scalar } from "../../state/values.ts";
import { parseQuotedText } from "../../syntax/fragments.ts";
import { printParts } from "../../syntax/printer.ts";
import type { Operation, Parameter, Word } from "../../syntax/tree.ts";
import { enclosingText } from "../bad-substitution.ts";
import type { Setting } from "../joining.ts";
import { patternCompiler } from "../patterns.ts";
import { failUnbound } from "../reference.ts";
import { escapeForPattern, escapeForReplacement, ValueList, type Escaper } from "../sinks.ts";
import { compileSubscript } from "../subscript.ts";
import { characterCount, sliceCharacters } from "../text.ts";
import type { TildeRule } from "../tilde.ts";
import * as strings from "./strings.ts";
import { compileSubject, keysOf, subjectFromText, type Result, type Subject } from "./subject.ts";
import { isTransform, mapResult, transform } from "./transform.ts";

/** The result of `${name-word}` or `${name+word}` when it is the word, which the caller expands in its own way. */
export const USE_WORD = null;

export type Expansion = () => Result | typeof USE_WORD;

/** How the words inside an expansion are compiled. */
export interface Operands {
  text(word: Word, quoted: boolean, rule?: TildeRule, setting?: Setting): () => Scalar;
  message(word: Word): () => Bytes;
  escaped(word: Word, escape: Escaper, rule?: TildeRule): () => Bytes;
}

type Operator = (subject: Subject) => Result | typeof USE_WORD;
type Of<Kind> = Extract<Operation, { kind: Kind }>;

export class ParameterCompiler {
  constructor(
    private readonly shell: Shell,
    private readonly operands: Operands,
  ) {}

  compile(node: Parameter, quoted: boolean): Expansion {
    const { shell } = this;
    const subject = compileSubject(shell, node.name, node.subscript && compileSubscript(shell, node.subscript));
    if (node.prefix === "#") return this.length(subject);
    if (node.prefix === "!") return this.indirect(node, subject, quoted);
    if (node.operation === undefined) {
      const { read } = subject;
      const named = node.braced || subject.variable ? subject : { name: `$${node.name}`, read };
      return () => read() ?? this.unset(named);
    }
    const operator = this.operator(node, quoted);
    return () => operator(subject);
  }

  private unset(subject: Subject): undefined {
    if (!this.shell.state.options.nounset) return undefined;
    return failUnbound(this.shell, subject.name);
  }

  private length(subject: Subject): Expansion {
    const { shell } = this;
    const { list, measured, name, read, variable } = subject;
    const ofArray = name.endsWith("]");
    const slot = variable && !ofArray ? shell.state.variables.slot(name) : undefined;
    const checkDeclared = (): void => {
      if (ofArray && shell.state.options.nounset && typeof variable?.()?.value !== "object") {
        shell.abort(`${name.slice(0, name.indexOf("["))}: unbound variable`);
      }
    };
    return () => {
      checkDeclared();
      if (list) return list.count();
      // bash does not follow a nameref to an element for its length.
      if (slot && slot.variable.flags & NAMEREF && (variable?.()?.flags ?? 0) & NAMEREF)
        return this.unset(subject) ?? 0;
      const result = measured ? measured() : (read() ?? this.unset(subject));
      if (typeof result === "object") return result.items.length;
      return result === undefined ? 0 : characterCount(shell, toText(result));
    };
  }

  private indirect(node: Parameter, pointer: Subject, quoted: boolean): Expansion {
    const { shell } = this;
    const { list, variable } = pointer;
    if (list && variable && node.operation === undefined) return () => new ValueList(keysOf(variable()), list.star);
    const operator = this.operator(node, quoted);
    const name = `!${pointer.name}`;
    const slot = variable && node.subscript === undefined ? shell.state.variables.slot(node.name) : undefined;
    return () => {
      if (slot && slot.variable.flags & NAMEREF && slot.variable.value !== undefined) {
        return operator({ name, read: () => this.namerefTarget(node.name) });
      }
      const result = pointer.read();
      if (result === undefined || (typeof result === "object" && result.items.length === 0)) {
        if ((variable?.()?.flags ?? 0) & (ABSENT | NAMEREF)) shell.abort(`${pointer.name}: invalid indirect expansion`);
        return operator({ name, read: () => undefined });
      }
      const text = typeof result === "object" ? result.items.join(" ") : toText(result);
      const subject = subjectFromText(shell, text) ?? shell.abort(`${text}: invalid variable name`);
      return operator(
        shell.state.options.nounset || node.operation?.kind === "Default" ? { ...subject, name } : subject,
      );
    };
  }

  /** `${!ref}` of a nameref is the name at the end of its chain. */
  private namerefTarget(name: Bytes): Scalar | undefined {
    const { variables } = this.shell.state;
    const last = variables.resolve(variables.slot(name).variable);
    if (last === undefined) return this.shell.abort(`${name}: invalid indirect expansion`);
    return last.flags & NAMEREF && last.value ? (last.value as Scalar) : last.name;
  }

  private operator(node: Parameter, quoted: boolean): Operator {
    const { name, subscript, operation } = node;
    switch (operation?.kind) {
      case undefined:
        return (subject) => subject.read() ?? this.unset(subject);
      case "Default":
        return this.fallback(operation, quoted);
      case "Trim":
        return this.trim(operation);
      case "Replace":
        return this.replace(operation, quoted);
      case "ChangeCase":
        return this.changeCase(operation);
      case "Slice":
        return this.slice(operation, subscript ? `${name}[${subscript.text}]` : name);
      case "Transform":
        return this.transform(node, operation.operator);
    }
  }

  private fallback({ operator, colon, word }: Of<"Default">, quoted: boolean): Operator {
    const { shell } = this;
    const missing = (result: Result): boolean => {
      if (typeof result !== "object") return result === undefined || (colon && result === "");
      const { items, star } = result;
      if (!colon || items.length === 0) return items.length === 0;
      return quoted && star ? result.join(shell) === "" : items.length === 1 && items[0] === "";
    };
    if (operator === "+") {
      return (subject) => {
        const result = subject.read();
        return missing(result) ? result : USE_WORD;
      };
    }
    const text =
      operator === "-"
        ? undefined
        : operator === "?" && !quoted
          ? this.operands.message(word)
          : this.operands.text(word, quoted, "start", "assignment");
    return (subject) => {
      const result = subject.read();
      if (!missing(result)) return result;
      if (text === undefined) return USE_WORD;
      if (operator === "?") {
        const reason = colon ? "parameter null or not set" : "parameter not set";
        shell.error(`${subject.name}: ${word.parts.length === 0 ? reason : toText(text())}`);
        shell.explain("expansion", FAILURE);
        throw shell.fatality();
      }
      if (subject.assign === undefined) return shell.abort(`$${subject.name}: cannot assign in this way`);
      return subject.assign(text());
    };
  }

  private trim({ operator, pattern }: Of<"Trim">): Operator {
    const text = this.operands.escaped(pattern, escapeForPattern);
    const compile = patternCompiler(this.shell, "trim");
    const trim = strings.trimmer(operator);
    return (subject) => {
      const result = subject.read() ?? this.unset(subject);
      if (result === undefined || result === "") return result;
      const compiled = compile(text());
      return typeof result === "string" ? trim(result, compiled) : mapResult(result, (item) => trim(item, compiled));
    };
  }

  private replace({ operator, pattern, replacement }: Of<"Replace">, quoted: boolean): Operator {
    const { shell, operands } = this;
    // A tilde after an anchor is not at the start, so `${path/#~/$HOME}` finds a real one.
    const patternText = operands.escaped(pattern, escapeForPattern, /[#%]/.test(operator) ? "none" : "start");
    const compile = patternCompiler(shell, "match");
    const marked = replacement && operands.escaped(replacement, escapeForReplacement);
    let verbatim: (() => Scalar) | undefined;
    const expandReplacement = (): strings.Replacement => {
      if (replacement === undefined || marked === undefined) return "";
      // Up to bash 4.2, single quotes in the replacement were text inside double quotes.
      if (quoted && shell.state.compatibility.value <= 42) {
        return toText(operands.text(parseQuotedText(replacement.text, shell.parserSettings), true)());
      }
      if (shell.state.options.patsub_replacement) {
        const { legacy } = shell.state.locale;
        return legacy
          ? unmaskAll(strings.parseReplacement(mask(marked(), legacy)))
          : strings.parseReplacement(marked());
      }
      return toText((verbatim ??= operands.text(replacement, false))());
    };
    return (subject) => {
      const result = subject.read() ?? this.unset(subject);
      if (result === undefined) return undefined;
      let text = patternText();
      let mode: string = operator;
      // An anchor may also come out of an expansion.
      if (mode === "/" && (text.startsWith("#") || text.startsWith("%"))) {
        mode += text.charAt(0);
        text = text.slice(1);
      }
      const inserted = expandReplacement();
      if (text === "" && (mode === "/" || mode === "//")) return result;
      const compiled = compile(text);
      return mapResult(result, (item) => {
        // Only a pattern that starts with a star is looked for in an empty value.
        if (item === "" && text !== "" && mode !== "/%" && !text.startsWith("*")) return item;
        if (mode === "//") return strings.replaceAll(shell, item, compiled, inserted);
        if (mode === "/") return strings.replaceFirst(item, compiled, inserted);
        return (mode === "/#" ? strings.replacePrefix : strings.replaceSuffix)(item, compiled, inserted);
      });
    };
  }

  private changeCase({ operator, pattern }: Of<"ChangeCase">): Operator {
    const { shell } = this;
    const text = this.operands.escaped(pattern, escapeForPattern);
    const compile = patternCompiler(shell, "trim");
    return (subject) => {
      const result = subject.read() ?? this.unset(subject);
      const source = text();
      const compiled = source === "" && !/["']/.test(pattern.text) ? undefined : compile(source);
      return mapResult(result, (item) => strings.changeCase(shell, item, operator, compiled));
    };
  }

  private slice({ offset, length }: Of<"Slice">, name: Bytes): Operator {
    const { shell } = this;
    const bound = (word: Word): (() => Integer) => {
      const calculate = shell.services.expander.compileArithmetic(word);
      return () => {
        // An error in a bound is reported under the parameter's name.
        const outer = shell.stack.builtinName;
        shell.stack.builtinName = name;
        const value = calculate();
        shell.stack.builtinName = outer;
        return value;
      };
    };
    const offsetValue = bound(offset);
    const lengthValue = length && bound(length);
    const tooShort = (): never => {
      shell.error(`${length?.text ?? ""}: substring expression < 0`);
      throw new ArithmeticFailure();
    };
    const ofText = (text: Bytes, from: number, wanted: () => number): Bytes => {
      const count = characterCount(shell, text);
      const start = from < 0 ? count + from : from;
      if (start < 0 || start > count) return "";
      const extent = wanted();
      const end = extent < 0 ? count + extent : Math.min(start + extent, count);
      return end < start ? tooShort() : sliceCharacters(shell, text, count, start, end);
    };
    const wanted = (): number => (lengthValue ? Number(lengthValue()) : Infinity);
    return (subject) => {
      const { list } = subject;
      if (list === undefined) {
        const result = subject.read() ?? this.unset(subject);
        if (result === undefined) return undefined;
        return ofText(typeof result === "object" ? result.join(shell) : toText(result), Number(offsetValue()), wanted);
      }
      const from = offsetValue();
      const count = wanted();
      const items = list.slice(from, count < 0 ? 1 : count);
      if (items === undefined) return mapResult(subject.read(), (item) => ofText(item, Number(from), () => count));
      return count < 0 && items.length > 0 ? tooShort() : new ValueList(items, list.star);
    };
  }

  private transform(node: Parameter, operator: string): Operator {
    const { shell } = this;
    return (subject) => {
      const value = subject.variable?.()?.value;
      // An array has attributes even if it has no element 0.
      const describable = /[aA]/.test(operator) && typeof value === "object" && value.size > 0;
      const result = subject.read() ?? (describable ? undefined : this.unset(subject));
      if (isTransform(operator)) return transform(shell, operator, subject, result);
      if (result === undefined || (typeof result === "object" && result.items.length === 0)) return result;
      shell.error(`${enclosingText(shell, node) ?? printParts([node])}: bad substitution`);
      throw shell.fatality();
    };
  }
}
