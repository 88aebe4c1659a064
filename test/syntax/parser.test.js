import assert from "node:assert/strict";
import { describe, it } from "node:test";
import fc from "fast-check";
import { ParseError } from "../../src/syntax/errors.ts";
import { parseArrayLiteral, parseQuotedText, parseWords, subscriptEnd } from "../../src/syntax/fragments.ts";
import { highlight } from "../../src/syntax/highlight.ts";
import { Parser, parseScript } from "../../src/syntax/parser.ts";
import { Printer } from "../../src/syntax/printer.ts";
import { DEFAULT_SETTINGS } from "../../src/syntax/settings.ts";
import { script, soup, withoutPositions } from "./scripts.js";

const ALIASES = new Map(Object.entries({ a: "b ", b: "a; ((", x: 'if "' }));
const SETTINGS = { ...DEFAULT_SETTINGS, extglob: true };

function lineReader(text, asked = []) {
  const lines = text.match(/[^\n]*\n|[^\n]+/g) ?? [];
  return (continuation) => lines[asked.push(continuation) - 1];
}

/** The commands, or the error. */
function outcome(source, settings) {
  const parser = new Parser(source, settings);
  const commands = [];
  try {
    for (let list; (list = parser.next());) commands.push(...list.commands);
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    return [error.messages[0], error.line, error.incomplete];
  }
  return commands;
}

describe("the parser", () => {
  it("gives a tree or a syntax error for any text, the same whole and line by line", () => {
    for (const settings of [SETTINGS, { ...DEFAULT_SETTINGS, posix: true, alias: (name) => ALIASES.get(name) }]) {
      const property = fc.property(soup, (text) => {
        assert.deepEqual(outcome(lineReader(text), settings), outcome(text, settings));
      });
      fc.assert(property, { seed: 42, numRuns: 3000 });
    }
  });

  it("reads back what is printed from the parts of words", () => {
    const property = fc.property(script, (text) => {
      const tree = parseScript(text, SETTINGS);
      const again = parseScript(new Printer("parts", "function").whole(tree), SETTINGS);
      assert.deepEqual(withoutPositions(again, "text", "breaks"), withoutPositions(tree, "text", "breaks"));
    });
    fc.assert(property, { seed: 42, numRuns: 300 });
  });

  it("asks for no line beyond the command, and says which lines continue one", () => {
    const asked = [];
    const parser = new Parser(lineReader("a\nif b\nthen cat <<E; fi\nE\nc\n", asked), SETTINGS);
    parser.next();
    assert.deepEqual(asked, [false]);
    parser.next();
    assert.deepEqual(asked, [false, false, true, true]);
  });

  it("goes on with the next line after an error", () => {
    const parser = new Parser("a; ) b\nc\n# d\n", SETTINGS);
    assert.throws(() => parser.next(), ParseError);
    assert.equal(parser.next().commands[0].words[0].text, "c");
    assert.ok(parser.atEnd());
  });

  it("tells unfinished input from wrong input", () => {
    for (const text of ["if a", "a |", "a &&", "'", '"$(', "${", "((", "a=(", "[[ a &&", "f()", "case a in"]) {
      assert.throws(() => parseScript(text, SETTINGS), { incomplete: true }, text);
    }
    for (const text of ["fi", "a >", "a | |", "[[ a b"]) {
      assert.throws(() => parseScript(text, SETTINGS), { incomplete: false }, text);
    }
  });

  it("refuses endless nesting of every kind in words", () => {
    for (const opener of ["(", "( ", "{ ", "$(", "$((", "${a:-", '"$(', "if ", "a=($(", "[[ ( ", "f() { ", "@("]) {
      const text = opener === "[[ ( " ? "[[ " + "( ".repeat(200_000) : opener.repeat(200_000);
      assert.throws(() => parseScript(text, SETTINGS), /nested too deeply/, opener);
    }
  });

  it("does not take exponential time to tell subshells from arithmetic", { timeout: 30_000 }, () => {
    assert.equal(parseScript("$((a ".repeat(60) + ") )".repeat(60), SETTINGS).commands.length, 1);
  });

  it("reads csh's operators where the dialect has them", () => {
    const { words, redirects } = parseScript("a 2>b >&c >>&d", { ...SETTINGS, cshOperators: true, appendBoth: true })
      .commands[0];
    assert.deepEqual([words.length, ...redirects.map(({ operator }) => operator)], [2, ">", "&>", "&>>"]);
  });
});

describe("fragments", () => {
  it("split words at blanks only", () => {
    assert.deepEqual(
      parseWords(" a;b 'c d'\n#e ", SETTINGS).map(({ text }) => text),
      ["a;b", "'c d'", "#e"],
    );
  });

  it("keep a syntax error in quoted text until it is expanded", () => {
    assert.deepEqual(
      parseQuotedText('"$a $(b', SETTINGS).parts.map(({ kind }) => kind),
      ["Literal", "Parameter", "Literal", "BadSubstitution"],
    );
  });

  it("read an array and nothing after it", () => {
    assert.equal(parseArrayLiteral("(a [k y]+=b)", SETTINGS).elements[1].key.text, "k y");
    assert.throws(() => parseArrayLiteral("(a) b", SETTINGS), ParseError);
  });

  it("find the end of a subscript past quotes and expansions", () => {
    assert.deepEqual(
      ["a[b[1]]", "a[']']", "a[$(x ])]", "a[\\]"].map((text) => subscriptEnd(text, 1)),
      [6, 5, 8, -1],
    );
  });
});

describe("highlighting", () => {
  function painted(text) {
    const letters = Array(text.length).fill(" ");
    for (const { kind, start, end } of highlight(text, SETTINGS))
      letters.fill(kind === "comment" ? "#" : kind === "error" ? "!" : kind[0], start, end);
    return letters.join("");
  }

  for (const [text, expected] of [
    ['if x=1 ls "a$b" 2>f; then # c', "kk aa  cc ssees rr o kkkk ###"],
    ['echo "a $(ls -l', "cccc ssseecc aa"],
    ["a ${ b c; }d", "c eeacaaoaea"],
    ["a; fi; b", "co !!! c"],
  ]) {
    it(text, () => assert.equal(painted(text), expected));
  }

  it("stays inside any text", () => {
    const inside = (text) =>
      highlight(text, SETTINGS).every(({ start, end }) => start >= 0 && start < end && end <= text.length);
    fc.assert(fc.property(soup, inside), { seed: 42, numRuns: 2000 });
  });
});
