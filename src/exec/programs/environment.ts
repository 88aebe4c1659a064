/** The environment of programs: exported variables and functions, and what was inherited but is neither. */
import { os } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import type { Shell } from "../../state/shell.ts";
import { printExportedFunction } from "../../syntax/printer.ts";
import type { Compound } from "../../syntax/tree.ts";

/** As bash names an exported function, so that each can import the other's. */
export const FUNCTION_PREFIX = "BASH_FUNC_";
export const FUNCTION_SUFFIX = "%%";

const exportedTexts = new WeakMap<Compound, Bytes>();

function exportedText(body: Compound): Bytes {
  if (!exportedTexts.has(body)) exportedTexts.set(body, printExportedFunction(body));
  return exportedTexts.get(body) as Bytes;
}

export function buildEnvironment(shell: Shell): Bytes[] {
  const entries = shell.state.variables.environment(!shell.launch.dialect.ownFeatures);
  for (const entry of shell.launch.foreignEnvironment) entries.push(entry);
  for (const [name, { body, exported }] of shell.state.exportsFunctions ? shell.state.functions.entries() : []) {
    if (exported) entries.push(`${FUNCTION_PREFIX}${name}${FUNCTION_SUFFIX}=${exportedText(body)}`);
  }
  return entries;
}

/** Tells a program its own path, as the addon does for those that it starts. */
export function withUnderscore(entries: Bytes[], path: Bytes): Bytes[] {
  const index = entries.findIndex((entry) => entry.startsWith("_="));
  entries[index < 0 ? entries.length : index] = `_=${path}`;
  return entries;
}

/** Hands the environment to the addon, if it has changed since the last program. */
export function publishEnvironment(shell: Shell): void {
  if (!shell.state.variables.environmentChanged) return;
  os.setEnvironment(buildEnvironment(shell));
  shell.state.variables.environmentChanged = false;
}

/** A program that replaces the shell is not nested in it. */
export function adjustShellLevel(shell: Shell, change: number): void {
  const level = shell.state.variables.get("SHLVL");
  if (level !== undefined)
    shell.state.variables.set("SHLVL", Math.max((/^\d+$/.test(level) ? Number(level) : 0) + change, 0));
}
