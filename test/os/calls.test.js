/** The addon's thin calls, each reached through the shell, with sizes that pass its fixed buffers. */
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:net";
import { it } from "node:test";
import { cases, run } from "../support/shell.js";
import { openTerminal } from "../support/terminal.js";

cases("system calls", [
  ["a large write and a large capture", 'printf -v v %3000000s; v=$(echo "$v"x | cat); echo ${#v}', "3000001\n"],
  ["a large here-string", 'printf -v v %300000s; wc -c <<<"$v"', "300001\n"],
  ["many arguments", "env echo {1..20000} | wc -w", "20000\n"],
  [
    "too long an argument",
    'printf -v v %200000s; env true "$v"; echo $?',
    "126\n",
    { stderr: /Argument list too long/ },
  ],
  ["a large folder", "touch {1..1000}; set -- *; echo $#", "1000\n"],
  [
    "a failed exec leaves traps working",
    "shopt -s execfail; trap 'echo got' USR1; exec ./bad; kill -USR1 $$",
    "got\n",
    { files: { bad: "#!/no/such\n" }, bash: false },
  ],
  ["file tests", "touch -d 2001-01-01 a; touch b; ln -s a l; [[ a -ot b && a -ef l && -L l && -O a && -r a ]]", ""],
  ["physical folders", "mkdir d; ln -s d l; cd -P l; pwd", "<dir>/d\n"],
  ["a timed read", "mkfifo f; read -t 0.01 <>f; echo $?", "142\n"],
  ["users", "echo ~root ~no-such-user; compgen -u root; compgen -g root", "/root ~no-such-user\nroot\nroot\n"],
  [
    "floating point",
    "printf '%-8.3f|%e|%g|%.20f' 1.5 1e300 0x10 0.1",
    "1.500   |1.000000e+300|16|0.10000000000000000000",
  ],
  ["dates in a zone", "export TZ=EST5; printf '%(%F %H %Z)T' 0", "1969-12-31 19 EST"],
  [
    "more regular expressions than are cached",
    "for i in {1..99} 1; do [[ x${i}y =~ ($i)(z)?y ]] || echo no; done; echo ${BASH_REMATCH[@]}",
    "1y 1\n",
  ],
  ["an invalid regular expression", "r='('; [[ a =~ $r ]]; echo $?", "2\n"],
  ["case by locale", "v=éa; echo ${v^^}; LC_ALL=C; echo ${v^^}", "ÉA\néA\n"],
  ["clocks", "times | wc -l; echo ${#EPOCHSECONDS} $((SRANDOM >= 0))", "2\n10 1\n"],
]);

it("connects to a TCP server", async (test) => {
  const server = createServer((socket) => socket.end("hello\n")).listen(0, "127.0.0.1");
  test.after(() => server.close());
  await once(server, "listening");
  const { stdout } = await run(`read -r line </dev/tcp/127.0.0.1/${server.address().port}; echo $line`);
  assert.equal(stdout, "hello\n");
});

it("changes a terminal's modes and puts them back", async (test) => {
  const script = 'before=$(stty -g); read -s -n 2 -p "key? " v; [ "$(stty -g)" = "$before" ] && echo "[$v]"';
  const terminal = openTerminal(test, { args: ["-c", script] });
  await terminal.waitFor("key?");
  terminal.type("ab");
  await terminal.waitFor("key? [ab]");
});
