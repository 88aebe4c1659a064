/** Why an expansion, a calculation or an assignment has failed. */
import { searchAll } from "../../exec/programs/search.ts";
import type { Bytes } from "../../os/bytes.ts";
import { ASSOCIATIVE } from "../../state/slot.ts";
import { misspelling } from "./misspelling.ts";
import { carriageReturn } from "./pasted.ts";
import {
  asText,
  firstEmpty,
  firstHint,
  inQuotes,
  mended,
  namesOfSet,
  numberIn,
  zeroDefault,
  type Rule,
} from "./slip.ts";

const COMPARISONS: Readonly<Record<string, string>> = { eq: "==", ne: "!=", lt: "<", le: "<=", gt: ">", ge: ">=" };

export const UNBOUND: readonly Rule[] = [
  ({ subject }) =>
    /^\$?\d+$/.test(subject) &&
    `no such argument was given; pass one, or write a default: \${${subject.replace("$", "")}:-default}`,
  ({ shell, subject }) => {
    const set = namesOfSet(shell);
    const start = set.filter((name) => subject.startsWith(`${name}_`) && name !== "_").at(-1);
    const name = misspelling(subject, set);
    if (name) return `did you mean $${name}?`;
    return (
      start &&
      /[a-z]/.test(start) &&
      `to put text right after $${start}, write \${${start}}${subject.slice(start.length)}`
    );
  },
  ({ subject }) => `set the variable first, or give it a default: \${${subject || "name"}:-default}`,
];

const SUBSTITUTION: readonly Rule[] = [
  ({ subject }) => {
    const [, length, sum] = /\$\{(#\w+(?:\[[@*]\])?) *([-+] *\d+)\}/.exec(subject) ?? [];
    return length && `arithmetic goes in $(( )): $((\${${length}}${sum ?? ""}))`;
  },
  ({ subject }) => {
    const [, name] = /\$\{(?:\s+(\w+)\s*|(\w+)\s+)\}/.exec(subject)?.filter(Boolean) ?? [];
    return name && `there are no blanks inside the braces: \${${name}}`;
  },
  ({ subject }) => {
    const name = /\$\{\$\{?(\w+)\}?\}/.exec(subject)?.[1];
    return name && `the name takes no second \`$': \${${name}}; or, for the variable that it names, \${!${name}}`;
  },
  ({ subject }) => {
    const [, inner, rest] = /\$\{(\$\{[^}]*\}|\$\([^)]*\))([^}]*)\}/.exec(subject) ?? [];
    return inner && `expansions cannot be nested; go through a variable: t=${inner}; \${t${rest ?? ""}}`;
  },
  ({ shell, subject }) => {
    const [, name = "", rest = ""] = /\$\{(\w+)( [^}]*)\}/.exec(subject) ?? [];
    if (/^ +[-+*/%] /.test(rest)) return `arithmetic goes in $(( )): $((${name}${rest}))`;
    return (
      name !== "" &&
      (shell.findBuiltin(name) ?? searchAll(shell, name)[0]) &&
      `a command goes in parentheses: $(${name}${rest})`
    );
  },
  ({ shell, subject }) => {
    const [, name = "", rest = ""] = /\$\{(\w+)(\.[\w.]+)(?:\(\))?\}/.exec(subject) ?? [];
    const variable = shell.state.variables.lookUp(name);
    if (variable && /^\.(length|size)$/.test(rest))
      return `a length is written \${#${name}${typeof variable.value === "object" ? "[@]" : ""}}`;
    return variable && `the braces hold only the name: \${${name}}${rest}`;
  },
];

const sumIn = (text: Bytes): Bytes => /\(\(.*\)\)/.exec(text)?.[0] ?? "";

