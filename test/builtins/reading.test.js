import assert from "node:assert/strict";
import { it } from "node:test";
import { randomSource } from "../support/random.js";
import { cases, run } from "../support/shell.js";

cases(
  "read",
  [
    ["the last name takes the rest", `read a b <<<'  1  2  3  '; echo "[$a][$b]"`, "[1][2  3]\n"],
    ["extra names are emptied", 'c=old; read a b c <<<1; echo "[$a][$b][$c]"', "[1][][]\n"],
    ["REPLY keeps blanks", String.raw`read <<<'  a\ b  '; echo "[$REPLY]"`, "[  a b  ]\n"],
    [
      "a lone last field loses its delimiter",
      `for l in a:b: a:b:: a:b:c: :a '::'; do IFS=: read x y <<<"$l"; echo "[$x][$y]"; done`,
      "[a][b]\n[a][b::]\n[a][b:c:]\n[][a]\n[][]\n",
    ],
    [
      "blanks around a delimiter go with it",
      "IFS=', ' read -a f <<<' a , b ,, c , '; declare -p f",
      'declare -a f=([0]="a" [1]="b" [2]="" [3]="c")\n',
    ],
    [
      "a backslash is a delimiter only with -r",
      String.raw`for r in '' -r; do printf 'a\\b' | { read $r -d '\' x; echo "$? $x"; }; done`,
      "1 ab\n0 a\n",
    ],
    ["a backslash protects a separator", String.raw`read a b <<<'x\ y z\\'; echo "[$a][$b]"`, "[x y][z\\]\n"],
    [
      "a backslash joins lines unless -r is given",
      String.raw`printf 'a\\\nb\nc\\\nd\n' | { read x; read -r y; echo "$x $y"; }`,
      "ab c\\\n",
    ],
    [
      "an unfinished line is assigned, and fails",
      `printf 'a b' | { read x y; echo "$? $x $y"; read x; echo "$? [$x]"; }`,
      "1 a b\n1 []\n",
    ],
    [
      "an empty IFS splits nothing",
      "IFS= read a b <<<' 1 2 '; IFS= read -a c <<<' 1 2 '; declare -p a b c",
      'declare -- a=" 1 2 "\ndeclare -- b=""\ndeclare -a c=([0]=" 1 2 ")\n',
    ],
    ["a separator of several bytes", `IFS=é read a b c <<<'1é2è3é4'; echo "$a $b $c"`, "1 2è3 4\n"],
    [
      "-d sets the delimiter",
      String.raw`printf 'a\nb:c\\:d:' | { read -d :: x; read -d : y; echo "[$x][$y]"; }`,
      "[a\nb][c:d]\n",
    ],
    [
      "-d '' reads up to NUL",
      String.raw`printf 'a b\0c\n\0' | while IFS= read -rd '' x; do echo "[$x]"; done`,
      "[a b]\n[c\n]\n",
    ],
    ["NULs are otherwise dropped", String.raw`printf 'a\0b\n' | { read x; echo "$x"; }`, "ab\n"],
    [
      "-n counts characters and stops at the delimiter",
      String.raw`printf 'éa\\bc\nd\n' | { read -n 3 x; read -n 5 y; read -n 0 z; echo "$? $x $y [$z]"; cat; }`,
      "0 éab c []\nd\n",
    ],
    [
      "-N ignores delimiters and IFS",
      String.raw`printf ' a\nb c' | { read -N 5 x y; echo "$? [$x][$y]"; read -N 5 x; echo "$? [$x]"; }`,
      "0 [ a\nb ][]\n1 [c]\n",
    ],
    [
      "a file is left just after the line",
      String.raw`printf '1\n2\n3\n4\n' >f; { read a; head -n 1; read -n 1 b; cat; } <f; echo $a $b`,
      "2\n\n4\n1 3\n",
    ],
    [
      "so is a pipe",
      "seq 1000 | { read a; read -n 1 b; read -d 4; read c; read d; echo $a $b $d; head -n 1; }",
      "1 2 5\n6\n",
    ],
    [
      "a long line comes whole through a pipe",
      "{ printf '%200000s\\n' x; echo y; } | { IFS= read a; echo ${#a}; cat; }",
      "200000\ny\n",
    ],
    [
      "two descriptors are read in turn",
      String.raw`printf '1\n2\n' >f; printf 'a\nb\n' >g; while read x && read -u 3 y; do echo $x$y; done <f 3<g`,
      "1a\n2b\n",
    ],
    [
      "a subshell moves the shared offset",
      String.raw`printf '1\n2\n3\n' >f; { read a; (read b); c=$(read d; echo $d); echo $a $c; } <f`,
      "1 3\n",
    ],
    [
      "lines appended meanwhile are seen",
      "echo 1 >f; while read n; do echo $n; ((n < 3)) && echo $((n + 1)) >>f; done <f; :",
      "1\n2\n3\n",
    ],
    [
      "a timeout keeps what has come",
      'mkfifo p; exec 3<>p; printf ab >&3; read -t 0.05 -u 3 x; echo "$? $x"',
      "142 ab\n",
    ],
    ["TMOUT is the default timeout", "mkfifo p; exec 3<>p; TMOUT=0.05 read -u 3; echo $?", "142\n"],
    [
      "-t 0 only asks",
      'mkfifo p; exec 3<>p; read -t 0 -u 3; echo $?; echo a >&3; read -t 0 -u 3 x; echo "$? [$x]"',
      "1\n0 []\n",
    ],
    ["a prompt needs a terminal", "read -s -e -p 'name: ' x <<<a; echo $x", "a\n"],
    [
      "elements and attributes",
      "declare -i n; declare -u u; read n u 'a[2]' <<<'1+2 up x y'; declare -p n u a",
      'declare -i n="3"\ndeclare -u u="UP"\ndeclare -a a=([2]="x y")\n',
    ],
    [
      "-a replaces the array",
      "a=(1 2 3); read -a a <<<x; declare -p a; read -a a </dev/null; declare -p a",
      'declare -a a=([0]="x")\ndeclare -a a=()\n',
    ],
    [
      "bad option values",
      "read -t x; read -n -1; read -u x; read -u 9; read -z; echo $?",
      "2\n",
      {
        name: "bash",
        stderr:
          "bash: line 1: read: x: invalid timeout specification\nbash: line 1: read: -1: invalid number\nbash: line 1: read: x: invalid file descriptor specification\nbash: line 1: read: 9: invalid file descriptor: Bad file descriptor\nbash: line 1: read: -z: invalid option\nread: usage: read [-ers] [-a array] [-d delim] [-i text] [-n nchars] [-N nchars] [-p prompt] [-t timeout] [-u fd] [name ...]\n",
      },
    ],
    [
      "bad names",
      "read 1a <<<x; read a 1b <<<'x y'; echo $a; read -a 1c <<<x; declare -A h; read -a h <<<x",
      "x\n",
      {
        status: 1,
        stderr:
          "42sh: line 1: read: `1a': not a valid identifier\n42sh: line 1: read: `1b': not a valid identifier\n42sh: line 1: read: `1c': not a valid identifier\n42sh: line 1: read: h: not an indexed array\n",
      },
    ],
    [
      "a read-only name stops the assignments",
      `readonly r; read a r b <<<'1 2 3'; echo "$? $a [$b]"`,
      "1 1 []\n",
      { stderr: "42sh: line 1: r: readonly variable\n" },
    ],
    [
      "unreadable input",
      "read x <&-; read x </",
      "",
      {
        status: 1,
        stderr:
          "42sh: line 1: read: read error: 0: Bad file descriptor\n42sh: line 1: read: read error: 0: Is a directory\n",
      },
    ],
  ],
  { stderr: "" },
);

