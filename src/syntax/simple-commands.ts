/** The grammar of simple commands and redirections. */

import { MINUS } from "./characters.ts";
import type { Lexer } from "./lexer.ts";
import { withoutQuotes, literalWord } from "./parts.ts";
import { Type, COMMAND, DECLARATION, DECLARATIONS, PLAIN, type Token } from "./tokens.ts";
import type { Redirect, SimpleCommand, Word } from "./tree.ts";

export function startsRedirect({ type }: Token): boolean {
  return type === Type.Redirect || type === Type.Descriptor;
}

/** Reads the word that must come next. */
export function readWord(lexer: Lexer, expected: string): Word {
  const token = lexer.peek(PLAIN);
  if (token.type !== Type.Word) throw lexer.unexpected(expected);
  lexer.advance();
  return token.value;
}

function readRedirect(lexer: Lexer): Redirect {
  let token = lexer.peek(PLAIN);
  const start = token.start;
  let descriptor: number | string | undefined;
  if (token.type === Type.Descriptor) {
    descriptor = token.value;
    lexer.advance();
    token = lexer.peek(PLAIN);
  }
  if (token.type !== Type.Redirect) throw lexer.unexpected();
  lexer.advance();
  lexer.mark("redirection", start, token.end);
  const operator = token.value;
  const target = operator === "<&" || operator === ">&" ? readDuplicated(lexer) : readWord(lexer, "a file name");
  const redirect: Redirect = {
    kind: "Redirect",
    operator,
    descriptor,
    target,
    body: undefined,
    start,
    end: target.end,
  };
  if (operator === "<<" || operator === "<<-") lexer.documents.push(redirect);
  return redirect;
}

/** After `>&`, a `-` is a word by itself, and the `1` of `2>&1>file` does not belong to the next operator. */
function readDuplicated(lexer: Lexer): Word {
  const { input } = lexer;
  if (lexer.skipBlanks() === MINUS) {
    const start = input.start;
    return literalWord(input.take(), start, input.end);
  }
  const token = lexer.peek(PLAIN);
  if (token.type !== Type.Descriptor || typeof token.value !== "number") return readWord(lexer, "a descriptor");
  lexer.advance();
  return literalWord(token.text, token.start, token.end);
}

/** The redirections after a compound command. Only if there are none may a keyword follow directly: `fi done`. */
export function readRedirects(lexer: Lexer): Redirect[] {
  const redirects: Redirect[] = [];
  for (let mode = COMMAND; startsRedirect(lexer.peek(mode)); mode = PLAIN) redirects.push(readRedirect(lexer));
  return redirects;
}

/** The mode for the arguments of the command with this name. */
export function argumentMode(name: Word): number {
  return DECLARATIONS.includes(name.text) ? DECLARATION : PLAIN;
}

export function markCommand(lexer: Lexer, { parts, start, end }: Word): void {
  lexer.marks?.push({ kind: "command", name: withoutQuotes(parts), start, end });
}

/** Reads a simple command, whose first word may have been read already. */
export function readSimpleCommand(lexer: Lexer, name: Word | undefined, mode: number): SimpleCommand {
  const { start, end } = name ?? lexer.peek(COMMAND);
  const words = name === undefined ? [] : [name];
  // Bash notes the line as soon as it knows that the command is a simple one: for a name, one token later.
  const line = lexer.input.line;
  const command: SimpleCommand = { kind: "SimpleCommand", assignments: [], words, redirects: [], line, start, end };
  for (;;) {
    const token = lexer.peek(mode);
    if (token.type === Type.Word) {
      if (words.push(token.value) === 1) {
        mode = argumentMode(token.value);
        markCommand(lexer, token.value);
      } else {
        lexer.mark("argument", token.start, token.end);
      }
    } else if (token.type === Type.Assignment) {
      command.assignments.push(token.value);
    } else if (startsRedirect(token)) {
      const redirect = readRedirect(lexer);
      command.redirects.push(redirect);
      command.end = redirect.end;
      continue;
    } else {
      return command;
    }
    command.end = token.end;
    lexer.advance();
  }
}
