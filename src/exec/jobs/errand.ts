/**
 * Work that a copy of the shell does on the side, so that no key waits for a slow disk. It is no job: nothing reports
 * it or waits for it, and it is reaped with whatever is reaped next. Its end brings CHLD, which wakes the editor.
 */
import { os } from "../../os/addon.ts";
import type { Bytes } from "../../os/bytes.ts";
import { EINTR, SEEK_SET, SIGINT, SIGKILL, SIGQUIT, SIGTSTP, WNOHANG } from "../../os/constants.ts";
import { MAX_STRING_BYTES } from "../../state/limits.ts";
import type { Held } from "../../state/private-descriptors.ts";
import type { Shell } from "../../state/shell.ts";
import { anonymousFile } from "../redirection/here-document.ts";
import { deferSignals, recallSignals } from "../signals/signals.ts";

export class Errand {
  /** Undefined until the work is done, and "" if it failed. */
  result: Bytes | undefined;
  /** The result is left in `file`. `done` gives a byte if it is whole, and ends when the process has. */
  private running: { pid: number; file: Held; done: Held } | undefined;

  /** `work` may only read: it shares the shell's descriptors. */
  constructor(
    private readonly shell: Shell,
    work: () => Bytes,
  ) {
    const file = anonymousFile(shell);
    const ends = file < 0 ? file : os.pipe();
    if (typeof ends === "number") {
      if (file >= 0) os.close(file);
      this.result = "";
      return;
    }
    const pid = os.fork({ group: -1, terminal: -1, defaultSignals: [], ignoredSignals: [SIGTSTP, SIGQUIT] });
    if (pid === 0) {
      try {
        if (os.write(file, work()) === 0) os.write(ends[1], ".");
      } finally {
        os.exit(0);
      }
    }
    os.close(ends[1]);
    this.running = { pid, file: shell.descriptors.adopt(file), done: shell.descriptors.adopt(ends[0]) };
  }

  /** Takes the result if it is there within `milliseconds`, and says whether this call did. Ctrl-C ends the wait. */
  collect(milliseconds = 0): boolean {
    const { running, shell } = this;
    if (running === undefined) return false;
    const deadline = os.monotonic() + milliseconds * 1000;
    let ready = os.waitReadable(running.done.fd, milliseconds);
    while (ready === -EINTR && milliseconds > 0 && os.signals[SIGINT] === 0) {
      deferSignals(shell, SIGINT);
      ready = os.waitReadable(running.done.fd, Math.max(0, Math.ceil((deadline - os.monotonic()) / 1000)));
    }
    if (milliseconds > 0) recallSignals(shell);
    if (ready <= 0) return false;
    const whole = os.read(running.done.fd, 1) === "." && os.seek(running.file.fd, 0, SEEK_SET) === 0;
    const text = whole ? os.readAll(running.file.fd, MAX_STRING_BYTES) : "";
    this.result = typeof text === "string" ? text : "";
    this.release();
    return true;
  }

  abandon(): void {
    const pid = this.running?.pid ?? -1;
    // Only while it is an unreaped child is the pid surely its own.
    if (pid > 0 && os.waitpid(pid, WNOHANG, false) === 0) os.kill(pid, SIGKILL);
    this.release();
  }

  private release(): void {
    if (this.running === undefined) return;
    this.shell.descriptors.release(this.running.file);
    this.shell.descriptors.release(this.running.done);
    this.running = undefined;
  }
}
