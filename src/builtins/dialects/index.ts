import type { Builtin } from "../../state/builtin.ts";
import type { Dialect } from "../../state/dialects.ts";

export function dialectBuiltins(dialect: Dialect): Builtin[] {
  return dialect.extraBuiltins.flatMap(() => []);
}
