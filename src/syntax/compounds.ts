/** The grammar of compound commands. The lists inside them are read by a rule that the caller hands in. */

import * as char from "./characters.ts";
import { readCondition } from "./conditions.ts";
import type { Lexer } from "./lexer.ts";
import { readRedirects, readWord } from "./simple-commands.ts";
import { ALIAS, COMMAND, HEADING, is, KEYWORD, PLAIN, Type, type Token } from "./tokens.ts";
import type { ArithmeticFor, Case, CaseItem, Compound, If, List, Word } from "./tree.ts";

/** Reads commands up to a token that cannot start one. */
export type ListRule = (lexer: Lexer) => List;

/** A compound command without the fields that all of them have. */
type Bare<Kind> = Kind extends Compound
  ? Omit<Kind, "redirects" | "start" | "end" | "line"> & { line?: number }
  : never;

export function startsCompound({ type }: Token): boolean {
  return type === Type.Opener || type === Type.OpenParen || type === Type.Arithmetic;
}

/** Reads the compound command that the token peeked starts, with its redirections. */
export function readCompound(lexer: Lexer, list: ListRule): Compound {
  const token = lexer.peek(COMMAND);
  if (!startsCompound(token)) throw lexer.unexpected("{");
  lexer.advance();
  lexer.enter(token.text, token.start);
  const bare = readBare(lexer, token, list);
  lexer.leave();
  const { end, line } = lexer.input;
  const redirects = readRedirects(lexer);
  return Object.assign(bare, {
    redirects,
    line: bare.line ?? line,
    start: token.start,
    end: redirects.at(-1)?.end ?? end,
  });
}

function readBare(lexer: Lexer, token: Token, list: ListRule): Bare<Compound> {
  if (token.type === Type.Arithmetic) {
    lexer.mark("expansion", token.start, token.end);
    return { kind: "ArithmeticCommand", expression: token.value };
  }
  switch (token.text) {
    case "{":
      return { kind: "Group", body: readBlock(lexer, list, "}") };
    case "(":
      return { kind: "Subshell", body: readBlock(lexer, list, ")") };
    case "[[":
      return { kind: "ConditionalCommand", test: readCondition(lexer) };
    case "if":
      return readIf(lexer, list);
    case "case":
      return readCase(lexer, list);
    case "for":
      return lexer.skipBlanks() === char.OPEN_PAREN && lexer.input.follows(char.OPEN_PAREN)
        ? readArithmeticFor(lexer, list)
        : readWordLoop(lexer, list, "For");
    case "select":
      return readWordLoop(lexer, list, "Select");
    default: {
      const condition = readBlock(lexer, list, "do");
      return { kind: "While", until: token.text === "until", condition, body: readBlock(lexer, list, "done") };
    }
  }
}

function readCommands(lexer: Lexer, list: ListRule): List {
  const skimmed = lexer.skimList();
  if (skimmed !== undefined) return skimmed;
  const body = list(lexer);
  if (body.commands.length === 0) throw lexer.unexpected("a command");
  return body;
}

function readBlock(lexer: Lexer, list: ListRule, closer: string): List {
  const body = readCommands(lexer, list);
  lexer.expect(closer, COMMAND);
  return body;
}

function readIf(lexer: Lexer, list: ListRule): Bare<If> {
  const branches: If["branches"] = [];
  do branches.push({ condition: readBlock(lexer, list, "then"), body: readCommands(lexer, list) });
  while (lexer.accept("elif", COMMAND));
  const otherwise = lexer.accept("else", COMMAND) ? readCommands(lexer, list) : undefined;
  lexer.expect("fi", COMMAND);
  return { kind: "If", branches, otherwise };
}

/** Consumes a word such as `in`, which is a keyword here though this is not the start of a command. */
function acceptWord(lexer: Lexer, text: string): boolean {
  const token = lexer.peek(PLAIN);
  if (token.text !== text) return false;
  lexer.mark("keyword", token.start, token.end);
  lexer.advance();
  return true;
}

function readLoopBody(lexer: Lexer, list: ListRule): List {
  if (lexer.accept("{", COMMAND)) return readBlock(lexer, list, "}");
  if (!acceptWord(lexer, "do")) throw lexer.unexpected("do");
  return readBlock(lexer, list, "done");
}

function readWordLoop(lexer: Lexer, list: ListRule, kind: "For" | "Select"): Bare<Compound> {
  const variable = readWord(lexer, "a variable name");
  const line = lexer.input.line;
  let words: Word[] | undefined;
  if (!lexer.accept(";", HEADING)) {
    lexer.skipNewlines(ALIAS | KEYWORD | HEADING);
    if (acceptWord(lexer, "in")) {
      words = [];
      while (lexer.peek(PLAIN).type === Type.Word) words.push(readWord(lexer, "a word"));
      if (!lexer.accept(";", PLAIN) && !lexer.accept("\n", PLAIN)) throw lexer.unexpected("do");
    }
  }
  lexer.skipNewlines(COMMAND);
  return { kind, variable, words, body: readLoopBody(lexer, list), line };
}

function readArithmeticFor(lexer: Lexer, list: ListRule): Bare<ArithmeticFor> {
  const { input } = lexer;
  const { position, start } = input;
  input.takePair();
  const line = input.line;
  lexer.enter("((", start);
  const expressions: Word[] = [];
  do expressions.push(lexer.readArithmetic(char.PARENS | char.SEMICOLONS));
  while (input.accept(char.SEMICOLON));
  if (!input.accept(char.CLOSE_PAREN)) throw lexer.unclosed(")");
  if (!input.accept(char.CLOSE_PAREN)) throw lexer.unexpected("))");
  const [initial, condition, step] = expressions;
  if (initial === undefined || condition === undefined || step === undefined || expressions.length > 3) {
    const problem = expressions.length > 3 ? "`;' unexpected" : "arithmetic expression required";
    const messages = [`syntax error: ${problem}`, `syntax error: \`${input.textFrom(position)}'`];
    throw lexer.error(messages, { offset: start, line, found: "((", expected: "three expressions" });
  }
  lexer.leave("expansion");
  lexer.accept(";", COMMAND);
  lexer.skipNewlines(COMMAND);
  return { kind: "ArithmeticFor", initial, condition, step, body: readLoopBody(lexer, list), line };
}

function readCase(lexer: Lexer, list: ListRule): Bare<Case> {
  const subject = readWord(lexer, "a word");
  const line = lexer.input.line;
  lexer.skipNewlines(HEADING);
  if (!acceptWord(lexer, "in")) throw lexer.unexpected("in");
  const items: CaseItem[] = [];
  for (;;) {
    const { start } = lexer.skipNewlines(HEADING);
    if (acceptWord(lexer, "esac")) break;
    lexer.accept("(", PLAIN);
    const patterns: Word[] = [];
    do patterns.push(readWord(lexer, "esac"));
    while (lexer.accept("|", PLAIN));
    lexer.expect(")", PLAIN);
    const body = lexer.skimList() ?? list(lexer);
    const token = lexer.peek(COMMAND);
    const { text } = token;
    if (text === ";;" || text === ";&" || text === ";;&") {
      items.push({ kind: "CaseItem", patterns, body, terminator: text, start, end: token.end });
      lexer.advance();
    } else {
      items.push({ kind: "CaseItem", patterns, body, terminator: ";;", start, end: body.end });
      if (!is(token, "esac")) throw lexer.unexpected(token.type === Type.End ? "esac" : ";;");
    }
  }
  return { kind: "Case", subject, items, line };
}
