/** Wires the higher layers to the lower ones. Each part is set up only when something first asks for it. */
import { helpText } from "../builtins/help/help.ts";
import { helpTopics } from "../builtins/help/topics.ts";
import { createExecutor } from "../exec/executor.ts";
import { PlacementRules } from "../exec/subshells/placement.ts";
import { createExpander } from "../expand/expander.ts";
import { drawTree } from "../inspect/draw.ts";
import { explainerOf } from "../inspect/explain.ts";
import { interactiveHooks } from "../interactive/install.ts";
import type { Services } from "../state/hooks.ts";
import type { Shell } from "../state/shell.ts";

export function createServices(shell: Shell, { restart, renew }: Pick<Services, "restart" | "renew">): Services {
  return {
    executor: createExecutor(shell),
    placement: new PlacementRules(shell),
    expander: createExpander(shell),
    interactive: () => interactiveHooks(shell),
    explainer: () => explainerOf(shell),
    drawTree: (commands) => drawTree(shell, commands),
    help: (name) => helpText(shell, name),
    helpTopics: () => helpTopics(shell).map(({ name }) => name),
    restart,
    renew,
  };
}
