/** `bind`: shows and changes the line editor's key bindings and variables. */
import { canonicalName, commandNames } from "../../editor/commands/table.ts";
import { isKeymapName, type KeymapView } from "../../editor/configuration.ts";
import { parseKeys } from "../../editor/keys/notation.ts";
import {
  keysByCommand,
  listKeys,
  reportCommands,
  reportMacros,
  reportSettings,
  reportShellCommands,
} from "../../editor/reports.ts";
import { configurationChanges, configurationOf, inputrcReader } from "../../editor/shell-configuration.ts";
import { readFile } from "../../exec/input/files.ts";
import { os } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import type { Builtin } from "../../state/builtin.ts";
import { BuiltinError, FAILURE, SUCCESS } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { parseArguments, type Arguments } from "../arguments.ts";

export const bind: Builtin = {
  name: "bind",
  usage:
    "bind [-lpsvPSVX] [-m keymap] [-f filename] [-q name] [-u name] [-r keyseq] [-x keyseq:shell-command] " +
    "[keyseq:readline-function or readline-command]",
  run(shell, args) {
    if (!shell.state.options.emacs && !shell.state.options.vi) shell.complain("warning: line editing not enabled");
    const given = parseArguments(args, "lpsvPSVXm:f:q:u:r:x:");
    shell.state.journal.touch(configurationChanges(shell));

    const { settings } = configurationOf(shell);
    const chosen = given.value("m");
    if (chosen === undefined) return act(shell, given);
    if (!isKeymapName(chosen)) throw new BuiltinError(`\`${chosen}': invalid keymap name`);
    const { keymap } = settings;
    settings.keymap = chosen;
    try {
      return act(shell, given);
    } finally {
      settings.keymap = keymap;
    }
  },
};

const ACTIONS: Record<string, (shell: Shell, view: KeymapView, value: Bytes) => number> = {
  f(shell, _, path) {
    if (inputrcReader(shell).readFile(path)) return SUCCESS;
    throw new BuiltinError(`${path}: cannot read: ${os.strerror(-Number(readFile(shell, path)))}`);
  },
  q(shell, view, name) {
    const keys = keysByCommand(view).get(knownCommand(name));
    shell.print(keys ? `${name} can be invoked via ${listKeys(keys)}\n` : `${name} is not bound to any keys.\n`);
    return keys ? SUCCESS : FAILURE;
  },
  u(_, { keymap, prefix }, spelling) {
    const name = knownCommand(spelling);
    for (const [keys, binding] of keymap.entries()) {
      if (keys.startsWith(prefix) && binding.kind === "command" && binding.name === name) keymap.bind(keys, undefined);
    }
    return SUCCESS;
  },
  r(_, { keymap, prefix }, notation) {
    keymap.bind(prefix + parseKeys(notation), undefined);
    return SUCCESS;
  },
  x(shell, { keymap, prefix }, line) {
    const [, notation, rest = ""] = /^\s*"((?:\\.|[^"\\])*)"(.*)/s.exec(line) ?? [];
    if (notation === undefined) {
      const quoted = line.trimStart().startsWith('"');
      throw new BuiltinError(
        quoted ? `no closing \`"' in ${line}` : `${line}: first non-whitespace character is not \`"'`,
      );
    }
    const escaped = shell.launch.dialect.newer ? /^[ \t]+"((?:\\.|[^"\\])*)"[ \t]*$/s.exec(rest)?.[1] : undefined;
    if (escaped !== undefined) {
      keymap.bind(prefix + parseKeys(notation), { kind: "shell", source: parseKeys(escaped) });
      return SUCCESS;
    }
    if (!rest.includes(":")) throw new BuiltinError(`${line}: missing colon separator`);
    const command = rest.slice(rest.indexOf(":") + 1).replace(/^[ \t]+/, "");
    const source = /^(["'])((?:\\.|(?!\1)[^\\])*)\1/s.exec(command)?.[2];
    if (source === undefined && /^["']/.test(command))
      throw new BuiltinError(`no closing \`${command.charAt(0)}' in ${line}`);
    keymap.bind(prefix + parseKeys(notation), { kind: "shell", source: source ?? command });
    return SUCCESS;
  },
};

function knownCommand(spelling: Bytes): string {
  const name = canonicalName(spelling);
  if (name === undefined) throw new BuiltinError(`\`${spelling}': unknown function name`);
  return name;
}

/** What bash 5.2 lacks is not listed by a stand-in for it. */
const NEWER_COMMANDS = /^(bash-vi-complete|execute-named-command|export-completions)$|-or-(history|directory)$/;
const NEWER_SETTINGS = /^(set )?(force-meta-prefix|search-ignore-case) .*\n/gm;

function act(shell: Shell, given: Arguments): number {
  const { selected: view, settings } = configurationOf(shell);
  const { newer } = shell.launch.dialect;
  const known = commandNames().filter((name) => newer || !NEWER_COMMANDS.test(name));
  const named = newer && given.last("pP") ? given.operands.filter((word) => known.includes(word)) : [];
  const commands = (reusable: boolean): Bytes =>
    named.length > 0 ? reportCommands(view, named, reusable).trimStart() : reportCommands(view, known, reusable);
  const variables = (reusable: boolean): Bytes =>
    reportSettings(settings, reusable).replace(newer ? "" : NEWER_SETTINGS, "");
  if (given.has("l")) shell.print(known.join("\n") + "\n");
  if (given.has("p")) shell.print(commands(true));
  if (given.has("P")) shell.print(commands(false));
  if (given.has("s")) shell.print(reportMacros(view, true));
  if (given.has("S")) shell.print(reportMacros(view, false));
  if (given.has("v")) shell.print(variables(true));
  if (given.has("V")) shell.print(variables(false));
  let status = SUCCESS;
  for (const [letter, action] of Object.entries(ACTIONS)) {
    const value = given.value(letter);
    if (value !== undefined) status = action(shell, view, value);
  }
  if (given.has("X")) shell.print(reportShellCommands(view));
  for (const line of given.operands) if (!named.includes(line)) inputrcReader(shell).readLine(line);
  return status;
}
