import type * as Extras from "./extras.ts";

let loaded: typeof Extras | undefined;

/** Loading this third of the code only on demand shortens every script's start-up by a tenth. */
export function extras(): typeof Extras {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- import() would need the event loop
  return (loaded ??= require("./extras.ts") as typeof Extras);
}
