/** Tells of new mail before a prompt, by `MAIL`, `MAILPATH` and `MAILCHECK`. */
import { expandLeadingTilde } from "../expand/tilde.ts";
import { expandQuotedText } from "../expand/words.ts";
import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import type { Shell } from "../state/shell.ts";
import { parseQuotedText } from "../syntax/fragments.ts";
import { aside } from "./aside.ts";

interface Mailbox {
  size: number;
  modified: number;
  accessed: number;
}

function examine(path: Bytes): Mailbox {
  const status = os.stat(path);
  if (typeof status === "number") return { size: 0, modified: 0, accessed: 0 };
  const { size, modified, modifiedNanos, accessed, accessedNanos } = status;
  return { size, modified: modified + modifiedNanos / 1e9, accessed: accessed + accessedNanos / 1e9 };
}

export class MailWatcher {
  private readonly seen = new Map<Bytes, Mailbox>();
  private lastCheck = os.monotonic();

  constructor(private readonly shell: Shell) {}

  /** Mail that is there when a mailbox is first named is not news. */
  check(): void {
    const { shell } = this;
    const interval = shell.state.variables.get("MAILCHECK") ?? "";
    const due = /^\d+$/.test(interval) && os.monotonic() - this.lastCheck >= Number(interval) * 1e6;
    if (due) this.lastCheck = os.monotonic();
    for (const [path, message] of this.mailboxes()) {
      const before = this.seen.get(path);
      if (before !== undefined && !due) continue;
      const now = examine(path);
      this.seen.set(path, now);
      if (before !== undefined && now.size > 0) this.compare(path, message, before, now);
    }
  }

  private mailboxes(): [path: Bytes, message: Bytes | undefined][] {
    const { shell } = this;
    const list = shell.state.variables.get("MAILPATH");
    const single = shell.state.variables.get("MAIL");
    if (list === undefined) return single ? [[single, undefined]] : [];
    return list.split(":").map((item) => {
      const [, path = "", message] = /^([^?%]*)(?:[?%](.*))?/s.exec(item) ?? [];
      return [expandLeadingTilde(shell, path), message];
    });
  }

  private compare(path: Bytes, message: Bytes | undefined, before: Mailbox, now: Mailbox): void {
    const { shell } = this;
    const grown = now.size > before.size;
    const unread = now.accessed < now.modified;
    if (now.modified > before.modified && (grown || unread)) {
      const text = aside(shell, () => {
        shell.now.lastArgument = path;
        const source = message ?? (grown && unread ? "You have new mail in $_" : "You have mail in $_");
        return expandQuotedText(shell, parseQuotedText(source, shell.parserSettings));
      });
      if (text !== undefined) shell.write(1, text + "\n");
    } else if (shell.state.options.mailwarn && now.accessed > before.accessed) {
      shell.write(1, `The mail in ${path} has been read\n`);
    }
  }
}
