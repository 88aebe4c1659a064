/** Types commands at one shell on a terminal, and watches its descriptors, children and memory from outside. */
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { openTerminal } from "../support/terminal.js";

const BATCH = 50;
/** The heap rises and falls with each collection, so peaks are compared, with this much slack. */
const ALLOWED_GROWTH = 1.25;

const COMMANDS = [
  (n) => `v=${n}; echo $((v * 2))`,
  (n) => `f() { echo ${n}; }; w=$(f)`,
  (n) => `read -r line <<<"text ${n}"`,
  (n) => `echo ${n} >file; echo *`,
  () => "cd /; cd -",
  (n) => `(exit ${n % 9})`,
  (n) => `echo ${n}\x01\x05 edited`,
  () => "echo )",
  (n) => `echo ${n} >/no/such/folder`,
  (n) => ["env true", "echo a | cat", "true & wait", "cat <(echo a)", "no-such-command"][Math.floor(n / 10) % 5],
];

function observe(pid) {
  const read = (name) => readFileSync(`/proc/${pid}/${name}`, "utf8");
  return {
    descriptors: readdirSync(`/proc/${pid}/fd`).length,
    children: read(`task/${pid}/children`).split(" ").length - 1,
    kilobytes: Number(/VmRSS:\s*(\d+)/.exec(read("status"))[1]),
  };
}

export async function soakInteractive(count) {
  const terminal = openTerminal(undefined);
  const samples = [];
  try {
    const pid = await terminal.pid;
    await terminal.waitFor("$");
    for (let done = 0; done < count; done += BATCH) {
      const lines = Array.from({ length: BATCH }, (_, i) => COMMANDS[(done + i) % COMMANDS.length](done + i));
      terminal.type(`${lines.join("\r")}\recho "batch"-${done}\r`);
      await terminal.waitFor(new RegExp(`batch-${done}\\n\\$$`));
      terminal.output = "";
      samples.push(observe(pid));
    }
  } finally {
    await terminal.close();
  }
  // The first quarter is left out, as the time in which the heap and the caches fill.
  const quarter = (index) => samples.slice((samples.length * index) >> 2, (samples.length * (index + 1)) >> 2);
  const peak = (index, key) => Math.max(...quarter(index).map((sample) => sample[key]));
  const [early, late] = [1, 3].map((index) => Math.round(peak(index, "kilobytes") / 1024));
  assert.ok(peak(3, "descriptors") <= peak(0, "descriptors"), "descriptors leak");
  assert.ok(peak(3, "children") <= 1, "children are left unreaped");
  assert.ok(late <= early * ALLOWED_GROWTH, `memory grew from ${early} MB to ${late} MB`);
  return `${count} commands; ${samples.at(-1).descriptors} descriptors; ${early} MB early on and ${late} MB at the end`;
}
