/** The grammar of lists, pipelines, functions and coprocesses, by recursive descent with one token of lookahead. */

import { MINUS, OPEN_PAREN } from "./characters.ts";
import { readCompound, startsCompound } from "./compounds.ts";
import { Input, type LineReader } from "./input.ts";
import { Lexer } from "./lexer.ts";
import { literalWord } from "./parts.ts";
import type { ParserSettings } from "./settings.ts";
import { argumentMode, markCommand, readSimpleCommand, readWord, startsRedirect } from "./simple-commands.ts";
import { COMMAND, KEYWORD, PLAIN, is, type Token } from "./tokens.ts";
import type { AndOr, Command, Compound, Coproc, FunctionDefinition, List, Pipeline, Word } from "./tree.ts";

/** A lexer for commands, or with `fragment` for a piece of a word. */
export function createLexer(
  source: string | LineReader,
  settings: ParserSettings,
  line: number,
  fragment: boolean,
): Lexer {
  return new Lexer(new Input(source, line, 0, !fragment), settings, readList);
}

/** Reads the commands of one line and its newline; undefined at the end of the input. */
export function readCommandLine(lexer: Lexer): List | undefined {
  const first = lexer.peek(COMMAND);
  if (first.type === "end") return undefined;
  const line = lexer.input.line;
  const commands: Command[] = [];
  while (startsCommand(lexer.peek(COMMAND)) && readListItem(lexer, commands));
  if (!lexer.accept("\n", COMMAND) && lexer.peek(COMMAND).type !== "end") throw lexer.unexpected();
  return listOf(commands, first.start, line);
}

/** Reads commands, on any number of lines, up to a token that cannot start one. */
function readList(lexer: Lexer): List {
  const { start } = lexer.skipNewlines(COMMAND);
  const line = lexer.input.line;
  const commands: Command[] = [];
  let breaks: number[] | undefined;
  while (startsCommand(lexer.skipNewlines(COMMAND))) {
    if (readListItem(lexer, commands)) continue;
    if (!is(lexer.peek(COMMAND), "\n")) break;
    if (lexer.substitutions > 0 && startsCommand(lexer.skipNewlines(COMMAND)))
      (breaks ??= []).push(commands.length - 1);
  }
  const list = listOf(commands, start, line);
  if (breaks !== undefined) list.breaks = breaks;
  return list;
}

function listOf(commands: Command[], start: number, line: number): List {
  return { kind: "List", commands, line, start, end: commands.at(-1)?.end ?? start };
}

function startsCommand(token: Token): boolean {
  if (token.type === "word" || token.type === "assignment" || startsRedirect(token)) return true;
  if (startsCompound(token)) return true;
  const { text } = token;
  return token.type === "keyword" && (text === "!" || text === "time" || text === "function" || text === "coproc");
}

/** Adds one command to a list, and says whether a `;` or `&` followed it. */
function readListItem(lexer: Lexer, commands: Command[]): boolean {
  const command = readAndOr(lexer);
  const { end } = lexer.peek(COMMAND);
  const background = lexer.accept("&", COMMAND);
  const { line, start } = command;
  commands.push(background ? { kind: "Background", command, line, start, end } : command);
  return background || lexer.accept(";", COMMAND);
}

function readAndOr(lexer: Lexer): Command {
  const first = readPipeline(lexer);
  let chain: AndOr | undefined;
  for (;;) {
    const { text } = lexer.peek(COMMAND);
    if (text !== "&&" && text !== "||") return chain ?? first;
    lexer.advance();
    lexer.skipNewlines(COMMAND);
    const next = readPipeline(lexer);
    chain ??= { kind: "AndOr", commands: [first], operators: [], line: first.line, start: first.start, end: first.end };
    chain.operators.push(text);
    chain.commands.push(next);
    chain.end = next.end;
  }
}

function readPipeline(lexer: Lexer): Command {
  let token = lexer.peek(COMMAND);
  const { start } = token;
  let prefixed = false;
  let negated = false;
  let timed: Pipeline["timed"];
  // In POSIX mode `time -v` means the program.
  const isTime = (): boolean => is(token, "time") && !(lexer.settings.posix && lexer.skipBlanks() === MINUS);
  for (; token.type === "keyword" && (token.text === "!" || isTime()); token = lexer.peek(COMMAND)) {
    lexer.advance();
    prefixed = true;
    if (token.text === "!") negated = !negated;
    else timed = readTimeOptions(lexer) ? "posix" : (timed ?? "default");
  }
  if (prefixed && (is(token, ";") || is(token, "\n") || token.type === "end")) {
    return { kind: "Pipeline", commands: [], negated, timed, line: lexer.input.line, start, end: token.start };
  }
  let last = readCommand(lexer);
  if (!prefixed && !isPipe(lexer.peek(COMMAND))) return last;
  const { line } = last;
  const commands = [last];
  while (isPipe((token = lexer.peek(COMMAND)))) {
    if (token.text === "|&") joinErrorToOutput(last, token);
    lexer.advance();
    lexer.skipNewlines(COMMAND);
    commands.push((last = readCommand(lexer)));
  }
  return { kind: "Pipeline", commands, negated, timed, line, start, end: last.end };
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

function isPipe({ text }: Token): boolean {
  return text === "|" || text === "|&";
}

function joinErrorToOutput(command: Command, { start, end }: Token): void {
  if (command.kind === "FunctionDefinition") return;
  const inner = command.kind === "Coproc" ? command.command : command;
  if (!("redirects" in inner)) return;
  const target = literalWord("1", start, end);
  inner.redirects.push({ kind: "Redirect", operator: ">&", descriptor: 2, target, body: undefined, start, end });
}

function readCommand(lexer: Lexer): Command {
  const token = lexer.peek(COMMAND);
  // Where `time` cannot time a pipeline, it is an ordinary name.
  if (token.type === "word" || (token.type === "keyword" && token.text === "time")) {
    const line = lexer.input.line;
    lexer.advance();
    markCommand(lexer, token.value);
    if (!lexer.accept("(", argumentMode(token.value))) return readSimpleCommand(lexer, token.value);
    lexer.expect(")", PLAIN);
    return readFunctionBody(lexer, token.value, token.start, line);
  }
  if (token.type === "assignment" || startsRedirect(token)) return readSimpleCommand(lexer, undefined);
  if (is(token, "function")) return readFunction(lexer, token.start);
  if (is(token, "coproc")) return readCoproc(lexer, token.start);
  if (!startsCompound(token)) throw lexer.unexpected("a command");
  return readCompound(lexer, readList);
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
  if (token.type === "word") {
    lexer.advance();
    if (startsCompound(lexer.peek(KEYWORD | argumentMode(token.value)))) name = token.value;
    else markCommand(lexer, token.value);
    command = name === undefined ? readSimpleCommand(lexer, token.value) : readCompound(lexer, readList);
  } else if (token.type === "assignment" || startsRedirect(token)) {
    command = readSimpleCommand(lexer, undefined);
  } else {
    command = readCompound(lexer, readList);
  }
  return { kind: "Coproc", name, command, line, start, end: command.end };
}
