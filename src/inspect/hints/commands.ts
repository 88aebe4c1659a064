/** Why a command is not found, or cannot be run. The subject is its name. */
import { commandNames } from "../../completion/files.ts";
import { readHead } from "../../exec/programs/launch-errors.ts";
import { searchAll } from "../../exec/programs/search.ts";
import type { Bytes } from "../../os/bytes.ts";
import { S_IFREG } from "../../os/constants.ts";
import { baseName, fileType, isDirectory, isExecutableFile } from "../../os/files.ts";
import type { Shell } from "../../state/shell.ts";
import { isName } from "../../syntax/names.ts";
import { misspelling } from "./misspelling.ts";
import { lineAbove } from "./pasted.ts";
import { lastAssignment, mended, quoted, startsLine, type Rule } from "./slip.ts";
import { NOT_A_COMMAND, SPACED_ASSIGNMENT } from "./statements.ts";

const USUAL_PATH = "/usr/local/bin:/usr/bin:/bin";

/** Words of other languages and shells. */
const FOREIGN = new Map(
  Object.entries({
    elseif: "elif",
    elsif: "elif",
    endif: "fi",
    endfor: "done",
    endwhile: "done",
    print: "echo",
    println: "echo",
    puts: "echo",
    cls: "clear",
    del: "rm",
    copy: "cp",
    ren: "mv",
    md: "mkdir",
    input: "read",
    ipconfig: "ip address",
  }),
);

const literal = (text: Bytes): string => text.replace(/\W/g, "\\$&");

function isCommand(shell: Shell, name: Bytes): boolean {
  return shell.state.functions.has(name) || shell.findBuiltin(name) !== undefined || searchAll(shell, name).length > 0;
}

export const definedBelow: Rule = ({ shell, subject, command }) => {
  const after = shell.stack.source.text.slice(command?.end ?? Infinity);
  const name = literal(subject);
  const found = new RegExp(
    `(?:^|[;\\n])[ \\t]*(?:function[ \\t]+${name}(?![^\\s({])|${name}[ \\t]*\\([ \\t]*\\))`,
  ).exec(after);
  return (
    found !== null &&
    subject !== "" &&
    `\`${subject}' is defined further down; move ${subject}() { ... } above this call`
  );
};

const inThisFolder: Rule = (slip) => {
  const { shell, subject } = slip;
  if (fileType(subject) !== S_IFREG) return false;
  const call = slip.words.includes(subject) ? mended(slip, subject, `./${subject}`) : `./${quoted(shell, subject)}`;
  if (isExecutableFile(subject)) return `this folder is not searched for commands; write: ${call}`;
  return (
    (subject.endsWith(".sh") || readHead(subject).startsWith("#!")) &&
    `make it executable, and give its path: chmod +x ${quoted(shell, subject)} && ${call}`
  );
};

/** A word after an assignment to a name in lower case is likelier a part of the value. */
const misspelt: Rule = (slip) => {
  const { shell, subject, words } = slip;
  const isTyped = words.includes(subject) && /^[A-Z_]*$/.test(lastAssignment(slip)?.name ?? "");
  const name = isTyped && misspelling(subject, commandNames(shell, ""));
  return name && `did you mean \`${name}'? ${mended(slip, new RegExp(`(?<!\\S)${literal(subject)}`), name)}`;
};

const folderAlone: Rule = ({ shell, subject, words }) =>
  words.length === 1 && isDirectory(subject) && `to go there, write: cd ${quoted(shell, subject)}`;

/** As in `files=ls -l`. */
const unsubstituted: Rule = (slip) => {
  const last = lastAssignment(slip);
  return (
    last?.value.kind === "Word" &&
    isCommand(slip.shell, last.value.text) &&
    `to keep a command's output, write: ${last.name}=$(${[last.value.text, ...slip.words].join(" ")})`
  );
};

/** For builtins that look a command up. */
export const UNKNOWN_NAME: readonly Rule[] = [inThisFolder, misspelt];

export const RECURSION: readonly Rule[] = [
  (slip) => {
    const { shell, subject, words } = slip;
    const wraps = words[0] === subject && (shell.findBuiltin(subject) ?? searchAll(shell, subject)[0]);
    return (
      wraps &&
      `the function calls itself; for the command of that name, write: ${mended(slip, subject, `command ${subject}`)}`
    );
  },
];

