import { cases } from "../support/shell.js";

function refused(name, script, ...messages) {
  return [
    name,
    script,
    "",
    { status: 2, via: "file", stderr: messages.map((message) => `script: ${message}\n`).join("") },
  ];
}

cases("syntax errors", [
  refused(
    "a stray token and its line",
    "\nif a; fi",
    "line 2: syntax error near unexpected token `fi'",
    "line 2: `if a; fi'",
  ),
  refused("a newline is named", "a >\n", "line 1: syntax error near unexpected token `newline'", "line 1: `a >'"),
  refused("the end is on the line after the last", "{ a\n", "line 2: syntax error: unexpected end of file"),
  refused(
    "an open quote is reported where it began",
    "a 'b\n\n",
    "line 1: unexpected EOF while looking for matching `''",
  ),
  refused(
    "an open substitution is reported at the end",
    "$(a\n\n",
    "line 3: unexpected EOF while looking for matching `)'",
  ),
  refused(
    "too few loop expressions",
    "for ((a;b)) { :; }",
    "line 1: syntax error: arithmetic expression required",
    "line 1: syntax error: `((a;b))'",
  ),
  refused(
    "no keyword after a redirection",
    "{ (a) >f }",
    "line 1: syntax error near unexpected token `}'",
    "line 1: `{ (a) >f }'",
  ),
]);

cases("words and operators", [
  ["a continuation splits nothing", "a\\\nb=1; ec\\\nho $a\\\nb &\\\n& echo $\\\n((2))", "1\n2\n"],
  ["two parentheses may be subshells", "((echo a); echo b); echo $((echo c) )", "a\nb\nc\n"],
  ["a pattern's parenthesis does not close a substitution", "echo $(case a in a) echo b;; esac # )\n)", "b\n"],
  [
    "keywords are words elsewhere",
    "for in in in do; do echo $in; done; case esac in (esac) echo if; esac",
    "in\ndo\nif\n",
  ],
  ["a subscript holds blanks", "a[1 + 1]=x; b=([2 * 2]=y); echo ${!a[@]} ${!b[@]}", "2 4\n"],
  ["text after an array makes it a string", "a=(1  2)x; let b=(1+2)*3; echo $a $b", "(1 2)x 9\n"],
  ["a regular expression holds its operators", "[[ 'a b' =~ ^(a b|c)$ ]] && [[ ab == @(a|c)b ]] && echo yes", "yes\n"],
  ["single quotes in a quoted default are text", `x=1; echo "\${u:-'$x}'}"`, "'1}'\n"],
  ["a duplicated descriptor may touch the next operator", "{ echo a >&2; } 2>&1>/dev/null", "a\n"],
  ["the length of a special parameter", "set -- a b; echo ${#} ${##} ${#-x} ${#?}", "2 1 2 1\n"],
]);

cases("here-documents", [
  ["several on a line, in order", "cat <<A; cat <<-'B'\n$((1))\nA\n\t$2\n\tB", "1\n$2\n"],
  ["a continued line cannot end one", "cat <<E\na\\\nE\nE", "aE\n"],
  ["one in a substitution is read first", 'cat <<A; echo "$(cat <<B\nb\nB\n)"\na\nA', "a\nb\n"],
  ["the delimiter is not expanded", 'cat <<"$x"y\n$a\n$xy', "$a\n"],
  [
    "the end of the file ends one, with a warning",
    "cat <<E\na",
    "a\n",
    { stderr: /line 2: warning: here-document at line 1 .*wanted `E'/ },
  ],
  ["a syntax error in one fails only its command", "cat <<E\n$(if\nE\necho next", "next\n"],
]);

cases(
  "aliases",
  [
    ["a trailing blank reaches the next word", "alias a='echo ' b=c c=d\na b b", "d b\n"],
    ["one does not expand inside itself", "alias echo='a x' a='echo y'\necho z", "y x z\n"],
    ["they may hold keywords, operators and lines", "alias a='if true; then' b='echo 1 |\ncat; fi'\na b", "1\n"],
    ["they may open a quote", "alias a='echo \"x'\na  y\"", "x  y\n"],
    ["they follow assignments and redirections", "alias a=echo\nx=1 a b; 2>&1 a c", "b\nc\n"],
    ["quoting and patterns escape them", "alias echo=false a=b\n\\echo 1; case a in\na) 'echo' 2; esac", "1\n2\n"],
    [
      "a substitution takes them as they are when it runs",
      "f() { echo $(a) $(ls); }\nalias a='echo 1' ls='echo ls'\nf",
      "1 ls\n",
    ],
    ["their lines are not counted", "alias a=':\n:'\na\necho $LINENO", "4\n"],
  ],
  { flags: ["-O", "expand_aliases"] },
);

cases("printed functions", [
  [
    "elif is nested",
    "f() { if a; then b; elif c; then d & fi; }; declare -f f",
    "f () \n{ \n    if a; then\n        b;\n    else\n        if c; then\n            d &\n        fi;\n    fi\n}\n",
  ],
  [
    "redirections are respelled",
    "f() (a >&2 1>b <&- <<<c); declare -f f",
    "f () \n{ \n    ( a 1>&2 > b 0>&- <<< c )\n}\n",
  ],
  [
    "a here-document follows its line",
    'f() { a <<"E" | b\n$x\nE\n}; declare -f f',
    "f () \n{ \n    a <<'E' |\n$x\nE\n  b\n}\n",
  ],
  [
    "substitutions are laid out again",
    "f() { a $( b;c\nd ) $'\\x41'; }; declare -f f",
    "f () \n{ \n    a $(b; c\nd) 'A'\n}\n",
  ],
  [
    "an exported one is not indented",
    "f() { a; { b; }; }; export -f f; printenv BASH_FUNC_f%%",
    "() {  a;\n { \n b\n }\n}\n",
  ],
]);

cases("escapes and quoting", [
  ["octal differs by style", "echo -e '\\101\\0101'; printf '\\101\\0101%b\\n' '\\101\\0101'", "\\101A\nA\b1AA\n"],
  ["a NUL ends an ANSI string", "echo $'a\\0b'c $'\\cA\\u00e9\\x{41}\\q'", "ac \x01éA\\q\n"],
  ["%q", "printf '%q ' '' 'a b' '~a#' é $'\\e\\xff'", "'' a\\ b \\~a# é $'\\E\\377' "],
  ["@Q and declare -p", `a="it's \\$"; echo "\${a@Q}"; declare -p a`, `'it'\\''s $'\ndeclare -- a="it's \\$"\n`],
]);
