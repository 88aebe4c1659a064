/** A flag that a subshell can raise for its parent, whether or not it has a process of its own. */
import { os } from "../../os/addon.ts";
import { SEEK_CUR, SEEK_SET } from "../../os/constants.ts";
import type { Held } from "../../state/private-descriptors.ts";
import type { Shell } from "../../state/shell.ts";
import { anonymousFile } from "../redirection/here-document.ts";

export class SharedFlag {
  /** The flag is its offset, which forks share. */
  private readonly file: Held | undefined;

  constructor(private readonly shell: Shell) {
    const fd = anonymousFile(shell);
    this.file = fd < 0 ? undefined : shell.descriptors.adopt(fd, true);
  }

  /** True too if there was no descriptor to tell by. */
  get raised(): boolean {
    return this.file === undefined || os.seek(this.file.fd, 0, SEEK_CUR) !== 0;
  }

  raise(): void {
    if (this.file) os.seek(this.file.fd, 1, SEEK_SET);
  }

  close(): void {
    if (this.file) this.shell.descriptors.release(this.file);
  }
}
