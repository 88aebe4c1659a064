/** Why a builtin has refused its arguments. */
import { searchAll } from "../../exec/programs/search.ts";
import type { Bytes } from "../../os/bytes.ts";
import { SIGNAL_COUNT, signalName } from "../../os/signals.ts";
import { setOptionNames, shoptNames } from "../../state/options.ts";
import { definedBelow, UNKNOWN_NAME } from "./commands.ts";
import { TEST } from "./conditions.ts";
import { misspelling } from "./misspelling.ts";
import { FOLDER } from "./paths.ts";
import {
  emptyVariable,
  firstHint,
  inQuotes,
  isNumber,
  mended,
  missingDollar,
  quoted,
  validName,
  type Rule,
} from "./slip.ts";

const NAMES: readonly Rule[] = [
  ({ message, words, text }) =>
    /^`\+?=/.test(message) &&
    words.some((word) => /^\+?=/.test(word)) &&
    `an assignment has no spaces around \`=': ${text.replace(/\s+(\+?=)\s*/, "$1")}`,
  (slip) => {
    const word = slip.words.slice(1).findLast((text) => /^"?\$[A-Za-z_]\w*("?$|=)/.test(text));
    const option = slip.words[slip.words.lastIndexOf(word ?? "") - 1] ?? "";
    return (
      word &&
      slip.message.endsWith("identifier") &&
      !/^-\w*[pdtnu]$/.test(option) &&
      `give the name without its \`$': ${mended(slip, word, word.replace(/^"?\$(\w+)"?/, "$1"))}`
    );
  },
  ({ message, words }) => {
    const given = /^`(.*)': not a valid identifier$/s.exec(message)?.[1] ?? "";
    const at = words.findIndex((word) => /^\w+=/.test(word));
    if (!words.includes(given)) return false;
    if (words[0] === "read" && /^["']/.test(words[1] ?? "")) return false;
    if (at < 0 || at >= words.indexOf(given) || given.includes("="))
      return /^[\w.-]+(=|$)/.test(given) && /\w/.test(given) && validName(given);
    const whole = words.slice(at).join(" ");
    return words[at]?.endsWith("=")
      ? `an assignment has no space after \`=': ${whole.replace("= ", "=")}`
      : `the value has a blank; write ${inQuotes(whole)}`;
  },
  ({ message, words }) =>
    words[0] === "read" &&
    /^["']/.test(words[1] ?? "") &&
    message.endsWith("identifier") &&
    `a prompt goes after -p: read -p ${words.slice(1).join(" ")}`,
  ({ message, subject, text }) =>
    /cannot convert \w+ to \w+ array$/.test(message) &&
    `it is an array of the other kind already; write: unset ${subject}; ${text}`,
  (slip) => slip.message.endsWith("not a function") && definedBelow(slip),
  (slip) =>
    slip.message === "can only be used in a function" &&
    `outside a function, write: ${mended(slip, "local", "declare")}`,
];

const OPTIONS: readonly Rule[] = [
  (slip) => {
    const { shell, subject, words, message } = slip;
    const [ofSet, ofShopt] = [[...setOptionNames().keys()], shoptNames(shell.launch.dialect.ownFeatures) as Bytes[]];
    const dashed = words
      .slice(1)
      .map((word) => word.replace(/^--?/, ""))
      .find((word) => ofSet.includes(word));
    if (words[0] === "set" && message.endsWith("invalid option") && dashed)
      return `a long name goes after -o: set -o ${dashed}`;
    if (!message.endsWith("option name")) return false;
    if (words.length === 3 && /^(on|off)$/.test(subject))
      return `write: shopt ${subject === "on" ? "-s" : "-u"} ${words[1] ?? ""}`;
    const off = words.some((word) => word.startsWith("+") || word === "-u");
    if (words[0] === "set" && ofShopt.includes(subject))
      return `this is an option of shopt: shopt ${off ? "-u" : "-s"} ${subject}`;
    if (words[0] === "shopt" && ofSet.includes(subject))
      return `this is an option of set: set ${off ? "+o" : "-o"} ${subject}`;
    const name = misspelling(subject, words[0] === "set" ? ofSet : ofShopt);
    return name && `did you mean \`${name}'? ${mended(slip, subject, name)}`;
  },
];

