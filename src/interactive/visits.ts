/** The folders that the user has been in, to go back and forward through. */
import { runText } from "../exec/input/script.ts";
import type { Bytes } from "../os/bytes.ts";
import { isDirectory } from "../os/files.ts";
import { perOwner } from "../state/cache.ts";
import type { Shell } from "../state/shell.ts";
import { singleQuote } from "../syntax/quote.ts";
import { aside } from "./aside.ts";

const MOST_FOLDERS = 100;

export const visitsOf = perOwner((shell: Shell) => new Visits(shell));

class Visits {
  private folders: Bytes[] = [];
  private current = -1;

  constructor(private readonly shell: Shell) {}

  /** As in a browser, a new folder takes the place of those that one could go forward to. */
  note(): void {
    const { path } = this.shell.state.directory;
    if (path === undefined || path === this.folders[this.current]) return;
    this.folders = [...this.folders.slice(0, this.current + 1), path].slice(-MOST_FOLDERS);
    this.current = this.folders.length - 1;
  }

  /** Folders that are gone are passed over. */
  move(step: number): (() => void) | undefined {
    const { folders, shell } = this;
    for (let index = this.current + step, path; (path = folders[index]) !== undefined; index += step) {
      if (path === shell.state.directory.path || !isDirectory(path)) continue;
      const command = `builtin cd -- ${singleQuote(path)}`;
      return () => {
        const from = this.current;
        this.current = index;
        if (aside(shell, () => runText(shell, command, "cd")) !== 0) this.current = from;
      };
    }
    return undefined;
  }
}
