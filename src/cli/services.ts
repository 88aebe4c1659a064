/** Wires the higher layers to the lower ones. Each part is set up only when something first asks for it. */
import { createExecutor } from "../exec/executor.ts";
import { PlacementRules } from "../exec/subshells/placement.ts";
import { createExpander } from "../expand/expander.ts";
import type { Services } from "../state/hooks.ts";
import type { Shell } from "../state/shell.ts";
import { extras } from "./load-extras.ts";

export function createServices(shell: Shell, restart: Services["restart"]): Services {
  return {
    executor: createExecutor(shell),
    placement: new PlacementRules(shell),
    expander: createExpander(shell),
    interactive: () => extras().interactiveHooks(shell),
    explainer: () => extras().createExplainer(shell),
    drawTree: (commands) => extras().drawTree(shell, commands),
    help: (name) => extras().helpText(shell, name),
    helpTopics: () =>
      extras()
        .helpTopics(shell)
        .map(({ name }) => name),
    restart,
  };
}
