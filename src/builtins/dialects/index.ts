/** The builtins that only some dialects have. */
import { activeBuiltin } from "../../exec/commands/dispatch.ts";
import { searchAll } from "../../exec/programs/search.ts";
import type { Bytes } from "../../os/bytes.ts";
import { isExecutableFile } from "../../os/files.ts";
import type { Builtin } from "../../state/builtin.ts";
import type { Dialect } from "../../state/dialects.ts";
import { FAILURE, SUCCESS, UsageError } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { leaveShell } from "../flow/exit.ts";
import { abbr } from "./abbr.ts";
import { env, setenv, unsetenv } from "./environment.ts";
import { nice } from "./nice.ts";

/** In the order in which the shell would pick them. */
function meaningsOf(shell: Shell, name: Bytes): Bytes[] {
  if (name.includes("/")) return isExecutableFile(name) ? [name] : [];
  const alias = shell.state.aliases.get(name);
  return [
    ...(alias === undefined ? [] : [`${name} is aliased to ${alias}`]),
    ...(shell.state.functions.has(name) ? [`${name} is a shell function`] : []),
    ...(activeBuiltin(shell, name) ? [`${name} is a shell built-in`] : []),
    ...searchAll(shell, name),
  ];
}

const where: Builtin = {
  name: "where",
  usage: "where name [name ...]",
  run(shell, names) {
    if (names.length === 0) throw new UsageError("too few arguments");
    const meanings = names.map((name) => meaningsOf(shell, name));
    for (const line of meanings.flat()) shell.print(`${line}\n`);
    return meanings.every(({ length }) => length > 0) ? SUCCESS : FAILURE;
  },
};

const quit: Builtin = {
  name: "quit",
  usage: "quit [n]",
  run: (shell, args) => leaveShell(shell, args.length === 0 ? [String(SUCCESS)] : args),
};

export function dialectBuiltins({ extraBuiltins }: Dialect): Builtin[] {
  return [setenv, unsetenv, env, where, nice, quit, abbr].filter(({ name }) => extraBuiltins.includes(name));
}