const SIGNALS: readonly Rule[] = [
  ({ message, words, text }) =>
    message === "" &&
    words[0] === "trap" &&
    words.length === 2 &&
    !text.includes(" -") &&
    `say when it is to run, as in: ${text} EXIT`,
  (slip) => {
    const { message, subject, words } = slip;
    if (message.endsWith("must be process or job IDs"))
      return /^[a-z][\w.-]*$/.test(subject) && `to end a program by its name, write: ${mended(slip, "kill", "pkill")}`;
    if (!message.endsWith("invalid signal specification")) return false;
    const names = ["EXIT", "ERR", ...Array.from({ length: SIGNAL_COUNT }, (_, signal) => signalName(signal) ?? "")];
    const name =
      misspelling(subject.replace(/^SIG/, ""), names) ?? { ERROR: "ERR", "CTRL-C": "INT" }[subject.toUpperCase()];
    if (name) return `did you mean ${name}? ${mended(slip, subject, name)}`;
    const unquoted = words[0] === "trap" && words.length > 3 && words[2] === subject && !/["']/.test(slip.text);
    return (
      unquoted &&
      names.includes(words.at(-1) ?? "") &&
      `the command goes in quotes: trap '${words.slice(1, -1).join(" ")}' ${words.at(-1) ?? ""}`
    );
  },
];

const ENDING: readonly Rule[] = [
  (slip) =>
    slip.message.startsWith("can only `return'") && `to end the script, write: ${mended(slip, "return", "exit")}`,
  ({ message, subject, words: [name = "", word = ""] }) => {
    if (!message.endsWith("numeric argument required") || subject === "") return false;
    if (/^(true|false)$/i.test(subject))
      return `a status is a number, and 0 is success: ${name} ${/t/i.test(subject) ? 0 : 1}`;
    return name === "return"
      ? `a function returns only a status; print the text, and take it with $(...): echo ${word}`
      : `a status is a number; print the message first: echo ${word} >&2; exit 1`;
  },
];

const PRINTF: readonly Rule[] = [
  (slip) =>
    slip.message.endsWith("invalid option") &&
    /^["']-/.test(slip.words[1] ?? "") &&
    `put -- before a format that starts with a dash: ${mended(slip, "printf", "printf --")}`,
  ({ message, words: [, format = ""] }) =>
    /(missing|invalid) format character$/.test(message) &&
    (format.includes("%")
      ? /%(?![-+#\d.*]*[A-Za-z(%])/.test(format) &&
        `a percent sign is written twice: printf ${format.replace(/%%|%(?![-+#\d.*]*[A-Za-z(])/g, "%%")}`
      : `text that may hold \`%' goes in an argument: printf %s ${format}`),
  (slip) => {
    const conversions = slip.words[1]?.match(/%[-\d]*[di]/g);
    const fraction = /^-?\d*\.\d+$/.test(slip.subject);
    return (
      slip.message.endsWith("invalid number") &&
      conversions?.length === 1 &&
      `${conversions[0]} takes a whole number; for ${quoted(slip.shell, slip.subject)}, write: ${mended(slip, conversions[0], fraction ? "%g" : "%s")}`
    );
  },
];

const ALIAS: readonly Rule[] = [
  ({ shell, words: [, name = "", sign = "", ...rest], message }) => {
    if (!message.endsWith("not found") || sign === "") return false;
    const text = [sign.replace(/^=/, ""), ...rest].join(" ").trim();
    const [head = "", start = ""] = name.split(/=(.*)/s);
    const whole = `${start} ${text}`.trim();
    const meant = /^["'=]/.test(sign) || /=(?!["'])/.test(name) || searchAll(shell, sign).length > 0;
    return (
      meant &&
      `write it as one word, with no spaces around \`=': alias ${head}=${/^["']/.test(whole) ? whole : `'${whole}'`}`
    );
  },
];

const LOOKING_UP: readonly Rule[] = [
  (slip) => {
    const { shell, message, subject, words } = slip;
    if (message.endsWith("not a shell builtin"))
      return (
        words[0] === "builtin" &&
        searchAll(shell, subject).length > 0 &&
        `${subject} is a program; write: ${mended(slip, "builtin", "command")}`
      );
    return message.endsWith(": not found") && firstHint(UNKNOWN_NAME, slip);
  },
];

const JOBS: readonly Rule[] = [
  ({ message, words }) =>
    message === "no job control" &&
    words[0] === "fg" &&
    "a script has no job control; to wait for its jobs, write: wait",
];

/** For any builtin: an operand that is a variable's name, or that an empty variable has left out. */
const OPERANDS: readonly Rule[] = [
  (slip) => {
    const name = /^`?(\w+)'?: .*(numeric|number|process or job|not a pid|timeout)/.exec(slip.message)?.[1];
    return name && missingDollar(slip, name, isNumber);
  },
  ({ shell, message, words }) => {
    const lacks = /^$|argument required$|requires an argument$|^`': not a pid/.test(message);
    return lacks && /^"?\$\{?\w+\}?"?$/.test(words.at(-1) ?? "") && emptyVariable(shell, words.at(-1) ?? "");
  },
];

export function rulesOf(builtin: Bytes | undefined): readonly Rule[] {
  return [...OPERANDS, ...ownRules(builtin)];
}

function ownRules(builtin: Bytes | undefined): readonly Rule[] {
  // prettier-ignore
  switch (builtin) {
    case "[": case "test": return TEST;
    case "cd": case "pushd": return FOLDER;
    case "declare": case "typeset": case "local": case "export": case "readonly": case "read": case "unset": return NAMES;
    case "set": case "shopt": return OPTIONS;
    case "kill": case "trap": return SIGNALS;
    case "return": case "exit": return ENDING;
    case "printf": return PRINTF;
    case "alias": return ALIAS;
    case "type": case "hash": case "exec": case "builtin": return LOOKING_UP;
    case "fg": return JOBS;
    default: return [];
  }
}
