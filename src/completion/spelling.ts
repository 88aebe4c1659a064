/** Corrects a slip in each component of a folder's path, for `cdspell` and `dirspell`. */
import { editDistance } from "../editor/spelling.ts";
import type { Bytes } from "../os/bytes.ts";
import { isDirectory, namesIn } from "../os/files.ts";

/** Undefined unless every component is a folder or one slip away from one. */
export function correctPath(path: Bytes): Bytes | undefined {
  let folder = "";
  for (const typed of path.split("/")) {
    const name =
      typed === "" || isDirectory(folder + typed)
        ? typed
        : namesIn(folder)
            .sort()
            .find((candidate) => editDistance(typed, candidate) <= 1 && isDirectory(folder + candidate));
    if (name === undefined) return undefined;
    folder += `${name}/`;
  }
  return folder.slice(0, -1);
}
