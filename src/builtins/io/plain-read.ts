/** The fast form of `read`: plain names, and a line that is cut up where it lies in the block read ahead. */
import { assignSlot } from "../../expand/assign.ts";
import { IFS_DELIMITER, IFS_WHITE, ifsReader } from "../../expand/ifs.ts";
import type { Bytes } from "../../os/bytes.ts";
import { DECLINED, type Specialised } from "../../state/builtin.ts";
import { FAILURE, SUCCESS } from "../../state/flow.ts";
import type { Shell } from "../../state/shell.ts";
import type { Slot } from "../../state/slot.ts";

export function plainRead(shell: Shell, fd: number, delimiter: Bytes, slots: Slot[], splits: boolean): Specialised {
  const { input } = shell.descriptors;
  const currentIfs = ifsReader(shell);
  const final = slots.length - 1;
  return () => {
    const { classOf, wide, text: separators } = currentIfs();
    let end = wide.length > 0 ? -1 : input.plainLineEnd(fd, delimiter);
    if (end < 0) return DECLINED;
    const { block } = input;
    let start = input.position;
    input.position = end + 1;
    if (final === 0 && (!splits || separators === "")) {
      return assignSlot(shell, slots[0] as Slot, block.slice(start, end)) ? SUCCESS : FAILURE;
    }
    while (start < end && classOf[block.charCodeAt(start)] === IFS_WHITE) start++;
    while (start < end && classOf[block.charCodeAt(end - 1)] === IFS_WHITE) end--;
    for (let i = 0; i <= final; i++) {
      let stop = start;
      while (stop < end && !((classOf[block.charCodeAt(stop)] as number) & (IFS_WHITE | IFS_DELIMITER))) stop++;
      let next = stop;
      while (next < end && classOf[block.charCodeAt(next)] === IFS_WHITE) next++;
      if (next < end && classOf[block.charCodeAt(next)] === IFS_DELIMITER) next++;
      while (next < end && classOf[block.charCodeAt(next)] === IFS_WHITE) next++;
      if (!assignSlot(shell, slots[i] as Slot, block.slice(start, i === final && next < end ? end : stop)))
        return FAILURE;
      start = next;
    }
    return SUCCESS;
  };
}
