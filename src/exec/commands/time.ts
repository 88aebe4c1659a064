/** The `time` keyword and `TIMEFORMAT`. */
import { os } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import { ErrorExit, type Run } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import type { Pipeline } from "../../syntax/tree.ts";
import { cpuTimes } from "../jobs/cpu-times.ts";

const DEFAULT_FORMAT = "\nreal\t%3lR\nuser\t%3lU\nsys\t%3lS";
/** In POSIX mode, `time` alone reports on the whole life of the shell. */
const SHELL_FORMAT = "user\t%2lU\nsys\t%2lS";
const POSIX_FORMAT = "real %2R\nuser %2U\nsys %2S";

/** In seconds. */
type Times = Record<"R" | "U" | "S", number>;

function measure(shell: Shell): Times {
  const [user, system, childUser, childSystem] = cpuTimes(shell);
  return { R: os.monotonic() / 1e6, U: user + childUser, S: system + childSystem };
}

export function timed(shell: Shell, node: Pipeline, run: Run): Run {
  return () => {
    const custom = (): Bytes | undefined =>
      node.timed === "posix" ? POSIX_FORMAT : shell.state.variables.get("TIMEFORMAT");
    if (node.commands.length === 0 && shell.state.options.posix) {
      report(shell, custom() ?? SHELL_FORMAT, { ...measure(shell), R: (os.now() - shell.launch.startTime) / 1e6 });
      return run();
    }
    const before = measure(shell);
    const finish = (): void => {
      const after = measure(shell);
      const format = custom() ?? DEFAULT_FORMAT;
      if (format !== "") report(shell, format, { R: after.R - before.R, U: after.U - before.U, S: after.S - before.S });
    };
    let status: number;
    try {
      status = run();
    } catch (error) {
      if (error instanceof ErrorExit) finish();
      throw error;
    }
    finish();
    return status;
  };
}

function report(shell: Shell, format: Bytes, times: Times): void {
  let text = "";
  for (const [whole, digit, long, letter] of format.matchAll(/%(?=.)(\d?)(l?)(.?)|[^%]+|%/gs)) {
    if (letter === undefined) text += whole;
    else if (whole === "%%") text += "%";
    else if (whole === "%P") text += (times.R > 0 ? (100 * (times.U + times.S)) / times.R : 0).toFixed(2);
    else if (letter === "R" || letter === "U" || letter === "S") {
      text += formatSeconds(
        times[letter],
        digit ? Math.min(Number(digit), shell.launch.dialect.newer ? 6 : 3) : 3,
        long === "l",
      );
    } else {
      shell.error(`TIMEFORMAT: \`${letter}': invalid format character`);
      return;
    }
  }
  shell.write(2, `${text}\n`);
}

function formatSeconds(seconds: number, places: number, long: boolean): Bytes {
  const whole = Math.floor(seconds);
  const millionths = String(Math.floor((seconds - whole) * 1e6)).padStart(6, "0");
  const fraction = places > 0 ? `.${millionths.slice(0, places)}` : "";
  return long ? `${Math.floor(whole / 60)}m${whole % 60}${fraction}s` : `${whole}${fraction}`;
}
