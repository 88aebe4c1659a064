import { cpuTimes } from "../../exec/jobs/cpu-times.ts";
import { os } from "../../os/addon.ts";
import type { Builtin } from "../../state/builtin.ts";
import { SUCCESS } from "../../state/flow.ts";
import { parseArguments } from "../arguments.ts";

export const times: Builtin = {
  name: "times",
  usage: "times",
  special: true,
  run(shell, args) {
    parseArguments(args, "");

    shell.state.locale.use("LC_NUMERIC");
    const { decimalPoint } = os.numberFormat();
    const format = (seconds: number): string => {
      const milliseconds = Math.round(seconds * 1000);
      const rest = ((milliseconds % 60_000) / 1000).toFixed(3).replace(".", decimalPoint);
      return `${Math.floor(milliseconds / 60_000)}m${rest}s`;
    };
    const [user, system, childUser, childSystem] = cpuTimes(shell);
    shell.print(`${format(user)} ${format(system)}\n${format(childUser)} ${format(childSystem)}\n`);
    return SUCCESS;
  },
};
