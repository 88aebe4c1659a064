import { cases } from "../support/shell.js";

const recording = { via: "stdin", name: "bash", flags: ["-o", "history"], env: { HISTFILE: "saved" } };
const texts = "history | cut -c8-";
const entry = (name, command, text, setup = ":") => [
  name,
  `${setup}\n${command} >/dev/null\nfc -ln -1`,
  `\t ${text} > /dev/null\n`.replace("> /", ">/"),
];

cases(
  "what is recorded",
  [
    [
      "ignorespace and ignoredups",
      `HISTCONTROL=ignoreboth\n : a\n: b\n: b\n${texts}`,
      `HISTCONTROL=ignoreboth\n: b\n${texts}\n`,
    ],
    ["erasedups", `HISTCONTROL=erasedups\n: a\n: b\n: a\n${texts}`, `HISTCONTROL=erasedups\n: b\n: a\n${texts}\n`],
    ["HISTIGNORE", `HISTIGNORE='tr*:&:h*'\ntrue\nx=1\nx=1\n${texts}`, "HISTIGNORE='tr*:&:h*'\nx=1\n"],
    ["HISTSIZE keeps the numbers", "HISTSIZE=2\n: a\n: b\nhistory", "    3  : b\n    4  history\n"],
    ["HISTSIZE=0", "HISTSIZE=0\n: a\nhistory", ""],
    ["a subshell's changes are its own", ": a\n(history -c; HISTSIZE=0)\nhistory | wc -l", "3\n"],
    [
      "a limit for one program is not the shell's",
      ": a\nhistory -w; : | HISTSIZE=1 HISTFILESIZE=1 cat\nhistory | wc -l; wc -l <saved",
      "3\n2\n",
      { bash: false },
    ],
    ["a limit holds in a subshell", "(HISTSIZE=2; history -s a; history -s b; history -s c; history | wc -l)", "2\n"],
    entry("a loop is joined", "for i in 1 2\ndo\n  :\ndone", "for i in 1 2; do   :; done"),
    entry("so is an if", "if :\nthen :\nelse\n:\nfi", "if :; then :; else :; fi"),
    entry("and a case", "case a in\na)\n: ;;\nesac", "case a in a) : ;; esac"),
    entry("and a function", "f()\n{\n:\n}", "f() { :; }"),
    entry("and a pipeline", ": |\n: &&\n:", ": | : && :"),
    entry("and an array", "a=(1\n2) :", "a=(1 2) :"),
    entry("a continued line is one line", ": a \\\nb", ": a b"),
    entry("also inside a word", ": a\\\nb", ": ab"),
    entry("a quoted newline stays", ": 'a\nb'", ": 'a\nb'"),
    entry("a line of comment goes", "{\n# note\n:\n}", "{\n:; }"),
    entry("a comment after a command keeps its newline", "{ : # note\n}", "{ : # note\n}"),
    entry("lithist", "{\n:\n}", "{\n:\n}", "shopt -s lithist"),
    entry("without cmdhist", "{\n:\n}", "}", "shopt -u cmdhist"),
    ["a here-document runs again", "cat <<E\na\n\nb\nE\nfc -s", "a\n\nb\na\n\nb\n"],
  ],
  recording,
);

cases(
  "history",
  [
    ["the last few", ": a\n: b\nhistory 2", "    2  : b\n    3  history 2\n"],
    ["-c starts the numbers again", ": a\nhistory -c\nhistory", "    1  history\n"],
    ["-d of a range", `: a\n: b\n: c\nhistory -d 1--3\n${texts}`, `: c\nhistory -d 1--3\n${texts}\n`],
    ["-d out of range", "history -d 9", "", { status: 1, stderr: /history: 9: history position out of range/ }],
    ["-s takes the command's place", `history -s a  b; history -s c\n${texts}`, `a b\nc\n${texts}\n`],
    ["-w and -r", `: a\nhistory -w f\nhistory -c; history -r f\n${texts}`, `: a\nhistory -w f\n${texts}\n`],
    ["-a adds only what is new", ": a\nhistory -a\nhistory -a; cat saved", ": a\nhistory -a\nhistory -a; cat saved\n"],
    [
      "-n reads only what is new",
      `history -a; echo ': b' >>saved; history -n; history -n\n${texts} | grep -c '^: b'`,
      "1\n",
    ],
    ["two of -anrw", "history -ar", "", { status: 1, stderr: /cannot use more than one of -anrw/ }],
    ["a count that is none", "history x", "", { status: 1, stderr: /x: numeric argument required/ }],
    [
      "times",
      "HISTTIMEFORMAT='%F '; history -c; history -r\nhistory | head -n 1",
      "    1  2001-09-09 : old\n",
      { files: { saved: "#1000000000\n: old\n" } },
    ],
  ],
  recording,
);

cases(
  "fc",
  [
    ["a range by prefixes", ": a\ntrue\n: b\nfc -l tr :", "2\t true\n3\t : b\n"],
    ["a range that runs backward", ": a\n: b\nfc -ln -1 -2", "\t : b\n\t : a\n"],
    ["numbers out of range", ": a\n: b\nfc -l 50 90", "1\t : a\n2\t : b\n"],
    ["no such command", ": a\nfc -s nothing", "", { status: 1, stderr: /fc: no command found/ }],
    [
      "-s shows and records the command",
      `echo a a\nfc -s a=b\n${texts}`,
      `a a\nb b\necho a a\necho b b\n${texts}\n`,
      { stderr: "echo b b\n" },
    ],
    ["-e -", "echo a\nfc -e - ec", "a\na\n"],
    ["an editor", "echo a\nfc -e 'sed -i s/a/b/'", "a\nb\n", { stderr: "echo b\n" }],
    ["FCEDIT, with a range", "FCEDIT=cat\necho a\necho b\nfc 2 3", "a\nb\necho a\necho b\na\nb\n"],
    ["an editor that fails runs nothing", "echo a\nfc -e false", "a\n", { status: 1 }],
    ["the status is the command's", "(exit 3)\nfc -e :", "", { status: 3 }],
  ],
  recording,
);
