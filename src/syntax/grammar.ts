/** The grammar of lists, pipelines, functions and coprocesses, by recursive descent with one token of lookahead. */

import { mask, unmaskAll } from "../os/charset.ts";
import { MINUS, OPEN_PAREN } from "./characters.ts";
import { readCompound, startsCompound } from "./compounds.ts";
import { Input, type LineReader } from "./input.ts";
import { Lexer } from "./lexer.ts";
import { literalWord } from "./parts.ts";
import type { ParserSettings } from "./settings.ts";
import { argumentMode, markCommand, readSimpleCommand, readWord, startsRedirect } from "./simple-commands.ts";
import { ALIAS, ASSIGNMENT, COMMAND, is, KEYWORD, PLAIN, Type, type Token } from "./tokens.ts";
import type { AndOr, Command, Compound, Coproc, FunctionDefinition, List, Pipeline, Word } from "./tree.ts";

/** A lexer for commands, or with `fragment` for a piece of a word. */
export function createLexer(
  source: string | LineReader,
  settings: ParserSettings,
  line: number,
  fragment: boolean,
): Lexer {
  const masked: string | LineReader =
    typeof source === "string"
      ? mask(source, settings.legacy)
      : (continuation, through) => {
          const text = source(continuation, through);
          return text && mask(text, settings.legacy);
        };
  return new Lexer(new Input(masked, line, 0, !fragment), settings, readList);
}

/** What a lexer has read, as the bytes that it was given. */
export function unmasked<Data>({ settings }: Lexer, data: Data): Data {
  return settings.legacy ? unmaskAll(data) : data;
}

/** Reads the commands of one line and its newline; undefined at the end of the input. */
export function readCommandLine(lexer: Lexer): List | undefined {
  const first = lexer.peek(COMMAND);
  if (first.type === Type.End) return undefined;
  const line = lexer.input.line;
  const commands: Command[] = [];
  while (lexer.peek(COMMAND).type < Type.Newline && readListItem(lexer, commands));
  if (!lexer.accept("\n", COMMAND) && lexer.peek(COMMAND).type !== Type.End) throw lexer.unexpected();
  return listOf(commands, first.start, line);
}

/** Reads commands, on any number of lines, up to a token that cannot start one. */
function readList(lexer: Lexer): List {
  const { start } = lexer.skipNewlines(COMMAND);
  const line = lexer.input.line;
  const commands: Command[] = [];
  let breaks: number[] | undefined;
  while (lexer.skipNewlines(COMMAND).type < Type.Newline) {
    if (readListItem(lexer, commands)) continue;
    if (lexer.peek(COMMAND).type !== Type.Newline) break;
    if (lexer.substitutions > 0 && lexer.skipNewlines(COMMAND).type < Type.Newline)
      (breaks ??= []).push(commands.length - 1);
  }
  const list = listOf(commands, start, line);
  if (breaks !== undefined) list.breaks = breaks;
  return list;
}

function listOf(commands: Command[], start: number, line: number): List {
  return { kind: "List", commands, line, start, end: commands[commands.length - 1]?.end ?? start };
}

/** Adds one command to a list, and says whether a `;` or `&` followed it. */
function readListItem(lexer: Lexer, commands: Command[]): boolean {
  let command = readPipeline(lexer);
  let token = lexer.peek(COMMAND);
  if (token.type === Type.Logical) {
    command = readAndOr(lexer, command);
    token = lexer.peek(COMMAND);
  }
  const background = token.type === Type.Ampersand;
  commands.push(
    background ? { kind: "Background", command, line: command.line, start: command.start, end: token.end } : command,
  );
  if (!background && token.type !== Type.Semicolon) return false;
  lexer.advance();
  return true;
}

function readAndOr(lexer: Lexer, first: Command): AndOr {
  const { line, start, end } = first;
  const chain: AndOr = { kind: "AndOr", commands: [first], operators: [], line, start, end };
  for (let token; (token = lexer.peek(COMMAND)).type === Type.Logical;) {
    lexer.advance();
    lexer.skipNewlines(COMMAND);
    const next = readPipeline(lexer);
    chain.operators.push(token.text === "&&" ? "&&" : "||");
    chain.commands.push(next);
    chain.end = next.end;
  }
  return chain;
}

function readPipeline(lexer: Lexer): Command {
  const token = lexer.peek(COMMAND);
  if (token.type === Type.Prefix && isPipelinePrefix(lexer, token)) return readPrefixedPipeline(lexer, token.start);
  const first = readCommand(lexer, token);
  return lexer.peek(COMMAND).type === Type.Pipe ? readStages(lexer, first) : first;
}

function isPipelinePrefix(lexer: Lexer, token: Token): boolean {
  // In POSIX mode `time -v` means the program.
  return is(token, "!") || (is(token, "time") && !(lexer.settings.posix && lexer.skipBlanks() === MINUS));
}

