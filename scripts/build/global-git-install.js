/**
 * Works round a fault in `npm install -g git+URL`. To prepare its temporary clone, npm runs an inner install that
 * inherits the global flag, and so links the clone into the global folder. The outer install then unpacks the
 * package through that link, over the very files that it is packing, and deletes them afterwards.
 */
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { ROOT } from "./steps.js";

/** Puts back the empty folder that the outer install made. A link to any other checkout is the user's, and stays. */
export function unlinkTemporaryClone() {
  const { npm_config_global_prefix: prefix, npm_package_name: name } = process.env;
  if (!prefix || !name || !basename(ROOT).startsWith("git-clone")) return;
  const installed = join(prefix, "lib/node_modules", name);
  if (!existsSync(installed) || !lstatSync(installed).isSymbolicLink()) return;
  if (realpathSync(installed) !== realpathSync(ROOT)) return;
  unlinkSync(installed);
  mkdirSync(installed);
}
