import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { describe, it } from "node:test";
import { openShell } from "../interactive/support.js";
import { needs, OURS_ONLY } from "../support/shell.js";

const BASH_COMPLETION = "/usr/share/bash-completion/bash_completion";
const FILES = { "alpha.txt": "", "b c": "", "it's": "", "dir one/inner.tar": "", "dir one/inner.txt": "" };
/** Ctrl-T prints the line in brackets and clears it. */
const SHOW_LINE = String.raw`bind -x '"\C-t": echo "[$READLINE_LINE]"; READLINE_LINE='`;

/** Types each text and a Tab into one shell, and checks the line that results. */
function completes(name, rc, rows, { files = FILES, ...options } = {}) {
  it(name, options, async (t) => {
    const terminal = await openShell(t, { name: "bash", rc: `${SHOW_LINE}\n${rc}`, files, rows: 100 });
    const shown = () => terminal.lines().filter((line) => /^\[.*\]$/.test(line));
    for (const [index, [typed, expected]] of rows.entries()) {
      terminal.type(`${typed}\t\x14`);
      await terminal.waitFor(() => shown().length > index);
      assert.equal(shown()[index], `[${expected}]`);
    }
  });
}

describe("Tab without a rule", { concurrency: 3 }, () => {
  completes("files, in any quoting", "", [
    ["cat al", "cat alpha.txt "],
    ["cat b", "cat b\\ c "],
    ["cat 'b", "cat 'b c' "],
    ["cat it", "cat it\\'s "],
    ["cat di", "cat dir\\ one/"],
    ['cat "dir one"/inner.ta', "cat dir\\ one/inner.tar "],
    ["cat ~/al", "cat ~/alpha.txt "],
    ["cat $HOME/al", "cat $HOME/alpha.txt "],
    ["dd if=al", "dd if=alpha.txt "],
    ["cat a*.txt", "cat alpha.txt "],
  ]);
  completes("commands, wherever one can start", "zzfunction() { :; }", [
    ["zzf", "zzfunction "],
    ["true && zzf", "true && zzfunction "],
    ["echo $(zzf", "echo $(zzfunction "],
    ["X=1 zzf", "X=1 zzfunction "],
    ["echo zzf", "echo zzf"],
    ["echo $(true) al", "echo $(true) alpha.txt "],
    ["./di", "./dir\\ one/"],
  ]);
  completes("variables, users and hosts", "zzvalue=1 zzfolder=/ HOSTFILE=hosts; echo 10.0.0.1 zzhost >hosts", [
    ["echo $zzv", "echo $zzvalue "],
    ["echo ${zzv", "echo ${zzvalue} "],
    ["echo $zzf", "echo $zzfolder/"],
    ["echo ~roo", "echo ~root/"],
    ["ssh me@zzh", "ssh me@zzhost "],
  ]);
  completes("FIGNORE", "FIGNORE=.tar", [["cat dir\\ one/", "cat dir\\ one/inner.txt "]]);
  completes(
    "direxpand and dirspell",
    "mkdir folder; : >folder/x; d=folder; shopt -s direxpand dirspell",
    [
      ["cat $d/", "cat folder/x "],
      ["cat fodler/", "cat folder/x "],
    ],
    OURS_ONLY,
  );
  completes(
    "folders after cd, jobs, and commands after keywords",
    "mkdir -p far/away; CDPATH=far; mkfifo pipe; cat pipe &",
    [
      ["cd al", "cd al"],
      ["cd aw", "cd away/"],
      ["fg %c", "fg %cat "],
      ["if ech", "if echo "],
    ],
    OURS_ONLY,
  );
  completes(
    "a name is never run",
    "mkdir '$(: >ran)'; : >'$(: >ran)/x'",
    [
      ["cat '$(: >ran)/", "cat '$(: >ran)/x' "],
      ["cat ra", "cat ra"],
    ],
    OURS_ONLY,
  );
});

describe("Tab with a rule", { concurrency: 3 }, () => {
  completes(
    "a function is told the words and the place",
    `f() { local IFS=,; COMPREPLY=("/$*/\${COMP_WORDS[*]}/$COMP_CWORD/$COMP_POINT/$COMP_TYPE/$COMP_KEY"); }
     complete -F f x`,
    [
      ["x a b", "x a /x,b,a/x,a,b/2/5/9/9 "],
      ["true; A=1 x ", "true; A=1 x /x,,x/x,/1/2/9/9 "],
      ["x --k=", "x --k=/x,,--k/x,--k,=/2/6/9/9 "],
      ["./x 'a b' c:d", "./x 'a b' c:/./x,d,:/./x,'a b',c,:,d/4/13/9/9 "],
    ],
  );
  completes(
    "options and fallbacks",
    `complete -W word -o nospace n; complete -W word -o default d; complete -W word w; complete -o dirnames f
     g() { compopt -o filenames; COMPREPLY=("b c"); }; complete -F g g; complete -f -X '!*.tar' t`,
    [
      ["n w", "n word"],
      ["d al", "d alpha.txt "],
      ["w al", "w al"],
      ["f ", "f dir\\ one/"],
      ["g ", "g b\\ c "],
      ["t dir\\ one/", "t dir\\ one/inner.tar "],
    ],
  );
  completes("a command's output", `complete -C 'echo "$COMP_LINE" | tr " " _ #' c`, [["c a", "c c_a "]]);
  completes(
    "status 124 tries again with the rule that was loaded",
    'load() { complete -W "loaded-$1" "$1"; return 124; }; complete -D -F load',
    [["y ", "y loaded-y "]],
  );
  completes("rules for an empty line and the first word", "complete -E -W empty; complete -I -W first", [
    ["", "empty "],
    ["f", "first "],
  ]);
  completes("progcomp_alias", "alias a='w -x'; complete -W word w; shopt -s progcomp_alias", [["a w", "a word "]]);
  completes(
    "bash-completion",
    `. ${BASH_COMPLETION}`,
    [
      ["git chec", "git checkout "],
      ["tar xf dir\\ one/", "tar xf dir\\ one/inner.tar "],
      ["cat 'b", "cat 'b c' "],
      ["cd d", "cd dir\\ one/"],
    ],
    existsSync(BASH_COMPLETION) ? needs("git", "tar") : { skip: "bash-completion is not installed" },
  );
});
