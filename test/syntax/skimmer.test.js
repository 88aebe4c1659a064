/** Skimming must change nothing: not the tree, not an error, not what `-n` accepts. */
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import fc from "fast-check";
import { TextInput } from "../../src/exec/input/input.ts";
import { ParseError } from "../../src/syntax/errors.ts";
import { Parser } from "../../src/syntax/parser.ts";
import { DEFAULT_SETTINGS } from "../../src/syntax/settings.ts";
import { Skimmer } from "../../src/syntax/skim/skimmer.ts";
import { cases } from "../support/shell.js";
import { script, soup } from "./scripts.js";

const RUNS = { numRuns: Number(process.env.RUNS ?? 2000), seed: Number(process.env.SEED ?? 42) };
const PADDING = ": long enough to be worth skimming";

/** The tree and the error, with `how` being "parse", "skim", or "check" as for `-n`. */
function outcome(text, settings, how) {
  const input = new TextInput({ text });
  const parser = new Parser((_, through) => input.nextLine(through), settings);
  const skimmer = how === "parse" ? undefined : new Skimmer(text, settings);
  const lists = [];
  let error;
  try {
    for (let list; how === "check" && parser.skip(skimmer), (list = parser.next(skimmer));) lists.push(list);
  } catch (thrown) {
    if (!(thrown instanceof ParseError)) throw thrown;
    error = [thrown.messages, thrown.line, thrown.place];
  }
  return { tree: JSON.stringify(lists), error };
}

const settings = fc
  .record({ extglob: fc.boolean(), posix: fc.boolean(), aliased: fc.constantFrom("none", "none", "b", "do") })
  .map(({ aliased, ...flags }) => ({
    ...DEFAULT_SETTINGS,
    ...flags,
    alias: (name) => (name === aliased ? "{ " : undefined),
  }));

const damaged = fc
  .tuple(script, fc.nat(), fc.nat(2), soup)
  .map(
    ([text, at, cut, junk]) =>
      text.slice(0, at % text.length) + junk.slice(0, at % 5) + text.slice((at % text.length) + cut),
  );

describe("the skimmer agrees with the parser", () => {
  for (const [name, bodies] of Object.entries({
    "on scripts": script,
    "on damaged scripts": damaged,
    "on soup": soup,
  })) {
    it(name, () => {
      const agrees = (body, settings) => {
        const text = `{ ${PADDING}\n${body}\n}\n${body}\n`;
        const expected = outcome(text, settings, "parse");
        assert.deepEqual(outcome(text, settings, "skim"), expected);
        assert.deepEqual(outcome(text, settings, "check").error, expected.error);
      };
      fc.assert(fc.property(bodies, settings, agrees), RUNS);
    });
  }
});

it("the skimmer passes over everyday syntax", () => {
  const text = `f() { local -a a=(1 "$2"); [[ ! -f $1 && ($a == @(x|y) || $a =~ ^(b|c)$) ]] || return; }
    echo "\${1%%$'\\n'*}" |\\\n cat
    for ((i = 0; i < \${#a[@]}; i++)); do case $(f "\${v:-'}'}") in a | b) cat <<-E >&2 ;; *) ((n++)) ;; esac
\t$text\n\tE\ndone 2>/dev/null # the end\n`;
  assert.equal(new Skimmer(text, DEFAULT_SETTINGS).endOfLines(0), text.length);
});

const large = (text) => `#${" ".repeat(5000)}\n${text.replaceAll("PADDING", PADDING)}`;

cases(
  "a large script",
  [
    ["knows its lines", large("f() {\nPADDING\necho $LINENO\n}\necho $LINENO; f"), "6\n4\n"],
    ["fails on a body that never runs", large("echo a\nif false; then\nPADDING\n(\nfi; echo b"), "a\n", { status: 2 }],
    [
      "has bodies read by the options of their time",
      large("shopt -s extglob expand_aliases\nf() { PADDING; case a in @(a)) echo yes; esac; }\nalias echo=:\nf"),
      "yes\n",
    ],
    ["expands aliases in bodies", large("shopt -s expand_aliases; alias a='echo b'\nf() { PADDING; a; }\nf"), "b\n"],
    ["is echoed whole", large("set -v\nf() {\nPADDING\n}\n"), "", { stderr: `f() {\n${PADDING}\n}\n` }],
    [
      "is checked to its end",
      large("a\n{ b; }\n\nc )\n"),
      "",
      { flags: ["-n"], status: 2, stderr: /line 5: syntax error/ },
    ],
  ],
  { via: "file" },
);
