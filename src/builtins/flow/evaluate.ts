/** `eval`, `.` and `source`. */
import { sourceFile } from "../../exec/commands/functions.ts";
import { readFile } from "../../exec/input/files.ts";
import { fileSource } from "../../exec/input/input.ts";
import { descend, evaluateText, SYNTAX_ERROR } from "../../exec/input/script.ts";
import { filesOnPath } from "../../exec/programs/search.ts";
import { os } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import { EISDIR, R_OK } from "../../os/constants.ts";
import type { Builtin } from "../../state/builtin.ts";
import { BuiltinError, InputError, MISUSE, NOT_EXECUTABLE, UsageError } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { parseArguments, restrictedError } from "../arguments.ts";

/** A syntax error is an error of the builtin itself, which matters in POSIX mode. */
function checkSyntax(status: number): number {
  if (status === SYNTAX_ERROR) throw new InputError("", MISUSE);
  return status;
}

/** Gives what `testedText` was. */
function enterText({ stack }: Shell): boolean {
  const outer = stack.testedText;
  stack.testedText ||= stack.testDepth > 0;
  return outer;
}

function evaluate(shell: Shell, text: Bytes): number {
  const { command } = shell.now;
  const tested = enterText(shell);
  descend(shell, "eval");
  shell.stack.builtinName = undefined;
  shell.stack.traceDepth++;
  const status = evaluateText(shell, text, "eval", false, command.line);
  shell.stack.traceDepth--;
  shell.stack.callDepth--;
  shell.stack.testedText = tested;
  shell.now.command = command;
  return checkSyntax(status);
}

const evalBuiltin: Builtin = {
  name: "eval",
  usage: "eval [arg ...]",
  special: true,
  runsCode: true,
  run: (shell, args) => evaluate(shell, parseArguments(args, "").operands.join(" ")),
};

/** With a `given` path, the file is looked for nowhere else. */
function findSource(shell: Shell, name: Bytes, given: Bytes | undefined): Bytes {
  if (name.includes("/")) return name;
  const { options, variables } = shell.state;
  for (const file of given !== undefined || options.sourcepath
    ? filesOnPath(shell, name, given ?? variables.get("PATH"))
    : []) {
    if (os.access(file, R_OK) === 0) return file;
  }
  if (options.posix || given !== undefined) throw new InputError(`${name}: file not found`);
  return name;
}

/** A script may hold a few stray NULs; more than this many make it a binary file. */
const MOST_NULS = 256;

function sourceBuiltin(builtinName: string): Builtin {
  return {
    name: builtinName,
    usage: `${builtinName} filename [arguments]`,
    newerUsage: `${builtinName} [-p path] filename [arguments]`,
    special: true,
    runsCode: true,
    run(shell, args) {
      const given = parseArguments(args, shell.launch.dialect.newer ? "p:" : "");
      const [name, ...parameters] = given.operands;
      if (name === undefined) throw new UsageError("filename argument required");
      if (shell.state.restricted.value && name.includes("/")) throw restrictedError(name);
      if (shell.state.restricted.value && given.has("p")) throw restrictedError("-p");
      const path = findSource(shell, name, given.value("p"));
      const contents = readFile(shell, path);
      if (contents === -EISDIR) return shell.complain(`${path}: is a directory`);
      if (typeof contents === "number") {
        shell.error(`${path}: ${os.strerror(-contents)}`);
        throw new InputError("");
      }
      const source = fileSource(shell, path, contents);
      if (source.text.includes("\0") && source.text.split("\0", MOST_NULS + 2).length > MOST_NULS + 1) {
        throw new BuiltinError(`${path}: cannot execute binary file`, NOT_EXECUTABLE);
      }
      const tested = enterText(shell);
      const status = sourceFile(shell, source, parameters);
      shell.stack.testedText = tested;
      return checkSyntax(status);
    },
  };
}

export const evaluationBuiltins = [evalBuiltin, sourceBuiltin("."), sourceBuiltin("source")];
