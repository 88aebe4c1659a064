/** Systems that lack something, or give the shell an unusual part. */
import { join } from "node:path";
import { describe } from "node:test";
import { compile } from "../../scripts/build/native.js";
import { needsNamespaces } from "../support/root.js";
import { cases, ROOT } from "../support/shell.js";

async function preloading(flag) {
  const library = `build/system-${flag.replace("=", "-")}.so`;
  await compile(library, ["-shared", "-fPIC", `-D${flag}`, "test/robustness/system.c"]);
  return { env: { LD_PRELOAD: join(ROOT, library) }, bash: false };
}

cases(
  "without memfd_create",
  [
    ["a long here-string works", "printf -v s %200000s; wc -c <<<$s", "200001\n"],
    ["it has no name", "printf -v s %200000s; readlink /proc/self/fd/0 <<<$s", /^\/(?!memfd).* \(deleted\)\n$/],
  ],
  await preloading("NO_MEMFD"),
);

cases(
  "with inode numbers of 64 bits",
  [["-ef tells neighbours apart", "echo >a; echo 1 >b; [[ a -ef b ]]; echo $?; test a -ef ./a; echo $?", "1\n0\n"]],
  await preloading("LARGE_INODES"),
);

cases(
  "with INT just before a program starts",
  [["the shell ends without it", "trap 'echo bye' EXIT; echo ran >f; cat f; echo on", "bye\n", { status: 130 }]],
  await preloading("EARLY_INTERRUPT"),
);

const stopped = (command) => `set -m; ${command} & wait $!; kill -l $?`;

for (const signal of ["TSTP", "TTIN", "TTOU"]) {
  const script = `${stopped("cat <<<ran >out")}; wc -c <out; kill -CONT $!; wait -f $!; head out`;
  cases(
    `with ${signal} just before exec`,
    [["the program stops before it has run, and the shell goes on", script, `${signal}\n0\nran\n`]],
    await preloading(`STOP_SIGNAL=SIG${signal}`),
  );
}

cases(
  "with STOP just before exec",
  [
    [
      "the program stops, and the shell goes on",
      `mkfifo p; ${stopped("cat p")}; kill -CONT $!; echo ran >p; wait -f $!`,
      "STOP\nran\n",
    ],
  ],
  await preloading("STOP_SIGNAL=SIGSTOP"),
);

const WORK = [
  ["a pipeline", "echo a | cat | cat", 6],
  ["a substitution", "echo $(/bin/echo a)", 5],
  ["a substitution of builtins", "echo $(echo a)", 5],
  ["a here-string", "cat <<<a", 5],
  ["a process substitution", "cat <(echo a)", 6],
];

cases(
  "with few descriptors",
  WORK.flatMap(([name, script, least]) => [
    [`${name} works`, `for n in {${least}..12}; do (ulimit -n $n; ${script}); done`, "a\n".repeat(13 - least)],
    [`${name} fails aloud`, `(ulimit -n 3; ${script}) | grep -c a; :`, "0\n", { stderr: /Too many open files/ }],
  ]),
);

describe("in namespaces", needsNamespaces(), () => {
  const hidden = (command) => `mkdir empty; unshare -Urm sh -c 'mount --rbind empty /proc && ${command}'`;
  cases(
    "without /proc",
    [
      ["the shell starts by its name", hidden("env 42sh job"), "a\nb\n"],
      ["it starts from a #! line", `{ echo "#!$BASH"; cat job; } >s; chmod +x s; ${hidden("./s")}`, "a\nb\n"],
      ["it passes on a high descriptor", hidden('env 42sh -c "echo a >&900" 900>&1'), "a\n"],
    ],
    { files: { job: "echo $(echo a | cat); read v <<<b; (echo $v) & wait" } },
  );

  // The orphan is gone from /proc only once it has been reaped, and that is what ends each wait.
  const asInit = (wait) => [
    `cat >init <<'END'
     gone() { sh -c 'true & echo $! >pid'; read -r pid <pid; while [[ -e /proc/$pid ]]; do :; done; echo $1; }
     export -f gone; mkfifo p; ${wait}\nEND
     unshare -Urpf --kill-child --mount-proc 42sh init`,
    "reaped\n",
  ];
  cases("as process 1 it reaps orphans", [
    ["during a program", ...asInit("42sh -c 'gone reaped'; :")],
    ["during wait", ...asInit("gone reaped & wait $!")],
    ["during read", ...asInit("gone reaped >p & read v <p; echo $v")],
    ["during mapfile", ...asInit("gone reaped >p & mapfile -t a <p; echo $a")],
    ["during a substitution", ...asInit("echo $(gone reaped)")],
    ["during a write", ...asInit("{ gone reaped; cat >/dev/null; } <p & printf %200000s >p; wait")],
    ["while it opens a FIFO", ...asInit("{ gone reaped; : >p; } & : <p")],
    ["while it computes", ...asInit("gone reaped")],
  ]);
});
