/** `npm run fuzz -- [COUNT [FIRST_SEED]]`: compares generated scripts with bash, on output, errors and status. */
import { compareSeeds, shrink } from "./compare.js";

const BATCH = 250;
const MOST_SHOWN = 12;
const [count = 100_000, first = 0] = process.argv.slice(2).map(Number);

let differing = 0;
for (let done = 0; done < count; done += BATCH) {
  for (const difference of await compareSeeds(first + done, Math.min(BATCH, count - done))) {
    if (++differing > MOST_SHOWN) continue;
    const { seed, lines, ours = "", theirs = "" } = await shrink(difference);
    console.log(`# seed ${seed}\n${lines.slice(2).join("\n")}`);
    console.log(`bash: ${JSON.stringify(theirs)}\n42sh: ${JSON.stringify(ours)}\n`);
  }
}
console.log(`${count - differing} passed, ${differing} failed`);
process.exitCode = differing > 0 ? 1 : 0;
