/** Locales that are neither C nor UTF-8. Scripts and output are bytes here, one character for each. */
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { describe, it } from "node:test";
import { cases, scratchFolder } from "../support/shell.js";

const locales = scratchFolder();

/** `rows` run in a locale with this character map, if the system has the sources to make it. */
function inLocale(charmap, rows) {
  // localedef fails over the categories that the POSIX source leaves out, but writes the rest.
  spawnSync("localedef", ["-c", "-i", "POSIX", "-f", charmap, `${locales}/test.${charmap}`], { timeout: 120_000 });
  if (!existsSync(`${locales}/test.${charmap}/LC_CTYPE`))
    return describe(charmap, () => it("is made", { skip: "locales not installed" }));
  const env = { LOCPATH: locales, LC_ALL: undefined, LC_CTYPE: `test.${charmap}` };
  const table = rows.map(([name, script, ...rest]) => [name, Buffer.from(script, "latin1"), ...rest]);
  cases(charmap, table, { via: "file", encoding: "latin1", env });
}

/** bash 5.2 takes the second byte for syntax here, or wants classes that these locales lack. */
const BETTER = { bash: false };

for (const [charmap, lead] of [
  ["SHIFT_JIS", "\x95"],
  ["GBK", "\x95"],
  ["BIG5", "\xb3"],
]) {
  const [slash, bar, brace, quote] = ["\\", "|", "{", "`"].map((trail) => lead + trail);
  inLocale(charmap, [
    [
      "in words and strings",
      `echo ${slash} ${bar}a "${slash}" ${quote} ${brace}a,b}`,
      `${slash} ${bar}a ${slash} ${quote} ${brace}a,b}\n`,
    ],
    ["at the end of a line", `echo ${slash}\necho next`, `${slash}\nnext\n`],
    ["in a here-document", `v=1; cat <<END\n${slash}$v ${slash}\nEND`, `${slash}1 ${slash}\n`, BETTER],
    ["in lengths and slices", `v=${slash}a${bar}; echo \${#v} \${v:2}`, `3 ${bar}\n`],
    [
      "in read",
      `read a b <<<"${slash} ${bar}"; read -d '|' c <<<"${bar}|"; echo "$b $a $c"`,
      `${bar} ${slash} ${bar}\n`,
    ],
    ["in splitting", `IFS='|'; v="a${bar}b|c"; set -- $v; echo $# "$1"`, `2 a${bar}b\n`],
    [
      "in patterns",
      `v=${slash}${bar}; [[ $v == ?@(${bar}|x) && $v != *'\\'* ]] && echo "\${v#"${slash}"} \${v/?/&${slash}&}"`,
      `${bar} ${slash}${slash}${slash}${bar}\n`,
      BETTER,
    ],
    ["in file names", `: >${slash}a; echo ${slash}* ?a`, `${slash}a ${slash}a\n`, BETTER],
    ["in quoting", `v=${slash}; printf '%q\\n' "$v"; declare -p v`, `${slash}\ndeclare -- v="${slash}"\n`, BETTER],
    ["in escapes", `echo -e '${slash}n' $'${slash}t'`, `${slash}n ${slash}t\n`],
  ]);
}

inLocale("ISO-8859-15", [
  ["\\u gives one byte", String.raw`printf '\u20ac%s' $'\u00f1'`, "\xa4\xf1"],
  ["or stays an escape", String.raw`printf '\u3042'`, String.raw`\u3042`],
  ["a byte is a character", "[[ \xf1 == ? ]] && v=\xf1a && echo ${#v} ${v:1}", "2 a\n"],
]);
