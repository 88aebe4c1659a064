/**
 * Compiles whole words. Most words are one field by their shape or their value, and those never meet
 * the general machinery of splitting and globbing.
 */
import type { Bytes } from "../os/bytes.ts";
import { mask } from "../os/charset.ts";
import { hasWildcard } from "../pattern/pattern.ts";
import { MAX_WORDS } from "../state/limits.ts";
import type { Shell } from "../state/shell.ts";
import { toText, type Scalar } from "../state/values.ts";
import type { Literal, Parameter, Word, WordPart } from "../syntax/tree.ts";
import { assignmentShape } from "./assignment-word.ts";
import { Braces } from "./braces.ts";
import { FieldSink, isInert, mayBePattern } from "./fields.ts";
import { ifsReader } from "./ifs.ts";
import { alternativeOf, constantText, partCompiler, type Text } from "./parts.ts";
import { escapeForPattern, escapeForRegex } from "./sinks.ts";
import { isWholeArray } from "./subscript.ts";
import { concatenate } from "./text.ts";
import { markTildes, type Piece, type TildeRule } from "./tilde.ts";

/** One field, or a fresh array of any number of them. */
export type Fields = Scalar | Bytes[];

export interface CompiledWord {
  /** The one field that it always gives, if there is one. */
  readonly constant: Bytes | undefined;
  readonly expand: () => Fields;
  /** The name, for a plain `name=word` that is an argument of `declare` or its kin. */
  readonly assigns?: Bytes;
}

/**
 * `argument` is the ordinary use. `declaration` is an argument of `declare` and its kin, which is not split or
 * globbed if it looks like an assignment. `element` stands in an array literal; `unglobbed` is never a pattern.
 */
export type WordUse = "argument" | "declaration" | "element" | "unglobbed";

/** More words than this are not kept from one run to the next. */
const CACHED_BRACE_WORDS = 4096;

/** Making a word takes at least as long as scanning this many bytes. */
const WORK_PER_WORD = 4;

