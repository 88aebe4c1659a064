import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { OURS_ONLY, run } from "../support/shell.js";

const SCRIPT = `nap() { sleep 0.05; }
down() { (($1 == 0)) || down $(($1 - 1)); }
nap; x=$(nap; :); (nap; :); nap | cat; nap & wait
down 9
. ./lib
cd /; exec 2>&-; echo done; exit 3`;
const OPTIONS = { via: "file", files: { lib: "nap" } };

function row(report, label) {
  const line = report.split("\n").find((line) => line.includes(`  ${label}`));
  const [calls, own, total, programs] = line.trim().split(/ +/).map(Number);
  return { calls, own, total, programs };
}

describe("the profiler", OURS_ONLY, () => {
  it("counts calls in subshells and sourced files, and leaves the script's results alone", async () => {
    const { stdout, stderr, status } = await run(SCRIPT, { ...OPTIONS, flags: ["--profile"] });
    assert.deepEqual([stdout, status], ["done\n", 3]);
    const nap = row(stderr, "nap  script:1");
    assert.deepEqual([nap.calls, row(stderr, "down  script:2").calls, row(stderr, "./lib").calls], [6, 10, 1]);
    assert.ok(nap.programs > 0 && nap.own >= 300, stderr);
    assert.equal(row(stderr, "script:1  nap() {").calls, 6);
  });

  const SLOW = [
    ...[
      "sleep 0.2 | cat",
      "cat /dev/null | sleep 0.2",
      "! sleep 0.2",
      "time sleep 0.2",
      "(sleep 0.2)",
      "z=$(sleep 0.2)",
    ],
    ...[
      "{ sleep 0.2; } | cat",
      "read z < <(sleep 0.2)",
      "{ :; } <<<$(sleep 0.2)",
      "sleep 0.2 & wait",
      "coproc sleep 0.2; wait",
    ],
    ...["for z in $(sleep 0.2); do :; done", "case $(sleep 0.2) in esac", "[[ $(sleep 0.2) ]]", "(($(sleep 0.2) 1))"],
    ...[
      "for ((z = $(sleep 0.2) 0; z; )); do :; done",
      "while read z; do :; done < <(sleep 0.2)",
      "if sleep 0.2; then :; fi",
    ],
    ...["eval 'sleep 0.2 | cat'", "true && sleep 0.2 | cat", "shopt -s lastpipe; sleep 0.2 | read z"],
  ];
  for (const command of SLOW) {
    it(`charges ${command} to its own line`, async () => {
      const { folder } = await run(`x=1\n${command}\ny=2`, { via: "file", flags: ["--profile=out.json"] });
      const { shared, profiles } = JSON.parse(readFileSync(`${folder}/out.json`, "utf8"));
      const [{ samples, weights }] = profiles;
      const stacks = samples.map((stack) => stack.map((frame) => shared.frames[frame].name.split("  ")[0]));
      const charged = weights.filter((_, index) => stacks[index][1] === "script:2");
      assert.ok(charged.reduce((sum, weight) => sum + weight) >= 200_000);
      assert.deepEqual(
        stacks.filter((stack) => stack.includes("(programs)") && stack[1] !== "script:2"),
        [],
      );
    });
  }

  it("counts a recursive function's time once", async () => {
    const { stderr } = await run(SCRIPT, { ...OPTIONS, flags: ["--profile"] });
    const { own, total } = row(stderr, "down  script:2");
    assert.ok(Math.abs(total - own) < 0.11, stderr);
  });

  it("writes stacks for speedscope", async () => {
    const { folder, stderr } = await run(SCRIPT, { ...OPTIONS, flags: ["--profile=out.json"] });
    const { shared, profiles } = JSON.parse(readFileSync(`${folder}/out.json`, "utf8"));
    const [{ type, samples, weights, endValue }] = profiles;
    assert.deepEqual([stderr, type, samples.length], ["", "sampled", weights.length]);
    assert.equal(
      endValue,
      weights.reduce((sum, weight) => sum + weight),
    );
    const stacks = samples.map((stack) => stack.map((index) => shared.frames[index].name.split("  ")[0]).join(" "));
    assert.ok(stacks.includes("script script:5 ./lib ./lib:1 nap script:1 (programs)"), stacks.join("\n"));
  });

  it("runs nothing if the file cannot be written", async () => {
    const { stdout, stderr, status } = await run("echo ran", { flags: ["--profile=no/such"] });
    assert.deepEqual(
      [stdout, stderr, status],
      ["", "42sh: cannot write the profile to no/such: No such file or directory\n", 2],
    );
  });
});
