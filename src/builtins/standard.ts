/** The builtins that are utilities: they neither steer execution nor declare variables. */
import type { Builtin } from "../state/builtin.ts";
import { caller } from "./caller.ts";
import { colon, fail, succeed } from "./constant.ts";
import { cd, pwd } from "./directories/cd.ts";
import { dirs, popd, pushd } from "./directories/stack.ts";
import { getopts } from "./getopts.ts";
import { echo } from "./io/echo.ts";
import { mapfile, readarray } from "./io/mapfile.ts";
import { read } from "./io/read.ts";
import { alias, unalias } from "./lookup/alias.ts";
import { enable } from "./lookup/enable.ts";
import { hash } from "./lookup/hash.ts";
import { type } from "./lookup/type.ts";
import { printf } from "./printf/printf.ts";
import { times } from "./process/times.ts";
import { ulimit } from "./process/ulimit.ts";
import { umask } from "./process/umask.ts";
import { set, shift } from "./settings/set.ts";
import { shopt } from "./settings/shopt.ts";
import { bracket, test } from "./test.ts";

// prettier-ignore
export const standardBuiltins: readonly Builtin[] = [
  colon, succeed, fail, test, bracket, getopts, caller,
  echo, printf, read, mapfile, readarray,
  cd, pwd, pushd, popd, dirs,
  alias, unalias, hash, type, enable,
  set, shift, shopt,
  times, ulimit, umask,
];
