/** What users stored with the release. The release itself wrote `history`, which is in format 1. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { cases, OURS_ONLY, run } from "../../support/shell.js";
import { openTerminal } from "../../support/terminal.js";

const HISTORY = readFileSync(new URL("history", import.meta.url));
const ENTRIES = [
  "echo plain",
  "echo 'two\nlines'",
  "for i in 1 2; do echo $i; done",
  "cat <<END\n#1700000000\n\nEND",
  "echo caf\xc3\xa9 \xff",
  "# a comment",
  "HISTTIMEFORMAT='%F '",
  "echo timed",
  "echo 'timed\ntoo'",
];
const listing = (entries) => entries.map((entry, index) => `${String(index + 1).padStart(5)}  ${entry}\n`).join("");

describe("release 853d4be: the history file", OURS_ONLY, () => {
  for (const name of ["42sh", "ush", "ish", "shellby"]) {
    const file = `.${name}_history`;
    const session = (stdin, cwd) =>
      run({ name, args: ["-i"], stdin, encoding: "latin1", cwd, files: cwd ? {} : { [file]: HISTORY } });

    it(`opens whole in ${name}, and is only added to`, async () => {
      const { stdout, folder } = await session("history\n");
      assert.equal(stdout, listing([...ENTRIES, "history"]));
      assert.equal(readFileSync(join(folder, file), "latin1"), `${HISTORY.toString("latin1")}history\n`);
    });

    it(`loses no entry when ${name} writes it anew`, async () => {
      const { folder } = await session("history -w\n");
      assert.equal((await session("history\n", folder)).stdout, listing([...ENTRIES, "history -w", "history"]));
    });
  }

  it("keeps its times", async () => {
    const [, time] = /#(\d+)\necho timed\n/.exec(HISTORY.toString("latin1"));
    const stdin = "HISTTIMEFORMAT='%s '\nhistory\n";
    const { stdout } = await run({ args: ["-i"], stdin, files: { ".42sh_history": HISTORY } });
    assert.ok(stdout.includes(`    8  ${time} echo timed\n`), stdout);
  });
});

const naming = (...names) => ({ files: Object.fromEntries(names.map((name) => [name, `echo ${name}\n`])) });
const PROFILES = [".42sh_profile", ".bash_profile", ".profile"];
const ALL = naming(".42shrc", ".42sh_logout", ".ushrc", "ushrc", ".ishrc", ".bashrc", ...PROFILES);

cases(
  "release 853d4be: start-up files",
  [
    ["an interactive shell", "42sh -ic :", ".42shrc\n", ALL],
    ["a script", "42sh -c :; shellby -c :; shellby -ic :", "", ALL],
    ["a login shell", "42sh -lic exit", ".42sh_profile\n.42sh_logout\n", ALL],
    ["the second profile", "42sh -lc :", ".bash_profile\n", naming(...PROFILES.slice(1))],
    ["the third", "42sh -lc :", ".profile\n", naming(".profile")],
    ["ush and ish, always", "ush -c :; ish -c :", ".ushrc\n.ishrc\n", ALL],
    ["ush's other name", "ush -c :", "ushrc\n", naming("ushrc")],
    ["as bash", "bash -ic :; bash -lc :", ".bashrc\n.bash_profile\n", ALL],
    ["CRLF and a mark", "42sh -ic 'echo $a'", "1\n", { files: { ".42shrc": "\ufeffa=1\r\n" } }],
    ["UTF-16", "42sh -ic 'echo $a'", "é\n", { files: { ".42shrc": Buffer.from("\ufeffa=é\n", "utf16le") } }],
    ["one with an error", "42sh -ic 'echo $a'", "1\n", { files: { ".42shrc": "a=1\nfi\n" } }],
  ],
  { bash: false },
);

const HOME = {
  ".42shrc": `. ~/.bashrc
    shopt -u autosuggest command_hints completion_menu explain highlight
    setenv GREETING hello
    HISTSIZE=1000 HISTFILESIZE=2000 HISTCONTROL=ignoreboth HISTIGNORE='ls:&'
    complete -W 'start stop' greet
    bind -x '"\\C-t": READLINE_LINE+=" bound"; READLINE_POINT=99'
    PROMPT_COMMAND='count=$((count + 1))'`,
  ".bashrc": `alias say=echo\ngreet() { say $GREETING "$@"; }\nPS1='\\[\\e[1m\\][$count]\\[\\e[m\\] '`,
  ".inputrc": `set completion-ignore-case on\n"\\e[A": history-search-backward\n$if 42sh\n  Control-o: "macro"\n$endif\n`,
  ".42sh_history": HISTORY,
};

it("release 853d4be: a whole set-up works at the prompt", OURS_ONLY, async (t) => {
  const terminal = openTerminal(t, { files: HOME });
  await terminal.waitFor("[1]");
  terminal.type("greet sta\t\x0f\x14\r");
  await terminal.waitFor("[2]");
  terminal.type("echo p\x1b[A\r");
  await terminal.waitFor("[3]");
  assert.deepEqual(terminal.lines().slice(-5), [
    "[1] greet start macro bound",
    "hello start macro bound",
    "[2] echo plain",
    "plain",
    "[3]",
  ]);
  assert.doesNotMatch(terminal.output, /42sh: |\.42shrc|\.inputrc/);
});
