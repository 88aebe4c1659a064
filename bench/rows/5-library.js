/** The Node library, in the benchmark's own process. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { openShell, sh } from "42sh";
import { $ } from "zx/core";
import { SHELL } from "../../test/support/launch.js";
import { atMost } from "../targets.js";

/** A contender that makes `size` calls one after another, after a few that warm it up. */
function calls(name, size, call) {
  async function measure() {
    let output;
    for (let i = 0; i < size / 10; i++) await call(i);
    const start = performance.now();
    for (let i = 0; i < size; i++) output = await call(i);
    return { milliseconds: performance.now() - start, output };
  }
  return { name, measure };
}

let shell;

export default {
  title: "The Node library",
  rows: [
    {
      name: "echo on an open shell",
      size: 500,
      fixed: true,
      needs: ["bash"],
      prepare: async () => (shell ??= await openShell()),
      contenders: ({ size }) => [
        calls("42sh", size, (i) => shell.sh`echo ${i}`.text()),
        calls("zx", size, (i) => $`echo ${i}`.text()),
      ],
      target: atMost(0.1, "zx"),
    },
    {
      name: "a one-off sh call",
      size: 30,
      fixed: true,
      outputsDiffer: true,
      contenders: ({ size }) => [
        calls("42sh", size, (i) => sh`echo ${i}`.text()),
        calls("spawning 42sh -c :", size, () => once(spawn(SHELL, ["-c", ":"], { stdio: "ignore" }), "exit")),
      ],
      target: atMost(1.5, "spawning 42sh -c :"),
    },
  ],
};
