import { activeBuiltin } from "../../exec/commands/dispatch.ts";
import { locateRemembered, refuseToHash, rememberProgram, searchPath } from "../../exec/programs/search.ts";
import { os } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import { EISDIR } from "../../os/constants.ts";
import { isDirectory, isExecutableFile } from "../../os/files.ts";
import type { Builtin } from "../../state/builtin.ts";
import { BuiltinError, SUCCESS } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { hashOrder } from "../../state/values.ts";
import { quoteIfNeeded } from "../../syntax/quote.ts";
import { parseArguments } from "../arguments.ts";

/** The size of bash's table, which decides the order of the listing. */
const BUCKETS = 256;

export const hash: Builtin = {
  name: "hash",
  usage: "hash [-lr] [-p pathname] [-dt] [name ...]",
  run(shell, args) {
    if (!shell.state.options.hashall) throw new BuiltinError("hashing disabled");
    const given = parseArguments(args, "dlp:rt");
    const names = given.operands;
    if (names.length === 0 && (given.has("d") || given.has("t"))) {
      throw new BuiltinError(`${given.has("d") ? "-d" : "-t"}: option requires an argument`);
    }
    if (given.has("r")) shell.state.hashed.clear();
    else if (names.length === 0) shell.print(listing(shell, given.has("l")));

    const path = given.value("p");
    const refusal = path === undefined ? undefined : refuseToHash(shell, path);
    if (refusal !== undefined) throw new BuiltinError(refusal);
    let status = SUCCESS;
    for (const name of names) {
      let found = true;
      if (given.has("t")) found = show(shell, name, given.has("l"), names.length > 1);
      else if (name.includes("/")) continue;
      else if (path === undefined) found = given.has("d") ? shell.state.hashed.delete(name) : remember(shell, name);
      else if (isDirectory(path)) status = shell.complain(`${path}: ${os.strerror(EISDIR)}`);
      else shell.state.hashed.set(name, { path, hits: 0 });
      if (!found) status = shell.complain(`${name}: not found`);
    }
    return status;
  },
};

/** The remembered path of a program. Asking counts as a hit, as it does in bash. */
export function recall(shell: Shell, name: Bytes): Bytes | undefined {
  const entry = shell.state.options.hashall ? shell.state.hashed.get(name) : undefined;
  if (entry === undefined) return undefined;
  shell.state.hashed.set(name, { ...entry, hits: entry.hits + 1 });
  return locateRemembered(name, entry);
}

function remember(shell: Shell, name: Bytes): boolean {
  if (shell.state.functions.has(name) || activeBuiltin(shell, name)) return true;
  shell.state.hashed.delete(name);
  const path = searchPath(shell, name);
  if (path === undefined || !isExecutableFile(path)) return false;
  rememberProgram(shell, name, path, 0);
  return true;
}

function command(name: Bytes, path: Bytes): Bytes {
  return `builtin hash -p ${path} ${name}\n`;
}

function show(shell: Shell, name: Bytes, asCommand: boolean, labelled: boolean): boolean {
  const path = recall(shell, name);
  if (path !== undefined) shell.print(asCommand ? command(name, path) : `${labelled ? `${name}\t` : ""}${path}\n`);
  return path !== undefined;
}

function listing(shell: Shell, asCommands: boolean): Bytes {
  const quote = (text: Bytes): Bytes => quoteIfNeeded(text, shell.state.locale.charset);
  const entries = new Map(shell.state.hashed.entries());
  const lines = hashOrder([...entries.keys()], BUCKETS).map((name) => {
    const { path = "", hits = 0 } = entries.get(name) ?? {};
    return asCommands ? command(quote(name), quote(path)) : `${String(hits).padStart(4)}\t${path}\n`;
  });
  if (asCommands) return lines.join("");
  if (lines.length > 0) return `hits\tcommand\n${lines.join("")}`;
  return shell.state.options.posix ? "" : "hash: hash table empty\n";
}
