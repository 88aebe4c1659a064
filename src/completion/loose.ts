/** Finds names where none starts with what was typed: in any case, by their middle, and by each part of a path. */
import { caseless, type Bytes } from "../os/bytes.ts";
import { isDirectory, namesIn } from "../os/files.ts";
import type { Shell } from "../state/shell.ts";

type Test = (name: Bytes, typed: Bytes) => boolean;

/** A path of one-letter parts must not set off a search of the whole disk. */
const MOST_FOLDERS = 64;

const TESTS: readonly Test[] = [
  (name, typed) => name.startsWith(typed),
  (name, typed) => caseless(name).startsWith(caseless(typed)),
  (name, typed) => caseless(name).includes(caseless(typed)),
];

/** What `find` gives by the strictest test that gives anything. */
export function loosely(shell: Shell, find: (test: Test) => Bytes[]): Bytes[] {
  for (const test of shell.state.options.completion_fuzzy ? TESTS : TESTS.slice(0, 1)) {
    const found = find(test);
    if (found.length > 0) return found;
  }
  return [];
}

/** `resolve` gives the path that typed text stands for. A part that names a folder as it is stays. */
export function loosePaths(
  shell: Shell,
  typed: Bytes,
  resolve: (typed: Bytes) => Bytes,
  wanted: (path: Bytes) => boolean,
): Bytes[] {
  const parts = typed.split("/");
  const last = parts.pop() ?? "";
  const listings = new Map<Bytes, Bytes[]>();
  const within = (folder: Bytes, part: Bytes, test: Test): Bytes[] => {
    const names = listings.get(folder) ?? namesIn(resolve(folder));
    listings.set(folder, names);
    return names.filter((name) => test(name, part)).map((name) => folder + name);
  };
  const isFolder = (path: Bytes): boolean => isDirectory(resolve(path));
  return loosely(shell, (test) => {
    let folders = [""];
    for (const part of parts) {
      const step = (folder: Bytes): Bytes[] => {
        if (isFolder(`${folder}${part}/`)) return [folder + part];
        return shell.state.options.completion_paths ? within(folder, part, test).filter(isFolder) : [];
      };
      folders = folders
        .flatMap(step)
        .slice(0, MOST_FOLDERS)
        .map((folder) => `${folder}/`);
    }
    if (last === "") return folders.filter((folder) => folder !== typed).map((folder) => folder.slice(0, -1));
    return folders.flatMap((folder) => within(folder, last, test)).filter((path) => wanted(resolve(path)));
  });
}
