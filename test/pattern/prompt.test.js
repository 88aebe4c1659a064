import { cases } from "../support/shell.js";

cases(
  "prompt escapes",
  [
    [
      "characters",
      "p='\\a\\e\\n\\r\\\\\\101\\7x\\q\\[\\]'; printf '%q\\n' \"${p@P}\"",
      "$'\\a\\E\\n\\r\\\\A\\\\7x\\\\q'\n",
    ],
    [
      "the marks of invisible text are kept for the editor",
      "set -o emacs; p='\\[a\\]'; printf '%q\\n' \"${p@P}\"",
      "$'\\001a\\002'\n",
    ],
    [
      "folders",
      "mkdir -p a/b; HOME=$PWD; p='\\w \\W'; for d in . a/b /; do cd $d; echo \"${p@P}\"; done",
      "~ ~\n~/a/b b\n/ /\n",
    ],
    [
      "PROMPT_DIRTRIM",
      'mkdir -p long/b/c; HOME=$PWD; cd long/b/c; p=\'\\w\'; for PROMPT_DIRTRIM in 1 2 3 0; do echo "${p@P}"; done; HOME=/no PROMPT_DIRTRIM=2; echo "${p@P}"',
      "~/.../c\n~/.../b/c\n~/long/b/c\n~/long/b/c\n.../b/c\n",
    ],
    ["the shell", "p='\\s \\v \\j \\l \\!'; echo \"${p@P}\"", "bash 5.2 0 tty 1\n"],
    ["the command's number", 'p=\'\\#\'\necho "${p@P}"\n\necho "${p@P}"', "2\n3\n", { via: "file" }],
    ["user and host", 'p=\'\\u \\H\'; [ "${p@P}" = "$(id -un) $HOSTNAME" ] && echo ok', "ok\n"],
    [
      "times",
      "p='\\d|\\t|\\@|\\A|\\D{%Y}'; echo \"${p@P}\"",
      /^\w{3} \w{3} \d\d\|\d\d:\d\d:\d\d\|\d\d:\d\d [AP]M\|\d\d:\d\d\|\d{4}\n$/,
    ],
    [
      "promptvars decides about expansion",
      'v=1 p=\'$v $(echo 2) $((1 + 2)) "q"\'; echo "${p@P}"; shopt -u promptvars; echo "${p@P}"',
      '1 2 3 "q"\n$v $(echo 2) $((1 + 2)) "q"\n',
    ],
    [
      "a failed expansion leaves the text",
      "p='$((1 / 0))'; echo \"${p@P}\"",
      "$((1 / 0))\n",
      { stderr: 'bash: line 1: 1 / 0: division by 0 (error token is "0")\n' },
    ],
    ["POSIX mode gives ! a meaning", "set -o posix; p='! !!'; echo \"${p@P}\"", "1 !\n"],
    [
      "a folder's name is not run",
      "mkdir '$(: >x)`: >y`\\'; cd ./*; p='\\W'; echo \"${p@P}\"; ls",
      "$(: >x)`: >y`\\\n",
    ],
    [
      "not even inside a substitution",
      "mkdir 'a;: >x'; cd ./*; p='$(echo \\W) \\\\\\W'; echo \"${p@P}\"; ls",
      "a;: >x \\a;: >x\n",
      { bash: false },
    ],
    ["its control characters are shown", "mkdir $'a\\e[0m\\n'; cd ./*; p='\\W'; echo \"${p@P}\"", "a^[[0m^J\n"],
  ],
  { stderr: "", name: "bash" },
);
