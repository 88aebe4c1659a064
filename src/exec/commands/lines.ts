/** The lines that bash names where they are not those of the tree. */
import type { Bytes } from "../../os/bytes.ts";
import { Shell } from "../../state/shell.ts";
import { ParseError } from "../../syntax/errors.ts";
import { parseScript } from "../../syntax/parser.ts";
import { printSubstitution } from "../../syntax/printer.ts";
import { frozen } from "../../syntax/settings.ts";
import type { Command, List, Located, Node } from "../../syntax/tree.ts";
import { children, walk } from "../../syntax/walk.ts";

const HOLDERS = ["For", "Select", "ArithmeticFor", "Case", "Subshell"];

/** `line` is the answer if no command on the way down to `wanted` has a line of its own. */
function lineWithin(node: Node, wanted: Command, line: number): number | undefined {
  if (node === wanted) return line;
  if (node.kind === "FunctionDefinition" || node.start > wanted.start || node.end < wanted.end) return undefined;
  const inner = HOLDERS.includes(node.kind) ? (node as Command).line : line;
  for (const child of children(node)) {
    const found = lineWithin(child, wanted, inner);
    if (found !== undefined) return found;
  }
  return undefined;
}

function lineInSubstitution({ processes: { frame }, launch }: Shell, command: Command): number | undefined {
  const body = frame?.kind === "capture" && !launch.dialect.ownFeatures ? frame.command : undefined;
  const index =
    body?.kind === "List"
      ? body.commands.findIndex((item) => item.start <= command.start && command.end <= item.end)
      : -1;
  if (body?.kind !== "List" || index < 0) return undefined;
  const commands = body.commands.slice(0, (body.breaks?.find((last) => last >= index) ?? Infinity) + 1);
  return lineWithin(body, command, body.line + printSubstitution({ ...body, commands }).split("\n").length - 1);
}

/**
 * Reports an error of a compound command or a definition. bash then has the line of the loop, `case`, subshell or
 * function around it, or else the one on which the whole command line ends.
 */
export function complainAround(shell: Shell, command: Command, message: Bytes): void {
  const { commandLine, calls } = shell.stack;
  const body = calls?.callee?.body;
  const line =
    lineInSubstitution(shell, command) ??
    (body && lineWithin(body, command, body.line)) ??
    (commandLine && lineWithin(commandLine.list, command, commandLine.lastLine));
  shell.write(2, `${shell.errorPrefix(line ?? command.line)}${message}\n`);
}

function commandsIn(body: List): Located[] {
  const found: Located[] = [];
  walk(body, (node) => {
    if (node.kind !== "List" && node.kind !== "Background" && "line" in node && node.kind !== "BadSubstitution")
      found.push(node);
    return node.kind !== "Word";
  });
  return found;
}

function isOnLine(command: Command, line: number): boolean {
  if (command.kind === "SimpleCommand") return command.line === line;
  return "commands" in command && command.commands.every((inner) => isOnLine(inner, line));
}

/** bash prints a substitution's commands and reads them again, counting from the line of the command around them. */
export function renumberSubstitution(shell: Shell, body: List): void {
  const { line } = shell.now.command;
  if (shell.launch.dialect.ownFeatures || isOnLine(body, line)) return;
  try {
    const printed = commandsIn(
      parseScript(printSubstitution(body), { ...frozen(shell.parserSettings), extglob: true }, line),
    );
    const own = commandsIn(body);
    body.line = line;
    if (printed.length === own.length) own.forEach((command, i) => (command.line = (printed[i] as Located).line));
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
  }
}
