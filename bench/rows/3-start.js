/** Start-up and memory. */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compileEngine } from "../../scripts/build/engine.js";
import { SHELL } from "../../test/support/launch.js";
import { shells } from "../measure.js";
import { loop } from "../scripts.js";
import { all, atMost, atMostMegabytes } from "../targets.js";

/** The settings that the launcher gives the engine, without which the engine starts threads and is slower. */
function engineSettings() {
  const list = /ENGINE_SETTINGS\[\] = \{[^}#]*/.exec(readFileSync("native/launcher/launcher.c", "utf8"))[0];
  return Object.fromEntries(
    [...list.matchAll(/"((?:BUN|MIMALLOC)_\w+)=(\w+)"/g)].map(([, name, value]) => [name, value]),
  );
}

async function buildEmptyProgram({ folder }) {
  mkdirSync(join(folder, "empty"));
  writeFileSync(join(folder, "empty/main.js"), "");
  await compileEngine(join(folder, "empty/main.js"), join(folder, "empty/program"));
}

const rounds = (name, count) => ({ name, command: [SHELL, "-c", loop("v=x$i; w=${v#x}"), "bench", String(count)] });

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
      target: all(atMost(7), atMost(1.25, "the bare engine"), atMostMegabytes(30)),
    },
    {
      name: "ten million loop rounds",
      contenders: () => [rounds("42sh", 10_000_000), rounds("a tenth of the rounds", 1_000_000)],
      target: atMost(1.1, "a tenth of the rounds", "kilobytes"),
    },
    {
      name: "a million-element array",
      shells: ["42sh", "bash", "ksh93"],
      script: "for ((i = 0; i < 1000000; i++)); do a[i]=item$i; done; echo ${#a[@]}",
      target: atMost(2, "bash", "kilobytes"),
    },
  ],
};
