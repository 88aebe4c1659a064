/** `RANDOM`. It uses bash's generator, so that a seeded script gets the numbers that it always got. */
import { os } from "../os/addon.ts";
import { createCell } from "./cells.ts";
import type { Shell } from "./shell.ts";
import type { Dynamic } from "./slot.ts";
import { scalarOf } from "./values.ts";

interface Generator {
  seed: number;
  last: number;
  /** Another subshell starts a sequence of its own. */
  subshellId: number;
}

/** Park and Miller's minimal standard generator. */
function advance(seed: number): number {
  return ((seed || 123459876) * 16807) % 0x7fffffff;
}

export function randomVariable(shell: Shell): Dynamic {
  const state = createCell<Generator>(shell.state.journal, "random", { seed: 0, last: 0, subshellId: -1 });
  return {
    volatile: true,
    get(): number {
      const { subshellId } = shell.stack;
      const { last } = state.value;
      let seed = state.value.subshellId === subshellId ? state.value.seed : os.random() >>> 0;
      let value = last;
      while (value === last) {
        seed = advance(seed);
        value = (shell.state.compatibility.value > 50 ? (seed >>> 16) ^ seed : seed) & 0x7fff;
      }
      state.set({ seed, last: value, subshellId });
      return value;
    },
    set(value): void {
      const seed = Number(BigInt.asUintN(32, BigInt(shell.services.expander.evaluate(scalarOf(value) ?? 0))));
      state.set({ seed, last: 0, subshellId: shell.stack.subshellId });
    },
  };
}
