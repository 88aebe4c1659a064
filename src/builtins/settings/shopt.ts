import type { Bytes } from "../../os/bytes.ts";
import type { Builtin } from "../../state/builtin.ts";
import { BuiltinError, FAILURE, SUCCESS } from "../../state/flow.ts";
import { setOption } from "../../state/option-effects.ts";
import { findShopt, setOptionNames, shoptNames, type OptionName } from "../../state/options.ts";
import type { Shell } from "../../state/shell.ts";
import { parseArguments } from "../arguments.ts";
import { setCommand, shoptCommand, tableLine } from "./listing.ts";

/** These tell how the shell was started. Setting them succeeds, so that `shopt -p` can be read back. */
function isFixed(option: OptionName): boolean {
  return option === "login_shell" || option === "restricted_shell";
}

function breakWordsAtHosts(shell: Shell, on: boolean): void {
  const { variables } = shell.state;
  const breaks = variables.get("COMP_WORDBREAKS")?.replaceAll("@", "");
  if (breaks !== undefined) variables.set("COMP_WORDBREAKS", on ? `@${breaks}` : breaks);
}

export const shopt: Builtin = {
  name: "shopt",
  usage: "shopt [-pqsu] [-o] [optname ...]",
  run(shell, args) {
    const given = parseArguments(args, "psuoq");
    if (given.has("s") && given.has("u")) throw new BuiltinError("cannot set and unset shell options simultaneously");
    const wanted = given.has("s") ? true : given.has("u") ? false : undefined;
    const ofSet = given.has("o");
    const { ownFeatures } = shell.launch.dialect;
    const format = given.has("p") ? (ofSet ? setCommand : shoptCommand) : tableLine;
    const line = (name: string, option: OptionName): Bytes =>
      given.has("q") ? "" : format(name, shell.state.options[option]);

    if (given.operands.length === 0) {
      const options = ofSet ? [...setOptionNames()] : shoptNames(ownFeatures).map((name) => [name, name] as const);
      const listed = options.filter(([, option]) => wanted === undefined || shell.state.options[option] === wanted);
      shell.print(listed.map(([name, option]) => line(name, option)).join(""));
      return SUCCESS;
    }
    let status = SUCCESS;
    for (const name of given.operands) {
      const option = ofSet ? setOptionNames().get(name) : findShopt(name, ownFeatures);
      if (option === undefined) {
        shell.complain(`${name}: invalid ${ofSet ? "" : "shell "}option name`);
        // bash 5.2 reports an unknown name after `-so` or `-uo`, but succeeds.
        if (!ofSet || wanted === undefined) status = FAILURE;
      } else if (wanted === undefined) {
        shell.print(line(name, option));
        if (!shell.state.options[option]) status = FAILURE;
      } else if (!isFixed(option)) {
        if (option === "hostcomplete" && wanted !== shell.state.options.hostcomplete) breakWordsAtHosts(shell, wanted);
        setOption(shell, option, wanted);
      }
    }
    return status;
  },
};
