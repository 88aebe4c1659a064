/** `complete` and `compopt`, which record and change the rules of completion. */
import {
  changeAttempt,
  completions,
  knownOptions,
  OPTIONS,
  type CompletionOption,
  type Spec,
} from "../../completion/specs.ts";
import type { Bytes } from "../../os/bytes.ts";
import type { Builtin } from "../../state/builtin.ts";
import { BuiltinError, SUCCESS, UsageError } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { hashOrder } from "../../state/values.ts";
import { parseArguments } from "../arguments.ts";
import {
  describeName,
  describeSpec,
  namedRules,
  parseOption,
  parseSpec,
  SPEC_OPTIONS,
  SPEC_SYNOPSIS,
} from "./spec-text.ts";

/** The size of bash's table, which decides the order of the listing. */
const BUCKETS = 512;

export const complete: Builtin = {
  name: "complete",
  usage: `complete [-abcdefgjksuv] [-pr] [-DEI] ${SPEC_SYNOPSIS} [name ...]`,
  run(shell, args) {
    const given = parseArguments(args, `${SPEC_OPTIONS}prDEI`);
    const spec = parseSpec(shell, given);
    const state = completions(shell);
    const { specs } = state;
    const named = namedRules(given);
    const prints = given.has("p") || (given.options.length === 0 && named.length === 0);
    if (!prints && given.has("r") && !state.everRecorded) return SUCCESS;
    if (prints || given.has("r")) {
      const names =
        named.length > 0
          ? named
          : hashOrder(
              specs.entries().map(([name]) => name),
              BUCKETS,
            );
      return forEachRule(shell, names, (name, rule) => {
        if (prints) shell.print(describeSpec(name, rule));
        else specs.delete(name);
      });
    }
    if (named.length === 0) throw new UsageError();
    for (const name of named) specs.set(name, spec);
    state.everRecorded = true;
    return SUCCESS;
  },
};

export const compopt: Builtin = {
  name: "compopt",
  usage: "compopt [-o|+o option] [-DEI] [name ...]",
  run(shell, args) {
    const given = parseArguments(args, "+o:DEI");
    const changes = new Map(
      given.options.flatMap(({ letter, on, value }) => (letter === "o" ? [[parseOption(shell, value), on]] : [])),
    );
    const { specs, attempt } = completions(shell);
    const names = namedRules(given);
    if (names.length > 0) {
      return forEachRule(shell, names, (name, spec) => {
        const options = OPTIONS.filter((option) => changes.get(option) ?? spec.options.includes(option));
        if (changes.size === 0) shell.print(describeOptions(shell, name, options));
        else specs.set(name, { ...spec, options });
      });
    }
    if (attempt === undefined) throw new BuiltinError("not currently executing completion function");
    if (changes.size === 0) shell.print(describeOptions(shell, attempt.command, [...attempt.options]));
    for (const [option, on] of changes) changeAttempt(shell, option, on);
    return SUCCESS;
  },
};

function forEachRule(shell: Shell, names: readonly Bytes[], act: (name: Bytes, spec: Spec) => void): number {
  let status = SUCCESS;
  for (const name of names) {
    const spec = completions(shell).specs.get(name);
    if (spec === undefined) status = shell.complain(`${name}: no completion specification`);
    else act(name, spec);
  }
  return status;
}

function describeOptions(shell: Shell, name: Bytes, enabled: readonly CompletionOption[]): Bytes {
  const words = knownOptions(shell).map((option) => `${enabled.includes(option) ? "-" : "+"}o ${option}`);
  return `compopt ${words.join(" ")} ${describeName(name)}\n`;
}
