/** Compiles the parts of a word: to one string, or to an emitter that tells a sink what was quoted. */
import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import { perOwner } from "../state/cache.ts";
import type { Shell } from "../state/shell.ts";
import { ARRAY, DYNAMIC } from "../state/slot.ts";
import { toScalar, toText, type Scalar } from "../state/values.ts";
import { isDigit } from "../syntax/characters.ts";
import { parseQuotedText } from "../syntax/fragments.ts";
import { isName } from "../syntax/names.ts";
import { flattenArray } from "../syntax/parts.ts";
import type { DoubleQuoted, NameList, Parameter, Word, WordPart } from "../syntax/tree.ts";
import { ArithmeticWord } from "./arithmetic/word.ts";
import { failSubstitution } from "./bad-substitution.ts";
import { FieldSink } from "./fields.ts";
import { emitList, joinList, type Setting } from "./joining.ts";
import { ParameterCompiler, USE_WORD, type Expansion, type Operands } from "./parameter/parameter.ts";
import { INDIRECT } from "./parameter/subject.ts";
import { EscapingSink, ValueList, type Emitter, type Escaper } from "./sinks.ts";
import { concatenate } from "./text.ts";
import { expandTilde, markTildes, type Piece, type TildeRule } from "./tilde.ts";

export type Text = () => Scalar;

/** The text of parts that need no expanding. */
export function constantText(pieces: readonly Piece[]): Bytes | undefined {
  let text = "";
  for (const piece of pieces) {
    const plain = piece.kind === "Literal" || piece.kind === "Escaped" || piece.kind === "SingleQuoted";
    const value = plain
      ? piece.value
      : piece.kind === "DoubleQuoted" && !piece.dollar
        ? constantText(piece.parts)
        : undefined;
    if (value === undefined) return undefined;
    text += value;
  }
  return text;
}

/** `$name` or `${name}`, and nothing more. */
export function isPlainVariable(piece: Piece): piece is Parameter {
  return piece.kind === "Parameter" && !piece.prefix && !piece.subscript && !piece.operation && isName(piece.name);
}

/** The word of `${name-word}` or `${name+word}`, which stands in for the whole expansion. */
export function alternativeOf(piece: Piece): Word | undefined {
  const operation = piece.kind === "Parameter" ? piece.operation : undefined;
  return operation?.kind === "Default" && "-+".includes(operation.operator) ? operation.word : undefined;
}

export class PartCompiler implements Operands {
  private readonly parameters: ParameterCompiler;

  constructor(private readonly shell: Shell) {
    this.parameters = new ParameterCompiler(shell, this);
  }

  text(word: Word, quoted: boolean, rule: TildeRule = "start", setting: Setting = "word"): Text {
    return this.join(markTildes(word.parts, quoted ? "none" : rule), quoted, rule, setting);
  }

  /** The word of `${name?word}`, whose fields are joined by spaces. */
  message(word: Word): () => Bytes {
    return () => {
      const sink = new FieldSink(this.shell, false);
      this.emitter(markTildes(word.parts, "start"), false, false)(sink);
      return sink.finish().join(" ");
    };
  }

  escaped(word: Word, escape: Escaper, rule: TildeRule = "start"): () => Bytes {
    const pieces = markTildes(word.parts, rule);
    const emit = this.emitter(pieces, false, false);
    const expand = (): Bytes => {
      const sink = new EscapingSink(this.shell, escape);
      emit(sink);
      return sink.text;
    };
    if (constantText(pieces) === undefined) return expand;
    const constant = expand();
    return () => constant;
  }

  /** The elements of a parameter that is a list. */
  items(node: Parameter): () => Bytes[] {
    const expansion = this.parameters.compile(node, true);
    return () => {
      const { items } = expansion() as ValueList;
      this.shell.checkCount(items.length);
      return items;
    };
  }

  arithmetic(word: Word): ArithmeticWord {
    return new ArithmeticWord(this.shell, word.parts, (part) => this.piece(part, true, "none"));
  }

