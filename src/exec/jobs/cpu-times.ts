/** Processor time. The kernel's counts start again at a fork, which a command that was stopped must not notice. */
import { os } from "../../os/addon.ts";
import type { CpuTimes } from "../../state/processes.ts";
import type { Shell } from "../../state/shell.ts";

export function cpuTimes({ processes: { inheritedTimes } }: Shell): CpuTimes {
  return os.times().map((seconds, index) => seconds + (inheritedTimes?.[index] ?? 0)) as CpuTimes;
}
