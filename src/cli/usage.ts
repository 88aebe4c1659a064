/** `--help` and `--version`. */
import type { Bytes } from "../os/bytes.ts";
import { baseName } from "../os/files.ts";
import type { Dialect } from "../state/dialects.ts";
import { BASH_RELEASE, VERSION } from "../state/version.ts";

function synopsis(name: Bytes): Bytes {
  return `Usage: ${name} [option ...] [file [argument ...]]\n       ${name} [option ...] -c command [name [argument ...]]\n`;
}

const LONG_OPTIONS =
  "debug debugger dump-po-strings dump-strings help init-file login noediting noprofile norc posix pretty-print rcfile " +
  "restricted verbose version";

/** After a wrong option. A stand-in gives the synopsis in bash's form, which test suites compare. */
export function usage(name: Bytes, { ownFeatures }: Dialect): Bytes {
  if (ownFeatures) return synopsis(baseName(name));
  const start = `\t${name} [GNU long option] [option]`;
  const long = LONG_OPTIONS.replace(/(\S+) ?/g, "\t--$1\n");
  const short = "\t-ilrsD or -c command or -O shopt_option\t\t(invocation only)\n\t-abefhkmnptuvxBCEHPT or -o option\n";
  return `Usage:${start} ...\n${start} script-file ...\nGNU long options:\n${long}Shell options:\n${short}`;
}

export function helpScreen(name: Bytes, { ownFeatures }: Dialect): Bytes {
  const own = `  --setup            offer a start-up file, and the history of your other shells
  --dialect NAME     behave as 42sh, ush, ish, shellby, bash or sh
  --explain          show where an error is, and how it may be fixed
  --profile[=FILE]   report where the time went; FILE opens in speedscope
  --coverage=FILE    write the lines and functions that ran to FILE, for genhtml
  --ast-print        draw the syntax tree into ast.png, or $SH42_AST_FILE
`;
  return `${synopsis(name)}
  -c                 take commands from the first operand
  -s                 take commands from standard input
  -i, -l, -r         be interactive, a login shell, restricted
  -n                 check the syntax and run nothing
  -e, -u, -x, ...    any flag of 'set'; + in place of - turns it off
  -o NAME, -O NAME   an option of 'set' or of 'shopt'; without NAME, list them
  --posix            follow POSIX where bash does not
  --norc             skip the start-up files; --noprofile, those of a login
  --rcfile FILE      read FILE in place of the usual start-up file
  --noediting        read commands without the line editor
${ownFeatures ? own : ""}  --help, --version  print this, or the version

Type 'help' in the shell for its builtins, and see 'man 42sh' for the rest.
`;
}

/** Scripts read the version of what they take for bash from the first line, so a stand-in gives that there too. */
export function versionText({ ownFeatures, name }: Dialect): Bytes {
  return ownFeatures ? `42sh ${VERSION}\n` : `42sh as ${name}, version ${BASH_RELEASE}(1)-release (42sh ${VERSION})\n`;
}
