/** Editing tests: a line with the point marked `|`, some keys, and the line afterwards. */
import assert from "node:assert/strict";
import { it } from "node:test";
import { Configuration } from "../../src/editor/configuration.ts";
import { InputrcReader } from "../../src/editor/inputrc.ts";
import { LineEditor } from "../../src/editor/line-editor.ts";
import { HistoryList } from "../../src/history/list.ts";
import { decode, encode } from "../../src/os/bytes.ts";
import { AGAINST_BASH, run } from "../support/shell.js";

const NAMED_KEYS = {
  ESC: "\x1b",
  RET: "\r",
  TAB: "\t",
  SPC: " ",
  DEL: "\x7f",
  Up: "\x1b[A",
  Down: "\x1b[B",
  Right: "\x1b[C",
  Left: "\x1b[D",
  Home: "\x1b[H",
  End: "\x1b[F",
  Delete: "\x1b[3~",
  Insert: "\x1b[2~",
  PageUp: "\x1b[5~",
  PageDown: "\x1b[6~",
  BackTab: "\x1b[Z",
};

/** Words such as `C-a`, `M-C-f` and `RET` are keys; any other word is typed as it stands. */
function parseKey(word) {
  if (word.startsWith("M-") && word.length > 2) return "\x1b" + parseKey(word.slice(2));
  if (/^C-.$/.test(word)) return String.fromCharCode(word.charCodeAt(2) & 0x1f);
  return NAMED_KEYS[word] ?? word;
}

class OutOfKeys extends Error {}

/** Each burst of bytes arrives at once, with a long pause before the next. */
function fakeTerminal(bursts, { columns = 80, rows = 24 }) {
  let waiting = "";
  return {
    dumb: false,
    reflows: false,
    echoes: true,
    output: "",
    specialKeys: () => [],
    size: () => ({ columns, rows }),
    enter() {},
    leave() {},
    withoutSignals: (action) => action(),
    hasInput: () => waiting !== "",
    read(count) {
      waiting ||= bursts.shift() ?? "";
      if (waiting === "") throw new OutOfKeys();
      const bytes = waiting.slice(0, count);
      waiting = waiting.slice(count);
      return bytes;
    },
    write(data) {
      this.output += data;
    },
  };
}

/** `files` are what every completion chooses from; those that end in a slash are folders. */
function fakeHost({ files = [], features = [] }) {
  return {
    enabled: (feature) => features.includes(feature),
    highlight: () => [],
    complete({ text, point }) {
      const [, quote, typed] = /(["']?)((?:(?<=["'])[^"']*|(?:\\.|[^ "'])*))$/.exec(text.slice(0, point));
      const names = files.map((name) => encode(name).replace(/\/$/, ""));
      const matches = names.filter((name) =>
        name.toLowerCase().startsWith(typed.replace(/\\(.)/g, "$1").toLowerCase()),
      );
      return { start: point - typed.length, quote, matches, filenames: true, quoted: true, pathOf: (match) => match };
    },
    inspectFile: (path) => ({ kind: files.includes(path + "/") ? "directory" : "file", link: false }),
    fileStyle: () => "",
    expand: (_kind, text) => text,
    version: () => "version",
  };
}

/** Edits until the bursts run out. Gives the last state of the line, the lines accepted on the way, and the output. */
export function editWith(before, bursts, options = {}) {
  const configuration = new Configuration({ modeChanged() {}, historySizeChanged() {} });
  const reader = new InputrcReader({
    configuration,
    terminal: "xterm",
    readFile: () => options.inputrc,
    warn: assert.fail,
  });
  reader.readFile("inputrc");
  const history = new HistoryList();
  const remember = (text) => history.add([{ text, time: undefined }]);
  options.history?.map(encode).forEach(remember);
  const terminal = fakeTerminal([...bursts], options);
  const lineEditor = new LineEditor(terminal, configuration, history);
  const accepted = [];
  let editor;
  const onPrompt = () => {
    if (editor === undefined) {
      const text = encode(before);
      lineEditor.current.line = { text: text.replace("|", ""), point: text.indexOf("|"), mark: 0 };
    }
    editor = lineEditor.current;
  };
  try {
    for (
      let line;
      (line = lineEditor.readLine({ prompt: "$ ", text: "", host: fakeHost(options), onPrompt })) !== undefined;
    ) {
      accepted.push(decode(line));
      remember(line);
    }
  } catch (error) {
    if (!(error instanceof OutOfKeys)) throw error;
  }
  const { text, point } = editor.line;
  return { line: decode(text.slice(0, point) + "|" + text.slice(point)), accepted, output: decode(terminal.output) };
}

export function edit(before, keys, options) {
  return editWith(before, keys.split(" ").map(parseKey).map(encode), options);
}

/** bash edits on a pipe too. One key puts the line in place, and another prints it. */
async function editInBash(before, keys, { inputrc = "", history = [] }) {
  const bind = (key, command) =>
    ["emacs", "vi-insert", "vi-command"].map((map) => `bind -m ${map} -x '"${key}": ${command}'`);
  const rc = [
    ...bind("\\C-^", "READLINE_LINE=${BEFORE/|}; head=${BEFORE%%|*}; READLINE_POINT=${#head}"),
    ...bind("\\034", 'printf %s "${READLINE_LINE::READLINE_POINT}|${READLINE_LINE:READLINE_POINT}" >&3; exit'),
    "exec 3>&1 >/dev/null",
  ];
  const { stdout } = await run({
    args: ["--rcfile", "rc", "-i"],
    files: { rc: rc.join("\n"), inputrc: inputrc + "\n", history: history.map((line) => line + "\n").join("") },
    env: { BEFORE: before, TERM: "xterm", INPUTRC: "inputrc", HISTFILE: "history" },
    stdin: `\x1e${keys.split(" ").map(parseKey).join("")}\x1c`,
  });
  return stdout;
}

/** The options are `history`, `inputrc`, `files`, `features`, and `bash: false` for what bash does otherwise. */
export function edits(name, before, keys, after, options = {}) {
  const comparable = options.bash !== false && !options.files && !options.features;
  it(name, { skip: AGAINST_BASH && !comparable }, async () => {
    assert.equal(AGAINST_BASH ? await editInBash(before, keys, options) : edit(before, keys, options).line, after);
  });
}

/** Options in which C-o runs a command that has no key by default. */
export function bound(command, options = {}) {
  return { ...options, inputrc: `"\\C-o": ${command}\n${options.inputrc ?? ""}` };
}
