/** Completion in the `42sh` dialect, with no set-up. */
import assert from "node:assert/strict";
import { existsSync, rmSync, writeFileSync } from "node:fs";
import { describe, it } from "node:test";
import { gzipSync } from "node:zlib";
import { optionsOf } from "../../src/completion/manual/options.ts";
import { openShell, shows } from "../interactive/support.js";
import { needs, OURS_ONLY } from "../support/shell.js";

const PAGE = String.raw`.TH TOOL 1
.SH OPTIONS
.TP
\fB\-a\fR, \fB\-\-all\fR
take everything. And more.
.TP
.BI \-\-after= DAY
only what is newer than the given day
`;
const FILES = {
  "man/man1/tool.1.gz": gzipSync(PAGE),
  "man/man1/tool-sub.1": ".TP\n\\-\\-abort\nstop it\n.TP\n\\-\\-again\nrepeat it\n",
  "man/man1/other.1": ".so man1/tool.1\n",
  "man/man1/broken.1.gz": Buffer.from([0x1f, 0x8b, 1, 2, 3]),
  "bin/tool": "#!/bin/sh\n: >ran\n",
  Makefile: "",
  "report_final.pdf": "",
  "src/lib/main.c": "",
  "src/list.txt": "",
  "scripts/tools/": "",
};
const RC = "shopt -u autosuggest; MANPATH=$PWD/man PATH=$PWD/bin:$PATH";

/** Each step clears the line and the screen, and types. */
function tabs(name, { rc = "", files, skip, ...options }, ...steps) {
  it(name, { skip }, async (t) => {
    const terminal = await openShell(t, { rc: `${RC}\n${rc}`, files: { ...FILES, ...files }, ...options });
    for (const [keys, ...rows] of steps) {
      terminal.type(`\x05\x15\x0c${keys}`);
      await shows(terminal, rows);
    }
    assert.ok(!existsSync(`${terminal.folder}/ran`));
  });
}

const LISTED = ["--after=  only what is newer than the given day", "--all     take everything"];

describe("options and their descriptions", { ...OURS_ONLY, concurrency: 3 }, () => {
  tabs(
    "come from the manual for a command with no rule",
    { rc: "alias t='tool -a'" },
    ["tool --a\t", "$ tool --a", ...LISTED],
    ["tool --al\tx", "$ tool --all x"],
    ["tool --af\tx", "$ tool --after=x"],
    ["other --al\t", "$ other --all"],
    ["t --al\t", "$ t --all"],
    ["tool sub --ab\t", "$ tool sub --abort"],
    ["tool -- --al\tx", "$ tool -- --alx"],
    ["broken --al\tx", "$ broken --alx"],
  );
  tabs("are cut to a narrow screen", { columns: 30 }, [
    "tool --a\t",
    "$ tool --a",
    "--after=  only what is newer…",
    LISTED[1],
  ]);
  tabs("describe a rule's matches, and add none", { rc: "complete -W '--all --also' tool" }, [
    "tool --al\t",
    "$ tool --al",
    "--all   take everything  --also",
  ]);
  tabs(
    "come from help for a builtin",
    {},
    ["disown -r\t", "$ disown -r"],
    ["read -\t\x13backslash", "$ read -r", "search: backslash", "-r  a backslash is an ordinary character"],
  );
  tabs("can be turned off", { rc: "shopt -u completion_descriptions" }, [
    "tool --a\t",
    "$ tool --a",
    "--after=  --all",
  ]);
  tabs("need not come from the manual", { rc: "shopt -u completion_man" }, ["tool --al\tx", "$ tool --alx"]);
  tabs(
    "may follow a name in parentheses",
    {
      rc: `f() { mapfile -t COMPREPLY < <(printf '%s\\n' 'get    (Show one)' 'gentle (Go (slowly))' 'put    (Send)' | grep "^$2"); }; complete -F f k`,
    },
    ["k g\t\t", "$ k ge", "gentle  Go (slowly)  get     Show one"],
    ["k ge\t\t", "$ k gentle", "gentle  Go (slowly)  get     Show one"],
    ["k p\tx", "$ k put x"],
  );

  it("are kept, and read again when the page changes", async (t) => {
    const terminal = await openShell(t, { rc: RC, files: FILES });
    const page = `${terminal.folder}/man/man1/tool.1.gz`;
    terminal.type("tool --al\t");
    await shows(terminal, ["$ tool --all"]);
    rmSync(page);
    terminal.type("--af\t");
    await shows(terminal, ["$ tool --all --after="]);
    writeFileSync(page, ".TP\n\\-\\-new\nfresh\n");
    await terminal.waitFor(() => terminal.screen() === "$ tool --new" || terminal.type("\x15tool --n\t"));
  });

  const forms = {
    "tags that share a text": '.IP "\\fB\\-q\\fR" 4\n.IX Item "-q"\n.PD 0\n.IP "\\fB\\-\\-quiet\\fR" 4\n.PD\nSay less.',
    "an indented paragraph":
      ".PP\n\\-q, \\-\\-quiet\n.RS 4\nSay\n\\fBless\\fR\\&. Really\\&.\n.RE\n.PP\n\\-x is no option here.",
    "a tab": ".PP\n\\fB-q\\fP, \\fB--quiet\\fP[=false]\n\tSay less\n",
    "a bullet": '.IP "\\(bu" 4\n\\fB\\-q\\fR/\\fB\\-\\-quiet\\fR:\n.IP\nSay less.',
    mdoc: ".Nm tool\n.Bl -tag\n.It Fl q , Fl -quiet Ar level\nSay\n.Em less .\n.El",
  };
  for (const [form, source] of Object.entries(forms))
    it(`are found in a page with ${form}`, () => {
      assert.deepEqual(Object.fromEntries(optionsOf(source)), { "-q": "Say less", "--quiet": "Say less" });
    });
});

