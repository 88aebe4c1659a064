import assert from "node:assert/strict";
import { describe, it } from "node:test";
import fc from "fast-check";
import { singleQuote } from "../../src/syntax/quote.ts";
import { run } from "../support/shell.js";

const sample = (arbitrary) => fc.sample(arbitrary, { seed: 42, numRuns: 1000 });
const text = (units, maxLength) => fc.string({ unit: fc.constantFrom(...units), maxLength });

/** Runs every command in one shell, which must get to the end without an internal error. */
async function survives(commands) {
  const lines = commands.map((words) => `${words.map(singleQuote).join(" ")} >/dev/null`);
  const { stdout, stderr } = await run(`${lines.join("\n")}\necho end`, { via: "file" });
  assert.doesNotMatch(stderr, /internal error/);
  assert.equal(stdout, "end\n");
}

describe("random input", () => {
  it("printf takes any format", async () => {
    const format = text([..."%%%-+ #0'*.7lsdxobqQcfgan()T\\u", "é"], 8);
    const operand = fc.oneof(text([..."-'\\0cx.e é"], 4), fc.constantFrom("12", "-3", "1e9999"));
    const commands = sample(fc.tuple(format, fc.array(operand, { maxLength: 3 })));
    await survives(commands.map(([first, rest]) => ["printf", "--", first, ...rest]));
  });

  it("test takes any words", async () => {
    const word = fc.constantFrom("!", "(", ")", "-a", "-o", "=", "-z", "-t", "-v", "-eq", "-nt", "", "1", "x");
    await survives(sample(fc.array(word, { maxLength: 8 })).map((words) => ["test", ...words]));
  });

  it("printf %q can be read back", async () => {
    const values = sample(text([..." \t\n'\"\\$`!*?[]{}~#=:,;&|<>()a\x01\x7f", "é"], 6));
    const script = `for v; do eval "w=($(printf %q "$v"))"; [[ \${#w[@]} = 1 && $w = "$v" ]] || echo "$v"; done; echo $#`;
    assert.equal((await run(script, { args: ["name", ...values] })).stdout, `${values.length}\n`);
  });
});
