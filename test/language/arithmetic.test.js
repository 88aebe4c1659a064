import { cases } from "../support/shell.js";

cases("arithmetic", [
  ["precedence", "echo $((1+2*3)) $((-2**2)) $((2**3**2)) $((1<<2+1)) $((6&3|8^1)) $((1?2:3,4))", "7 4 512 8 11 4\n"],
  [
    "64 bits wrap",
    "echo $((9223372036854775807+1)) $((3**41)) $((1<<63)) $((-9223372036854775808/-1))",
    "-9223372036854775808 -420491770248316829 -9223372036854775808 -9223372036854775808\n",
  ],
  [
    "beyond 53 bits stays exact",
    "echo $((2**53+1)) $(((2**53+1)%10)) $(((2**40+5)&(2**40+1))) $((-(2**40)>>3))",
    "9007199254740993 3 1099511627777 -137438953472\n",
  ],
  ["division truncates", "echo $((-7/2)) $((-7%2)) $((7/-2))", "-3 -1 -3\n"],
  ["bases", "echo $((0x1F)) $((017)) $((2#101)) $((36#z)) $((64#_))", "31 15 5 35 63\n"],
  ["a variable holds an expression, and an expansion is text", "v=1+2; echo $((v*2)) $(($v*2))", "6 5\n"],
  ["the same expression with changing text", "for v in 2 3+4 010 -1; do echo $(($v*2)); done", "4\n11\n16\n-2\n"],
  ["side effects come in order", "i=1; echo $((i++ + i++)) $((--i)) $((i+=5, i<<=1)) $i", "3 2 14 14\n"],
  ["an unused branch has none", "i=0; echo $((0&&i++)) $((1||1/0)) $((1?2:i++)) $i", "0 1 2 0\n"],
  ["a subscript is evaluated once", "a=(1 2); i=0; ((a[i++]+=5)); echo ${a[@]} $i", "6 2 1\n"],
  [
    "a key is not expanded twice",
    "declare -A m; k='$(echo no)]'; ((m[$k]++, m[$k]++)); echo \"${!m[@]}\" ${m[@]}",
    "$(echo no)] 2\n",
  ],
  [
    "errors name the token",
    "echo $((4/0))\necho $((1 +))\necho $((09))\necho $((1 2))\necho $((2**-1))\necho $((1=2))",
    "",
    {
      status: 1,
      stderr:
        '42sh: line 1: 4/0: division by 0 (error token is "0")\n42sh: line 2: 1 +: syntax error: operand expected (error token is "+")\n42sh: line 3: 09: value too great for base (error token is "09")\n42sh: line 4: 1 2: syntax error in expression (error token is "2")\n42sh: line 5: 2**-1: exponent less than 0 (error token is "1")\n42sh: line 6: 1=2: attempted assignment to non-variable (error token is "=2")\n',
    },
  ],
  [
    "an error only fails (( )) and let",
    "((1/0)); echo $?; let 'a b'; echo $?",
    "1\n1\n",
    {
      stderr:
        '42sh: line 1: ((: 1/0: division by 0 (error token is "0")\n42sh: line 1: let: a b: syntax error in expression (error token is "b")\n',
    },
  ],
  [
    "wide values pass through variables and keys",
    "declare -A m; for v in 9007199254740993 -9223372036854775807 9999999999999999999; do ((m[$v]++)); echo $((v + 1)) $(($v - 1)) ${m[$v]}; done",
    "9007199254740994 9007199254740992 1\n-9223372036854775806 -9223372036854775808 1\n-8446744073709551616 -8446744073709551618 1\n",
  ],
]);

cases("conditionals", [
  [
    "patterns and quoting",
    "p='a*'; [[ abc == $p ]]; echo $?; [[ abc == \"$p\" ]]; echo $?; [[ ab == @(a|b)b ]]; echo $?",
    "0\n1\n0\n",
  ],
  [
    "regular expressions",
    '[[ k=v =~ ^(.)=(x)?(.)$ ]]; declare -p BASH_REMATCH; [[ ab =~ a"." ]]; echo $?',
    'declare -a BASH_REMATCH=([0]="k=v" [1]="k" [2]="" [3]="v")\n1\n',
  ],
  ["a bad expression has status 2", "r='('; [[ a =~ $r ]]; echo $?", "2\n"],
  ["operands of -eq are arithmetic", "n=2; [[ n+1 -eq 3 && 010 -lt 9 ]]; echo $?", "0\n"],
  ["-v takes a key as it is", "declare -A m; k='a]$b'; m[$k]=1; [[ -v m[$k] ]]; echo $?", "0\n"],
]);
