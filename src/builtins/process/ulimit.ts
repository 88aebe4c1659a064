/** `ulimit`. Each resource option may carry its own value, as in `ulimit -n 256 -c 0`. */
import { os, type Limit } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import * as system from "../../os/constants.ts";
import type { Builtin } from "../../state/builtin.ts";
import { BuiltinError, SUCCESS, UsageError } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import { invalidNumber } from "../operands.ts";

interface Resource {
  letter: string;
  /** Undefined for the size of a pipe, which is no limit of the kernel's and cannot be changed. */
  id: number | undefined;
  description: string;
  unit: string;
  scale: bigint;
}

interface Request {
  all: boolean;
  soft: boolean;
  hard: boolean;
  items: { resource: Resource; value: Bytes | undefined }[];
}

const ATOMIC_PIPE_BYTES = 4096n;

function listResources(posix: boolean): Resource[] {
  const block = posix ? 512 : 1024;
  const rows: [string, number | undefined, string, string?, number?][] = [
    ["R", system.RLIMIT_RTTIME, "real-time non-blocking time", "microseconds"],
    ["c", system.RLIMIT_CORE, "core file size", "blocks", block],
    ["d", system.RLIMIT_DATA, "data seg size", "kbytes", 1024],
    ["e", system.RLIMIT_NICE, "scheduling priority"],
    ["f", system.RLIMIT_FSIZE, "file size", "blocks", block],
    ["i", system.RLIMIT_SIGPENDING, "pending signals"],
    ["l", system.RLIMIT_MEMLOCK, "max locked memory", "kbytes", 1024],
    ["m", system.RLIMIT_RSS, "max memory size", "kbytes", 1024],
    ["n", system.RLIMIT_NOFILE, "open files"],
    ["p", undefined, "pipe size", "512 bytes", 512],
    ["q", system.RLIMIT_MSGQUEUE, "POSIX message queues", "bytes"],
    ["r", system.RLIMIT_RTPRIO, "real-time priority"],
    ["s", system.RLIMIT_STACK, "stack size", "kbytes", 1024],
    ["t", system.RLIMIT_CPU, "cpu time", "seconds"],
    ["u", system.RLIMIT_NPROC, "max user processes"],
    ["v", system.RLIMIT_AS, "virtual memory", "kbytes", 1024],
    ["x", system.RLIMIT_LOCKS, "file locks"],
  ];
  return rows.map(([letter, id, description, unit = "", scale = 1]) => ({
    letter,
    id,
    description,
    unit,
    scale: BigInt(scale),
  }));
}

export const ulimit: Builtin = {
  name: "ulimit",
  usage: "ulimit [-SHabcdefiklmnpqrstuvxPRT] [limit]",
  run(shell, args) {
    const resources = listResources(shell.state.options.posix);
    const request = parseRequest(args, resources);
    const items = request.all ? resources.map((resource) => ({ resource, value: undefined })) : request.items;
    for (const { resource, value } of items) {
      if (value === undefined) shell.print(show(resource, request.hard && !request.soft, items.length > 1));
      else change(shell, resource, value, request);
    }
    return SUCCESS;
  },
};

function parseRequest(args: readonly Bytes[], resources: readonly Resource[]): Request {
  const request: Request = { all: false, soft: false, hard: false, items: [] };
  const find = (letter: string): Resource => {
    const resource = resources.find((candidate) => candidate.letter === letter);
    if (resource === undefined) throw new UsageError(`-${letter}: invalid option`);
    return resource;
  };
  const isOption = (word: Bytes | undefined): word is Bytes => word !== undefined && /^-./s.test(word);
  let index = 0;
  for (let word = args[0]; isOption(word); word = args[index]) {
    index++;
    if (word === "--") break;
    for (let i = 1; i < word.length; i++) {
      const letter = word.charAt(i);
      if (letter === "a") request.all = true;
      else if (letter === "S") request.soft = true;
      else if (letter === "H") request.hard = true;
      else {
        const value = word.slice(i + 1) || (isOption(args[index]) ? undefined : args[index++]);
        request.items.push({ resource: find(letter), value });
        break;
      }
    }
  }
  const last = request.items.at(-1);
  if (last === undefined) request.items.push({ resource: find("f"), value: args[index] });
  else last.value ??= args[index];
  return request;
}

function currentLimit({ id }: Resource): Limit {
  return id === undefined ? { soft: ATOMIC_PIPE_BYTES, hard: ATOMIC_PIPE_BYTES } : os.getLimit(id);
}

function show(resource: Resource, hard: boolean, labelled: boolean): Bytes {
  const amount = currentLimit(resource)[hard ? "hard" : "soft"];
  const value = amount === system.RLIM_INFINITY ? "unlimited" : String(amount / resource.scale);
  if (!labelled) return `${value}\n`;
  const option = `(${resource.unit && `${resource.unit}, `}-${resource.letter}) `;
  return `${resource.description.padEnd(20)} ${option.padStart(20)}${value}\n`;
}

function parseAmount(value: Bytes, resource: Resource, current: Limit): bigint {
  if (value === "soft" || value === "hard") return current[value];
  if (value === "unlimited") return system.RLIM_INFINITY;
  if (!/^\d*$/.test(value)) throw new BuiltinError(invalidNumber(value));
  const amount = BigInt(value) * resource.scale;
  if (amount > system.RLIM_INFINITY) throw new BuiltinError(`${value}: limit out of range`);
  return amount;
}

function change(shell: Shell, resource: Resource, value: Bytes, { soft, hard }: Request): void {
  const current = currentLimit(resource);
  const amount = parseAmount(value, resource, current);
  shell.requireProcess();
  shell.services.placement.limitsChanged();
  const result =
    resource.id === undefined
      ? -system.EINVAL
      : os.setLimit(resource.id, soft || !hard ? amount : current.soft, hard || !soft ? amount : current.hard);
  if (result < 0) throw new BuiltinError(`${resource.description}: cannot modify limit: ${os.strerror(-result)}`);
}
