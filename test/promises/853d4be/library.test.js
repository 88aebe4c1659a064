/** The release's library. `tree.json` is what its `parse` gave for `tree.sh`. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { parse, print } from "42sh";
import { OURS_ONLY, ROOT, scratchFolder } from "../../support/shell.js";

const read = (name) => readFileSync(new URL(name, import.meta.url), "utf8");

/** `actual` without the fields that have been added since. */
function limitedTo(expected, actual) {
  if (typeof expected !== "object" || typeof actual !== "object" || !expected || !actual) return actual;
  if (Array.isArray(actual)) return actual.map((item, index) => limitedTo(expected[index], item));
  return Object.fromEntries(Object.keys(expected).map((key) => [key, limitedTo(expected[key], actual[key])]));
}

describe("release 853d4be: the library", OURS_ONLY, () => {
  it("compiles and runs a program that was written for it", () => {
    const cwd = scratchFolder({
      "program.mts": read("program.ts"),
      "node_modules/42sh": { link: ROOT },
      "node_modules/@types": { link: join(ROOT, "node_modules/@types") },
    });
    const node = (...args) => {
      const { stdout, stderr, status } = spawnSync(process.execPath, args, { cwd, encoding: "utf8", timeout: 300_000 });
      return [stdout + stderr, status];
    };
    const flags = ["--strict", "--skipLibCheck", "--target", "es2022", "--module", "nodenext", "--types", "node"];
    assert.deepEqual(node(join(ROOT, "node_modules/typescript/bin/tsc"), ...flags, "program.mts"), ["", 0]);
    assert.deepEqual(node("program.mjs"), ["inherited\ndone\n", 0]);
  });

  const stored = JSON.parse(read("tree.json"));

  it("gives every field of every node as it did", () => {
    assert.deepEqual(limitedTo(stored, parse(read("tree.sh"))), stored);
  });

  it("prints a tree that it gave", () => assert.equal(print(stored), print(parse(read("tree.sh")))));
});
