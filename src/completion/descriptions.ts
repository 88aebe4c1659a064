/** What is shown beside a match: the text that a rule has put after it, or what the manual says of an option. */
import { activeBuiltin } from "../exec/commands/dispatch.ts";
import type { Bytes } from "../os/bytes.ts";
import { baseName } from "../os/files.ts";
import type { Shell } from "../state/shell.ts";
import type { Candidates } from "./defaults.ts";
import type { Situation } from "./generate.ts";
import { manualOptions, type Options } from "./manual/pages.ts";
import { removeQuoting } from "./quoting.ts";

/** These run the command that follows them, and the options after that are its own. */
const WRAPPERS = /^(sudo|doas|env|nice|nohup|time|command|builtin|exec|xargs|setsid|stdbuf|strace|watch)$/;

function builtinOptions(shell: Shell, name: Bytes): Options {
  const rows = shell.services.help(name).matchAll(/^ +(-\w(?:, -\w)*)(?: \S+)? {2,}(.*)/gm);
  return new Map([...rows].flatMap(([, names = "", text = ""]) => names.split(", ").map((option) => [option, text])));
}

/** The options of the command that the cursor is in. `git commit` has a page of its own, as `git-commit`. */
export function commandOptions(shell: Shell, { line, point }: Situation): Options {
  const [first = "", ...others] = line
    .slice(0, point)
    .split(/[ \t]+/)
    .slice(0, -1);
  const words = [
    ...(shell.state.aliases
      .get(first)
      ?.trim()
      .split(/[ \t]+/) ?? [first]),
    ...others,
  ];
  if (!shell.state.options.completion_man || words.includes("--")) return new Map();
  const operands = words.filter((word) => !/^-|^\w+=/.test(word)).map((word) => removeQuoting(word));
  while (operands.length > 1 && WRAPPERS.test(operands[0] ?? "")) operands.shift();
  const [command = "", ...rest] = operands;
  if (activeBuiltin(shell, command)) return builtinOptions(shell, command);
  const names = [baseName(command)];
  for (const word of rest.slice(0, 2)) if (/^[a-z][\w-]*$/.test(word)) names.unshift(`${names[0] ?? ""}-${word}`);
  return manualOptions(shell, names);
}

/** For a command that has no rule. */
export function optionsFromManual(shell: Shell, situation: Situation): Candidates {
  const options = situation.word.startsWith("-") ? commandOptions(shell, situation) : new Map<Bytes, Bytes>();
  const matches = [...options.keys()].filter((option) => option.startsWith(situation.word));
  return { matches, filenames: false, descriptions: options };
}

const DESCRIBED = /^([^ ].*?)( +)\((.*)\)$/s;

/** Takes apart matches such as `name   (description)`. One blank is not enough to tell them from a file's name. */
export function withDescriptions(shell: Shell, situation: Situation, found: Candidates): Candidates {
  if (!shell.state.options.completion_descriptions || found.filenames) return found;
  const descriptions = new Map<Bytes, Bytes>();
  const inline = found.matches.some((match) => (DESCRIBED.exec(match)?.[2]?.length ?? 0) > 1);
  const matches = found.matches.map((match) => {
    const [, name = match, , text] = (inline && DESCRIBED.exec(match)) || [];
    if (text !== undefined) descriptions.set(name, text);
    return name;
  });
  const bare = matches.filter((match) => match.startsWith("-") && !descriptions.has(match));
  const options = matches.length > 1 && bare.length > 0 ? commandOptions(shell, situation) : undefined;
  for (const match of bare) {
    const name = match.replace(/[ =]+$/, "");
    const text = options?.get(name) ?? options?.get(`${name}=`);
    if (text !== undefined) descriptions.set(match, text);
  }
  return { ...found, matches, descriptions };
}