  join(pieces: readonly Piece[], quoted: boolean, rule: TildeRule, setting: Setting = "word"): Text {
    const constant = constantText(pieces);
    if (constant !== undefined) return () => constant;
    if (pieces.length === 1) return this.piece(pieces[0] as Piece, quoted, rule, setting);
    const { shell } = this;
    const texts = pieces.map((piece) => this.piece(piece, quoted, rule, setting));
    const [first, second] = texts as [Text, Text];
    const [prefix, third] = [constantText(pieces.slice(0, 1)), texts[2]];
    if (third === undefined && prefix !== undefined) return () => concatenate(shell, prefix, toText(second()));
    if (third === undefined) return () => concatenate(shell, toText(first()), toText(second()));
    return () => {
      let text = toText(first());
      for (let i = 1; i < texts.length; i++) text = concatenate(shell, text, toText((texts[i] as Text)()));
      return text;
    };
  }

  piece(piece: Piece, quoted: boolean, rule: TildeRule, setting: Setting = "word"): Text {
    const { shell } = this;
    switch (piece.kind) {
      case "Literal":
      case "Escaped":
      case "SingleQuoted": {
        const { value } = piece;
        return () => value;
      }
      case "Tilde":
        return () => expandTilde(shell, piece.prefix) ?? `~${piece.prefix}`;
      case "DoubleQuoted":
        return piece.dollar ? this.translated(piece) : this.join(piece.parts, true, "none", setting);
      case "Parameter":
        return this.parameterText(piece, quoted, rule, setting);
      case "NameList":
        return () => joinList(shell, this.names(piece), piece, quoted, setting);
      case "CommandSubstitution":
      case "Backquoted":
        return shell.services.executor.compileSubstitution(piece);
      case "InlineSubstitution":
        return shell.services.executor.compileInlineSubstitution(piece);
      case "ProcessSubstitution":
        return shell.services.executor.compileProcessSubstitution(piece);
      case "ArithmeticExpansion": {
        const calculate = this.arithmetic(piece.expression).compile();
        return () => toScalar(calculate());
      }
      case "ArrayLiteral":
        return this.join(flattenArray(piece), false, "none");
      case "BadSubstitution":
        return () => failSubstitution(shell, piece);
    }
  }

  /** `nested` is for the word of `${name-word}`, whose own text is split like the result of an expansion. */
  emitter(pieces: readonly Piece[], quoted: boolean, nested: boolean): Emitter {
    const emitters = pieces.map((piece) => this.pieceEmitter(piece, quoted, nested));
    if (emitters.length === 1) return emitters[0] as Emitter;
    return (sink) => {
      for (let i = 0; i < emitters.length; i++) (emitters[i] as Emitter)(sink);
    };
  }

  private pieceEmitter(piece: Piece, quoted: boolean, nested: boolean): Emitter {
    const { shell } = this;
    if (piece.kind === "Literal" && !quoted && !nested) {
      const { value } = piece;
      return (sink) => {
        sink.literal(value);
      };
    }
    if (piece.kind === "Parameter")
      return this.resultEmitter(this.parameters.compile(piece, quoted), piece, quoted, nested);
    if (piece.kind === "NameList") return this.resultEmitter(() => this.names(piece), piece, quoted, nested);
    if (piece.kind === "Tilde") {
      return (sink) => {
        const home = expandTilde(shell, piece.prefix);
        if (home === undefined) sink.literal(`~${piece.prefix}`);
        else sink.quoted(home);
        sink.closeQuotes(sink.openQuotes());
      };
    }
    if (piece.kind === "DoubleQuoted" && !piece.dollar) return inQuotes(this.emitter(piece.parts, true, nested));
    const text = this.piece(piece, quoted, "none");
    const protectedText: Emitter = (sink) => {
      sink.quoted(toText(text()));
    };
    if (piece.kind === "SingleQuoted" || piece.kind === "DoubleQuoted") return inQuotes(protectedText);
    if (quoted || ["Escaped", "ProcessSubstitution", "ArrayLiteral"].includes(piece.kind)) return protectedText;
    return (sink) => {
      sink.expanded(toText(text()));
    };
  }

  private resultEmitter(expansion: Expansion, piece: Parameter | NameList, quoted: boolean, nested: boolean): Emitter {
    let alternative: Emitter | undefined;
    return (sink) => {
      const result = expansion();
      if (result === USE_WORD) (alternative ??= this.alternativeEmitter(alternativeOf(piece) as Word, quoted))(sink);
      else if (typeof result === "object" && quoted) sink.list(result, true);
      else if (typeof result === "object") emitList(this.shell, sink, result, piece, nested);
      else if (result !== undefined && quoted) sink.quoted(toText(result));
      else if (result !== undefined) sink.expanded(toText(result));
    };
  }

