/** The menu and the question of `select`. */
import { assignVariable } from "../../expand/assign.ts";
import { characterCount } from "../../expand/text.ts";
import type { Bytes } from "../../os/bytes.ts";
import type { Shell } from "../../state/shell.ts";
import { DescriptorReader } from "../input/descriptor-reader.ts";

const TAB_WIDTH = 8;

function padding(from: number, to: number): Bytes {
  const tabs = Math.floor(to / TAB_WIDTH) - Math.floor(from / TAB_WIDTH);
  return "\t".repeat(tabs) + " ".repeat(tabs > 0 ? to % TAB_WIDTH : to - from);
}

/** In columns, filled downwards; a menu that would fit one line gets a line for each item. */
function formatMenu(shell: Shell, items: readonly Bytes[]): Bytes {
  const widths = items.map((item) => characterCount(shell, item));
  const digits = String(items.length).length;
  const columnWidth = widths.reduce((a, b) => Math.max(a, b)) + digits + 4;
  const screenWidth = Number(shell.state.variables.get("COLUMNS")) || 80;
  const fitted = Math.ceil(items.length / Math.max(Math.floor(screenWidth / columnWidth), 1));
  const rows = fitted === 1 ? items.length : fitted;
  let menu = "";
  for (let row = 0; row < rows; row++) {
    for (let index = row, position = 0; index < items.length; index += rows, position += columnWidth) {
      const label = `${String(index + 1).padStart(position === 0 ? String(rows).length : digits)}) `;
      menu += label + (items[index] as Bytes);
      if (index + rows < items.length)
        menu += padding(position + label.length + (widths[index] as number), position + columnWidth);
    }
    menu += "\n";
  }
  return menu;
}

/** The chosen item, "" for an answer that names none, or undefined at the end of input. */
export function askChoice(shell: Shell, items: readonly Bytes[], showMenu: boolean): Bytes | undefined {
  for (let show = showMenu; ; show = true) {
    shell.write(2, (show ? formatMenu(shell, items) : "") + (shell.state.variables.get("PS3") ?? "#? "));
    const line = new DescriptorReader(shell, () => shell.services.placement.beforeRead(0)).take("\n", Infinity);
    const reply = line.replace(/\n$/, "").replace(/\\(.)/g, "$1");
    assignVariable(shell, "REPLY", reply);
    if (!line.endsWith("\n")) {
      shell.write(1, "\n");
      return undefined;
    }
    if (reply !== "") return (/^\s*\+?\d+\s*$/.test(reply) ? items[Number(reply) - 1] : undefined) ?? "";
  }
}