export function compileWord(shell: Shell, word: Word, use: WordUse = "argument"): CompiledWord {
  const first = word.parts[0];
  if (word.parts.length === 1 && first) {
    // Braces, tildes and the shape of an assignment are all made of literal text.
    if (first.kind !== "Literal") return compilePieces(shell, word.parts, use, false);
    if (isOrdinary(first.value)) return constantWord(first.value);
  }
  const plain = compileParts(shell, word.parts, use);
  const braces = Braces.find(word.parts, shell.state.locale.legacy);
  if (braces === undefined) return plain;
  const literal =
    first?.kind === "Literal" && word.parts.length === 1 && !/[*?[(~$]|[A-Z]\.\.[a-z]|[a-z]\.\.[A-Z]/.test(first.value);
  let cached: CompiledWord[] | undefined;
  const expand = (): Fields => {
    if (!shell.state.options.braceexpand) return plain.expand();
    if (braces.count > MAX_WORDS) {
      shell.exceed(`brace expansion too large (the limit is ${MAX_WORDS} words)`);
    }
    shell.services.placement.beforeWork(braces.count * WORK_PER_WORD);
    if (literal) return braces.templates().filter(Boolean);
    // What braces produce no longer counts as an assignment.
    const words =
      cached ?? braces.templates().map((template) => compileParts(shell, braces.toParts(template), "element"));
    if (braces.count <= CACHED_BRACE_WORDS) cached = words;
    return expandAll(words);
  };
  return { constant: undefined, expand };
}

function isOrdinary(text: Bytes): boolean {
  return text === "[" || (!mayBePattern(text) && !text.includes("~") && !text.includes("{"));
}

function constantWord(constant: Bytes): CompiledWord {
  return { constant, expand: () => constant };
}

function compileParts(shell: Shell, parts: readonly WordPart[], use: WordUse): CompiledWord {
  const assigns = use !== "element" && assignmentShape(parts) !== undefined;
  const pieces = markTildes(parts, assigns ? "assignment" : "start");
  const usual = compilePieces(shell, pieces, use, assigns && use === "declaration");
  if (!assigns || use === "declaration" || pieces === parts) return usual;
  // In POSIX mode only a real assignment has tildes after its `=`, and the mode may change between runs.
  const strict = compilePieces(shell, parts, use, false);
  return { constant: undefined, expand: () => (shell.state.options.posix ? strict : usual).expand() };
}

function compilePieces(shell: Shell, pieces: readonly Piece[], use: WordUse, declares: boolean): CompiledWord {
  const compiler = partCompiler(shell);
  if (pieces.length === 0) return { constant: undefined, expand: () => [] };
  const constant = constantText(pieces);
  if (constant !== undefined && (declares || !hasLiteralWildcard(shell, pieces))) return constantWord(constant);
  if (declares) return compileDeclaration(shell, pieces);

  const globs = use !== "unglobbed";
  const only = pieces[0] as Piece;
  if (pieces.length === 1 && isScalarExpansion(only)) {
    return { constant: undefined, expand: compileUnquoted(shell, compiler.piece(only, false, "none"), globs) };
  }
  const alone = only.kind === "DoubleQuoted" && !only.dollar && pieces.length === 1 && only.parts.length === 1;
  const inner = alone ? only.parts[0] : undefined;
  if (inner?.kind === "Parameter" && isPlainList(inner)) {
    return { constant: undefined, expand: compiler.items(inner) };
  }
  let emit: ReturnType<typeof compiler.emitter> | undefined;
  const general = (): Bytes[] => {
    const sink = new FieldSink(shell, globs);
    (emit ??= compiler.emitter(pieces, false, false))(sink);
    return sink.finish();
  };
  if (pieces.some(isScalarExpansion) && pieces.every((piece) => isScalarExpansion(piece) || isPlainText(piece))) {
    const spliced = compileSpliced(shell, pieces, globs);
    return { constant: undefined, expand: () => (shell.state.variables.hasListNameref ? general() : spliced()) };
  }
  if (!pieces.every(isOneField) || hasLiteralWildcard(shell, pieces)) return { constant: undefined, expand: general };
  const text = compiler.join(pieces, false, "none");
  const { variables } = shell.state;
  return { constant: undefined, expand: () => (variables.hasListNameref ? general() : text()) };
}

function compileDeclaration(shell: Shell, pieces: readonly Piece[]): CompiledWord {
  const compiler = partCompiler(shell);
  const [first] = pieces;
  const assigns = first?.kind === "Literal" ? /^(\w+)=/.exec(first.value)?.[1] : undefined;
  return { constant: undefined, expand: compiler.join(pieces, false, "value", "declaration"), assigns };
}

function compileUnquoted(shell: Shell, text: Text, globs: boolean): () => Fields {
  const currentIfs = ifsReader(shell);
  return () => {
    const value = text();
    const ifs = currentIfs();
    if (typeof value === "number" ? !ifs.splitsNumbers : value !== "" && isInert(value, ifs)) return value;
    const sink = new FieldSink(shell, globs);
    sink.expanded(toText(value));
    return sink.finish();
  };
}

/** Plain text and unquoted expansions, as in `$dir/file$i`: one field, until a value turns out to need splitting. */
function compileSpliced(shell: Shell, pieces: readonly Piece[], globs: boolean): () => Fields {
  const currentIfs = ifsReader(shell);
  const texts = pieces.map((piece) =>
    isPlainText(piece) ? piece.value : partCompiler(shell).piece(piece, false, "none"),
  );
  return () => {
    let field = "";
    let sink: FieldSink | undefined;
    for (let i = 0; i < texts.length; i++) {
      const text = texts[i] as Bytes | Text;
      const value = typeof text === "string" ? text : toText(text());
      if (sink === undefined && (typeof text === "string" || isInert(value, currentIfs()))) {
        field = concatenate(shell, field, value);
        continue;
      }
      if (sink === undefined) {
        sink = new FieldSink(shell, globs);
        if (field !== "") sink.literal(field);
      }
      if (typeof text === "string") sink.literal(value);
      else sink.expanded(value);
    }
    return sink?.finish() ?? (field === "" ? [] : field);
  };
}

function isPlainText(piece: Piece): piece is Literal {
  return piece.kind === "Literal" && !mayBePattern(piece.value);
}

function hasLiteralWildcard(shell: Shell, pieces: readonly Piece[]): boolean {
  if (!pieces.some((piece) => piece.kind === "Literal" && mayBePattern(piece.value))) return false;
  const outline = pieces.map((piece) => (piece.kind === "Literal" ? piece.value : "x")).join("");
  return hasWildcard(mask(outline, shell.state.locale.legacy), true);
}

/** Whether it may give a list, or a word with quotes of its own. */
function mayBeList(piece: Piece): boolean {
  if (piece.kind === "NameList") return true;
  if (piece.kind === "DoubleQuoted") return piece.parts.some(mayBeList);
  if (piece.kind !== "Parameter" || piece.prefix === "#") return false;
  if (piece.prefix === "!" || isWholeArray(piece.name) || isWholeArray(piece.subscript?.text)) return true;
  return alternativeOf(piece)?.parts.some(mayBeList) ?? false;
}

/** `$@` or `${name[@]}`, and nothing more. */
function isPlainList({ name, subscript, prefix, operation }: Parameter): boolean {
  return (name === "@" || subscript?.text === "@") && !prefix && !operation;
}

function isScalarExpansion(piece: Piece): boolean {
  if (piece.kind === "Parameter") return !mayBeList(piece) && alternativeOf(piece) === undefined;
  return (
    piece.kind === "CommandSubstitution" ||
    piece.kind === "InlineSubstitution" ||
    piece.kind === "Backquoted" ||
    piece.kind === "ArithmeticExpansion"
  );
}

const ONE_FIELD = ["Literal", "Escaped", "SingleQuoted", "Tilde", "ProcessSubstitution", "ArrayLiteral"];

function isOneField(piece: Piece): boolean {
  if (piece.kind === "DoubleQuoted") return !mayBeList(piece);
  return ONE_FIELD.includes(piece.kind);
}

/** Adds fields to `list`, and gives the list, which may be another array. */
export function appendFields(list: Bytes[], fields: Fields): Bytes[] {
  if (typeof fields !== "object") list.push(toText(fields));
  else if (list.length === 0) return fields;
  else for (let i = 0; i < fields.length; i++) list.push(fields[i] as Bytes);
  return list;
}

export function expandAll(words: readonly CompiledWord[], from = 0): Bytes[] {
  let list: Bytes[] = [];
  for (let i = from; i < words.length; i++) {
    const word = words[i] as CompiledWord;
    list = appendFields(list, word.constant ?? word.expand());
  }
  return list;
}

export function expandWords(shell: Shell, words: readonly Word[]): Bytes[] {
  return expandAll(words.map((word) => compileWord(shell, word)));
}

/** One string, without braces, splitting or globbing. */
export function compileText(shell: Shell, word: Word, tildes: TildeRule = "start"): Text {
  return partCompiler(shell).text(word, false, tildes, tildes === "value" ? "assignment" : "word");
}

/** For text that was read by the rules of double quotes, such as a here-document. */
export function compileQuotedText(shell: Shell, word: Word): Text {
  return partCompiler(shell).text(word, true, "none", "document");
}

export function expandQuotedText(shell: Shell, word: Word): Bytes {
  return toText(compileQuotedText(shell, word)());
}

export function compilePatternText(shell: Shell, word: Word): () => Bytes {
  return partCompiler(shell).escaped(word, escapeForPattern);
}

/** The same pattern as `set -x` shows it, with every quoted character marked. */
export function compileTracedPattern(shell: Shell, word: Word): () => Bytes {
  return partCompiler(shell).escaped(word, (text) => text.replace(/[^\x80-\xbf]/g, "\\$&"));
}

export function compileRegexText(shell: Shell, word: Word): () => Bytes {
  return partCompiler(shell).escaped(word, escapeForRegex);
}
