/** Why a path that was given to `cd`, `source` or a redirection, or as a command, leads nowhere. */
import { expandLeadingTilde } from "../../expand/tilde.ts";
import type { Bytes } from "../../os/bytes.ts";
import { S_IFDIR } from "../../os/constants.ts";
import { fileType, folderOf, isDirectory, namesIn } from "../../os/files.ts";
import { redirectedComparison } from "./conditions.ts";
import { misspelling } from "./misspelling.ts";
import {
  emptyVariable,
  inQuotes,
  mended,
  missingDollar,
  quoted,
  splitValue,
  splitWord,
  variablesIn,
  type Rule,
  type Slip,
} from "./slip.ts";

/** Reading more of a folder than this to mend a name would be felt. */
const MOST_NAMES = 20000;

const exists = (path: Bytes): boolean => fileType(path) !== 0;

/** The path with a slip mended in each part that needs it, if it then exists. */
function respelled(path: Bytes): Bytes | undefined {
  let folder = "";
  for (const part of path.split("/")) {
    const names = part === "" || exists(folder + part) ? undefined : namesIn(folder).slice(0, MOST_NAMES);
    const name = names === undefined ? part : misspelling(part, names);
    if (name === undefined) return undefined;
    folder += `${name}/`;
  }
  return folder === `${path}/` ? undefined : folder.slice(0, -1);
}

/** The words that could have given the path: a simple command's, and the targets of redirections. */
function candidates({ words, command }: Slip): Bytes[] {
  return [...words, ...(command && "redirects" in command ? command.redirects.map(({ target }) => target.text) : [])];
}

