/**
 * `cd` and `pwd`. The logical path is worked out on the text, so that `..` undoes a symbolic link;
 * where that path leads nowhere, the name is tried as the system reads it.
 */
import { correctPath } from "../../completion/spelling.ts";
import { homeAtLaunch } from "../../exec/input/startup-file.ts";
import { assignVariable } from "../../expand/assign.ts";
import { expandLeadingTilde } from "../../expand/tilde.ts";
import { os, type Failure } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import { ENOENT, ENOTDIR } from "../../os/constants.ts";
import { fileType, isDirectory, isSameFile, joinPath } from "../../os/files.ts";
import type { Builtin } from "../../state/builtin.ts";
import { BuiltinError, FAILURE, SUCCESS } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { isName } from "../../syntax/names.ts";
import { quoteUnprintable } from "../../syntax/quote.ts";
import { parseArguments, restrictedError, type Arguments } from "../arguments.ts";

export const cd: Builtin = {
  name: "cd",
  usage: "cd [-L|[-P [-e]] [-@]] [dir]",
  run(shell, args) {
    if (shell.state.restricted.value) throw restrictedError();
    const given = parseArguments(args, "eLP");
    if (given.operands.length > 1) throw new BuiltinError("too many arguments");
    const physical = isPhysical(shell, given);
    const before = shell.state.directory.path ?? "";
    const announcement = goTo(shell, given.operands[0], physical);
    const lost = physical && given.has("e") && shell.state.directory.path === undefined;
    const recorded = recordChange(shell, joinPath(before, given.operands[0] ?? ""));
    // Where a function or a subshell goes on its way is no visit; where it ends up is noted at the prompt.
    if (shell.launch.interactive && shell.stack.callDepth === 0 && shell.stack.subshellDepth === 0)
      shell.services.interactive().noteFolder();
    if (announcement !== undefined) shell.print(`${announcement}\n`);
    return recorded && !lost ? SUCCESS : FAILURE;
  },
};

export const pwd: Builtin = {
  name: "pwd",
  usage: "pwd [-LP]",
  run(shell, args) {
    const given = parseArguments(args, "LP");
    const { posix } = shell.state.options;
    const logical = shell.state.directory.path;
    const trusted = logical !== undefined && !isPhysical(shell, given) && (!posix || isSameFile(logical, "."));
    const path = trusted ? logical : shell.state.directory.physicalPath();
    if (typeof path === "number") {
      shell.write(2, `pwd: ${lostFolderMessage(path)}\n`);
      return FAILURE;
    }
    shell.print(`${path}\n`);
    return posix && given.has("P") && !assignVariable(shell, "PWD", path) ? FAILURE : SUCCESS;
  },
};

function isPhysical(shell: Shell, given: Arguments): boolean {
  const choice = given.last("LP");
  return choice === undefined ? shell.state.options.physical : choice === "P";
}

function lostFolderMessage(failure: Failure): Bytes {
  return `error retrieving current directory: getcwd: cannot access parent directories: ${os.strerror(-failure)}`;
}

/** Gives what to print, if the folder is not plainly the one that was named. */
function goTo(shell: Shell, operand: Bytes | undefined, physical: boolean): Bytes | undefined {
  const target = operand === undefined ? home(shell) : operand === "-" ? required(shell, "OLDPWD") : operand;
  const searchable = operand !== undefined && operand !== "-" && !/^(\/|\.\.?(\/|$))/.test(operand);
  const searchPath = searchable && !shell.state.options.privileged ? shell.state.variables.get("CDPATH") : undefined;
  for (const entry of searchPath?.split(":") ?? []) {
    const candidate = joinPath(expandLeadingTilde(shell, entry) || ".", target);
    if (enter(shell, candidate, physical) < 0) continue;
    return entry === "" ? undefined : physical ? candidate : shell.state.directory.path;
  }
  const failure = enter(shell, target, physical);
  if (failure === 0) return operand === "-" ? target : undefined;
  const guess = guesses(shell, target).find((path) => enter(shell, path, physical) === 0);
  if (guess !== undefined) return guess;

  throw new BuiltinError(`${quoteUnprintable(target, shell.state.locale.charset)}: ${os.strerror(-failure)}`);
}

function guesses(shell: Shell, target: Bytes): Bytes[] {
  const { cdable_vars, cdspell } = shell.state.options;
  return [
    cdable_vars && isName(target) ? shell.state.variables.get(target) : undefined,
    cdspell && shell.forgiving ? correctPath(target) : undefined,
  ].filter((guess) => guess !== undefined);
}

function home(shell: Shell): Bytes {
  return shell.launch.dialect.fixedHome ? homeAtLaunch(shell) : required(shell, "HOME");
}

function required(shell: Shell, name: Bytes): Bytes {
  const value = shell.state.variables.get(name);
  if (value === undefined) throw new BuiltinError(`${name} not set`);
  return value;
}

/** Gives 0, or minus an errno. */
function enter(shell: Shell, target: Bytes, physical: boolean): number {
  const { directory } = shell.state;
  shell.services.placement.beforeLookup(target);
  const absolute = target.startsWith("/") ? target : directory.path && joinPath(directory.path, target);
  if (physical || absolute === undefined) return directory.enter(target || ".");
  const logical = simplify(absolute);
  const failure = typeof logical === "number" ? logical : directory.enter(logical, logical);
  if (failure === 0 || (shell.state.options.posix && (failure === -ENOENT || failure === -ENOTDIR))) return failure;
  return directory.enter(target || ".");
}

/** Drops `.` and `..` from an absolute path. What `..` undoes must be a folder. Exactly two leading slashes stay. */
function simplify(path: Bytes): Bytes | Failure {
  if (!/\/[./]|\/$/.test(path)) return path;
  const root = /^\/\/(?!\/)/.test(path) ? "//" : "/";
  const names: Bytes[] = [];
  for (const name of path.split("/")) {
    if (name === "..") {
      const left = root + names.join("/");
      if (!isDirectory(left)) return fileType(left) === 0 ? -ENOENT : -ENOTDIR;
      names.pop();
    } else if (name !== "" && name !== ".") names.push(name);
  }
  return root + names.join("/");
}

/** False if a variable is read-only; the folder has changed all the same. `guess` names a folder that has no path. */
function recordChange(shell: Shell, guess: Bytes): boolean {
  const { variables } = shell.state;
  const previous = variables.get("PWD");
  const path = shell.state.directory.path ?? shell.state.directory.physicalPath();
  if (typeof path === "number") {
    shell.write(2, `cd: ${lostFolderMessage(path)}\n`);
    shell.state.directory.path = guess;
  }
  if (previous === undefined) variables.store(variables.slot("OLDPWD").variable, undefined);
  const oldRecorded = previous === undefined || assignVariable(shell, "OLDPWD", previous);
  return assignVariable(shell, "PWD", typeof path === "number" ? guess : path) && oldRecorded;
}
