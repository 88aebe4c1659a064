/** Start-up and memory. */
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compileEngine, engineSettings } from "../../scripts/build/engine.js";
import { shells } from "../measure.js";
import { loop } from "../scripts.js";
import { all, atMost, atMostMegabytes } from "../targets.js";

async function buildEmptyProgram({ folder }) {
  mkdirSync(join(folder, "empty"));
  writeFileSync(join(folder, "empty/main.js"), "");
  await compileEngine(join(folder, "empty/main.js"), join(folder, "empty/program"));
}

export default {
  title: "Start-up and memory",
  rows: [
    {
      name: "-c :",
      repeat: 50,
      prepare: buildEmptyProgram,
      contenders: ({ folder }) => [
        ...shells().map(({ name, path }) => ({ name, command: [path, "-c", ":"] })),
        { name: "the bare engine", command: [join(folder, "empty/program")], env: engineSettings() },
      ],
      target: all(atMost(3.5), atMostMegabytes(30)),
    },
    {
      name: "40 million rounds that make strings",
      shells: ["42sh"],
      args: ["-c", loop("v=x$i; w=${v#x}"), "bench", "40000000"],
      target: atMostMegabytes(50),
    },
    {
      name: "${v//a/b} on 10 MB",
      shells: ["42sh"],
      script: "printf -v v %10000000s; v=${v// /a}; v=${v//a/b}; echo ${#v}",
      target: atMostMegabytes(100),
    },
    {
      name: "a million-element array",
      shells: ["42sh", "bash", "ksh93"],
      script: "for ((i = 0; i < 1000000; i++)); do a[i]=item$i; done; echo ${#a[@]}",
      target: atMost(1, "bash", "kilobytes"),
    },
  ],
};
