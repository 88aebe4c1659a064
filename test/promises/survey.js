/**
 * Lists the names that a script or a program can depend on. Run by itself on a release's build, it prints that
 * release's `names.json`.
 */
import { fileURLToPath } from "node:url";
import * as library from "42sh";
import { run } from "../support/shell.js";

const DIALECTS = ["42sh", "ush", "ish", "shellby", "bash", "sh"];

// A builtin refuses `-%` before it acts, and names the first option that it does not know.
const BUILTIN_OPTIONS = `{ for name in $(compgen -b); do
    [[ $( (builtin $name -%) 2<&1) == *"-%: invalid option"* ]] || continue
    for letter in {a..z} {A..Z}; do
      [[ $( (builtin $name -$letter -% -%) 2<&1) == *"-$letter: invalid option"* ]] || echo $name:$letter
    done
  done; }`;
const states = (listing) => `${listing} | while read -r name state; do echo $name=$state; done`;

const LISTINGS = {
  builtins: "compgen -b",
  keywords: "compgen -k",
  variables: "compgen -v",
  "set options": states("set -o"),
  "shopt options": states("shopt"),
};
const SHARED_LISTINGS = {
  "options of builtins": BUILTIN_OPTIONS,
  "editing commands": "bind -l",
  "editing variables": "bind -v | while read -r _ name _; do echo $name; done",
  signals: "compgen -A signal",
};

async function names(script, name) {
  const { stdout } = await run(script, { name, env: { SH42_FORK: undefined } });
  return stdout.trim().split("\n").join(" ");
}

/** Each value is names with blanks between. */
export async function survey() {
  const found = { "exports of the library": Object.keys(library).join(" ") };
  for (const [title, script] of Object.entries(SHARED_LISTINGS)) found[title] = await names(script, "42sh");
  for (const dialect of DIALECTS)
    for (const [title, script] of Object.entries(LISTINGS))
      found[`${title} of ${dialect}`] = await names(script, dialect);
  return found;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(JSON.stringify(await survey(), null, 2));
