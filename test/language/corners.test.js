/** Subscripts, joined lists, quoting and patterns where bash has a rule of its own. */
import { cases } from "../support/shell.js";

cases(
  "subscripts",
  [
    [
      "single quotes make a literal key in arithmetic",
      "declare -A h; k=x; : $((h['$k'] = 2)); echo \"${!h[@]}\"",
      "$k\n",
    ],
    [
      "a quoted element in [[ -eq ]] is expanded once",
      "declare -A h; k='$(echo ran >&2)'; h[$k]=1; [[ \"h[$k]\" -eq 1 ]]; echo $?",
      "0\n",
    ],
    [
      "unset takes a key as it is only if the brackets are bare",
      'declare -A h; k="it\'s"; h[$k]=1; unset "h[$k]"; echo ${#h[@]}; unset h["$k"]; echo ${#h[@]}',
      "1\n0\n",
    ],
    [
      "assoc_expand_once takes a lone quote in let and declare",
      'shopt -s assoc_expand_once; declare -A h; k="it\'s"; declare h[$k]=1; let "h[$k]++"; echo "${h[$k]}"',
      "2\n",
    ],
    [
      "and a bracket only in a bare word",
      'shopt -s assoc_expand_once; declare -A h; k=\']\'; read "h[$k]" <<<1; read h["$k"] <<<2; echo "${h[$k]}"',
      "2\n",
      { stderr: "script: line 1: read: `h[]]': not a valid identifier\n" },
    ],
    ["a key may hold a brace", "declare -A h=(['x}y']=1); echo ${h[x}y]}", "1\n"],
    [
      "an error in an index ends the line, even from eval",
      "a=(1); eval '((a[1 +]))'; echo same\necho next",
      "next\n",
      { stderr: 'script: line 1: 1 +: syntax error: operand expected (error token is "+")\n' },
    ],
    ["a default gives what was stored", 'declare -ai a; i=0; echo "${a[1]:=2*4}"', "8\n"],
    [
      "what comes before a syntax error has happened",
      '((n = 4, m = 1 +)); echo "$n [$m]"',
      "4 []\n",
      { stderr: 'script: line 1: ((: n = 4, m = 1 +: syntax error: operand expected (error token is "+")\n' },
    ],
    [
      "but not what a condition guards",
      '((0 && (n = 4) +)); echo "[$n]"',
      "[]\n",
      { stderr: 'script: line 1: ((: 0 && (n = 4) +: syntax error: operand expected (error token is "+")\n' },
    ],
  ],
  { via: "file" },
);

cases(
  "lists as one string",
  [
    ["$* in a here-document takes spaces", "set -- a b; a=(c d); IFS=-; cat <<END\n$* ${a[*]}\nEND", "a b c-d\n"],
    [
      "an operation on $@ takes IFS in an assignment",
      'set -- ax bx; IFS=-; v=${@%x} w=$@ z="${@:1}"; echo "$v,$w,$z"',
      "a-b,ax bx,ax-bx\n",
    ],
    ["$@ in a default is not split by an unusual IFS", "set -- a-b c; IFS=-; printf '<%s>' ${none-$@}", "<a-b c>"],
    ["names are one field without IFS", "n_1= n_2=; IFS=; printf '<%s>' ${!n_*}", "<n_1n_2>"],
    [
      "the message of ? is joined by spaces",
      "set -- a b; IFS=-; : ${none?$*}",
      "",
      { status: 1, stderr: "script: line 1: none: a b\n" },
    ],
    ["an empty default leaves no field beside an empty $@", 'set -- "$@${none-}"; echo $#', "0\n"],
    ["a lone byte in IFS does not cut a character", "IFS=$'\\xa9'; v=é$'\\xa9'b; set -- $v; echo \"$# $1\"", "2 é\n"],
  ],
  { via: "file" },
);

cases(
  "quoting and patterns",
  [
    ["$'…' in a quoted default is expanded afterwards", "v=1; echo \"${none-$'$v\\x21'}\"", "1!\n"],
    ["and is text without extquote", "shopt -u extquote\necho \"${none-$'a'}\"", "$'a'\n"],
    ["a name may be written as $'…' in quotes", "name=value; echo \"${$'name'}\"", "value\n"],
    ["a lone double quote in a default is removed", 'echo "${none-\'a"\'}"', "'a'\n"],
    [
      "a quoted character adds no backslash to a bracket",
      "[[ '\\' =~ []x\"*\"] ]]; echo $?; [[ '\\' =~ [[:digit:]\".\"] ]]; echo $?",
      "1\n1\n",
    ],
    ["text that is not UTF-8 is matched by bytes", "v=é$'\\xff'; [[ $v == ??? ]]; echo $?", "0\n"],
    ["a pattern cut off in a range matches nothing", "p='[a-'; [[ $p == $p ]]; echo $?", "1\n"],
    ["a group left open after a star matches anything", "p='*?(a'; [[ z == $p ]]; echo $?", "0\n"],
    [
      "an empty value is searched only by a leading star",
      'shopt -s extglob\nv=; echo "[${v/?(a)/x}] [${v/*(a)/x}]"',
      "[] [x]\n",
    ],
    ["the backslash of a sequence is removed", "printf '<%s>' {Y..b..3}", "<Y><><_><b>"],
    [
      "an alias after a blank passes over a quoted word",
      "shopt -s expand_aliases; alias say='echo ' a=A nothing=\nsay \"q\" a; say nothing a",
      "q A\na\n",
    ],
    ["a line goes on inside <( and ((", "cat <\\\n(echo a); for (\\\n(; 0; )); do :; done", "a\n"],
  ],
  { via: "file" },
);

cases(
  "under its own name, the shell runs what bash refuses",
  [
    [
      "a stage writes to a coprocess",
      'coproc C { read l; echo "got $l"; read; }; echo x | cat >&${C[1]}; (read l <&${C[0]}; echo "$l")',
      "got x\n",
    ],
    ["an element is declared read-only", "declare -r a[1]=x; declare -p a", 'declare -ar a=([1]="x")\n'],
  ],
  { bash: false },
);

cases(
  "standing in for bash",
  [
    [
      "an array is read-only before its element is assigned",
      "declare -r a[1]=x; echo $? ${#a[@]}",
      "0 0\n",
      { stderr: "script: line 1: a: readonly variable\n" },
    ],
    [
      "an unset array stays so if its first element fails",
      "declare -ai v; v=(1+)\ndeclare -p v",
      "declare -ai v\n",
      { stderr: /operand expected/ },
    ],
    [
      "set -e spares the EXIT trap of a file whose status is tested",
      "set -e; trap 'false; echo cleaned' EXIT; echo 'exit 3' >lib; . ./lib || :",
      "cleaned\n",
      { status: 3 },
    ],
    [
      "set -e in an eval leaves the redirected function around it",
      "set -e -- own; trap 'echo $1' EXIT; f() { eval false; }; f given >/dev/null",
      "own\n",
      { status: 1 },
    ],
    [
      "a read-only local in the way of -g is only reported",
      "f() { local -r w; declare -g w[1]=5; echo $?; }; f",
      "0\n",
      { stderr: "script: line 1: w: readonly variable\n" },
    ],
  ],
  { via: "file", name: "bash" },
);
