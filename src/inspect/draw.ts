/**
 * Tree pictures, the shell's side. Drawing needs WebAssembly and promises, so it happens in a helper: the
 * engine once more, started without the launcher. It gets the tree as JSON and answers with a picture.
 */
import { anonymousFile } from "../exec/redirection/here-document.ts";
import { os } from "../os/addon.ts";
import type { Bytes } from "../os/bytes.ts";
import { O_CLOEXEC, O_CREAT, O_TRUNC, O_WRONLY, SEEK_SET } from "../os/constants.ts";
import { folderOf } from "../os/files.ts";
import { installedEngine } from "../state/launch.ts";
import { MAX_STRING_BYTES } from "../state/limits.ts";
import type { Shell } from "../state/shell.ts";
import type { Command, List } from "../syntax/tree.ts";
import { DRAW, FORMATS, REFUSED } from "./picture/protocol.ts";

const SAME_GROUP = { group: -1, terminal: -1, defaultSignals: [], ignoredSignals: [] };

/** A failure in words. It costs the picture, never the script. */
class Undrawn extends Error {}

export function drawTree(shell: Shell, commands: Command[]): void {
  const file = shell.state.variables.get("SH42_AST_FILE") || "ast.png";
  const format = file.slice(file.lastIndexOf(".") + 1).toLowerCase();
  const first = commands[0];
  const tree: List = {
    kind: "List",
    commands,
    line: first?.line ?? 1,
    start: first?.start ?? 0,
    end: commands.at(-1)?.end ?? 0,
  };
  try {
    if (shell.state.restricted.value) throw new Undrawn("restricted");
    if (!FORMATS.includes(format)) throw new Undrawn("the name must end in .png, .svg, .dot or .json");
    save(file, askHelper(shell, format, JSON.stringify(tree)));
    if (os.isatty(2)) shell.write(2, `${shell.errorPrefix(0)}wrote the tree to ${file}\n`);
  } catch (error) {
    if (!(error instanceof Undrawn)) throw error;
    shell.write(2, `${shell.errorPrefix(0)}cannot draw the tree into ${file}: ${error.message}\n`);
  }
}

function check(result: number): number {
  if (result < 0) throw new Undrawn(os.strerror(-result));
  return result;
}

function save(file: Bytes, picture: Bytes): void {
  const fd = check(os.open(file, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0o666));
  const result = os.write(fd, picture);
  os.close(fd);
  check(result);
}

function askHelper(shell: Shell, format: string, tree: Bytes): Bytes {
  // One file serves both ways: the answer is written where the question ends.
  const exchange = shell.descriptors.adopt(check(anonymousFile(shell)));
  try {
    check(os.write(exchange.fd, tree));
    os.seek(exchange.fd, 0, SEEK_SET);
    const pid = check(os.fork(SAME_GROUP));
    if (pid === 0) becomeHelper(shell, format, exchange.fd);
    check(os.waitpid(pid, 0, false));
    const status = os.waitStatus[0];
    os.seek(exchange.fd, tree.length, SEEK_SET);
    const answer = os.readAll(exchange.fd, MAX_STRING_BYTES);
    if (typeof answer === "number") throw new Undrawn(os.strerror(-answer));
    if (status !== 0) throw new Undrawn(status === REFUSED << 8 ? answer : "the drawing program failed");
    return answer;
  } finally {
    shell.descriptors.release(exchange);
  }
}

function becomeHelper(shell: Shell, format: string, exchange: number): never {
  // It may be a later release's, so the helper's arguments and input can only be added to.
  const engine = os.realpath(installedEngine(shell.launch));
  os.dup2(exchange, 0);
  os.dup2(exchange, 1);
  os.dup2(os.open("/dev/null", O_WRONLY, 0), 2);
  if (typeof engine === "string" && os.chdir(`${folderOf(engine)}/draw`) === 0) {
    // The engine obeys variables in its environment, so it gets none of the user's. This one leads it to the addon.
    os.setEnvironment(["LD_PRELOAD=../42sh.node"]);
    os.exec("../42sh", ["42sh", DRAW, format], SAME_GROUP, false);
  }
  return os.exit(1);
}