cases(
  "mapfile",
  [
    [
      "lines keep their ends unless -t is given",
      String.raw`printf 'a\n\nb' >f; mapfile <f; readarray -t t <f; declare -p MAPFILE t`,
      'declare -a MAPFILE=([0]=$\'a\\n\' [1]=$\'\\n\' [2]="b")\ndeclare -a t=([0]="a" [1]="" [2]="b")\n',
    ],
    [
      "-s skips and -n stops",
      "seq 6 | { mapfile -t -s 1 -n 2 a; declare -p a; cat; }",
      'declare -a a=([0]="2" [1]="3")\n4\n5\n6\n',
    ],
    [
      "-O keeps the other elements",
      "a=(x y z w); mapfile -t -O 1 a <<<1; declare -p a; s=v; mapfile -t -O 2 s <<<1; declare -p s",
      'declare -a a=([0]="x" [1]="1" [2]="z" [3]="w")\ndeclare -a s=([0]="v" [2]="1")\n',
    ],
    [
      "-d sets the delimiter",
      String.raw`printf 'a b\0c\0' | { mapfile -d '' a; declare -p a; }; mapfile -d , a <<<'1,2'; declare -p a`,
      'declare -a a=([0]="a b" [1]="c")\ndeclare -a a=([0]="1," [1]=$\'2\\n\')\n',
    ],
    [
      "a callback runs before the element is stored",
      'f() { echo "$1 $2 ${#a[@]}"; }; mapfile -t -C f -c 2 a < <(printf \'%s\\n\' a "b\'" c d e)',
      "1 b' 1\n3 d 3\n",
    ],
    ["it goes on where read stopped", 'seq 3 >f; { read x; mapfile -t a; } <f; echo "${a[@]}"', "2 3\n"],
    ["-u names the descriptor", "mapfile -t -u 4 a 4<<<z; declare -p a", 'declare -a a=([0]="z")\n'],
    ["empty input empties the array", "a=(1); mapfile a </dev/null; declare -p a", "declare -a a=()\n"],
    ["attributes apply", "declare -ai a; mapfile -t a <<<1+1; declare -p a", 'declare -ai a=([0]="2")\n'],
    [
      "bad option values",
      "mapfile -n x; mapfile -O -1; mapfile -c 0; mapfile -s x; mapfile -u 9",
      "",
      {
        status: 1,
        stderr:
          "42sh: line 1: mapfile: x: invalid line count\n42sh: line 1: mapfile: -1: invalid array origin\n42sh: line 1: mapfile: 0: invalid callback quantum\n42sh: line 1: mapfile: x: invalid line count\n42sh: line 1: mapfile: 9: invalid file descriptor: Bad file descriptor\n",
      },
    ],
    [
      "bad arrays",
      "declare -A h; readonly r; mapfile h; mapfile r; mapfile 1a; mapfile ''",
      "",
      {
        status: 2,
        stderr:
          "42sh: line 1: mapfile: h: not an indexed array\n42sh: line 1: r: readonly variable\n42sh: line 1: mapfile: `1a': not a valid identifier\n42sh: line 1: mapfile: empty array variable name\n",
      },
    ],
  ],
  { stderr: "" },
);

it("read splits a file's lines as it does a pipe's", async () => {
  const { pick, repeat } = randomSource(1);
  const piece = () => pick("a", "bc", " ", " ", "\t", ":", ":", "*", "é", () => pick("a", "a", "\\", "\0"));
  const lines = repeat(400, 400, () => repeat(0, 7, piece).join("")).join("\n");
  const loops = ["' \t'", "' :'", ":", "''", "é"].flatMap((ifs) =>
    ["", "x", "-r x y", "x y z", "-r -d '' x", "-d : x y", "-d '\\' x"].map(
      (args) => `IFS=${ifs}; x= y= z=; feed() { while read ${args}; do echo "$REPLY|$x|$y|$z"; done; }`,
    ),
  );
  const output = async (how) =>
    (await run(loops.map((loop) => `${loop}; ${how}`).join("\n"), { files: { lines } })).stdout;
  const expected = await output("cat lines | feed");
  assert.ok(expected.length > lines.length);
  assert.equal(await output("(feed <lines)"), expected);
});
