/** Work that is mostly starting processes. */
import { AUTOTOOLS, unpackAutoconfPackage } from "../../test/support/autoconf.js";
import { shells } from "../measure.js";
import { loop } from "../scripts.js";
import { atMost } from "../targets.js";

const withAutoconf = { needs: AUTOTOOLS, prepare: ({ folder }) => unpackAutoconfPackage(folder) };

// What configure prints depends on the shell's features, so it is the generated header that is compared.
const CONFIGURE = '"$CONFIG_SHELL" ./configure >/dev/null && cat config.h && rm config.h';

export default {
  title: "Running programs",
  charted: true,
  rows: [
    { name: "a program", size: 200, repeat: 3, script: loop("/bin/true"), target: atMost(0.85) },
    { name: "a | b", size: 100, repeat: 3, script: loop("/bin/echo $i | cat"), target: atMost(0.85) },
    {
      name: "$(a | b)",
      size: 100,
      repeat: 3,
      script: `${loop("v=$(/bin/echo $i | cat)")}; echo $v`,
      target: atMost(0.85),
    },
    { name: "function & wait", size: 300, repeat: 3, script: `f() { :; }; ${loop("f & wait")}`, target: atMost(2.5) },
    {
      name: "configure",
      ...withAutoconf,
      contenders: () =>
        shells().map(({ name, path }) => ({ name, command: [path, "-c", CONFIGURE], env: { CONFIG_SHELL: path } })),
      target: atMost(0.9),
    },
    { name: "-n on configure", ...withAutoconf, repeat: 10, args: ["-n", "configure"], target: atMost(4) },
  ],
};