export const NOT_FOUND: readonly Rule[] = [
  ...NOT_A_COMMAND,
  definedBelow,
  ({ shell, subject }) =>
    shell.state.aliases.has(subject) &&
    (shell.state.options.expand_aliases
      ? `an alias works only from the line after its definition, and unquoted; a function has no such limits: ${subject}() { ${shell.state.aliases.get(subject) ?? ""} "$@"; }`
      : "a script does not expand aliases unless it starts with: shopt -s expand_aliases"),
  inThisFolder,
  ({ shell, subject }) => {
    const name = [subject.replace(/^\./, ""), `${subject}.sh`].find(
      (file) => file !== subject && isExecutableFile(file),
    );
    return name && `did you mean ./${quoted(shell, name)}?`;
  },
  ({ shell, subject }) => {
    const [path] = searchAll(shell, subject, USUAL_PATH);
    const now = shell.state.variables.get("PATH") ?? "";
    if (path && searchAll(shell, "ls").length === 0)
      return `PATH, where commands are looked for, is now \`${now}'; give your variable another name, or add to it: PATH=$PATH:${now}`;
    const [other] = searchAll(shell, subject, `${USUAL_PATH}:/usr/sbin:/sbin:~/.local/bin:~/bin`);
    return other && `its folder is not in PATH; write: ${other}`;
  },
  ({ shell, subject, words: [first = ""] }) => {
    if (!subject.includes(" ") || !isCommand(shell, subject.split(" ", 1)[0] ?? "")) return false;
    const name = /^"\$\{?(\w+)\}?"$/.exec(first)?.[1];
    return `in quotes, all of it is taken for the command's name; ${name ? `use an array: ${name}=(${subject}); "\${${name}[@]}"` : `write: ${subject}`}`;
  },
  ({ words: [first = "", ...rest] }) => {
    const inner = /^"?(?:\$\((?!\()(.*)\)|`(.*)`)"?$/s.exec(first);
    return (
      inner !== null &&
      rest.length === 0 &&
      `the output is run as a command; to run this once, write: ${inner[1] ?? inner[2] ?? ""}`
    );
  },
  ({ words: [first = "", ...rest] }) =>
    first.startsWith("$((") && rest.length === 0 && `the result is run as a command; write: ${first.slice(1)}`,
  (slip) => slip.subject.startsWith("-") && unsubstituted(slip),
  (slip) => {
    const { shell, subject, command, text } = slip;
    const above = lineAbove(shell.stack.source.text, command?.start ?? 0).trim();
    return (
      /^--?\w/.test(subject) &&
      text.startsWith(subject) &&
      startsLine(slip) &&
      /^[^#]*[^#;&|]$/.test(above) &&
      `to continue the line above, end it with a backslash: ${above} \\`
    );
  },
  (slip) => {
    const { shell, subject, words } = slip;
    const [, name = "", rest = ""] = /^([a-z]+)(\.\.$|-[a-zA-Z]{1,2}$|\d+$|["'$~].*)/s.exec(words[0] ?? "") ?? [];
    const glued = /^(cd|echo|ls|printf|cat|rm|ps|df|du|exit|read|sleep)$/.test(name) && isCommand(shell, name);
    if (glued) return `put a space after the command: ${mended(slip, name + rest, `${name} ${rest}`)}`;
    const own = FOREIGN.get(subject);
    return own && !lastAssignment(slip) && `the shell's word is \`${own}': ${mended(slip, subject, own)}`;
  },
  // The prompt has a hint of its own.
  (slip) => !(slip.shell.launch.interactive && slip.shell.state.options.command_hints) && misspelt(slip),
  folderAlone,
  (slip) => {
    const last = lastAssignment(slip);
    if (last?.value.kind !== "Word") return false;
    const plain = !/["']/.test(last.value.text + slip.words.join("")) && !/^(IFS|LANG|LC_\w+|TZ|PATH)$/.test(last.name);
    return (
      plain &&
      isName(slip.subject) &&
      !slip.words.some((word) => word.startsWith("-")) &&
      `if \`${slip.subject}' is part of the value, put that in quotes: ${last.name}="${[last.value.text, ...slip.words].join(" ")}"`
    );
  },
];

export const NOT_RUN: readonly Rule[] = [
  ...SPACED_ASSIGNMENT,
  ({ subject, text }) =>
    (subject === "//" || text.startsWith("/* ")) &&
    `a comment starts with \`#': #${text.slice(2).replace(/ \*\/$/, "")}`,
  ({ text }) => /^!\/(usr|bin)\//.test(text) && `the first line starts with \`#!': #${text}`,
  ({ shell, message, subject }) => {
    const [path] = /^\/.*No such file or directory$/.test(message) ? searchAll(shell, baseName(subject)) : [];
    return subject.includes("bin/") && path && `here that program is ${path}`;
  },
  ({ message, words }) => {
    const pattern = words.at(-1) ?? "";
    return (
      message.endsWith("Argument list too long") &&
      /^[^"']*\*/.test(pattern) &&
      `hand the names over in portions: printf '%s\\0' ${pattern} | xargs -0 ${words.slice(0, -1).join(" ")}`
    );
  },
  (slip) => slip.words.length === 1 && unsubstituted(slip),
  (slip) => slip.words[0]?.includes("*") === false && folderAlone(slip),
  ({ shell, message, subject }) => {
    const lacksBit =
      message.endsWith("Permission denied") && fileType(subject) === S_IFREG && !isExecutableFile(subject);
    const runnable = subject.endsWith(".sh") || !/\.\w+$/.test(subject) || /^(#!|\x7fELF)/.test(readHead(subject));
    return lacksBit && runnable && `the file is not executable; run: chmod +x ${quoted(shell, subject)}`;
  },
  ({ shell, message }) => {
    const path = /^(.*?): cannot execute: /s.exec(message)?.[1];
    const interpreter = path && /^#![ \t]*([^ \t\n]+)/.exec(readHead(path))?.[1];
    if (!interpreter || fileType(interpreter) !== 0) return false;
    if (interpreter.endsWith("\r")) return `give the file Unix line ends: sed -i 's/\\r$//' ${quoted(shell, path)}`;
    const written = baseName(interpreter);
    const name = searchAll(shell, written).length > 0 ? written : misspelling(written, commandNames(shell, ""));
    return name && name !== "env" && `there is no ${interpreter}; start the file with: #!/usr/bin/env ${name}`;
  },
];
