/** Starts background pipelines at a prompt. The first stage reads the terminal, and all four have to stop for it. */
import { openTerminal } from "../support/terminal.js";

const BATCH = 20;
/** Each pipeline is four processes, so fewer are started than the other soaks' commands. */
const SHARE = 1 / 5;
const LINE = "cat | cat | cat | cat & wait $!; kill -KILL %+; wait -f %+";

export async function soakPipelines(count) {
  const terminal = openTerminal(undefined);
  let done = 0;
  try {
    await terminal.waitFor("$");
    for (; done < count * SHARE; done += BATCH) {
      terminal.type(`${`${LINE}\r`.repeat(BATCH)}echo "batch"-${done} $(jobs -s | wc -l)\r`);
      await terminal.waitFor(new RegExp(`batch-${done} 0\\n\\$$`));
      terminal.output = "";
    }
  } finally {
    await terminal.close();
  }
  return `${done} with no freeze`;
}
