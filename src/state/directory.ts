import { os, type Failure } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import { EMFILE, ENFILE, O_CLOEXEC, O_DIRECTORY, O_PATH, X_OK } from "../os/constants.ts";
import { isSameFile } from "../os/files.ts";
import type { Descriptors } from "./descriptors.ts";
import type { Change, Journal, Journaled } from "./journal.ts";
import type { Held } from "./private-descriptors.ts";

type Saved = [path: Bytes | undefined, handle: Held | undefined, ownsHandle: boolean];

/**
 * The working folder. A subshell that runs in place never moves the process, since no way back is certain. It opens
 * the folder, and the addon takes relative paths from there.
 */
export class Directory implements Journaled<Saved> {
  stamp = 0;
  /** The logical path, which `PWD` mirrors unless a script assigns to it; undefined if it is not known. */
  path: Bytes | undefined = undefined;
  private handle: Held | undefined = undefined;
  /** The handle was opened by the innermost subshell, and not by one around it. */
  private ownsHandle = false;

  constructor(
    private readonly journal: Journal,
    private readonly descriptors: Descriptors,
    private readonly requireProcess: () => void,
  ) {
    journal.register("directory", ({ value }) => {
      if (typeof value === "string") this.enter(value, value);
    });
  }

  /** Changes to `target`, to be known as `path` (by default its physical path). Gives 0, or minus an errno. */
  enter(target: Bytes, path?: Bytes): number {
    this.journal.touch(this);
    const result = this.descriptors.layered ? this.open(target) : os.chdir(target);
    if (result < 0) return result;
    const found = path ?? this.physicalPath();
    this.path = typeof found === "string" ? found : undefined;
    return 0;
  }

  physicalPath(): Bytes | Failure {
    if (this.handle) {
      const path = os.readlink(`/proc/self/fd/${this.handle.fd}`);
      if (typeof path === "string" && isSameFile(path, ".")) return path;
      this.requireProcess();
    }
    return os.getcwd();
  }

  /** Once the innermost subshell is a process: moves it to its folder. Gives 0, or minus an errno. */
  settle(): number {
    const { handle } = this;
    if (handle === undefined) return 0;
    const result = os.fchdir(handle.fd);
    this.descriptors.release(handle);
    this.use(undefined, false);
    return result;
  }

  save(): Saved {
    const saved: Saved = [this.path, this.handle, this.ownsHandle];
    this.ownsHandle = false;
    return saved;
  }

  restore([path, handle, ownsHandle]: Saved): void {
    this.path = path;
    this.use(handle, ownsHandle);
  }

  change(): Change {
    return { store: "directory", key: "", value: this.path };
  }

  private open(target: Bytes): number {
    const fd = os.open(target, O_PATH | O_DIRECTORY | O_CLOEXEC, 0);
    if (fd === -EMFILE || fd === -ENFILE) {
      this.requireProcess();
      return os.chdir(target);
    }
    if (fd < 0) return fd;
    const allowed = os.access(target, X_OK);
    if (allowed < 0) os.close(fd);
    else this.use(this.descriptors.adopt(fd, true), true);
    return allowed;
  }

  private use(handle: Held | undefined, ownsHandle: boolean): void {
    if (this.handle && this.ownsHandle) this.descriptors.release(this.handle);
    this.handle = handle;
    this.ownsHandle = ownsHandle;
    os.setBaseFolder(handle?.fd ?? -1);
  }
}
