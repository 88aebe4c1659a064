/** The variables that the shell computes when they are read, and those whose assignment has an effect. */
import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import { F_GETFD } from "../os/constants.ts";
import { printCommand, printHeading } from "../syntax/printer.ts";
import type { CallFrame } from "./calls.ts";
import { createCell, type Table } from "./cells.ts";
import { enabledSetOptions, enabledShopts, parseCompatibility, setOption } from "./option-effects.ts";
import type { OptionName } from "./options.ts";
import { randomVariable } from "./random.ts";
import type { Shell } from "./shell.ts";
import {
  ASSOCIATIVE,
  DYNAMIC,
  EXPORTED,
  INDEXED,
  INTEGER,
  READONLY,
  UNASSIGNABLE,
  type Dynamic,
  type Variable,
} from "./slot.ts";
import { AssociativeArray, IndexedArray, scalarOf, toText, type Scalar, type Value } from "./values.ts";
import { CURRENT_COMPATIBILITY } from "./version.ts";

/** What `COMP_WORDBREAKS` starts as. */
export const WORD_BREAKS = " \t\n\"'@><=;|&(:";

const MICROSECONDS = 1e6;
/** bash's tables of aliases and hashed commands are smaller than its arrays, which shows in their order. */
const ALIAS_BUCKETS = 64;
const HASH_BUCKETS = 256;

function define(shell: Shell, name: Bytes, flags: number, dynamic: Dynamic): void {
  const slot = shell.state.variables.slot(name);
  slot.dynamic = dynamic;
  shell.state.variables.changeFlags(slot.global, flags | DYNAMIC);
}

function textOf(value: Value): Bytes {
  return toText(scalarOf(value) ?? "");
}

export function defineSpecialVariables(shell: Shell): void {
  const computed = (name: Bytes, flags: number, get: () => Value): void => {
    define(shell, name, flags, { get, volatile: !(flags & (READONLY | INDEXED)) });
  };
  computed("LINENO", 0, () => shell.line);
  define(shell, "BASH_SUBSHELL", 0, {
    volatile: true,
    get: () => shell.now.subshellLevel,
    set(value): void {
      shell.now.subshellLevel = Number.parseInt(textOf(value), 10) || 0;
    },
  });
  computed("BASH_COMMAND", 0, () => currentCommand(shell));
  computed("BASHPID", INTEGER, () => {
    shell.requireProcess();
    return os.getpid();
  });
  computed("SRANDOM", INTEGER, () => os.random() >>> 0);
  computed("EPOCHSECONDS", 0, () => Math.floor(os.now() / MICROSECONDS));
  if (shell.launch.dialect.newer) {
    computed("BASH_MONOSECONDS", 0, () => Math.floor(os.monotonic() / MICROSECONDS));
    computed("BASH_TRAPSIG", 0, () => shell.state.traps.running.at(-1));
  }
  computed("EPOCHREALTIME", 0, () => String(os.now()).replace(/\d{6}$/, ".$&"));
  computed("HISTCMD", INTEGER, () => (shell.state.options.history ? shell.services.interactive().historyNumber() : 0));
  computed("SHELLOPTS", READONLY, () => enabledSetOptions(shell));
  computed("BASHOPTS", READONLY, () => enabledShopts(shell));
  computed("PIPESTATUS", INDEXED, () => {
    const { pipeStatus } = shell.now;
    return new IndexedArray(typeof pipeStatus === "number" ? [pipeStatus] : pipeStatus.slice());
  });
  computed("GROUPS", INDEXED | UNASSIGNABLE, () => new IndexedArray([...new Set([os.ids().gid, ...os.groups()])]));
  defineLastArgument(shell);
  define(shell, "RANDOM", INTEGER, randomVariable(shell));
  define(shell, "SECONDS", 0, secondsVariable(shell));
  define(shell, "BASH_ARGV0", 0, {
    volatile: true,
    get: () => shell.state.scriptName.value,
    set(value): void {
      shell.state.scriptName.set(textOf(value));
    },
  });
  defineCallStack(shell);
  defineTables(shell);
}

