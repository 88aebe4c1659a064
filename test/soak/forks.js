/** Forks from a shell whose heap is always changing, so that they fall at every stage of collecting. */
import assert from "node:assert/strict";
import { run } from "../support/shell.js";

const BATCH = 4;
const MILLISECONDS_PER_FORK = 100;

// One child in 256 works long enough to collect on its own account, and one in 16 forks again.
const SCRIPT = `
declare -A table
churn() {
  local i
  for ((i = 0; i < $1; i++)); do table[k$((RANDOM % 5000))]="$i $RANDOM"; done
}
child() {
  churn $(($1 % 256 ? 5 : 20000))
  if (($1 % 16 == 0)); then (churn 5; exit 7) & wait $!; (($? == 7)) || exit 255; fi
  exit $(($1 % 100))
}
for ((n = 0; n < $1; n += ${BATCH})); do
  churn 400
  for ((k = 0; k < ${BATCH}; k++)); do child $((n + k)) & pids[k]=$!; done
  for ((k = 0; k < ${BATCH}; k++)); do
    wait \${pids[k]}
    status=$?
    ((status == (n + k) % 100)) || echo "fork $((n + k)) ended with $status"
  done
done
threads=(/proc/$$/task/*)
echo "\${#threads[@]} thread"`;

export async function soakForks(count) {
  const timeout = 60_000 + count * MILLISECONDS_PER_FORK;
  const { stdout, stderr, status } = await run(SCRIPT, { args: ["soak", String(count)], timeout });
  assert.deepEqual({ stdout, stderr, status }, { stdout: "1 thread\n", stderr: "", status: 0 });
  return `${count} with no hang or crash`;
}
