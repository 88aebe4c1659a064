import assert from "node:assert/strict";
import { describe, it } from "node:test";
import fc from "fast-check";
import { encode } from "../../src/os/bytes.ts";
import { compilePattern, escapePattern, hasWildcard, PatternFlag, unescapePattern } from "../../src/pattern/pattern.ts";

const { Extended, IgnoreCase, Utf8, LeadingPeriod } = PatternFlag;
const RUNS = { seed: 42, numRuns: 2000 };

describe("whole matches", () => {
  for (const [pattern, flags, accepted, refused] of [
    ["a*b?", 0, ["abc", "axxbb"], ["ab", "abcd"]],
    ["\\*\\", 0, ["*\\"], ["a\\"]],
    ["[]a-c]", 0, ["]", "b"], ["d", "-"]],
    ["[!]a-]", 0, ["b"], ["]", "a", "-"]],
    ["[a\\-c]", 0, ["-", "c"], ["b"]],
    ["[z-a]", 0, [], ["a", "z"]],
    ["[ab", 0, ["[ab"], ["a"]],
    ["[[:digit:][:upper:]_]", 0, ["7", "Q", "_"], ["q"]],
    ["[[:nosuch:]x]", 0, ["x"], ["n", ":"]],
    ["[[:x]", 0, [":", "x"], ["["]],
    ["[[.x]", 0, ["[.", "[x"], ["x", "["]],
    ["[[.hyphen.][=q=][.a.]-[.c.]]", 0, ["-", "q", "b"], ["h"]],
    ["?", Utf8, ["é", "😀"], ["ab"]],
    ["??", 0, ["é"], ["e"]],
    ["[[:alpha:]][à-ü]", Utf8, ["жé"], ["1é", "že"]],
    ["É[a-c]x", Utf8 | IgnoreCase, ["éBX"], ["eBX"]],
    ["[[:upper:]]", IgnoreCase, ["A"], ["a"]],
    ["@(a|b)", 0, ["@(a|b)"], ["a"]],
    ["+(ab|c)?(d)", Extended, ["abcab", "cd"], ["", "d", "cdd"]],
    ["!(*.c|*.h)", Extended, ["", "a.o"], ["a.c"]],
    ["!(!(a))b", Extended, ["ab"], ["b", "aab"]],
    ["@(a(b|c)|[|)])", Extended, ["a(b|c)", "|", ")"], ["ab"]],
    ["*(a", Extended, ["*(a"], ["x(a"]],
    ["*.c", LeadingPeriod, ["a.c"], [".c", ".a.c"]],
    [".a*", LeadingPeriod | IgnoreCase, [".Ab"], ["Ab"]],
    ["@(.a|?b|*c)", LeadingPeriod | Extended, [".a", "xb"], [".b", ".c"]],
    ["?(x).a", LeadingPeriod | Extended, [".a"], []],
    ["!(x)", LeadingPeriod | Extended, ["a"], [".a"]],
  ]) {
    it(`${pattern} with flags ${flags}`, () => {
      const compiled = compilePattern(encode(pattern), flags);
      const matching = [...accepted, ...refused].filter((text) => compiled.matches(encode(text)));
      assert.deepEqual(matching, accepted);
    });
  }

  it("a byte that is not UTF-8 is one character", () => {
    assert.ok(compilePattern("a?b", Utf8).matches("a\xffb"));
    assert.equal(compilePattern("\xc3*", Utf8).prefixLength("\xc3\xa9", false), 1);
  });

  it("as in bash, a search without a star misses a negated bracket that starts with ]", () => {
    assert.equal(compilePattern("[!]x]", 0).find("a]", 0), -1);
    assert.equal(compilePattern("[!]x]*", 0).find("a]", 0), 0);
  });

  it("a collation orders ranges", () => {
    const dictionary = (left, right) => left.localeCompare(right, "en");
    assert.ok(compilePattern("[a-c]", 0, dictionary).matches("B"));
    assert.ok(!compilePattern("[a-c]", 0).matches("B"));
  });
});

