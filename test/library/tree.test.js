import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { parse, ParseError, print, walk } from "42sh";
import fc from "fast-check";
import { script, withoutPositions } from "../syntax/scripts.js";

describe("trees in the library", () => {
  it("are plain data whose spans index the text", () => {
    const text = "echo é😀 $'é\\u00e9' | wc";
    const tree = parse(text);
    assert.deepEqual(JSON.parse(JSON.stringify(tree)), tree);
    const seen = [];
    walk(tree, (node) => {
      if (node.kind === "Word") seen.push([text.slice(node.start, node.end), node.parts[0].value]);
    });
    assert.deepEqual(seen.slice(1), [
      ["é😀", "é😀"],
      ["$'é\\u00e9'", "éé"],
      ["wc", "wc"],
    ]);
  });

  it("are walked parents first, skipping what a visitor declines", () => {
    const kinds = [];
    walk(parse("a $(b) >c"), (node) => kinds.push(node.kind) && node.kind !== "CommandSubstitution");
    assert.equal(kinds.join(" "), "List SimpleCommand Word Literal Word CommandSubstitution Redirect Word Literal");
  });

  it("hold the commands of ${ …; }, and print them", () => {
    const tree = parse("echo ${ a &}${|b\n}");
    assert.deepEqual(
      tree.commands[0].words[1].parts.map(({ kind, reply }) => [kind, reply]),
      [
        ["InlineSubstitution", false],
        ["InlineSubstitution", true],
      ],
    );
    assert.equal(print(tree).trimEnd(), "echo ${ a &}${|b\n}");
  });

  it("come with a located error", () => {
    assert.throws(() => parse("a\nif b; fi"), ParseError);
    assert.throws(() => parse("a\nif b; fi"), { line: 2, column: 7, offset: 8, expected: "then", incomplete: false });
  });

  it("print as a script that parses to the same tree", () => {
    const property = fc.property(script, (text) => {
      const tree = parse(text);
      assert.deepEqual(withoutPositions(parse(print(tree))), withoutPositions(tree));
    });
    fc.assert(property, { seed: 42, numRuns: 400 });
  });

  it("print what a program has changed", () => {
    const tree = parse("f() { if a; then echo $(old); fi; }");
    walk(tree, (node) => {
      if (node.value === "old") node.value = "new";
    });
    assert.equal(print(tree), "f() {\n    if a; then\n        echo $(new)\n    fi\n}\n");
  });
});
