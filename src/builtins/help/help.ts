/** `help`, laid out as bash lays it out, since completion scripts read the synopses. */
import type { Bytes } from "../../os/bytes.ts";
import { compilePattern, hasWildcard } from "../../pattern/pattern.ts";
import type { Builtin } from "../../state/builtin.ts";
import { BuiltinError, SUCCESS } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { parseArguments } from "../arguments.ts";
import { helpTopics, type Topic } from "./topics.ts";

const DEFAULT_COLUMNS = 80;
const INTRODUCTION = `These commands are part of the shell itself. "help name" describes one,
and "man 42sh" describes the shell. A star marks a builtin that is turned off.

`;

export const help: Builtin = {
  name: "help",
  usage: "help [-dms] [pattern ...]",
  run(shell, args) {
    const given = parseArguments(args, "dms");
    const patterns = given.operands;
    const topics = helpTopics(shell);
    const [first] = patterns;
    if (first === undefined) {
      shell.print(INTRODUCTION + overview(shell, topics));
      return SUCCESS;
    }
    if (hasWildcard(first, true)) {
      shell.print(`Shell commands matching keyword${patterns.length > 1 ? "s" : ""} \`${patterns.join(", ")}'\n\n`);
    }
    const found = patterns.flatMap((pattern) => select(topics, pattern));
    if (found.length === 0) {
      const last = patterns.at(-1) ?? first;
      throw new BuiltinError(
        `no help topics match \`${last}'.  Try \`help help' or \`man -k ${last}' or \`info ${last}'.`,
      );
    }
    const format = given.has("d") ? summary : given.has("m") ? manualPage : given.has("s") ? synopsis : fullText;
    shell.print(found.map(format).join(""));
    return SUCCESS;
  },
};

/** What `name --help` prints. */
export function helpText(shell: Shell, name: Bytes): Bytes {
  const topic = helpTopics(shell).find((candidate) => candidate.name === name);
  return topic === undefined ? "" : fullText(topic);
}

/** A word that matches no whole name is taken as the start of one. */
function select(topics: readonly Topic[], text: Bytes): Topic[] {
  const pattern = compilePattern(text, 0);
  const whole = topics.filter(({ name }) => name === text || pattern.matches(name));
  return whole.length > 0 ? whole : topics.filter(({ name }) => name.startsWith(text));
}

function summary({ name, lines }: Topic): Bytes {
  return `${name} - ${lines[0] ?? ""}\n`;
}

function synopsis(topic: Topic): Bytes {
  return `${topic.name}: ${topic.synopsis}\n`;
}

function description({ lines }: Topic): Bytes {
  return (lines.length > 1 ? lines.toSpliced(1, 0, "") : lines).map((line) => `    ${line}\n`).join("");
}

function fullText(topic: Topic): Bytes {
  return synopsis(topic) + description(topic);
}

function manualPage(topic: Topic): Bytes {
  return `NAME\n    ${summary(topic)}\nSYNOPSIS\n    ${topic.synopsis}\n\nDESCRIPTION\n${description(topic)}\nSEE ALSO\n    42sh(1)\n`;
}

function overview(shell: Shell, topics: readonly Topic[]): Bytes {
  const columns = Number(shell.state.variables.get("COLUMNS"));
  const width = Math.floor((columns >= 8 && columns <= 256 ? columns : DEFAULT_COLUMNS) / 2);
  const cells = topics.map((topic) => {
    const cell = (shell.state.disabledBuiltins.has(topic.name) ? "*" : " ") + topic.synopsis;
    return cell.length < width - 1 ? cell : `${cell.slice(0, width - 2)}>`;
  });
  const rows = Math.ceil(cells.length / 2);
  const lines = cells.slice(0, rows).map((left, row) => (left.padEnd(width) + (cells[rows + row] ?? "")).trimEnd());
  return `${lines.join("\n")}\n`;
}