function writes({ command, subject }: Slip): boolean {
  const redirects = command && "redirects" in command ? command.redirects : [];
  const named = redirects.filter(({ target }) => target.text === subject || /[$~"']/.test(target.text));
  return named.length > 0 && named.every(({ operator }) => operator.includes(">"));
}

export const MISSING_PATH: readonly Rule[] = [
  (slip) => {
    const { shell, subject } = slip;
    if (!/^~(\/|$)/.test(subject) || expandLeadingTilde(shell, subject) === subject) return false;
    const holder = variablesIn(shell, slip.text).find(({ value }) => value?.startsWith("~"));
    if (holder) return `a tilde in quotes is not expanded; write ${holder.name}="$HOME${holder.value?.slice(1) ?? ""}"`;
    return `a tilde in quotes is not expanded; write "$HOME${subject.slice(1)}"`;
  },
  (slip) => {
    const word = candidates(slip).find((text) => /^'.*\$[\w{].*'$/.test(text) && text.slice(1, -1) === slip.subject);
    return word && `single quotes keep a variable from being expanded; write "${word.slice(1, -1)}"`;
  },
  (slip) => {
    const lacks = (word: Bytes): boolean => word.replace(/\$\w+|\$\{\w+\}|"/g, "") === slip.subject;
    const word = candidates(slip).find((text) => text.includes("$") && lacks(text));
    return word && emptyVariable(slip.shell, word);
  },
  (slip) => {
    const word = splitWord(slip.shell, slip.words);
    const split =
      word &&
      variablesIn(slip.shell, word).some(({ value = "" }) => value.startsWith(`${slip.subject} `) && exists(value));
    return split && splitValue(word);
  },
  ({ shell, subject, words }) => {
    const whole = words.slice(words.indexOf(subject)).join(" ");
    return words.includes(subject) && exists(whole) && `the name has a blank; write ${quoted(shell, whole)}`;
  },
  ({ shell, subject }) => {
    const bare = subject.replace(/^["'\s]+|["'\s]+$/g, "");
    return (
      bare !== subject &&
      exists(bare) &&
      `the name has quotes or blanks of its own around it; it should be ${quoted(shell, bare)}`
    );
  },
  (slip) => {
    const word = candidates(slip).find(
      (text) => text.includes("\\") && exists(text.replaceAll("\\", "/").replace(/["']/g, "")),
    );
    return word && `the parts of a path are divided by \`/'; write ${word.replaceAll("\\", "/")}`;
  },
  ({ shell, subject }) => {
    const other = subject.startsWith("/")
      ? `.${subject}`
      : subject.includes("/") && !subject.startsWith(".")
        ? `/${subject}`
        : "";
    return exists(other) && `there is no such path, but there is ${quoted(shell, other)}`;
  },
  (slip) => missingDollar(slip, slip.subject, exists),
  ({ shell, subject }) => {
    const folder = folderOf(shell.stack.source.name);
    const beside = !subject.startsWith("/") && folder !== "" && exists(`${folder}/${subject}`);
    return (
      beside &&
      `a path starts from the current folder, not the script's; write "$(dirname "\${BASH_SOURCE[0]}")/${subject.replace(/^\.\//, "")}"`
    );
  },
  (slip) => {
    const name = `${slip.subject}.sh`;
    return !writes(slip) && exists(name) && `did you mean ${quoted(slip.shell, name)}?`;
  },
  (slip) => {
    const { shell, subject } = slip;
    const folder = folderOf(subject);
    const meant = respelled(writes(slip) ? folder : subject);
    if (meant === undefined)
      return (
        writes(slip) && folder !== "" && !exists(folder) && `make its folder first: mkdir -p ${quoted(shell, folder)}`
      );
    return `did you mean ${quoted(shell, writes(slip) ? meant + subject.slice(folder.length) : meant)}?`;
  },
];

export const REDIRECTION: readonly Rule[] = [
  ({ shell, message, subject }) => {
    if (!message.endsWith("ambiguous redirect")) return false;
    if (splitWord(shell, [subject])) return splitValue(subject);
    if (/^[^$"']*[*?]/.test(subject))
      return `${subject} matches several files, and a redirection takes one; to read them all: cat ${subject} | ...`;
    return emptyVariable(shell, subject);
  },
  (slip) =>
    slip.message.endsWith("ambiguous redirect") &&
    slip.text.includes(`2>&${slip.subject}`) &&
    !slip.subject.includes("$") &&
    `\`>&' takes the number of a descriptor; for a file, write: ${mended(slip, "2>&", "2>")}`,
  redirectedComparison,
  (slip) =>
    /(?:^|\s)<[\w-]+>/.test(slip.text) &&
    slip.text.includes(`<${slip.subject}>`) &&
    `<${slip.subject}> stands for a value of your own; put that in its place, without the brackets`,
  (slip) =>
    slip.message.endsWith("cannot overwrite existing file") &&
    `noclobber is on; to overwrite it, write: ${mended(slip, /&?>(?![&|>])/, ">|")}${slip.text.includes("&>") ? " 2>&1" : ""}`,
  ({ shell, message, subject }) =>
    message.endsWith("Is a directory") &&
    `name a file inside it, such as ${quoted(shell, `${subject.replace(/\/$/, "")}/output`)}`,
  (slip) => {
    const { message, words, subject, text, shell } = slip;
    if (!message.endsWith("Permission denied") || words[0] !== "sudo" || !writes(slip)) return false;
    return `the shell opens the file, not sudo; write: ${words.slice(1).join(" ")} | sudo tee ${text.includes(">>") ? "-a " : ""}${quoted(shell, subject)}`;
  },
  ({ message, subject }) =>
    message.endsWith("Bad file descriptor") &&
    /^\d+$/.test(subject) &&
    Number(subject) > 2 &&
    `descriptor ${subject} is not open; open it first, as in: exec ${subject}>file`,
  (slip) => {
    const variable = variablesIn(slip.shell, slip.text).find(({ value }) => value === slip.subject && /\s/.test(value));
    const given = variable && new RegExp(`(?<!<)<\\s*"?\\$\\{?${variable.name}\\b`).test(slip.text);
    return (
      given &&
      !slip.subject.includes("/") &&
      `\`<' reads a file; to read the text itself, write: <<<"${variable.written}"`
    );
  },
];

export const FOLDER: readonly Rule[] = [
  ({ shell, message, words }) => {
    if (message !== "too many arguments") return false;
    const word = splitWord(shell, words);
    if (word) return `the value has a blank, and is split there; write: ${words[0] ?? ""} ${inQuotes(word)}`;
    const whole = words.slice(1).join(" ");
    if (words.length === 2 && whole.startsWith("$("))
      return `the output has a blank, and is split there; write: ${words[0] ?? ""} "${whole}"`;
    return (
      isDirectory(expandLeadingTilde(shell, whole)) &&
      `the name has a blank; write: ${words[0] ?? ""} ${inQuotes(whole)}`
    );
  },
  ({ shell, message, subject }) => {
    const isFile = message.endsWith("Not a directory") && ![0, S_IFDIR].includes(fileType(subject));
    return (
      isFile &&
      folderOf(subject) !== "" &&
      `that is a file; for its folder, write: cd ${quoted(shell, folderOf(subject))}`
    );
  },
  ({ shell, message, words: [name = "", word = ""] }) =>
    message.endsWith("invalid option") &&
    isDirectory(word) &&
    `for a name that starts with a dash, write: ${name} ${quoted(shell, `./${word}`)}`,
  ({ subject }) => /^\.{3,}$/.test(subject) && `write: cd ${"../".repeat(subject.length - 1).slice(0, -1)}`,
];
