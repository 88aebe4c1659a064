import { describe } from "node:test";
import { cases } from "../support/shell.js";
import { edits } from "./support.js";

describe("inputrc", () => {
  const gives = (name, inputrc, keys, text) => edits(name, "|", keys, `${text}|`, { inputrc });
  gives("a key by name", 'Control-o: "a"\nMeta-Rubout: "b"\nTAB: "c"', "C-o TAB", "ac");
  gives("escapes in a sequence", String.raw`"\e[9~": "\x41\101\\"`, "\x1b[9~", "AA\\");
  gives("a bound prefix waits for the rest", '"jk": "X"', "jk jx", "Xjx");
  gives("$if mode", '$if mode=vi\n"a": "1"\n$else\n"a": "2"\n$endif', "a", "2");
  gives("$if with an application", '$if Bash\n"a": "1"\n$endif\n$if Python\n"b": "2"\n$endif', "ab", "1b");
  gives("$if version", '$if version >= 7.0\n"a": "1"\n$endif\n$if version < 8\n"b": "2"\n$endif', "ab", "1b");
  gives("$if with a variable", 'set bell-style none\n$if bell-style == none\n"a": "1"\n$endif', "a", "1");
  gives("nested conditions", '$if Python\n$if mode=vi\n$else\n"a": "1"\n$endif\n$endif', "a", "a");
  gives("a keymap with a prefix", 'set keymap emacs-ctlx\n"a": "1"', "C-x a a", "1a");
  gives("an unknown command unbinds", '"a": nothing', "ab", "b");
  edits("$if term", "|", "a", "1|", { inputrc: '$if term=xterm\n"a": "1"\n$endif', bash: false });
  edits("\\M- means ESC", "|", "M-q", "1|", { inputrc: String.raw`"\M-q": "1"`, bash: false });
});

cases(
  "bind",
  [
    ["-q names the keys", "bind -q kill-line", 'kill-line can be invoked via "\\C-k".\n'],
    ["-q of an unknown name", "bind -q nothing", "", { status: 1, stderr: /bind: `nothing': unknown function name/ }],
    ["-u unbinds a command", "bind -u undo; bind -q undo", "undo is not bound to any keys.\n", { status: 1 }],
    ["-r unbinds a key", "bind -r '\\C-_'; bind -q undo", 'undo can be invoked via "\\C-x\\C-u".\n'],
    [
      "-p can be read back",
      "bind '\"\\C-xz\": undo'; bind -p >saved; bind -u undo; bind -f saved; bind -p | grep -c ': undo'",
      "3\n",
    ],
    ["-P", "bind -P | grep '^yank '", 'yank can be found on "\\C-y".\n'],
    [
      "-s and -S",
      `bind '"\\C-xa": "b\\"\\C-a"'; bind -s; bind -S`,
      '"\\C-xa": "b\\"\\C-a"\n\\C-xa outputs b\\"\\C-a\n',
    ],
    ["-x and -X", `bind -x '"\\C-t": echo "a"'; bind -X`, '"\\C-t": "echo \\"a\\""\n'],
    ["-x needs quotes", "bind -x 'C-t: a'", "", { status: 1, stderr: /first non-whitespace character is not `"'/ }],
    ["-m applies to one call", `bind -m vi-command '"Q": "a"'; bind -s; bind -m vi -s`, '"Q": "a"\n'],
    ["-m of an unknown keymap", "bind -m nothing", "", { status: 1, stderr: /`nothing': invalid keymap name/ }],
    [
      "variables",
      "bind 'set Bell-Style none' 'set visible-stats On'; bind -v | grep -E 'bell-s|visible-s'",
      "set visible-stats on\nset bell-style none\n",
    ],
    ["an unknown variable", "bind 'set nothing on'", "", { stderr: /readline: nothing: unknown variable name/ }],
    ["-f of a missing file", "bind -f nothing", "", { status: 1, stderr: /nothing: cannot read: No such file/ }],
    [
      "an error names its line",
      "printf '#\\n$endif\\n' >rc; bind -f rc",
      "",
      { stderr: /rc: line 2: \$endif without matching \$if/ },
    ],
    ["$include", `echo '"a": "b"' >inner; echo '$include inner' >rc; bind -f rc; bind -s`, '"a": "b"\n'],
    [
      "a file that includes itself",
      "echo '$include rc' >rc; bind -f rc",
      "",
      { stderr: /included too deeply/, bash: false },
    ],
    ["~/.inputrc is read first", "unset INPUTRC; bind -s", '"a": "b"\n', { files: { ".inputrc": '"a": "b"\n' } }],
    ["editing-mode follows set -o", "set -o vi; bind -v | grep editing-mode", "set editing-mode vi\n"],
    ["set -o follows editing-mode", "set -o emacs; bind 'set editing-mode vi'; shopt -qo vi", ""],
    ["a subshell's bindings are its own", `(bind '"a": "b"'); bind -s`, ""],
  ],
  { env: { INPUTRC: "/dev/null" } },
);