  private alternativeEmitter(word: Word, quoted: boolean): Emitter {
    const emit = this.emitter(quoted ? withoutLoneQuotes(word).parts : markTildes(word.parts, "start"), quoted, true);
    // An empty list in the word does not take the field away.
    return quoted && word.text.includes("@") ? inQuotes(emit) : emit;
  }

  private parameterText(node: Parameter, quoted: boolean, rule: TildeRule, setting: Setting): Text {
    const { shell } = this;
    const word = alternativeOf(node);
    let expansion: Expansion | undefined;
    let alternative: Text | undefined;
    const general: Text = () => {
      const result = (expansion ??= this.parameters.compile(node, quoted))();
      if (typeof result !== "object") return result ?? "";
      if (result !== USE_WORD) return joinList(shell, result, node, quoted, setting);
      alternative ??= this.text(
        quoted ? withoutLoneQuotes(word as Word) : (word as Word),
        quoted,
        rule === "value" ? rule : "start",
        setting === "assignment" ? "declaration" : setting,
      );
      return alternative();
    };
    const digit = node.name.length === 1 && isDigit(node.name.charCodeAt(0));
    const position = digit && !node.prefix && !node.operation ? Number(node.name) : 0;
    if (position > 0) return () => shell.stack.positionals.scalar(position) ?? general();
    if (!isPlainVariable(node)) return general;
    const slot = shell.state.variables.slot(node.name);
    return () => {
      const { value, flags } = slot.variable;
      return value === undefined || flags & INDIRECT ? general() : (value as Scalar);
    };
  }

  private names({ prefix, suffix }: NameList): ValueList {
    const { variables } = this.shell.state;
    const names = variables
      .all(prefix)
      .filter(({ value, flags }) => value !== undefined || (flags & DYNAMIC && !(flags & ARRAY)))
      .map(({ name }) => name);
    return new ValueList(names, suffix === "*");
  }

  /** `$"…"`: the text is looked up in the message catalogue that `TEXTDOMAIN` names. */
  private translated(node: DoubleQuoted): Text {
    const { shell } = this;
    const original = this.join(node.parts, true, "none");
    const message = sourceOf(node.parts);
    return () => {
      const domain = shell.state.variables.get("TEXTDOMAIN");
      if (!domain || message === undefined || shell.state.locale.use("LC_MESSAGES") === "C") return original();
      shell.state.locale.use("LC_CTYPE");
      // The C library knows only the folder of the process.
      shell.requireProcess();
      const translation = os.gettext(domain, shell.state.variables.get("TEXTDOMAINDIR") ?? "", message);
      if (translation === message) return original();
      if (shell.state.options.noexpand_translation) return translation;
      return this.text(parseQuotedText(translation.replaceAll('\\"', '"'), shell.parserSettings), true)();
    };
  }
}

/** A message as its catalogue lists it; undefined if it holds more than text and plain parameters. */
function sourceOf(parts: readonly WordPart[]): Bytes | undefined {
  let text = "";
  for (const part of parts) {
    if (part.kind === "Literal") text += part.value;
    else if (part.kind === "Escaped") text += `\\${part.value}`;
    else if (part.kind !== "Parameter" || part.prefix || part.subscript || part.operation) return undefined;
    else text += part.braced ? `\${${part.name}}` : `$${part.name}`;
  }
  return text;
}

/** In `"${v-'"'}"` the double quote is removed although nothing closes it. */
function withoutLoneQuotes(word: Word): Word {
  if (!word.text.includes('"')) return word;
  const parts = word.parts.map((part) =>
    part.kind === "Literal" ? { ...part, value: part.value.replaceAll('"', "") } : part,
  );
  return { ...word, parts };
}

function inQuotes(emit: Emitter): Emitter {
  return (sink) => {
    const opened = sink.openQuotes();
    emit(sink);
    sink.closeQuotes(opened);
  };
}

export const partCompiler = perOwner((shell: Shell) => new PartCompiler(shell));
