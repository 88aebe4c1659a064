/** The two ways to run a script: in a shell of its own, or in turn in a shell that stays open. */
import { isName } from "../syntax/names.ts";
import { checkOptions, createTag, type Job } from "./call.ts";
import { Server, type Outcome } from "./server.ts";
import type { OpenShell, Options, Tag } from "./types.ts";

/** Runs a script in a new shell: `` await sh`ls ${folder}` ``, or `` await sh({ cwd })`ls` ``. */
export const sh: Tag = createTag(async (job) => {
  if (job.isCancelled()) return undefined;
  const server = new Server(job.options, "one");
  await server.started();
  if (job.isCancelled()) return void (await server.close());
  // The process was started with the folder and the environment.
  return server.run({ ...job.request, cwd: undefined, env: [], final: true }, job.outputs, job.cancelled);
}, {});

/** Starts a shell in `cwd` with `env`. The other options are the defaults of its calls. */
export async function openShell(options: Options = {}): Promise<OpenShell> {
  checkOptions(options);
  const server = new Server(options, "many");
  await server.started();
  server.hold(false);
  let queue: Promise<unknown> = Promise.resolve();
  let closing: Promise<void> | undefined;

  async function runNow(job: Job): Promise<Outcome | undefined> {
    if (job.isCancelled()) return undefined;
    server.hold(true);
    try {
      return await server.run(job.request, job.outputs, job.cancelled);
    } finally {
      server.hold(false);
    }
  }

  function enqueue(job: Job): Promise<Outcome | undefined> {
    if (closing !== undefined) throw new Error("the shell has been closed");
    const odd = job.request.env.find(([name]) => !isName(name));
    if (odd !== undefined)
      throw new TypeError(`${odd[0]} is not a variable's name, so only openShell can pass it in env`);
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
  const sh = createTag(enqueue, { ...options, cwd: undefined, env: undefined });
  return { sh, pid: server.pid, close, [Symbol.asyncDispose]: close };
}
