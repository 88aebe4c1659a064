/** Cost must grow no faster than the job: each row runs at its full size and at a tenth of it. */
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SHELL } from "../../test/support/launch.js";
import { atMost } from "../targets.js";

/** Linear cost gives 10, less the share of start-up; the rest allows for caches and sorting. */
const LIMIT = 15;

function makeScript(folder, size) {
  const line = (_, i) => `if [ "$v" != ${i} ]; then v=\${w:-${i}}; fi\n`;
  writeFileSync(join(folder, `script${size}`), Array.from({ length: size }, line).join(""));
}

function makeFiles(folder, size) {
  mkdirSync(join(folder, `files${size}`));
  for (let i = 0; i < size; i++) writeFileSync(join(folder, `files${size}/f${i}.c`), "");
}

const AS = "printf -v v %$1s; v=${v// /a}";

const rows = [
  ["s+=x with ${#s}", 2_000_000, "s=; while ((${#s} < $1)); do s+=x; done"],
  ["s+=é with ${#s}", 200_000, "s=; while ((${#s} < $1)); do s+=é; done"],
  ["array appends", 1_000_000, "for ((i = 0; i < $1; i++)); do a+=($i); done"],
  ["shift through the arguments", 200_000, "set -- $(seq $1); while (($#)); do v=$1; shift; done"],
  ["${v//a/b}", 10_000_000, `${AS}; v=\${v//a/b}`],
  ["bytes in a substitution", 100_000_000, "v=$(yes | head -c $1)"],
  ["lines in a script", 100_000, ". ./script$1", makeScript],
  ["files in a folder", 100_000, "set -- files$1/*.c", makeFiles],
  ["*a*a*a*a*a*a*a*a*a*b", 1_000_000, `${AS}; [[ $v != *a*a*a*a*a*a*a*a*a*b ]]`],
  ["+(a|aa)*(a)*(a)b", 100_000, `${AS}; [[ $v != +(a|aa)*(a)*(a)b ]]`],
];

const contender = (name, script, size) => ({ name, command: [SHELL, "-c", script, "bench", String(size)] });

export default {
  title: "Growth",
  rows: rows.map(([name, size, script, make]) => ({
    name,
    size,
    fixed: true,
    prepare: ({ folder }) => [size, size / 10].forEach((each) => make?.(folder, each)),
    contenders: () => [contender("full size", script, size), contender("a tenth", script, size / 10)],
    target: atMost(LIMIT, "a tenth"),
  })),
};
