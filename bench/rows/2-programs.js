/** Work that is mostly starting processes. */
import { AUTOTOOLS, unpackAutoconfPackage } from "../../test/support/autoconf.js";
import { loop } from "../scripts.js";
import { atMost } from "../targets.js";

const withAutoconf = { needs: AUTOTOOLS, prepare: ({ folder }) => unpackAutoconfPackage(folder) };

export default {
  title: "Starting processes",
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
    { name: "function & wait", size: 300, repeat: 3, script: `f() { :; }; ${loop("f & wait")}`, target: atMost(2) },
    { name: "-n on configure", ...withAutoconf, repeat: 10, args: ["-n", "configure"], target: atMost(1) },
  ],
};
