/** All that a plain script never needs. It is bundled apart, and only `load-extras.ts` may import it. */
export { helpText } from "../builtins/help/help.ts";
export { helpTopics } from "../builtins/help/topics.ts";
export { promptBuiltins } from "../builtins/prompt.ts";
export { drawTree } from "../inspect/draw.ts";
export { createExplainer } from "../inspect/explain.ts";
export { startProfiler } from "../inspect/profiler.ts";
export { interactiveHooks } from "../interactive/install.ts";
export { prepareInteractive, runSession } from "./interactive.ts";
export { listScript } from "./listings.ts";
export { serve } from "./serve.ts";
