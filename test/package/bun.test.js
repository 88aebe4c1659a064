import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { it } from "node:test";
import { RUNTIMES, SLOW } from "../support/package.js";
import { OURS_ONLY } from "../support/shell.js";

for (const name of ["run", "streams", "tree", "values"])
  it(`the library passes test/library/${name} under Bun`, OURS_ONLY, () => {
    const args = ["test", "--timeout=60000", `./test/library/${name}.test.js`];
    const { status, stderr } = spawnSync(RUNTIMES.Bun, args, { encoding: "utf8", ...SLOW });
    assert.equal(status, 0, stderr);
    assert.match(stderr, /^ *[1-9]\d* pass\n *0 fail$/m);
  });
