import { signalJob } from "../../exec/jobs/control.ts";
import { os } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import { SIGTERM } from "../../os/constants.ts";
import { SIGNAL_COUNT, signalName } from "../../os/signals.ts";
import type { Builtin } from "../../state/builtin.ts";
import { BuiltinError, FAILURE, SIGNALLED, SUCCESS, UsageError } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { parseInteger } from "../arguments.ts";
import { parseCondition, signalTable } from "../flow/trap.ts";
import { findJob, notPidOrJob, parsePid } from "./reference.ts";

interface Request {
  lists: boolean;
  signal: Bytes | undefined;
  operands: Bytes[];
}

/** Only the first `-word` names a signal; a later one is a process group, as in `kill -9 -123`. */
function parseRequest(args: Bytes[]): Request {
  const request: Request = { lists: false, signal: undefined, operands: args };
  for (let word; (word = args[0]) !== undefined; args.shift()) {
    if (word === "--") return { ...request, operands: args.slice(1) };
    if (word === "-?") throw new UsageError();
    if (word === "-l" || word === "-L") request.lists = true;
    else if (word === "-s" || word === "-n") {
      if (args.length === 1) throw new BuiltinError(`${word}: option requires an argument`);
      request.signal = args.splice(1, 1)[0];
    } else if (/^-(s[A-Za-z]|n\d)/.test(word)) request.signal = word.slice(2);
    else if (word.startsWith("-") && request.signal === undefined) request.signal = word.slice(1);
    else break;
  }
  return request;
}

function parseSignal(shell: Shell, text: Bytes): number | undefined {
  return shell.state.options.posix && /^sig/i.test(text) ? undefined : parseCondition(text);
}

export const kill: Builtin = {
  name: "kill",
  usage: "kill [-s sigspec | -n signum | -sigspec] pid | jobspec ... or kill -l [sigspec]",
  run(shell, args) {
    const { lists, signal: name, operands } = parseRequest(args);
    if (lists) return listSignals(shell, operands);
    const signal = name === undefined ? SIGTERM : parseSignal(shell, name);
    if (signal === undefined) throw new BuiltinError(`${name ?? ""}: invalid signal specification`);
    if (operands.length === 0) throw new UsageError();
    if (signal !== 0) shell.jobs.linesSinceRace = 0;
    return operands.map((operand) => send(shell, operand, signal)).includes(SUCCESS) ? SUCCESS : FAILURE;
  },
};

function send(shell: Shell, operand: Bytes, signal: number): number {
  const check = (pid: number, result: number): number =>
    result < 0 ? shell.complain(`(${pid}) - ${os.strerror(-result)}`) : SUCCESS;
  const pid = parsePid(operand);
  if (pid !== undefined) {
    const holder = shell.jobs.ofProcess(Math.abs(pid));
    const whole = holder?.whole && holder.handle === Math.abs(pid) && holder.state !== "done";
    return check(pid, whole ? signalJob(shell, holder, signal) : os.kill(pid, signal));
  }
  if (operand === "") return shell.complain(notPidOrJob(operand));
  if (!operand.startsWith("%")) return shell.complain(`${operand}: arguments must be process or job IDs`);
  const job = findJob(shell, operand);
  if (job === undefined) return FAILURE;
  return check(job.leader, signalJob(shell, job, signal));
}

/** Names for numbers, also for the statuses of killed programs, and numbers for names. */
function listSignals(shell: Shell, operands: readonly Bytes[]): number {
  if (operands.length === 0) {
    const names = Array.from({ length: SIGNAL_COUNT }, (_, signal) => signalName(signal)).filter(Boolean);
    shell.print(shell.state.options.posix ? `${names.join(" ")}\n` : signalTable());
  }
  let status = SUCCESS;
  for (const operand of operands) {
    const number = parseInteger(operand);
    const signal = parseCondition(typeof number === "number" && number > SIGNALLED ? `${number - SIGNALLED}` : operand);
    const answer = number === undefined ? signal : signal === 0 ? "EXIT" : signalName(signal ?? 0);
    if (signal === undefined) status = shell.complain(`${operand}: invalid signal specification`);
    else if (answer !== undefined) shell.print(`${answer}\n`);
  }
  return status;
}
