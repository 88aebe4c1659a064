/** Signal names, without `SIG`. Real-time signals are counted from whichever end of their range is nearer. */
import { SIGRTMAX, SIGRTMIN } from "./constants.ts";

/** One more than the highest signal. */
export const SIGNAL_COUNT = 65;

// prettier-ignore
const NAMES = [
  "HUP", "INT", "QUIT", "ILL", "TRAP", "ABRT", "BUS", "FPE", "KILL", "USR1", "SEGV", "USR2", "PIPE", "ALRM", "TERM",
  "STKFLT", "CHLD", "CONT", "STOP", "TSTP", "TTIN", "TTOU", "URG", "XCPU", "XFSZ", "VTALRM", "PROF", "WINCH", "IO",
  "PWR", "SYS",
];

/** Undefined for 0, for the two signals that libc keeps to itself, and out of range. */
export function signalName(signal: number): string | undefined {
  if (signal < SIGRTMIN || signal > SIGRTMAX) return NAMES[signal - 1];
  const above = signal - SIGRTMIN;
  const below = SIGRTMAX - signal;
  if (above <= below) return above === 0 ? "RTMIN" : `RTMIN+${above}`;
  return below === 0 ? "RTMAX" : `RTMAX-${below}`;
}

/** Takes a name in any case, with or without `SIG`; numbers and pseudo-signals such as `EXIT` are the caller's. */
export function signalNumber(name: string): number | undefined {
  const bare = name.toUpperCase().replace(/^SIG/, "");
  const offset = /^RTMIN\+(\d+)$/.exec(bare)?.[1];
  if (offset !== undefined) return SIGRTMIN + Number(offset) <= SIGRTMAX ? SIGRTMIN + Number(offset) : undefined;
  for (let signal = 1; signal < SIGNAL_COUNT; signal++) if (signalName(signal) === bare) return signal;
  return undefined;
}
