/** The two ways to run a script: in a shell of its own, or in turn in a shell that stays open. */
import { isName } from "../syntax/names.ts";
import { runBlocking } from "./blocking.ts";
import { Execution, type Runner } from "./call.ts";
import type { Outcome } from "./conclusion.ts";
import { checkOptions, isTemplate, mergeOptions } from "./options.ts";
import { Server, type Job } from "./server.ts";
import type { OpenShell, Options, SyncTag, Tag, Value } from "./types.ts";

type Blocker = typeof runBlocking;

function createSyncTag(block: Blocker, options: Options): SyncTag {
  const tag = (first: unknown, ...values: readonly Value[]): unknown =>
    isTemplate(first) ? block(options, first, values) : createSyncTag(block, mergeOptions(options, first));
  return tag as SyncTag;
}

function createTag(runner: Runner, block: Blocker, options: Options): Tag {
  const tag = (first: unknown, ...values: readonly Value[]): unknown =>
    isTemplate(first)
      ? new Execution(runner, options, first, values).call
      : createTag(runner, block, mergeOptions(options, first));
  return Object.assign(tag, { sync: createSyncTag(block, options) }) as Tag;
}

async function runAlone(job: Job): Promise<Outcome | undefined> {
  if (job.isCancelled()) return undefined;
  const server = new Server(job.options, "one");
  job.assign(server.pid);
  await server.started();
  if (job.isCancelled()) return void (await server.close());
  // The process was started with the folder and the environment.
  return server.run({ ...job, request: { ...job.request, cwd: undefined, env: [], final: true } });
}

/** Runs a script in a new shell: `` await sh`ls ${folder}` ``, or `` await sh({ cwd })`ls` ``. */
export const sh: Tag = createTag(runAlone, runBlocking, {});

function refuseBlocking(): never {
  throw new TypeError("an open shell is driven by Node's event loop, which a blocking call would stop; use sh.sync");
}

const NO_TERMINAL = "an open shell cannot take a terminal for one call and give it up again; use sh({ tty: true })";

/** Starts a shell in `cwd` with `env`. The other options are the defaults of its calls. */
export async function openShell(options: Options = {}): Promise<OpenShell> {
  checkOptions(options);
  if (options.tty) throw new TypeError(NO_TERMINAL);
  const server = new Server(options, "many");
  await server.started();
  server.hold(false);
  let queue: Promise<unknown> = Promise.resolve();
  let closing: Promise<void> | undefined;

  async function runNow(job: Job): Promise<Outcome | undefined> {
    if (job.isCancelled()) return undefined;
    server.hold(true);
    try {
      return await server.run(job);
    } finally {
      server.hold(false);
    }
  }

  function enqueue(job: Job): Promise<Outcome | undefined> {
    if (closing !== undefined) throw new Error("the shell has been closed");
    const odd = job.request.env.find(([name]) => !isName(name));
    if (odd !== undefined)
      throw new TypeError(`${odd[0]} is not a variable's name, so only openShell can pass it in env`);
    if (job.request.tty) throw new TypeError(NO_TERMINAL);
    job.assign(server.pid);
    let started = false;
    const turn = queue.then(() => {
      started = true;
      return runNow(job);
    });
    queue = turn.catch(() => undefined);
    // A call that is cancelled while it waits need not wait for its turn to say so.
    return Promise.race([turn, job.cancelled.then(() => (started ? turn : undefined))]);
  }

  const close = (): Promise<void> => (closing ??= queue.then(() => server.close()));
  const sh = createTag(enqueue, refuseBlocking, { ...options, cwd: undefined, env: undefined });
  return { sh, pid: server.pid, close, [Symbol.asyncDispose]: close };
}