/** `_` is assigned anew after each command, which takes its export attribute away. */
function defineLastArgument(shell: Shell): void {
  const { variables } = shell.state;
  const { global } = variables.slot("_");
  define(shell, "_", 0, {
    get: () => (global.flags & READONLY ? global.value : shell.now.lastArgument),
    set(value): void {
      shell.now.lastArgument = textOf(value);
    },
  });
  variables.watch("_", () => {
    if (global.flags & EXPORTED) variables.changeFlags(global, 0, EXPORTED);
  });
}

function currentCommand(shell: Shell): Bytes {
  const command = shell.stack.interrupted?.command ?? shell.now.command;
  if (command.kind === "Place") return "";
  return command.kind === "For" || command.kind === "Select" || command.kind === "Case"
    ? printHeading(command)
    : printCommand(command);
}

function secondsVariable(shell: Shell): Dynamic {
  const seconds = (time: number): number => Math.floor(time / MICROSECONDS);
  const origin = createCell(shell.state.journal, "seconds", seconds(shell.launch.startTime));
  return {
    volatile: true,
    get(): number {
      shell.state.variables.changeFlags(shell.state.variables.slot("SECONDS").global, INTEGER);
      return seconds(os.now()) - origin.value;
    },
    set(value): void {
      origin.set(seconds(os.now()) - (Number.parseInt(textOf(value), 10) || 0));
    },
  };
}

function isInFunction(calls: CallFrame | undefined): boolean {
  for (let frame = calls; frame; frame = frame.outer) if (frame.callee) return true;
  return false;
}

function defineCallStack(shell: Shell): void {
  const frames = (): CallFrame[] => {
    const list: CallFrame[] = [];
    for (let frame = shell.stack.calls; frame; frame = frame.outer) list.push(frame);
    return list;
  };
  // A script file is the outermost frame; `-c` and standard input have none.
  const stack = (
    each: (frame: CallFrame) => Scalar,
    main: (outermost: CallFrame | undefined) => Scalar,
  ): IndexedArray => {
    const values: Scalar[] = [];
    let outermost: CallFrame | undefined;
    for (let frame = shell.stack.calls; frame; frame = frame.outer) values.push(each((outermost = frame)));
    if (shell.launch.inputMode === "file") values.push(main(outermost));
    return new IndexedArray(values);
  };
  const array = (name: Bytes, get: () => Value): void => {
    define(shell, name, INDEXED | UNASSIGNABLE, { get });
  };
  array("FUNCNAME", () =>
    isInFunction(shell.stack.calls)
      ? stack(
          ({ callee }) => callee?.name ?? "source",
          () => "main",
        )
      : undefined,
  );
  array("BASH_SOURCE", () =>
    stack(
      ({ source }) => shell.sourceName(source),
      (outermost) => (outermost?.callerSource ?? shell.stack.source).name,
    ),
  );
  array("BASH_LINENO", () =>
    stack(
      ({ caller }) => caller.line,
      () => 0,
    ),
  );
  const argumentLists = (): (readonly Scalar[])[] => {
    const { extdebug } = shell.state.options;
    const lists = frames().flatMap(({ callee, args, source }) => {
      if (!callee && args.length === 0) return [[source.name]];
      return extdebug ? [args] : [];
    });
    return extdebug || !isInFunction(shell.stack.calls) ? [...lists, shell.launch.parameters] : lists;
  };
  array("BASH_ARGC", () => new IndexedArray(argumentLists().map(({ length }) => length)));
  array("BASH_ARGV", () => new IndexedArray(argumentLists().flatMap((list) => list.toReversed())));
}

