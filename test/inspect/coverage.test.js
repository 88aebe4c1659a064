import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { basename } from "node:path";
import { describe, it } from "node:test";
import { needs, OURS_ONLY, ROOT, run, scratchFolder } from "../support/shell.js";

const SHELL = `${ROOT}/dist/bin/42sh`;

/** By each file's base name, its counts as `line:count` and `function:count`. */
async function cover(script, options = {}) {
  const result = await run(script, { via: "file", flags: ["--coverage=out.info"], ...options });
  const records = readFileSync(`${result.folder}/out.info`, "utf8").matchAll(/^SF:(.*)\n([^]*?)end_of_record/gm);
  const counts = (body) => [
    ...[...body.matchAll(/^DA:(\d+),(\d+)/gm)].map(([, line, count]) => `${line}:${count}`),
    ...[...body.matchAll(/^FNDA:(\d+),(.*)/gm)].map(([, count, name]) => `${name}:${count}`),
  ];
  return {
    ...result,
    files: Object.fromEntries([...records].map(([, path, body]) => [basename(path), counts(body).join(" ")])),
  };
}

const BRANCHES = `used() {
  echo "$1"
}
unused() { :; }
# A comment.
for i in 1 2; do
  if ((i > 5)); then
    unused
  else
    used $i
  fi
done
exit 3
echo never`;

describe("coverage", OURS_ONLY, () => {
  it("counts the lines and functions that ran, and lists those that did not", async () => {
    const { files, stdout, stderr, status } = await cover(BRANCHES);
    assert.deepEqual([stdout, stderr, status], ["1\n2\n", "", 3]);
    assert.deepEqual(files, { script: "2:2 4:0 6:1 7:2 8:0 10:2 13:1 14:0 used:2 unused:0" });
  });

  it("counts each kind of subshell once", async () => {
    const { files } = await cover("f() {\n:\n}\n(f)\nx=$(f)\nf | f\nf &\nwait\ncat <(f)\n(f; exec true)");
    assert.equal(files.script, "2:7 4:1 5:1 6:1 7:1 8:1 9:1 10:1 f:7");
  });

  it("counts the commands of one line as its branches", async () => {
    const { folder } = await cover("for i in 1 2; do : || echo; done\n:");
    const branches = readFileSync(`${folder}/out.info`, "utf8").match(/^BR.*/gm);
    assert.deepEqual(branches, ["BRDA:1,0,0,1", "BRDA:1,0,1,2", "BRDA:1,0,2,0", "BRF:3", "BRH:2"]);
  });

  it("counts sourced files and the scripts that it starts, wherever they go", async () => {
    const files = { lib: "g() { :; }\nh() { :; }", child: `#!${SHELL}\n. ./lib\ncd /\ng`, bare: ":\nexec true" };
    const covered = await cover("chmod +x child bare\n. ./lib\n./child\n./child\n./bare", { files });
    assert.deepEqual(covered.files, {
      script: "1:1 2:1 3:1 4:1 5:1",
      lib: "1:2 2:0 g:2 h:0",
      child: "2:2 3:2 4:2",
      bare: "1:1 2:1",
    });
  });

  it("loses no count of processes that end together", async () => {
    const { files } = await cover("f() { :; }\nfor i in {1..30}; do f & done\nwait");
    assert.match(files.script, /^1:30 .* f:30$/);
  });

  it("is read by genhtml", needs("genhtml"), async () => {
    const { folder } = await cover(`${BRANCHES}\nused() { :; }`);
    const { status, stdout, stderr } = spawnSync("genhtml", ["out.info", "-o", "html"], {
      cwd: folder,
      encoding: "utf8",
    });
    assert.deepEqual([status, stderr], [0, ""]);
    assert.match(stdout, /5 of 9 lines[^]*1 of 3 functions/);
    assert.ok(existsSync(`${folder}/html/index.html`));
  });

  it("measures a run of bats", needs("bats"), async () => {
    const bin = `${scratchFolder()}/bin`;
    mkdirSync(bin);
    symlinkSync(SHELL, `${bin}/bash`);
    const files = {
      "lib.sh": "a() { echo a; }\nb() { echo b; }",
      "t.bats": '@test "a" {\n. ./lib.sh\nrun a\n[ "$output" = a ]\n}\n',
    };
    const covered = await cover(`PATH=${bin}:$PATH bats --tap t.bats`, { files });
    assert.deepEqual(
      [covered.stdout, covered.stderr, covered.files["lib.sh"]],
      ["1..1\nok 1 a\n", "", "1:1 2:0 a:1 b:0"],
    );
  });

  it("runs nothing if the file cannot be written", async () => {
    const { stdout, stderr, status } = await run("echo ran", { flags: ["--coverage=no/such"] });
    assert.deepEqual(
      [stdout, stderr, status],
      ["", "42sh: cannot write the coverage to no/such: No such file or directory\n", 2],
    );
  });

  it("leaves alone a file of another kind that the environment names", async () => {
    const { folder, stderr } = await run(":", {
      via: "file",
      files: { notes: "mine" },
      env: { SH42_COVERAGE: "notes" },
    });
    assert.match(stderr, /it holds something else/);
    assert.equal(readFileSync(`${folder}/notes`, "utf8"), "mine");
  });
});
