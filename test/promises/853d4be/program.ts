/** A program as it was written for the release, with every call, option and type. It is never to be changed. */
import assert from "node:assert/strict";
import { children, openShell, parse, ParseError, print, Result, sh, ShellError, walk } from "42sh";
import type { Call, Cancellation, List, Node, OpenShell, Options, ParseOptions, Place, Scalar, Tag, Value } from "42sh";

async function failureOf(call: Call): Promise<ShellError> {
  const error: unknown = await call.then(undefined, (reason: unknown) => reason);
  assert.ok(error instanceof ShellError);
  return error;
}

const scalars: Scalar[] = ["a b", "$(x)", 1.5, 2n, new Uint8Array([65])];
const value: Value = scalars;
assert.equal(await sh`printf '<%s>' ${value} "${"*"}" $((${2} + 1))`.text(), "<a b><$(x)><1.5><2><A><*><3>");
assert.equal(await sh`x=1; printf '%s\t' \${x}`.text(), "1\t");
await assert.rejects(sh`echo $((${"x"}))`, TypeError);
await assert.rejects(sh`echo ${undefined as unknown as Value}`, TypeError);

// By default nothing is stripped, input is empty, and no option of `set` is on.
const result: Result = await sh`false | true; false; echo $unset "[1]"; echo " b " >&2; cat`;
assert.ok(result instanceof Result);
assert.deepEqual([result.stdout, result.stderr, result.status, result.signal], ["[1]\n", " b \n", 0, null]);
assert.deepEqual(
  [[...result.stdoutBytes], [...result.stderrBytes]],
  [
    [91, 49, 93, 10],
    [32, 98, 32, 10],
  ],
);
assert.deepEqual([result.text(), result.lines(), result.json<number[]>()], ["[1]\n", ["[1]"], [1]]);
assert.deepEqual([await sh`echo a; echo b`.lines(), await sh`echo 1`.json<number>()], [["a", "b"], 1]);
assert.equal(await sh`[[ -t 0 || -t 1 ]] || echo pipes`.text(), "pipes\n");
assert.equal(new Result(Uint8Array.of(97), Uint8Array.of(), { status: 1, signal: null }).stdout, "a");

const failure = await failureOf(sh`echo a; test -d /no/such`);
const place: Place = { file: undefined, line: 1, column: 9, command: "test -d /no/such" };
assert.deepEqual(
  [failure.name, failure.status, failure.stdout, failure.cancelled],
  ["ShellError", 1, "a\n", undefined],
);
assert.deepEqual(failure.place, place);
assert.equal(new ShellError(result, place, "abort", "why").cause, "why");
assert.equal((await sh`if`.nothrow()).status, 2);
const killed = await sh`kill -HUP $$`.nothrow();
assert.deepEqual([killed.status, killed.signal], [129, "SIGHUP"]);

const options: Options = { cwd: "/", env: { A: "a", HOME: undefined } };
const tag: Tag = sh(options);
assert.equal(await tag({ input: "in" })`echo $PWD $A \${HOME-none} $(cat)`.text(), "/ a none in\n");
assert.equal(await sh({ input: Uint8Array.of(97), stdio: "pipe" })`cat`.text(), "a");
assert.equal((await sh({ stdio: "inherit" })`echo inherited`).stdout, "");

const cancellations: [Cancellation, Options][] = [
  ["timeout", { timeout: 50 }],
  ["abort", { signal: AbortSignal.timeout(50) }],
  ["maxBuffer", { maxBuffer: 1 }],
];
for (const [reason, limit] of cancellations) {
  const { cancelled, signal } = await failureOf(sh(limit)`echo ab; sleep 600`);
  assert.deepEqual([cancelled, signal], [reason, "SIGTERM"]);
}

for await (const line of sh`while :; do echo y; done`) if (line === "y") break;
for await (const line of sh`echo a`.lines()) assert.equal(line, "a");

const shell: OpenShell = await openShell({ cwd: "/" });
await shell.sh`cd usr; n=1; f() { echo $((++n)) $PWD; }`;
await failureOf(shell.sh`set -e; false`);
assert.equal(await shell.sh({ cwd: "/dev" })`f`.text(), "2 /dev\n");
assert.equal(await shell.sh`f; echo $$`.text(), `3 /usr\n${shell.pid}\n`);
await shell.close();
await assert.rejects(shell.sh`:`);
await (await openShell())[Symbol.asyncDispose]();

const tree: List = parse("a | b $(c)");
const seen: string[] = [];
walk(tree, (node: Node, parent) => {
  if (node.kind === "SimpleCommand") seen.push(`${parent?.kind}:${node.words[0]?.text}@${node.start}-${node.end}`);
  if (node.kind === "Literal" && node.value === "a") node.value = "z";
  return node.kind !== "CommandSubstitution";
});
assert.deepEqual(seen, ["Pipeline:a@0-1", "Pipeline:b@4-10"]);
assert.equal(children(tree)[0]?.kind, "Pipeline");
assert.equal(print(tree).trim(), "z | b $(c)");
const plain: ParseOptions = { extglob: false, posix: true };
parse("echo +(a)");
assert.throws(() => parse("echo +(a)", plain), ParseError);
assert.throws(() => parse("a\nb; )"), { line: 2, column: 4, offset: 5, incomplete: false });
assert.throws(() => parse("if a; then"), { incomplete: true });

console.log("done");
