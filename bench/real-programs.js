/**
 * Programs that people run, each with a small job to do. They come from Debian's packages and from npm, and are used
 * where those put them. `command` is given to the shell as its arguments, in a folder that holds `files`.
 */
import { execFileSync } from "node:child_process";
import { AUTOTOOLS, unpackAutoconfPackage } from "../test/support/autoconf.js";
import { findProgram } from "../test/support/launch.js";

const lines = (count, line) => Array.from({ length: count }, (_, i) => `${line(i)}\n`).join("");
const script = (text) => ["-c", text];

const COMPLETION = "/usr/share/bash-completion/bash_completion";
const LIQUIDPROMPT = "/usr/share/liquidprompt/liquidprompt";
const LIBBASH = "/usr/lib/bash";
const SLUG = 'slug() { local text=${1// /-}; echo "${text,,}"; }\n';

const record = (i) => ({ id: i, name: `item ${i}`, tags: ["a", "b"], price: { net: i * 1.5, taxed: i % 2 === 0 } });

function makeRepository(folder) {
  execFileSync("git", ["init", "--quiet", "--initial-branch=main", folder]);
}

export const REAL_PROGRAMS = [
  {
    name: "configure",
    long: true,
    needs: AUTOTOOLS,
    prepare: unpackAutoconfPackage,
    // What configure prints depends on the shell's features, so it is the generated header that is compared.
    command: script("CONFIG_SHELL=/bin/bash /bin/bash ./configure >/dev/null && cat config.h && rm config.h"),
  },
  {
    name: "libtool, compiling a file",
    needs: ["libtool", "cc"],
    files: { "one.c": "int one(void) { return 1; }\n" },
    command: [findProgram("libtool"), "--tag=CC", "--mode=compile", "cc", "-c", "one.c"],
  },
  {
    name: "bats, 20 tests",
    needs: ["bats"],
    files: {
      "slug.bats":
        SLUG + lines(20, (i) => `@test "slug ${i}" {\n  run slug "Part ${i}"\n  [ "$output" = part-${i} ]\n}`),
    },
    command: [findProgram("bats"), "--tap", "slug.bats"],
  },
  {
    name: "shunit2, 40 tests",
    needs: ["shunit2"],
    files: {
      "slug-test":
        SLUG +
        lines(
          40,
          (i) => `testSlug${i}() {\n  assertEquals part-${i} "$(slug 'Part ${i}')"\n  assertTrue '[ -d . ]'\n}`,
        ) +
        `. ${findProgram("shunit2")}\n`,
    },
    command: ["slug-test"],
  },
  {
    name: "bashunit, 20 tests",
    needs: ["bashunit"],
    files: {
      "slug_test.sh":
        SLUG + lines(20, (i) => `function test_slug_${i}() {\n  assert_same part-${i} "$(slug 'Part ${i}')"\n}`),
    },
    env: { BASHUNIT_SHOW_EXECUTION_TIME: "false" },
    command: [findProgram("bashunit"), "slug_test.sh"],
  },
  {
    name: "bash-completion, git ch",
    needs: [COMPLETION, "git"],
    command: script(`. ${COMPLETION}; _completion_loader git
      COMP_WORDS=(git ch) COMP_CWORD=1 COMP_LINE="git ch" COMP_POINT=6
      __git_wrap__git_main git ch git; printf '%s\\n' "\${COMPREPLY[@]}"`),
  },
  {
    name: "an interactive start",
    needs: [COMPLETION, LIQUIDPROMPT, "git"],
    prepare: makeRepository,
    files: {
      rc: `. ${COMPLETION}\n. ${LIQUIDPROMPT}\n${lines(100, (i) => `alias g${i}='git log -${i}'`)}`,
    },
    env: { TERM: "xterm-256color" },
    command: ["--rcfile", "rc", "-i", "-c", 'eval "$PROMPT_COMMAND"; compgen -A function -a'],
  },
  {
    name: "rbenv",
    needs: ["rbenv"],
    files: {
      ".ruby-version": "3.1.0\n",
      ...Object.fromEntries(
        ["2.7.0", "3.1.0", "3.3.0"].flatMap((version) =>
          ["ruby", "gem", "rake"].map((name) => [
            `.rbenv/versions/${version}/bin/${name}`,
            `#!/bin/sh\necho ${name} ${version}\n`,
          ]),
        ),
      ),
    },
    command: script('eval "$(rbenv init - bash)"; rbenv versions; rbenv which rake; ruby; rbenv whence gem'),
  },
  {
    name: "quilt, 5 patches",
    needs: ["quilt"],
    files: {
      text: "0\n",
      "patches/series": lines(5, (i) => `${i}.diff`),
      ...Object.fromEntries(
        [0, 1, 2, 3, 4].map((i) => [`patches/${i}.diff`, `--- a/text\n+++ b/text\n@@ -1 +1 @@\n-${i}\n+${i + 1}\n`]),
      ),
    },
    command: script("quilt push -a && cat text && quilt pop -a"),
  },
  {
    name: "neofetch",
    needs: ["neofetch"],
    files: { config: "print_info() { info OS distro; info Kernel kernel; info CPU cpu; info cols; }\n" },
    command: [findProgram("neofetch"), "--config", "config", "--ascii_distro", "debian"],
  },
  {
    name: "JSON.sh, 100 records",
    needs: ["JSON.sh"],
    files: { "items.json": JSON.stringify(Array.from({ length: 100 }, (_, i) => record(i))) },
    command: script(`${findProgram("JSON.sh")} <items.json`),
  },
  {
    name: "libbash, parsing options",
    needs: [LIBBASH],
    command: script(`. ${LIBBASH}/hashstash.sh; . ${LIBBASH}/getopts.sh
      for i in {1..5}; do
        getopt_long '-v|--verbose->loud -o|--output->file: -n|--number->count:' -v --output out$i -n $i
        echo "$retval"
      done`),
  },
  {
    name: "libbash, hash tables",
    needs: [LIBBASH],
    command: script(`. ${LIBBASH}/hashstash.sh
      for table in t{1..20}; do
        for i in {1..40}; do hashSet "value $i" key$i $table; done
        hashKeys $table
        for key in $retval; do hashGet $key $table; echo "$retval"; hashRemove $key $table; done
      done`),
  },
];