function readPrefixedPipeline(lexer: Lexer, start: number): Pipeline {
  let negated = false;
  let timed: Pipeline["timed"];
  let token;
  while (isPipelinePrefix(lexer, (token = lexer.peek(COMMAND)))) {
    lexer.advance();
    if (token.text === "!") negated = !negated;
    else timed = readTimeOptions(lexer) ? "posix" : (timed ?? "default");
  }
  if (token.type === Type.Semicolon || token.type === Type.Newline || token.type === Type.End) {
    return { kind: "Pipeline", commands: [], negated, timed, line: lexer.input.line, start, end: token.start };
  }
  return Object.assign(readStages(lexer, readCommand(lexer, token)), { negated, timed, start });
}

function readStages(lexer: Lexer, first: Command): Pipeline {
  const commands = [first];
  let last = first;
  for (let token; (token = lexer.peek(COMMAND)).type === Type.Pipe;) {
    if (token.text === "|&") joinErrorToOutput(last, token);
    lexer.advance();
    commands.push((last = readCommand(lexer, lexer.skipNewlines(COMMAND))));
  }
  const { line, start } = first;
  return { kind: "Pipeline", commands, negated: false, timed: undefined, line, start, end: last.end };
}

/** Reads `-p` and `--`, either of which asks for the POSIX format. */
function readTimeOptions(lexer: Lexer): boolean {
  let found = false;
  for (const option of ["-p", "--"]) {
    if (lexer.peek(COMMAND).text !== option) continue;
    lexer.advance();
    found = true;
  }
  return found;
}

function joinErrorToOutput(command: Command, { start, end }: Token): void {
  if (command.kind === "FunctionDefinition") return;
  const inner = command.kind === "Coproc" ? command.command : command;
  if (!("redirects" in inner)) return;
  const target = literalWord("1", start, end);
  inner.redirects.push({ kind: "Redirect", operator: ">&", descriptor: 2, target, body: undefined, start, end });
}

/** Reads the command that starts with the token peeked. */
function readCommand(lexer: Lexer, token: Token): Command {
  // Where `time` cannot time a pipeline, it is an ordinary name.
  if (token.type === Type.Word || (token.type === Type.Prefix && token.text === "time")) {
    const line = lexer.input.line;
    lexer.advance();
    markCommand(lexer, token.value);
    const mode = argumentMode(token.value);
    if (lexer.peek(mode).type !== Type.OpenParen) return readSimpleCommand(lexer, token.value, mode);
    lexer.advance();
    lexer.expect(")", PLAIN);
    return readFunctionBody(lexer, token.value, token.start, line);
  }
  if (token.type === Type.Assignment || startsRedirect(token))
    return readSimpleCommand(lexer, undefined, ALIAS | ASSIGNMENT);
  if (startsCompound(token)) return readCompound(lexer, readList);
  if (is(token, "function")) return readFunction(lexer, token.start);
  if (is(token, "coproc")) return readCoproc(lexer, token.start);
  throw lexer.unexpected("a command");
}

function readFunction(lexer: Lexer, start: number): FunctionDefinition {
  lexer.advance();
  const name = readWord(lexer, "a function name");
  const { input } = lexer;
  const line = input.line;
  // `function f (a)` has a subshell for its body, and only `()` belongs to the heading.
  if (lexer.skipBlanks() === OPEN_PAREN && /^\([ \t]*\)/.test(input.text.slice(input.index))) {
    lexer.expect("(", PLAIN);
    lexer.expect(")", PLAIN);
  }
  return readFunctionBody(lexer, name, start, line);
}

function readFunctionBody(lexer: Lexer, name: Word, start: number, line: number): FunctionDefinition {
  lexer.mark("function", name.start, name.end);
  lexer.skipNewlines(COMMAND);
  const bodyLine = lexer.input.line;
  const body: Compound = readCompound(lexer, readList);
  // A function is entered at its opening brace.
  if (body.kind === "Group") body.line = bodyLine;
  return { kind: "FunctionDefinition", name, body, line, start, end: body.end };
}

/** The first word is the coprocess's name only if a compound command follows it. */
function readCoproc(lexer: Lexer, start: number): Coproc {
  lexer.advance();
  const line = lexer.input.line;
  const token = lexer.peek(COMMAND);
  let name: Word | undefined;
  let command: Command;
  if (token.type === Type.Word) {
    lexer.advance();
    if (startsCompound(lexer.peek(KEYWORD | argumentMode(token.value)))) name = token.value;
    else markCommand(lexer, token.value);
    command =
      name === undefined
        ? readSimpleCommand(lexer, token.value, argumentMode(token.value))
        : readCompound(lexer, readList);
  } else if (token.type === Type.Assignment || startsRedirect(token)) {
    command = readSimpleCommand(lexer, undefined, ALIAS | ASSIGNMENT);
  } else {
    command = readCompound(lexer, readList);
  }
  return { kind: "Coproc", name, command, line, start, end: command.end };
}