const ARITHMETIC: readonly Rule[] = [
  ({ shell, message, text }) => {
    const names = /\(\(.*\)\)|^\[\[.*/.exec(text)?.[0].match(/[A-Za-z_]\w*/g) ?? [];
    for (const name of names) {
      const value = shell.state.variables.get(name) ?? "";
      if (/^\d+\r$/.test(value)) return carriageReturn(name);
      if (/^\s*\d+(%| ?[A-Za-z][^]*)$/.test(value) && message.includes(value) && !/^0x/i.test(value))
        return numberIn(name, value);
    }
    return false;
  },
  (slip) => {
    const target = /\$(\w+)(?=\+\+|--|\s*[-+*/]?=[^=])/.exec(sumIn(slip.text));
    const assigns = slip.message.includes("assignment to non-variable");
    if (target && (assigns || /\+\+|--/.test(slip.message)) && /\(\(\s*\$\w+(\+\+|--|\s*[-+*/]?=)/.test(slip.text))
      return `assign to the name without its \`$': ${mended(slip, target[0], target[1] ?? "")}`;
    return assigns && slip.text.includes(" = ") && `to compare, write: ${mended(slip, " = ", " == ")}`;
  },
  (slip) => /error token is "x \S/.test(slip.message) && `to multiply, write: ${mended(slip, " x ", " * ")}`,
  ({ message }) => {
    const sum =
      /^(?:(?:\(\(|let|\[\[): )?(.*?) *: syntax error: invalid arithmetic operator \(error token is "\.\d/.exec(
        message,
      )?.[1];
    return (
      sum &&
      /\d\.\d/.test(sum) &&
      !/\d\.\d+\.\d/.test(sum) &&
      `the shell has only whole numbers; for fractions, use ${/[A-Za-z]|^-?[\d.]+$/.test(sum) ? "awk or bc" : `awk 'BEGIN { print (${sum}) }'`}`
    );
  },
  ({ shell, message, text }) => {
    const number = /value too great for base \(error token is "(0\d+)"\)/.exec(message)?.[1];
    const names = text.match(/[A-Za-z_]\w*/g) ?? [];
    const name = names.find((word) => shell.state.variables.get(word) === number);
    return number && `a leading 0 makes a number octal; write ${name ? `10#$${name}` : `10#${number}`}`;
  },
  ({ message, text }) => {
    const [operator, letters = ""] = /(?<=\s)-(eq|ne|[lg][te])(?=\s)/.exec(sumIn(text)) ?? [];
    return (
      operator &&
      message.includes("syntax error") &&
      `inside (( )), write ${COMPARISONS[letters] ?? ""} in place of ${operator}`
    );
  },
  (slip) => slip.message.includes("operand expected") && zeroDefault(slip, sumIn(slip.text)),
  ({ shell, message, text }) => {
    const name = /[/%]\s*\$?\{?([A-Za-z_]\w*)/.exec(sumIn(text))?.[1];
    const value = name && shell.state.variables.get(name);
    return (
      name &&
      message.includes("division by 0") &&
      !Number(value) &&
      `${name} is ${value ? "0" : "empty, which counts as 0"}; test it first: ((${name} != 0))`
    );
  },
  ({ words: [name, ...rest] }) =>
    name === "let" &&
    rest.includes("=") &&
    `let takes each word for an expression of its own; write: ((${rest.join(" ")}))`,
  ({ shell, message, text }) => {
    const name = /(\w+)\[["'$]/.exec(text)?.[1];
    const isMap = name && (shell.state.variables.lookUp(name)?.flags ?? 0) & ASSOCIATIVE;
    return (
      name &&
      !isMap &&
      !/\(\(|\[\[/.test(text) &&
      message.includes("syntax error") &&
      `a subscript is a number, unless you first write: declare -A ${name}`
    );
  },
  (slip) => {
    const operator = /^\[\[.* (-eq|-ne) /.exec(slip.text)?.[1];
    return operator && /^\[\[: [A-Za-z]/.test(slip.message) && asText(slip, operator, "==");
  },
];

const OWN_NAMES = /^(UID|EUID|PPID|SHELLOPTS|BASHOPTS|BASH_VERSINFO)$/;

export const EXPANSION: readonly Rule[] = [
  (slip) => slip.message.endsWith("bad substitution") && firstHint(SUBSTITUTION, slip),
  (slip) => slip.message.includes("(error token is") && firstHint(ARITHMETIC, slip),
  (slip) =>
    slip.message.endsWith(": readonly variable") &&
    OWN_NAMES.test(slip.subject) &&
    slip.text.includes(`${slip.subject}=`) &&
    `${slip.subject} is the shell's own; choose another name: ${mended(slip, slip.subject, slip.subject.toLowerCase())}`,
  ({ shell, message, command }) => {
    const name = /^(\w+): (?:cannot unset: )?readonly variable$/.exec(message)?.[1];
    const above = shell.stack.source.text.slice(0, command?.start ?? 0);
    const found = name && new RegExp(`\\b(?:readonly|(?:declare|typeset) -r) +(${name}=\\S*?);?(?=\\s)`).exec(above);
    return (
      (found &&
        `\`${found[0].replace(/;$/, "")}' above has fixed it for good; choose another name, or write there just: ${found[1] ?? ""}`) ||
      false
    );
  },
  (slip) =>
    slip.message.endsWith("cannot assign list to array member") &&
    `an element holds text, and never an array: ${slip.text.replace(/=\((.*)\)$/, (_, list: string) => `=${inQuotes(list)}`)}`,
  ({ shell, message, text }) => {
    const empty = firstEmpty(shell, /\[.*\]/.exec(text)?.[0] ?? "");
    return (
      empty &&
      message.endsWith("bad array subscript") &&
      `${empty.written} is empty, and a key cannot be; test it first: [[ -n ${empty.written} ]]`
    );
  },
  ({ message }) => {
    const name = /^`\$\{?(\w+)\}?': not a valid identifier$/.exec(message)?.[1];
    return name && `give the name without its \`$': ${name}`;
  },
];
