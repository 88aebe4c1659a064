/** What real machines do to a shell. */
import assert from "node:assert/strict";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { createServer } from "node:net";
import { it } from "node:test";
import { cases, run } from "../support/shell.js";

cases(
  "faults",
  [
    ["a full disk", "printf x >/dev/full; echo $?; pwd >/dev/full; echo $?", "1\n1\n", { stderr: /No space left/ }],
    [
      "no descriptors left",
      `ulimit -n 20; for i in {1..20}; do exec {fd}</dev/null || break; done 2>&-
     echo a | cat
     v=$(/bin/echo b)
     exec 3<&- 4<&- 10<&- 11<&- 12<&- 13<&- 14<&- 15<&-; echo c | cat`,
      /c\n$/,
      { bash: false },
    ],
    [
      "an argument list too long",
      'printf -v s %200000s; /bin/true "$s"; echo $?',
      "126\n",
      { stderr: "42sh: line 1: /bin/true: Argument list too long\n" },
    ],
    [
      "a deleted folder",
      "mkdir d; cd d; rmdir ../d; echo $(cd /; pwd) *; (cd /); /bin/pwd 2>&- || echo gone; cd /; pwd",
      "/ *\ngone\n/\n",
    ],
    [
      "a storm of signals during reads and writes",
      `trap 'n=$((n + 1))' USR1; mkfifo p
     { while kill -USR1 $$; do :; done; } 2>&- & storm=$!
     wc -c <p & printf '%300000s' >p
     lines=0; while read -r; do lines=$((lines + 1)); done < <(seq 3000)
     v=$(seq 20000); kill $storm; until wait; do :; done; echo $lines \${#v}`,
      "300000\n3000 108893\n",
      { bash: false, timeout: 60_000 },
    ],
    [
      "a non-blocking standard input",
      `mkfifo go; { read <go; echo 'echo late'; } |
     perl -MFcntl -e 'fcntl STDIN, F_SETFL, O_NONBLOCK; exec @ARGV' 42sh -c 'echo >go; read -r v; echo "$v"'`,
      "echo late\n",
      { needs: ["perl"], bash: false },
    ],
    [
      "a failed fork",
      `ulimit -u 1; setpriv --reuid=61234 42sh -c '/bin/true; echo no' 2>&1 | tail -n 1; echo "\${PIPESTATUS[0]}"`,
      /fork: Resource temporarily unavailable\n126\n$/,
      { needs: ["setpriv"], bash: false, root: true, timeout: 30_000 },
    ],
  ].filter(([, , , options]) => !options?.root || process.getuid() === 0),
);

cases("the environment runs nothing", [
  ["a value that looks like a function", "echo $v", "() { :; }; echo no\n", { env: { v: "() { :; }; echo no" } }],
  ...["OPTIND", "RANDOM", "SECONDS", "SHLVL", "HISTSIZE", "FUNCNEST", "LINENO", "BASH_XTRACEFD", "UID"].map((name) => [
    `a subscript in ${name}`,
    `f() { :; }; f; : $${name}; ls`,
    "",
    { env: { [name]: "a[$(touch ran)]" } },
  ]),
  [
    "a function, in a privileged shell",
    "type -t f",
    "",
    { flags: ["-p"], env: { "BASH_FUNC_f%%": "() { :; }" }, status: 1 },
  ],
]);

it("/dev/tcp talks to a server", async (t) => {
  const server = createServer((socket) => socket.once("data", (data) => socket.end(`got ${data}`)));
  t.after(() => server.close());
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { stdout } = await run(`exec 3<>/dev/tcp/127.0.0.1/${server.address().port}; echo hi >&3; cat <&3`);
  assert.equal(stdout, "got hi\n");
});

it("/dev/udp sends a datagram", { timeout: 20_000 }, async (t) => {
  const server = createSocket("udp4");
  t.after(() => server.close());
  await once(server.bind(0, "127.0.0.1"), "listening");
  const [[message]] = await Promise.all([
    once(server, "message"),
    run(`echo hi >/dev/udp/127.0.0.1/${server.address().port}`),
  ]);
  assert.equal(String(message), "hi\n");
});
