/** Takes a line through history expansion and into the history, on its way to the parser. */
import { HistoryError } from "../history/reference.ts";
import { historyOf } from "../history/shell-history.ts";
import type { Bytes } from "../os/bytes.ts";
import type { Shell } from "../state/shell.ts";

/** What is to become of a line: parsed, given back for more editing, or neither. */
export interface Verdict {
  run?: Bytes;
  edit?: Bytes;
}

/** `line` has no newline. `canEdit` says that it came from the editor, as `histverify` and `histreedit` need. */
export function admitLine(shell: Shell, line: Bytes, canEdit: boolean): Verdict {
  const history = historyOf(shell);
  try {
    const { text, changed, printOnly } = history.expandLine(line);
    if (changed && !printOnly && canEdit && shell.state.options.histverify) return { edit: text };
    if (changed) shell.write(2, text + "\n");
    history.addLine(text);
    return printOnly ? {} : { run: text };
  } catch (error) {
    if (!(error instanceof HistoryError)) throw error;
    shell.error(error.message);
    return canEdit && shell.state.options.histreedit ? { edit: line } : {};
  }
}
