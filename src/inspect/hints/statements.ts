/** Assignments, comparisons and sums that are good syntax, and so are run as commands. */
import { isName } from "../../syntax/names.ts";
import { spacedBrackets } from "./conditions.ts";
import { emptyVariable, inQuotes, lastAssignment, validName, type Rule, type Slip } from "./slip.ts";

export const SPACED_ASSIGNMENT: readonly Rule[] = [
  ({ words: [first = "", second = "", ...rest] }) =>
    isName(first) &&
    /^\+?=(?![=~])/.test(second) &&
    `an assignment has no spaces around \`=': ${first}${second}${rest.join(" ")}`,
  (slip) => {
    const last = lastAssignment(slip);
    const empty = last?.value.kind === "Word" && last.value.text === "";
    return empty && last.name !== "IFS" && `an assignment has no space after \`=': ${last.name}=${slip.words[0] ?? ""}`;
  },
  ({ words: [first = ""] }) => /^\$\w+=/.test(first) && `assign to the name without its \`$': ${first.slice(1)}`,
];

const COMPARISON = /^(==?|!=|-(eq|ne|lt|le|gt|ge))$/;
const SUM = /^\$?\w+(\s*[-+*/%]\s*\$?\w+)+$/;

/** Whether the command is all that stands in a `$( )`. */
function isSubstituted({ shell, command }: Slip): boolean {
  const { text } = shell.stack.source;
  return (
    command !== undefined &&
    /\$\(\s*$/.test(text.slice(Math.max(0, command.start - 8), command.start)) &&
    /^\s*\)/.test(text.slice(command.end, command.end + 8))
  );
}

export const NOT_A_COMMAND: readonly Rule[] = [
  ...SPACED_ASSIGNMENT,
  (slip) => {
    const { shell, text } = slip;
    if (!isSubstituted(slip)) return false;
    if (isName(text))
      return (
        shell.state.variables.get(text) !== undefined && `$( ) runs a command; for the variable, write \${${text}}`
      );
    return SUM.test(text) && /^[\d$]|\s[-+*/%]\s|\+/.test(text) && `arithmetic takes double parentheses: $((${text}))`;
  },
  ({ words: [first = "", ...rest] }) => {
    const assignment = /^(var|const|int|string|my)$/.test(first) && /^\$?(\w+) ?= ?(.*?);?$/.exec(rest.join(" "));
    return (assignment && `a variable needs no declaration: ${assignment[1] ?? ""}=${assignment[2] ?? ""}`) || false;
  },
  ({ words, text }) =>
    words.length === 1 &&
    /^\$\w+ *[<>]=? *\$?\w+$/.test(text) &&
    `\`<' and \`>' are redirections; to compare numbers, write: ((${text}))`,
  ({ words: [first = "", second = "", ...rest] }) =>
    /^\$[A-Za-z_]\w*$/.test(first) &&
    second === "=" &&
    rest.length === 1 &&
    `assign without \`$' or spaces: ${first.slice(1)}=${rest.join("")}; or compare in brackets: [ "${first}" = ${rest.join("")} ]`,
  ({ shell, words: [first = "", ...rest] }) => {
    const left = isName(first) && shell.state.variables.get(first) !== undefined ? `"$${first}"` : first;
    const compares = COMPARISON.test(rest[0] ?? "") && rest.length === 2 && !/^!?\[/.test(first);
    return compares && `a comparison goes in brackets: [ ${left} ${rest.join(" ")} ]`;
  },
  ({ text }) => /^!?\[/.test(text) && spacedBrackets(text),
  ({ words: [first = ""] }) => /^(if|elif|while|until)\[/.test(first) && "put a space after the keyword: if [ ... ]",
  ({ words: [first = ""] }) =>
    /^\$?[A-Za-z_]\w*(\+\+|--|[-*/]=.+)$/.test(first) &&
    `arithmetic goes in double parentheses: ((${first.replace(/^\$/, "")}))`,
  ({ shell, subject, words: [first = "", ...rest] }) => {
    if (!/^"?\$\{?\w+\}?"?$/.test(first)) return false;
    if (subject === "") return emptyVariable(shell, first);
    const flag = rest.length === 0 && /^(\d+|yes|no|y|n|on|off)$/i.test(subject);
    return flag && `the value is run as a command; to test it, write: [ ${inQuotes(first)} = ${subject} ]`;
  },
  ({ words: [first = ""] }) => /^[\w.-]+=/.test(first) && !first.startsWith("-") && validName(first),
  ({ words, subject }) =>
    /^[$%]$/.test(subject) &&
    words.length > 1 &&
    `\`${subject}' is the prompt, and no part of the command; write: ${words.slice(1).join(" ")}`,
  (slip) => {
    const last = lastAssignment(slip);
    return (
      last &&
      /^[-+*/]$/.test(slip.subject) &&
      last.value.kind === "Word" &&
      `arithmetic goes in $(( )): ${last.name}=$((${[last.value.text, ...slip.words].join(" ")}))`
    );
  },
];
