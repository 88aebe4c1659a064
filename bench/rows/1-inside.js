/** Work that starts no program. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { loop } from "../scripts.js";
import { fastest, meanSpeed } from "../targets.js";

const WITH_EXTENSIONS = ["42sh", "bash", "ksh93"];
/** These fork for every subshell, and would need minutes at the size that the others do. */
const FORKING = ["bash", "dash"];

function writeLines({ size, folder }) {
  const lines = Array.from({ length: size }, (_, i) => `user${i} ${i % 1000} a few more words\n`);
  writeFileSync(join(folder, "lines"), lines.join(""));
}

const rows = [
  { name: "[ ] loop", script: `${loop(":")}; echo $i` },
  {
    name: "arithmetic loop",
    shells: WITH_EXTENSIONS,
    script: "s=0; for ((i = 0; i < $1; i++)); do ((s = (s * 31 + i) % 1000003)); done; echo $s",
  },
  { name: "function calls", script: `add() { s=$(($1 + $2)); }; s=0; ${loop("add $s $i")}; echo $s` },
  {
    name: "recursion",
    size: 20,
    script: `fib() { if [ $1 -lt 2 ]; then s=$((s + $1)); else fib $(($1 - 1)); fib $(($1 - 2)); fi; }
      s=0; ${loop("fib 12")}; echo $s`,
  },
  {
    name: "${v##} and ${v%}",
    script: `${loop("p=/usr/src/part$i/file.tar.gz; f=${p##*/}; d=${p%/*}; e=${f#*.}")}; echo $f $d $e`,
  },
  {
    name: "${v//}",
    shells: WITH_EXTENSIONS,
    script: `${loop('v="one two $i three"; a=${v// /_}; b=${a//[aeiou]/}')}; echo $b`,
  },
  {
    name: "case",
    script: `a=0 b=0 c=0
      ${loop("case f$i.c in *.h | *.o) ;; f*0.c) a=$((a + 1)) ;; f[1-4]*) b=$((b + 1)) ;; *) c=$((c + 1)) ;; esac")}
      echo $a $b $c`,
  },
  {
    name: "indexed array",
    shells: WITH_EXTENSIONS,
    script: `for ((i = 0; i < $1; i++)); do a[i]=$((i * 2)); done
      s=0; for v in "\${a[@]}"; do ((s += v)); done; echo \${#a[@]} $s`,
  },
  {
    name: "associative array",
    shells: WITH_EXTENSIONS,
    script: `typeset -A m; for ((i = 0; i < $1; i++)); do k=key$((i % 5000)); m[$k]=$((\${m[$k]:-0} + 1)); done
      s=0; for k in "\${!m[@]}"; do s=$((s + \${m[$k]})); done; echo \${#m[@]} $s`,
  },
  {
    name: "while read",
    prepare: writeLines,
    // Its `read` takes more than a line, which others can see.
    target: (figures) => fastest(figures, ["ksh93"]),
    script: "s=0; while read -r name number rest; do s=$((s + number)); done <lines; echo $s",
  },
  { name: "printf to a file", script: `${loop(`printf '%s %05d\\n' line $i`)} >out; cksum <out` },
  { name: "eval", script: `${loop('eval "v$((i % 10))=\\$i"')}; echo $v0 $v9` },
  {
    name: "$(function)",
    scaledDown: FORKING,
    script: `f() { echo "r$1"; }; ${loop("v=$(f $i)")}; echo $(($1 - \${v#r}))`,
  },
  { name: "( )", scaledDown: FORKING, script: `v=0; ${loop("(v=$i)")}; echo $v $(($1 - i))` },
];

export default {
  title: "Inside the shell",
  charted: true,
  rows: rows.map((row) => ({ size: 20_000, target: fastest, ...row })),
  summary: meanSpeed(10),
};
