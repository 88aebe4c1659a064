/** Carries what a continuation changed back to the shell: the journal's changes, as JSON in a memory file. */
import { os } from "../../os/addon.ts";
import { SEEK_SET } from "../../os/constants.ts";
import type { Change } from "../../state/journal.ts";
import type { Held } from "../../state/private-descriptors.ts";
import type { Continuation } from "../../state/processes.ts";
import type { Shell } from "../../state/shell.ts";
import { updateAllDispositions } from "../signals/dispositions.ts";
import { setJobControl } from "./terminal.ts";

interface Parcel {
  changes: Change[];
  exportsFunctions: boolean;
}

/** JSON has no 64-bit integers. The key is beyond what a byte string can hold, so no data can imitate it. */
const BIG_INTEGER = "\u0100";

function pack(_key: string, value: unknown): unknown {
  return typeof value === "bigint" ? { [BIG_INTEGER]: String(value) } : value;
}

function unpack(_key: string, value: unknown): unknown {
  const packed = typeof value === "object" && value !== null && BIG_INTEGER in value;
  return packed ? BigInt(value[BIG_INTEGER] as string) : value;
}

/** As the continuation ends. */
export function leaveChanges(shell: Shell, { mark, changes }: Continuation): void {
  const parcel: Parcel = {
    changes: shell.state.journal.changesSince(mark),
    exportsFunctions: shell.state.exportsFunctions,
  };
  const result = os.write(changes.fd, JSON.stringify(parcel, pack).replaceAll(BIG_INTEGER, "\\u0100"));
  if (result < 0) shell.error(`cannot hand back what the command changed: ${os.strerror(-result)}`);
}

/** When the job has ended in the foreground. One that was killed has left nothing, or only a part. */
export function takeChanges(shell: Shell, file: Held): void {
  os.seek(file.fd, 0, SEEK_SET);
  const text = os.readAll(file.fd, Number.MAX_SAFE_INTEGER);
  shell.descriptors.release(file);
  if (typeof text === "number" || !/"exportsFunctions":\w+}$/.test(text.slice(-32))) return;
  const { changes, exportsFunctions } = JSON.parse(text, unpack) as Parcel;
  const { monitor } = shell.state.options;
  shell.state.exportsFunctions ||= exportsFunctions;
  shell.state.journal.apply(changes);
  updateAllDispositions(shell);
  if (shell.state.options.monitor !== monitor) setJobControl(shell, !monitor);
}
