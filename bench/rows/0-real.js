/** Real programs, with the shell under test as every shell that they start. */
import { writeFiles } from "../../test/support/launch.js";
import { shells } from "../measure.js";
import { REAL_PROGRAMS } from "../real-programs.js";
import { fastest, meanSpeed } from "../targets.js";

function row({ name, long, needs, prepare, files = {}, env, command }) {
  return {
    name,
    needs: ["bash", ...needs],
    repeat: long ? 1 : 4,
    prepare({ folder }) {
      writeFiles(folder, files);
      return prepare?.(folder);
    },
    contenders: () =>
      shells(["42sh", "bash"]).map((shell) => ({
        name: shell.name,
        everyShell: shell.path,
        command: ["/bin/bash", ...command],
        env,
      })),
    target: fastest,
  };
}

export default {
  title: "Real programs",
  leads: true,
  charted: true,
  rows: REAL_PROGRAMS.map(row),
  summary: meanSpeed(2),
};