/** Arrays that are views of the shell's own tables. */
function defineTables(shell: Shell): void {
  const view = <Entry>(
    table: Table<Entry>,
    buckets: number,
    show: (entry: Entry) => Bytes,
    make: (text: Bytes) => Entry | undefined,
  ): Dynamic => ({
    get: () => new AssociativeArray(new Map(table.entries().map(([key, entry]) => [key, show(entry)])), buckets),
    set(value): void {
      for (const [key, text] of value instanceof AssociativeArray ? value.toEntries() : []) {
        const old = table.get(key);
        const entry = old === undefined || show(old) !== text ? make(toText(text)) : undefined;
        if (entry !== undefined) table.set(key, entry);
      }
    },
  });
  define(shell, "BASH_ALIASES", ASSOCIATIVE, view(shell.state.aliases, ALIAS_BUCKETS, String, String));
  const commands = view(
    shell.state.hashed,
    HASH_BUCKETS,
    ({ path }) => path,
    (path) => {
      const refusal = shell.services.executor.refuseToHash(path);
      if (refusal === undefined) return { path, hits: 0 };
      shell.error(refusal);
      return undefined;
    },
  );
  define(shell, "BASH_CMDS", ASSOCIATIVE, commands);
  define(shell, "DIRSTACK", INDEXED, {
    get: () => new IndexedArray([shell.state.directory.path ?? ".", ...shell.state.directoryStack.value]),
    set(value): void {
      if (!(value instanceof IndexedArray)) return;
      shell.state.directoryStack.set(
        shell.state.directoryStack.value.map((path, i) => toText(value.get(i + 1) ?? path)),
      );
    },
  });
}

const COMPATIBILITY_OPTIONS = [31, 32, 40, 41, 42, 43, 44];

export function watchSpecialVariables(shell: Shell): void {
  const { variables } = shell.state;
  // The journal undoes an effect by itself, so none is repeated when its cause is undone.
  const onAssignment = (name: Bytes, effect: (value: Bytes | undefined) => void): void => {
    variables.watch(name, (undone) => {
      if (!undone) effect(variables.get(name));
    });
  };
  onAssignment("PATH", () => {
    shell.state.hashed.clear();
  });
  watchOptionIndex(shell);
  onAssignment("GLOBIGNORE", (value) => {
    if (value !== "") shell.state.storeOption("dotglob", value !== undefined);
  });
  onAssignment("POSIXLY_CORRECT", (value) => {
    setOption(shell, "posix", value !== undefined);
  });
  onAssignment("IGNOREEOF", (value) => {
    shell.state.storeOption("ignoreeof", value !== undefined);
  });
  for (const name of ["HISTSIZE", "HISTFILESIZE"] as const) {
    onAssignment(name, () => shell.services.interactive().historyLimitChanged(name));
  }
  onAssignment("BASH_COMPAT", (value) => {
    const level = value ? parseCompatibility(value, shell.launch.dialect.newer) : undefined;
    if (value && level === undefined) shell.error(`BASH_COMPAT: ${value}: compatibility value out of range`);
    shell.state.compatibility.set(level ?? CURRENT_COMPATIBILITY);
    for (const known of COMPATIBILITY_OPTIONS) shell.state.storeOption(`compat${known}` as OptionName, known === level);
  });
  let traceFd: number | undefined;
  onAssignment("BASH_XTRACEFD", (value) => {
    shell.requireProcess();
    if (!value) {
      if (traceFd !== undefined && traceFd > 2) shell.descriptors.close(traceFd, true);
      traceFd = undefined;
    } else if (/^\d{1,9}$/.test(value) && os.fcntl(Number(value), F_GETFD, 0) >= 0) traceFd = Number(value);
    else shell.error(`BASH_XTRACEFD: ${value}: invalid value for trace file descriptor`);
  });
}

/** Assigning `OPTIND` restarts `getopts`, but the end of a local one lets the caller go on where it was. */
function watchOptionIndex(shell: Shell): void {
  const { variables, getoptsOffset } = shell.state;
  const slot = variables.slot("OPTIND");
  const offsets = new WeakMap<Variable, number>();
  let visible = slot.variable;
  variables.watch("OPTIND", (undone) => {
    const previous = visible;
    visible = slot.variable;
    if (undone) return;
    if (visible.scope.depth > previous.scope.depth) offsets.set(previous, getoptsOffset.value);
    getoptsOffset.set(visible.scope.depth < previous.scope.depth ? (offsets.get(visible) ?? 0) : 0);
  });
}
