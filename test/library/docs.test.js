import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { before, describe, it } from "node:test";
import { npm, pack, RUNTIMES } from "../support/package.js";
import { OURS_ONLY, ROOT, scratchFolder } from "../support/shell.js";

const examples = [...readFileSync(join(ROOT, "docs/library.md"), "utf8").matchAll(/^```ts\n([^]*?)^```/gm)].map(
  ([, code]) => code,
);

describe("a TypeScript project that has installed the tarball", OURS_ONLY, () => {
  const compilerOptions = { strict: true, target: "es2022", module: "nodenext", types: [], outDir: "out" };
  const project = scratchFolder({
    "package.json": JSON.stringify({ type: "module" }),
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    "misuse.ts": 'import { sh } from "42sh";\n// @ts-expect-error\nexport const call = () => sh`echo ${undefined}`;\n',
    ...Object.fromEntries(examples.map((code, index) => [`example${index}.ts`, code])),
  });
  const options = { cwd: project, encoding: "utf8", timeout: 300_000 };

  before(async () => npm("install", "--offline", "--no-audit", "--prefix", project, await pack()));

  it("type-checks the examples of the manual", () => {
    const { stdout, status } = spawnSync(process.execPath, [join(ROOT, "node_modules/typescript/bin/tsc")], options);
    assert.deepEqual({ stdout, status }, { stdout: "", status: 0 });
  });

  examples.forEach((code, index) => {
    for (const [runtime, program] of Object.entries(RUNTIMES))
      it(`gets from example ${index + 1} what its comments say, under ${runtime}`, () => {
        const expected = [...code.matchAll(/; \/\/ (.*\n)/g)].map(([, line]) => line).join("");
        assert.notEqual(expected, "");
        assert.equal(execFileSync(program, [`out/example${index}.js`], options), expected);
      });
  });
});