/** A pattern's text beside its meaning, written straight from the definition: a predicate on lists of characters. */
const splits = (text) => Array.from({ length: text.length + 1 }, (_, i) => [text.slice(0, i), text.slice(i)]);
const single = (source, test) => ({ source, test: (text) => text.length === 1 && test(text[0]) });
const concatenate = (first, second) => ({
  source: first.source + second.source,
  test: (text) => splits(text).some(([head, tail]) => first.test(head) && second.test(tail)),
});
const sequence = (parts) => parts.reduce(concatenate, { source: "", test: (text) => text.length === 0 });
function group([operator, alternatives]) {
  const once = (text) => alternatives.some(({ test }) => test(text));
  const many = (text) =>
    text.length === 0 || splits(text).some(([head, tail]) => head.length > 0 && once(head) && many(tail));
  const tests = {
    "@": once,
    "!": (text) => !once(text),
    "?": (text) => text.length === 0 || once(text),
    "*": many,
    "+": (text) => (text.length === 0 ? once(text) : many(text)),
  };
  return { source: `${operator}(${alternatives.map(({ source }) => source).join("|")})`, test: tests[operator] };
}
const atom = fc.constantFrom(
  ...["a", "b", "é"].map((letter) => single(letter, (character) => character === letter)),
  single("?", () => true),
  single("[!a]", (character) => character !== "a"),
  { source: "*", test: () => true },
);
function patterns(depth) {
  if (depth === 0) return fc.array(atom, { maxLength: 5 }).map(sequence);
  const groups = fc.tuple(fc.constantFrom(..."@!?*+"), fc.array(patterns(depth - 1), { minLength: 1, maxLength: 2 }));
  return fc.array(fc.oneof(atom, groups.map(group)), { maxLength: 3 }).map(sequence);
}

describe("properties", () => {
  it("every operation agrees with the definition", () => {
    const texts = fc.array(fc.constantFrom("a", "b", "é"), { maxLength: 5 });
    const property = fc.property(fc.oneof(patterns(0), patterns(2)), texts, ({ source, test }, characters) => {
      const pattern = compilePattern(encode(source), Extended | Utf8);
      const text = encode(characters.join(""));
      const offsets = splits(characters).map(([head]) => encode(head.join("")).length);
      const endsFrom = (start) => offsets.filter((_, end) => end >= start && test(characters.slice(start, end)));
      const suffixes = offsets.filter((_, start) => test(characters.slice(start)));
      assert.equal(pattern.matches(text), test(characters));
      assert.equal(pattern.prefixLength(text, false), endsFrom(0).at(0) ?? -1);
      assert.equal(pattern.prefixLength(text, true), endsFrom(0).at(-1) ?? -1);
      assert.equal(pattern.suffixStart(text, true), suffixes.at(0) ?? -1);
      assert.equal(pattern.suffixStart(text, false), suffixes.at(-1) ?? -1);
      for (const [from, offset] of offsets.entries()) {
        const start = offsets.findIndex((_, index) => index >= from && endsFrom(index).length > 0);
        assert.equal(pattern.find(text, offset), offsets[start] ?? -1);
        if (start >= 0) assert.equal(pattern.matchEnd, endsFrom(start).at(-1));
      }
    });
    fc.assert(property, RUNS);
  });

  const noise = fc.string({ unit: fc.constantFrom(..."ab*?[]!^-:.=()|@+\\\xc3\xa9\xff"), maxLength: 12 });

  it("any text compiles and runs", () => {
    const property = fc.property(noise, noise, fc.nat(15), (source, text, flags) => {
      const pattern = compilePattern(source, flags);
      if (pattern.matches(text)) assert.equal(pattern.prefixLength(text, true), text.length);
    });
    fc.assert(property, RUNS);
  });

  it("escaped text matches only itself", () => {
    const property = fc.property(noise, (text) => {
      const escaped = escapePattern(text);
      assert.equal(compilePattern(escaped, Extended | Utf8).literal, text);
      assert.equal(unescapePattern(escaped), text);
      assert.ok(!hasWildcard(escaped, true));
    });
    fc.assert(property, RUNS);
  });
});

describe("cost", { timeout: 60_000 }, () => {
  const run = "a".repeat(200_000);

  for (const source of ["*a*a*a*a*a*a*a*a*a*b", "*(*(a))*(a|aa)+(a*)b", "!(!(*a*a)!(a))*a*a*b"]) {
    it(`${source} does not backtrack`, () => {
      const pattern = compilePattern(source, Extended);
      assert.ok(!pattern.matches(run));
      assert.equal(pattern.find(run, 0), -1);
    });
  }

  it("finding every match reads the text a fixed number of times", () => {
    const pattern = compilePattern("@(a|a*b)", Extended);
    let count = 0;
    for (let from = 0; pattern.find(run, from) >= 0; from = pattern.matchEnd) count++;
    assert.equal(count, run.length);
  });
});
