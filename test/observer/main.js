/** `npm run observe -- [COUNT [FIRST_SEED]]`: the long run of the outside observer. A count of 1 shows the script. */
import { availableParallelism } from "node:os";
import { comparer } from "./compare.js";
import { generate } from "./generate.js";

const [count = 20_000, first = 0] = process.argv.slice(2).map(Number);
if (count === 1) console.log(generate(first));

let next = 0;
let differing = 0;

async function work() {
  const compare = comparer();
  while (next < count) {
    const report = await compare(first + next++);
    if (report === undefined) continue;
    differing++;
    console.log(report);
  }
}

await Promise.all(Array.from({ length: availableParallelism() }, work));
console.log(`${count - differing} passed, ${differing} failed`);
process.exitCode = differing > 0 ? 1 : 0;
