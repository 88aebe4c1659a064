/** `umask`. A symbolic mode speaks of the permissions that are allowed, so it works on the mask's complement. */
import type { Bytes } from "../../os/bytes.ts";
import type { Builtin } from "../../state/builtin.ts";
import { BuiltinError, SUCCESS } from "../../state/flow.ts";
import { parseArguments } from "../arguments.ts";

const ALL = 0o777;
const CLASS_BITS: Readonly<Record<string, number>> = { u: 0o700, g: 0o070, o: 0o007, a: ALL };
const PERMISSION_BITS: Readonly<Record<string, number>> = { r: 0o444, w: 0o222, x: 0o111 };

export const umask: Builtin = {
  name: "umask",
  usage: "umask [-p] [-S] [mode]",
  run(shell, args) {
    const given = parseArguments(args, "pS");
    const symbolic = given.has("S");
    const [mode] = given.operands;
    if (mode !== undefined) {
      shell.requireProcess();
      shell.state.umask.set(
        /^\d/.test(mode)
          ? parseOctal(mode)
          : ALL & ~applySymbolic(mode, ALL & ~shell.state.umask.value, shell.launch.dialect.newer),
      );
      if (!symbolic) return SUCCESS;
    }
    const mask = shell.state.umask.value;
    const command = given.has("p") && mode === undefined ? `umask ${symbolic ? "-S " : ""}` : "";
    shell.print(`${command}${symbolic ? describe(~mask) : mask.toString(8).padStart(4, "0")}\n`);
    return SUCCESS;
  },
};

function parseOctal(mode: Bytes): number {
  if (!/^0*[0-7]{1,4}$/.test(mode)) throw new BuiltinError(`${mode}: octal number out of range`);
  return parseInt(mode, 8) & ALL;
}

/** `newer` allows all that POSIX does: several actions in a clause, another class's permissions, and `X`, `s` and `t`. */
function applySymbolic(mode: Bytes, initial: number, newer: boolean): number {
  let allowed = initial;
  let index = 0;
  const take = (table: Readonly<Record<string, number>>): number => {
    let bits = 0;
    for (let found; (found = table[mode.charAt(index)]) !== undefined; index++) bits |= found;
    return bits;
  };
  const copied = (shift: number): number => ((initial >> shift) & 0o7) * 0o111;
  const more = { u: copied(6), g: copied(3), o: copied(0), X: initial & 0o111 ? 0o111 : 0, s: 0, t: 0 };
  const permissions = newer ? { ...PERMISSION_BITS, ...more } : PERMISSION_BITS;
  do {
    const who = take(CLASS_BITS) || ALL;
    do {
      const operator = mode[index++] ?? "\0";
      if (!"+-=".includes(operator)) throw new BuiltinError(`\`${operator}': invalid symbolic mode operator`);
      const bits = take(permissions) & who;
      if (operator === "=") allowed &= ~who;
      allowed = operator === "-" ? allowed & ~bits : allowed | bits;
    } while (newer && /[-+=]/.test(mode.charAt(index)));
    if (index < mode.length && mode[index] !== ",")
      throw new BuiltinError(`\`${mode.charAt(index)}': invalid symbolic mode character`);
  } while (index++ < mode.length);
  return allowed;
}

function describe(allowed: number): Bytes {
  const letters = (who: string): string =>
    Object.entries(PERMISSION_BITS)
      .map(([letter, bits]) => (allowed & bits & (CLASS_BITS[who] ?? 0) ? letter : ""))
      .join("");
  return `u=${letters("u")},g=${letters("g")},o=${letters("o")}`;
}
