import assert from "node:assert/strict";
import { it } from "node:test";
import fc from "fast-check";
import { expandHistory } from "../../src/history/expansion.ts";
import { HistoryList } from "../../src/history/list.ts";
import { HistoryError } from "../../src/history/reference.ts";
import { cases } from "../support/shell.js";

const EARLIER = ["tar xf /tmp/a.tar.gz 2>&1", "grep 'a b' $(ls -l) | wc -l", "cp one two one"];
const START = `set -o history -H\nhistory -c\n${EARLIER.map((line) => `history -s ${JSON.stringify(line).replace("$", "\\$")}`).join("\n")}\n`;

const expands = (name, reference, result) => [name, `${START}history -p '${reference}'`, `${result}\n`];
const fails = (name, line, stderr) => [name, `${START}${line}\necho on`, "on\n", { stderr }];
const prints = (name, line, stdout, options) => [name, START + line, stdout, options];

cases(
  "history expansion",
  [
    expands("the last command", "x !! y", "x cp one two one y"),
    expands("by number", "!1", EARLIER[0]),
    expands("counting back", "!-2", EARLIER[1]),
    expands("by its start", "!ta;", EARLIER[0] + ";"),
    expands("by any part", "!?wc?x", EARLIER[1] + "x"),
    expands("the word that a search found", "!?a.t?% !%", "/tmp/a.tar.gz /tmp/a.tar.gz"),
    expands("the line so far", "a b !#:0", "a b a"),
    expands("the first and last arguments", "!^ !$ !:0", "one one cp"),
    expands("all arguments", "!*", "one two one"),
    expands("ranges", "!:1-2, !:-1, !:2*, !:1-, !:2-$", "one two, cp one, two one, one two, two one"),
    expands("quotes and substitutions are one word", "!gr:1 !gr:2 !gr:3", "'a b' $(ls -l) |"),
    expands("a redirection is one word", "!1$", "2>&1"),
    expands("parts of a path", "!1:2:h !1:2:t !1:2:r !1:2:e !1:2:t:r:r", "/tmp a.tar.gz /tmp/a.tar .gz a"),
    expands("a substitution", "!!:s/one/[&]/", "cp [one] two one"),
    expands("everywhere, with any delimiter", "!!:gs,o,\\,\\&", "cp ,&ne tw,& ,&ne"),
    expands("repeated", "!:1:s/o/0/ !:2:&", "0ne tw0"),
    expands("of what was searched for", "!?two?:s//2/", "cp one 2 one"),
    expands("quoted", "!*:q !*:x", "'one two one' 'one' 'two' 'one'"),
    expands("quick substitution", "^one^1^ x", "cp 1 two one x"),
    fails("an unknown event", "echo !nothing", /!nothing: event not found/),
    fails("a word that is not there", "echo !:9", /:9: bad word specifier/),
    fails("a substitution that does not match", "^x^y", /:s\^x\^y: substitution failed/),
    fails("no substitution to repeat", "echo !!:&", /:&: no previous substitution/),
    fails("an unknown modifier", "echo !!:z", /z: unrecognized history modifier/),
    prints("the result is shown and recorded", "echo !$\nhistory 2", "one\n    4  echo one\n    5  history 2\n", {
      stderr: "echo one\n",
    }),
    prints(":p records without running", "echo !$:p\nhistory 2", "    4  echo one\n    5  history 2\n"),
    prints("single quotes and a backslash protect", `echo '!!' \\!! "!"`, "!! !! !\n"),
    prints("double quotes do not", `echo "'!$'"`, "'one'\n"),
    prints("nor does an earlier line's", `echo "a\n!$"`, "a\none\n", { bash: false }),
    prints("an earlier line's single quote does", "echo 'a\n!!'", "a\n!!\n"),
    prints("quoting starts afresh in a substitution", `echo "$(echo '!!')"`, "!!\n"),
    prints("a here-document is left alone", "cat <<E\n!!\nE", "!!\n"),
    prints("the shell's own uses are left alone", "a=b b=c; ! echo ${!a} [!a] $! a!= # !!\n:", "c [!a] a!=\n"),
    prints("histchars", "histchars=@\necho @-2:1 !!", "one !!\n"),
    prints("set +H", "set +H\necho !!", "!!\n"),
  ],
  { via: "stdin" },
);

it("any line expands or fails with a message of its own", () => {
  const list = new HistoryList();
  list.add(EARLIER.map((text) => ({ text, time: undefined })));
  const piece = fc.constantFrom(..."!!!!:::^$*%-#?sgG&htrepqx/\\'\"( )019".split(""), "one", "$(", "\n", "\xff");
  const property = fc.property(fc.string({ unit: piece, maxLength: 14 }), (line) => {
    try {
      const { text, changed } = expandHistory(
        line,
        list,
        {},
        { characters: "!^#", quote: "", extglob: true, posix: false },
      );
      assert.doesNotMatch(text, /undefined|NaN/);
      if (!changed && !line.startsWith("^")) assert.equal(text, line);
    } catch (error) {
      if (!(error instanceof HistoryError)) throw error;
    }
  });
  fc.assert(property, { seed: 42, numRuns: 5000 });
});
