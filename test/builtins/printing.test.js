import { cases } from "../support/shell.js";

cases(
  "echo",
  [
    [
      "options combine, and the last of -e and -E wins",
      String.raw`echo -ne 'a\tb'; echo -eE 'a\tb'; echo -E -e 'a\tb'`,
      "a\tba\\tb\na\tb\n",
    ],
    [
      "a word with another letter is text",
      "echo -nx a; echo -- a; echo - -n; echo --help",
      "-nx a\n-- a\n- -n\n--help\n",
    ],
    ["an option may come from a variable", 'o=-n; for i in 1 2; do echo $o a; echo "$o" b; o=-; done', "ab- a\n- b\n"],
    ["\\c ends the output", String.raw`echo -e 'a\cb' c; echo d`, "ad\n"],
    ["octal needs a leading zero", String.raw`echo -e '\0101 \101 \x41 \x \u00e9 \q'`, "A \\101 A \\x é \\q\n"],
    ["a final backslash stays", String.raw`echo -e 'a\' 'n'`, "a\\ n\n"],
    [
      "xpg_echo turns escapes on",
      String.raw`f() { echo 'a\tb'; }; f; shopt -s xpg_echo; f; echo -E 'a\tb'`,
      "a\\tb\na\tb\na\\tb\n",
    ],
    [
      "with xpg_echo, POSIX mode has no options",
      String.raw`set -o posix; shopt -s xpg_echo; echo -n 'a\tb'`,
      "-n a\tb\n",
    ],
    [
      "a closed output is an error",
      "echo a >&-; echo $?",
      "1\n",
      { stderr: "42sh: line 1: echo: write error: Bad file descriptor\n" },
    ],
    [
      "a full disk is an error",
      "for i in 1 2; do echo $i; done >/dev/full; echo $?",
      "1\n",
      {
        stderr:
          "42sh: line 1: echo: write error: No space left on device\n42sh: line 1: echo: write error: No space left on device\n",
      },
    ],
    ["empty and split arguments", `e=; s='a  b'; echo $e "$e" $s "$s"; echo`, " a b a  b\n\n"],
  ],
  { stderr: "" },
);