describe("where nothing starts with the word", { ...OURS_ONLY, concurrency: 3 }, () => {
  tabs(
    "any case comes before the middle of a name",
    { files: { "old.makefile": "" }, rc: "zzUnique() { :; }" },
    ["cat makef\t", "$ cat Makefile"],
    ["cat final\t", "$ cat report_final.pdf"],
    ["zzun\t", "$ zzUnique"],
    ["cd RC\t", "$ cd src/"],
  );
  tabs("what several share goes in, whatever the case of an accented letter", { files: { xÉa1: "", xÉa2: "" } }, [
    "cat éa\t",
    "$ cat xÉa",
  ]);
  tabs("what was typed stays while several match", { files: { report_a_final: "" } }, [
    "cat fin\t",
    "$ cat fin",
    "report_a_final    report_final.pdf",
  ]);
  tabs(
    "each part of a path completes",
    { files: { "scripts/log": "" } },
    ["cd s/l\t", "$ cd src/lib/"],
    ["cat ~/s/l/m\t", "$ cat ~/src/lib/main.c"],
    ["cat s/l\t", "$ cat s/l", "scripts/log   src/lib/      src/list.txt"],
  );
  tabs(
    "a rule that offers files does the same, and one of words does not",
    { rc: "complete -f a; complete -W Word b" },
    ["a makef\t", "$ a Makefile"],
    ["b wo\tx", "$ b wox"],
  );
  tabs(
    "the first can be turned off",
    { rc: "shopt -u completion_fuzzy" },
    ["cat makef\tx", "$ cat makefx"],
    ["cd s/l\t", "$ cd src/lib/"],
  );
  tabs("the second too", { rc: "shopt -u completion_paths" }, ["cd s/l\tx", "$ cd s/lx"]);
  tabs("bash has neither", { name: "bash", rc: "exec 3>&-" }, ["cat makef\t s/l\tx", "$ cat makef s/lx"]);
});

describe("the menu", { ...OURS_ONLY, concurrency: 3 }, () => {
  const rc = "complete -W 'apple apricot banana blueberry cherry' eat";
  tabs(
    "is searched after C-s",
    { rc },
    ["eat \t\x13ERR", "$ eat blueberry", "search: ERR", "blueberry  cherry"],
    ["eat \t\x13errx\x7f\t\rx", "$ eat cherry x"],
    ["eat \t\x13zz", "$ eat", "search: zz", "no matches"],
  );

  it("is laid out again on a resize", async (t) => {
    const terminal = await openShell(t, { rc: `${RC}; ${rc}`, columns: 24 });
    terminal.type("eat \t\t");
    await shows(terminal, ["$ eat apple", "apple      blueberry", "apricot    cherry", "banana"]);
    terminal.resize(24, 60);
    await shows(terminal, ["$ eat apple", "apple      apricot    banana     blueberry  cherry"], [0, 12]);
  });
});

describe("bash-completion", { ...OURS_ONLY, concurrency: 3 }, () => {
  const skip = needs("git").skip || !existsSync("/usr/share/bash-completion/completions/git");
  const repository =
    "git init -q; git -c user.name=a -c user.email=a@b commit -q --allow-empty -m a; git branch release";
  const state = "echo ${BASH_COMPLETION_VERSINFO+loaded} $(shopt -p extglob) $(quote)\r";
  const report = (text) => [`$ ${state.trim()}`, text, "$"];
  tabs(
    "loads at the first Tab that needs it, and leaves the user's things alone",
    { skip, columns: 100, rc: `${repository}; quote() { echo mine; }; complete -W own unset; set -u` },
    [`ech\t\x15${state}`, ...report("shopt -u extglob mine")],
    ["git switch rel\t", "$ git switch release"],
    ["unset o\t", "$ unset own"],
    [state, ...report("loaded shopt -u extglob mine")],
  );
  tabs("can be kept from loading", { skip, rc: `${repository}; shopt -u completion_autoload` }, [
    "git swit\tx",
    "$ git switx",
  ]);
  tabs("gives way to a default rule", { skip, rc: "complete -D -W switched" }, ["git swit\t", "$ git switched"]);
  tabs(
    "works as ever where the user has loaded it",
    { skip, rc: `${repository}; . /usr/share/bash-completion/bash_completion` },
    ["git switch rel\t", "$ git switch release"],
    ["cat makef\t", "$ cat Makefile"],
    ["cd s/l\t", "$ cd src/lib/"],
  );
});
