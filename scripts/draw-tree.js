/** Redraws the picture in docs/trees.md by running the command that the page shows above it. */
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { ROOT } from "./build/steps.js";

process.chdir(ROOT);
const [, command] = /^```sh\n42sh ([^]*?)\n```/m.exec(readFileSync("docs/trees.md", "utf8"));
const env = { SH42_AST_FILE: "docs/images/tree.png" };
execFileSync("dist/bin/42sh", ["-c", `dist/bin/42sh ${command}`], { env, stdio: "inherit" });
