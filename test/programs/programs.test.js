/** Real bash programs, unmodified, must print what they print under bash. Each is skipped where it is not installed. */
import assert from "node:assert/strict";
import { existsSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { findProgram, needs, run, scratchFolder, SHELL } from "../support/shell.js";

const BATS_SUITE = `
  setup() { value=$(echo made); }
  @test "passes" { run printf '%s\\n' a b; [ "\${lines[1]}" = b ]; [ "$value" = made ]; }
  @test "fails" {
    echo context
    [ 1 -eq 2 ]
  }
  @test "is skipped" { skip "not now"; false; }
`.replaceAll(/^ {2}/gm, "");

const SHUNIT_SUITE = `
  testPasses() { assertEquals 2 $((1 + 1)); }
  testFails() { assertEquals "differs" a b; }
  testSkipped() { startSkipping; assertTrue false; }
  . /usr/share/shunit2/shunit2`;

const REPOSITORY = "git init -q -b trunk .; git -c user.name=a -c user.email=a@b commit -q --allow-empty -m first";

// prettier-ignore
const PROGRAMS = [
  ["bats", "/usr/bin/bats", "bats --tap suite.bats", /not ok 2 fails[^]*ok 3 is skipped # skip/, { "suite.bats": BATS_SUITE }],
  ["shunit2", "/usr/share/shunit2/shunit2", "bash suite", /failures=2.*skipped=1/, { suite: SHUNIT_SUITE }],
  [
    "bash-completion with git's completer",
    ["/usr/share/bash-completion/bash_completion", "/usr/share/bash-completion/completions/git"],
    `${REPOSITORY}; . /usr/share/bash-completion/bash_completion; __load_completion git
     for COMP_LINE in 'git che' 'git checkout tr' 'git log --onel'; do
       read -ra COMP_WORDS <<<"$COMP_LINE"; COMP_POINT=\${#COMP_LINE} COMP_CWORD=$((\${#COMP_WORDS[@]} - 1))
       __git_wrap__git_main; printf '%s\\n' "\${COMPREPLY[@]}"
     done`,
    /checkout[^]*trunk[^]*--oneline/,
  ],
  [
    "git-sh-prompt", "/usr/lib/git-core/git-sh-prompt",
    `${REPOSITORY}; touch new; . /usr/lib/git-core/git-sh-prompt; GIT_PS1_SHOWUNTRACKEDFILES=1; PS1='$(__git_ps1)'; echo "\${PS1@P}"`,
    /\(trunk %\)/,
  ],
  [
    "a virtual environment's activate", "/usr/bin/python3",
    "python3 -m venv --without-pip env; PS1='> '; . env/bin/activate; echo $PS1; type -p python; deactivate; echo $PS1",
    /\(env\) >/,
  ],
  ["ldd", "/usr/bin/ldd", "bash /usr/bin/ldd /bin/true /no/such | sed 's/0x.*//'", /libc/],
  ["zgrep", "/usr/bin/zgrep", `seq 30 | gzip >"a b.gz"; bash /usr/bin/zgrep -Hn -e "2'*5" "a b.gz"`, /a b.gz:25:25/],
  [
    "libtool", "/usr/bin/libtool",
    `echo 'int f(void) { return 1; }' >f.c; bash /usr/bin/libtool --tag=CC --mode=compile cc -c f.c
     bash /usr/bin/libtool --tag=CC --mode=link cc -o libf.la f.lo -rpath /usr/lib; cat libf.la`,
    /dlname='libf.so.0'/,
  ],
  ["neofetch", "/usr/bin/neofetch", "bash /usr/bin/neofetch --config none --disable uptime memory shell term packages cpu", /Kernel/],
  [
    "quilt", "/usr/bin/quilt",
    `q() { bash /usr/bin/quilt "$@"; }; echo one >f; q new p.diff; q add f; echo two >f
     q refresh --no-timestamps -p ab; q pop; cat f; q push -a; q series -v; cat patches/p.diff`,
    /\+two/,
  ],
  [
    "todo-txt", "/usr/bin/todo-txt",
    `t() { bash /usr/bin/todo-txt -p -d config "$@"; }; t add 'buy milk +home'; t add 'call @work'; t pri 2 A; t append 1 now; t ls; t listproj`,
    /\(A\) call/, { config: "export TODO_DIR=$HOME TODO_FILE=$HOME/todo DONE_FILE=$HOME/done REPORT_FILE=$HOME/report" },
  ],
];

async function outputUnder(shell, script, files) {
  const bin = scratchFolder();
  symlinkSync(shell, join(bin, "bash"));
  const options = { name: "bash", files, env: { PATH: `${bin}:/usr/bin:/bin` }, timeout: 120_000 };
  const { stdout, status, folder } = await run(`exec 2>&1; ${script}`, { ...options, program: join(bin, "bash") });
  return { stdout: stdout.replaceAll(folder, "<dir>").replaceAll(bin, "<bin>"), status };
}

describe("real programs", { skip: needs("bash").skip }, () => {
  for (const [name, paths, script, expected, files] of PROGRAMS) {
    const missing = [paths].flat().find((path) => !existsSync(path));
    it(name, { skip: missing && `${missing} is not installed` }, async () => {
      const [ours, theirs] = await Promise.all(
        [SHELL, findProgram("bash")].map((shell) => outputUnder(shell, script, files)),
      );
      assert.match(ours.stdout, expected);
      assert.deepEqual(ours, theirs);
    });
  }
});