cases(
  "printf",
  [
    ["the format repeats", String.raw`printf '%s=%s\n' a 1 b; printf 'x\n' a b`, "a=1\nb=\nx\n"],
    ["missing arguments are empty or zero", String.raw`printf '[%s|%d|%b|%q|%.1f|%x]\n'`, "[|0||''|0.0|0]\n"],
    [
      "strings are cut and padded",
      String.raw`printf '[%5s|%-5s|%.2s|%5.1s|%05s|%.s]\n' a b cdef gh i j`,
      "[    a|b    |cd|    g|    i|]\n",
    ],
    ["widths count bytes", String.raw`printf '[%4s]\n' é`, "[  é]\n"],
    [
      "stars take arguments",
      String.raw`printf '[%*s|%*s|%.*s|%.*s|%*.*d]\n' 3 a -3 b 1 cd -1 ef 5 3 7`,
      "[  a|b  |c|ef|  007]\n",
    ],
    [
      "integer flags",
      String.raw`printf '[%+d|% d|%05d|%-5d|%.3d|%08.3d|%.0d|%+05d|%-05d]\n' 1 2 -3 4 5 6 0 7 8`,
      "[+1| 2|-0003|4    |005|     006||+0007|8    ]\n",
    ],
    [
      "other bases",
      String.raw`printf '[%o|%#o|%#o|%#.0o|%#.4o|%#05o|%x|%#X|%#x|%#06x]\n' 8 8 0 0 8 8 255 255 0 1`,
      "[10|010|0|0|0010|00010|ff|0XFF|0|0x0001]\n",
    ],
    [
      "unsigned conversions wrap",
      String.raw`printf '%u %x %o %u\n' -1 -2 -3 18446744073709551615`,
      "18446744073709551615 fffffffffffffffe 1777777777777777777775 18446744073709551615\n",
    ],
    [
      "numbers are read as in C",
      "printf '%d ' 010 0x1F +4 ' 5' -0 '' 9007199254740993; echo",
      "8 31 4 5 0 0 9007199254740993 \n",
    ],
    [
      "a quote gives a character's code",
      String.raw`printf '%d %d %d %x %.1f\n' "'a" '"é' "'" "'😀" "'b"`,
      "97 233 0 1f600 98.0\n",
    ],
    [
      "a bad number is reported and its start is used",
      String.raw`printf '%d\n' 12x 09 0xg '3 ' -`,
      "12\n0\n0\n3\n0\n",
      {
        status: 1,
        stderr:
          "42sh: line 1: printf: 12x: invalid number\n42sh: line 1: printf: 09: invalid octal number\n42sh: line 1: printf: 0xg: invalid hex number\n42sh: line 1: printf: 3 : invalid number\n42sh: line 1: printf: -: invalid number\n",
      },
    ],
    [
      "overflow only warns",
      String.raw`printf '%d\n' 9223372036854775808 -9223372036854775809; printf '%u\n' 18446744073709551616`,
      "9223372036854775807\n-9223372036854775808\n18446744073709551615\n",
      {
        stderr:
          "42sh: line 1: printf: warning: 9223372036854775808: Numerical result out of range\n42sh: line 1: printf: warning: -9223372036854775809: Numerical result out of range\n42sh: line 1: printf: warning: 18446744073709551616: Numerical result out of range\n",
      },
    ],
    [
      "floats",
      String.raw`printf '%f %.2e %g %G %8.3f %-8.1f| %+.0f %#.0f %010.2f\n' 1.5 1234.5 1e-5 1e-10 3.14159 2 2.5 3 -1.5`,
      "1.500000 1.23e+03 1e-05 1E-10    3.142 2.0     | +2 3. -000001.50\n",
    ],
    ["floats keep long precision", String.raw`printf '%.20f %f %F\n' 0.1 inf nan`, "0.10000000000000000000 inf NAN\n"],
    [
      "halves round as a long double does",
      String.raw`printf '%.2f ' 2.675 0.125 1.005 2.676 99999999.999 7; printf '%6.0f\n' 2.5 2.6`,
      "2.67 0.12 1.00 2.68 100000000.00 7.00      2\n     3\n",
    ],
    [
      "a bad float",
      String.raw`printf '%.1f\n' 1.5x`,
      "1.5\n",
      { status: 1, stderr: "42sh: line 1: printf: 1.5x: invalid number\n" },
    ],
    [
      "%c takes one byte",
      String.raw`printf '[%c|%3c|%-3c]\n' abc d e; printf '%c' '' | od -An -c`,
      "[a|  d|e  ]\n  \\0\n",
    ],
    [
      "%b interprets escapes, and \\c stops everything",
      String.raw`printf '%b|%5b|%.1b|' 'a\0101\101' '\t' '\x41B'; printf '%b-%s\n' 'x\cy' z w`,
      "aAA|    \t|A|x",
    ],
    [
      "%q quotes",
      String.raw`printf '%q\n' '' 'a b' "it's" $'a\nb' '~x' 'a~' '#' é '*,'`,
      "''\na\\ b\nit\\'s\n$'a\\nb'\n\\~x\na~\n\\#\né\n\\*\\,\n",
    ],
    ["%Q cuts before quoting", String.raw`printf '%.2q|%.2Q|%6Q|\n' 'a b' 'a b' 'a b'`, "a\\|a\\ |  a\\ b|\n"],
    [
      "escapes in the format",
      String.raw`printf '\101\0101\x41\u00e9\"\?\q\c\e\045s\n' | cat -v`,
      'A^H1AM-CM-)"?\\q\\c^[%s\n',
    ],
    [
      "an escape without digits",
      String.raw`printf '\x|%b\n' '\u'`,
      "\\x|\\u\n",
      {
        stderr:
          "42sh: line 1: printf: missing hex digit for \\x\n42sh: line 1: printf: missing unicode digit for \\u\n",
      },
    ],
    ["%n counts", String.raw`printf 'abc%n%s%n\n' a xy b; echo $a $b`, "abcxy\n3 5\n"],
    [
      "times",
      String.raw`printf '%(%F %T)T|%12(%Y)T|%.2(%Y)T|%(%%(a))T|%()T\n' 86400 0 0 0 0`,
      "1970-01-02 00:00:00|        1970|19|%(a)|00:00:00\n",
    ],
    [
      "only an exported TZ counts",
      String.raw`TZ=EST5 printf '%(%H)T\n' 0; unset TZ; export TZ=XXX-2; printf '%(%H)T\n' 0`,
      "19\n02\n",
    ],
    [
      "-1 is now and -2 the start",
      "printf -v a '%(%s)T' -2; printf -v b '%(%s)T'; (( a <= b && b <= EPOCHSECONDS && a > EPOCHSECONDS - 99 )) && echo ok",
      "ok\n",
    ],
    [
      "what precedes a bad directive is printed",
      String.raw`printf 'a\n%y b'; printf 'c\n%5'; echo $?`,
      "a\nc\n1\n",
      {
        stderr:
          "42sh: line 1: printf: `y': invalid format character\n42sh: line 1: printf: `%5': missing format character\n",
      },
    ],
    ["length modifiers are ignored", String.raw`printf '%ld %hhd %lld %Lf %zu\n' 1 300 3 4 5`, "1 300 3 4.000000 5\n"],
    [
      "-v assigns variables and elements",
      "declare -A h; printf -v v %s-%s a b; printf -v 'a[1+1]' %03d 7; printf -v 'h[k y]' x; declare -p v a h",
      'declare -- v="a-b"\ndeclare -a a=([2]="007")\ndeclare -A h=(["k y"]="x" )\n',
    ],
    [
      "-v stops at a NUL and obeys attributes",
      String.raw`declare -i n; printf -v n '%s' 2+3; printf -v z 'a\0b'; printf -v e ''; declare -p n z e`,
      'declare -i n="5"\ndeclare -- z="a"\ndeclare -- e=""\n',
    ],
    [
      "-v refuses bad and read-only names",
      "printf -v 1a x; echo $?; readonly r; printf -v r x; echo $?",
      "2\n1\n",
      { stderr: "42sh: line 1: printf: `1a': not a valid identifier\n42sh: line 1: r: readonly variable\n" },
    ],
    [
      "usage",
      String.raw`printf; printf -x; printf -- '-%s\n' a`,
      "-a\n",
      {
        stderr:
          "printf: usage: printf [-v var] format [arguments]\n42sh: line 1: printf: -x: invalid option\nprintf: usage: printf [-v var] format [arguments]\n",
      },
    ],
    ["%% is a percent sign", String.raw`printf '%%|%s%%\n' 1 2`, "%|1%\n%|2%\n"],
    [
      "an absurd width is refused",
      "printf '%*s' 99999999999 a; echo no",
      "",
      { status: 1, stderr: /string too long/, bash: false },
    ],
  ],
  { stderr: "" },
);
