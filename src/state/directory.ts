import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import { O_CLOEXEC, O_DIRECTORY, O_PATH } from "../os/constants.ts";
import type { Descriptors, Held } from "./descriptors.ts";
import type { Change, Journal, Journaled } from "./journal.ts";

type Saved = [path: Bytes | undefined, handle: Held | undefined];

/** The working directory. It is saved as an open handle, since its path may be gone by the time it is restored. */
export class Directory implements Journaled<Saved> {
  stamp = 0;

  constructor(
    private readonly journal: Journal,
    private readonly descriptors: Descriptors,
    /** The logical path, which `PWD` mirrors unless a script assigns to it; undefined if it is not known. */
    public path: Bytes | undefined,
  ) {
    journal.register("directory", ({ value }) => {
      if (typeof value === "string") this.enter(value, value);
    });
  }

  /** Changes to `target`, to be known as `path` (by default its physical path). Gives 0, or minus an errno. */
  enter(target: Bytes, path?: Bytes): number {
    this.journal.touch(this);
    const result = os.chdir(target);
    if (result < 0) return result;
    const found = path ?? os.getcwd();
    this.path = typeof found === "string" ? found : undefined;
    return 0;
  }

  save(): Saved {
    const fd = os.open(".", O_PATH | O_DIRECTORY | O_CLOEXEC, 0);
    return [this.path, fd < 0 ? undefined : this.descriptors.adopt(fd)];
  }

  restore([path, handle]: Saved): void {
    this.path = path;
    if (handle === undefined) {
      os.chdir(path ?? ".");
      return;
    }
    os.fchdir(handle.fd);
    this.descriptors.release(handle);
  }

  change(): Change {
    return { store: "directory", key: "", value: this.path };
  }
}
