/** Corners of the language in which errors, scopes and quoting meet. Each area gives one line of a script. */

/** `core` has the general grammar's `command`, `simple` and `word`. */
export function areas(random, core) {
  return {
    declarations: declarations(random),
    namerefs: namerefs(random),
    prefixes: prefixes(random),
    subscripts: subscripts(random),
    joining: joining(random),
    traps: traps(random),
    printing: printing(random, core),
    errors: errors(random, core),
    descriptors: descriptors(random),
  };
}

function declarations({ pick, repeat }) {
  const name = () => pick("v", "v", "w");
  const option = () => pick("-a", "-A", "-i", "-l", "-u", "-x", "-r", "-g", "-t", "+i", "+x", "+r", "+l");
  const list = () => pick("()", "(1 2)", "([1]=A)", "([k]=1+1 [2]=$a)", '("$b" $n)');
  const value = () =>
    pick("=1", "=Ab", "=2+3", "+=4", "=", "=$b", "[1]=5", "[k]+=6", "='(7 8)'", () => pick("=", "+=") + list());
  const operand = () => name() + pick("", value, value);
  const step = () =>
    pick(
      () => `${pick("declare", "local")} ${repeat(0, 1, option).join(" ")} ${operand()}`,
      () => `declare ${option()} ${operand()} ${name()}`,
      () => `${pick("export", "readonly", "export -n", "readonly -a")} ${operand()}`,
      () => name() + value(),
      () => `${pick("unset", "declare +a")} ${name()}`,
      () => `declare ${pick("-f", "-F")} ${pick("-a", "-i", "-x", "-t", "+x")} g`,
    );
  const steps = () => `${repeat(1, 2, () => `${step()}; echo $?`).join("; ")}; declare -p v w`;
  // In a function, bash fails over a list for a global that is already associative, and `readonly -a` can wreck a local.

  const forGlobal = /((?:export|readonly|declare -g)[^;=]*=)\([^)]*\)/g;
  return () =>
    pick(
      steps,
      () => `k() { ${steps().replace(forGlobal, "$1x").replaceAll("readonly -a", "readonly")}; }; k; declare -p v w`,
    );
}

function namerefs({ pick, repeat }) {
  const reference = () => pick("r", "r", "s");
  const step = () =>
    pick(
      () => `declare ${pick("-n", "-n", "-nx", "-nr", "-gn")} ${pick("r=v", "r=w", "s=r", "s=v", "r=/")}`,
      () => `declare ${pick("+n", "-i", "-x", "-r", "-a", "+n -i", "-u", "")} ${reference()}${pick("", "=w", "=2+3")}`,
      () => reference() + pick("=w", "+=1", "[1]=2", "=(3 4)"),
      () => `${pick("v", "w")}${pick("=1", "=(5 6)")}`,
      () => `${pick("unset", "unset -n", "export", "readonly")} ${reference()}`,
      () => `p "\${${reference()}${pick("", "[@]", "[1]", "-d", "@a")}}"`,
      () =>
        `${pick("read r <<<w", "printf -v r w", "[[ -v r ]] && ((r++))", "for r in v w; do :; done", "[[ -v r ]]", "[[ -R r ]]")}`,
    );
  const steps = () => `${repeat(1, 2, () => `${step()}; echo $?`).join("; ")}; declare -p r s v w`;
  const aimless = () =>
    `(declare -n t; ${pick("t=w", "t=/", "t[1]=2", "t=(3)", "export t", "declare -i t", "declare t=w", "((t = 1))", "unset t")}; declare -p t)`;
  return () => pick(steps, steps, steps, aimless, () => `k() { ${steps()}; }; k`);
}

function prefixes({ pick, repeat, chance }) {
  const prefix = () => pick("v=1", "v=2", "w=$v", "v+=3", "w=${v:=4}", "w=$((v = 5))", "IFS=:");
  const prefixed = (command) => `${repeat(0, 2, prefix).join(" ")} ${command}`;
  // In POSIX mode bash loses what stands before a nested `unset`.
  const nested = (command) => (command === "unset v" ? command : prefixed(command));
  const inner = () =>
    pick(
      ":",
      "true",
      "export v",
      "export v=6",
      "unset v",
      "declare -p v",

      "printf -v v 7",
      "let v++",
      "read v <<<8",
      "shift 0",
      "local v",
      "local v=9",
      "declare -a w=($v $c)",
    );
  const outer = () =>
    pick(
      inner,
      "declare -x v",
      () => `eval '${nested(inner())}; declare -p v'`,
      () => `command ${pick(":", "export v", "eval v=0")}`,
      "k",
    );
  return () =>
    `${chance(0.15) ? pick("set -o posix; ", "set +o posix; ") : ""}k() { ${nested(inner())}; declare -p v; }; ` +
    `${chance(0.1) ? "POSIXLY_CORRECT=1 " : ""}${prefixed(outer())}; declare -p v w`;
}

function subscripts({ pick }) {
  const key = () =>
    pick("k", "'x y'", `"it's"`, `'q"r'`, "']'", "'['", "'a]b'", "'$a'", "'\\'", "@", "'*'", "'<(:)'", "'~'", "'l[1]'");
  const element = () => pick("h[$j]", 'h["$j"]', '"h[$j]"', "'h[$j]'");
  const use = () =>
    pick(
      () => `(( ${pick("h[$j]", 'h["$j"]', "h['$j']", "h[\\$j]")}${pick("++", " = 7", "")} ))`,
      () => `[[ -v ${element()} ]]`,
      () => `[[ ${element()} -eq 1 ]]`,
      () => `let ${pick("'h[$j]++'", '"h[${j//]}]=2"')}`,
      () => `${pick("unset", "unset -v", "test -v")} ${element()}`,
      () => `read ${element()} <<<3`,
      () => `printf -v ${element()} 4`,
      () => `declare ${element()}=5`,
      'p "${h[$j]}" "${h["$j"]-unset}"',
    );
  return () =>
    `set -f; shopt ${pick("-s", "-u")} assoc_expand_once; j=${key()}; h=(["$j"]=1); ${use()}; echo $?; declare -p h`;
}

function joining({ pick }) {
  const ifs = () => pick("IFS=:", "IFS=", "IFS=': '", "IFS=' :'", "unset IFS", "IFS=$'\\n'");
  const list = () =>
    pick("$@", "$*", "${l[@]}", "${l[*]}", "${@:2}", "${*:2}", "${l[*]/o/0}", "${@^}", "${!l[*]}", "${@@Q}", "${*%5}");
  const maybeQuoted = () => pick(list, () => `"${list()}"`);
  const use = () =>
    pick(
      () => `p ${maybeQuoted()}`,
      () => `v=${maybeQuoted()}; p "$v"`,
      () => `declare v=${maybeQuoted()}; p "$v"`,
      () => `p \${u-${maybeQuoted()}}`,
      () => `p "\${a+${list()}}"`,
      () => `v=\${u:-${maybeQuoted()}}; p "$v"`,
      () => `p \${v:=${maybeQuoted()}} "$v"`,
      () => `IFS= read -r v <<<${maybeQuoted()}; p "$v"`,
      () => `{ IFS= read -r v <<END\n${list()}\nEND\n}; p "$v"`,
    );
  const bytes = () =>
    `IFS=${pick("é", "$'\\xa9'", "$'\\xc3'")}; v=${pick("aébèc", "$'a\\xc3b\\xa9c'", "'é a é'")}; ` +
    pick("p $v", 'read w z <<<"$v"; p "$w" "$z"', 'p "${v#?}" "${v//?/.}" ${#v}');
  return () =>
    `unset v; ${pick(
      () => `${ifs()}; ${use()}`,
      () => `${ifs()}; ${use()}`,
      () => `(${bytes()})`,
    )}`;
}

function traps({ pick }) {
  const action = () => pick('echo "t $?"', 'echo "t $? $v  $1"', "echo t; false", "echo t; exit", "echo t; exit 4");
  const event = () =>
    pick("false", "exit 3", ": ${u?}", ": $((1 / 0))", "kill -USR1 $BASHPID", ":", "return 2", "(exit 5)", ": <absent");
  const redirect = () => pick("", "", " >/dev/null");
  const around = (body) =>
    pick(
      body,
      () => `{ ${body}; }${redirect()}`,
      () => `k() { local v=1; ${body}; echo in; }; k${redirect()}`,
      () => `eval '${body.replaceAll("'", `'\\''`)}'${redirect()}`,
      () => `for z in 1 2; do ${body}; ${pick("continue", "break", ":")}; done${redirect()}`,
      () => `if ${body}; then echo yes; fi`,
    );
  return () => {
    const setting = pick("", "", "set -e; ", "set -E; ", "set -eE; ", "set -T; ");
    const condition = pick("EXIT", "EXIT", "ERR", "RETURN", "USR1");
    // Under `set -e`, a trap that fails can wreck bash's scopes.
    const strict = setting.includes("-e");
    const text = strict && condition !== "EXIT" ? action().replace("false", ":") : action();
    const body = around(around(event()));
    return `(trap 'echo u' USR1; ${setting}trap '${text}' ${condition}; ${body}; echo "end $?")`;
  };
}

function printing({ pick }, { command, simple }) {
  const construct = () =>
    pick(
      command,
      () => `echo $((echo  a); (echo b))`,
      () => `until ${simple()}; do ${simple()} & done ${pick("", "2>&1", ">|f <>g", "3<&0-", "{z}>&-")}`,
      () => `${pick("time", "time -p", "!", "coproc")} { ${simple()}; }`,
      () => `select z ${pick("", "in a b")}; do ${simple()}; done`,
      () => `function m { ${simple()}; }`,
      () => `{ cat <<${pick("END", "'END'", "-END")} ${pick("", "| cat", "&& :", "&")}\n$a\nEND\n}`,
      () => `echo <(${simple()}) \`echo  a\` "\${v:-$'\\t'}" $"s"`,
      () => `if :; then :; elif ${simple()}; then :; else ${simple()}; fi`,
    );
  return () => `k() { ${construct()}; ${construct()}; }; ${pick("declare -f", "type")} k`;
}

function errors({ pick }, { word }) {
  const expression = () =>
    pick("1 / 0", "n +", "(n = 9, 1 2)", "08", "l[1 +]", "n ? 1", "2 ** -1", "1 = 2", "l[-9]", "n++ m", "a b]");
  const expansion = () =>
    pick(
      "${v:}",
      "${#%}",
      "${#+}",
      "${!u}",
      "${1=a}${9=a}",
      "${a:1:-9}",
      "${l[-9]}",
      "${u:?$b}",
      "${a@z}",
      "${h[$e]}",
      "${l[1 +]}",
      "$(<absent)",
      "`absent`",
      "${9}",
      "$9",
      "${u[1]}",
      "{Y..a..3}",
      () => `$((${expression()}))`,
    );
  const failing = () =>
    pick(
      () => `p ${pick("", word)}${expansion()}`,
      () => `p "x ${expansion()} y"`,
      () => `v=${expansion()}`,
      () => `(( ${expression()} ))`,
      () => `let '${expression()}'`,
      () =>
        pick(
          "absent",
          "./absent",
          "cd absent",
          "shift 9",
          "local v",
          "return",
          "break",
          "UID=1",
          "unset UID",
          "l[-9]=1",
          "[ a b ]",
          "printf %d x",
          "export 1v",
        ),
      () => `${pick(":", "{ :; }", "for z in 1; do :; done", "(:)")} ${pick("<absent", ">&9", ">$b", ">/")}`,
      () => `eval '${pick("if", "fi", "echo )", "a=(;)")}'`,
      "for 1 in a; do :; done",
    );
  const placed = () =>
    pick(
      failing,
      failing,
      () => `k() {\n:\n${failing()}\n}; k`,
      () => `if :; then\n${failing()}\nfi`,
      () => `v=$(\n:\n${failing()}\n)`,
      () => `(${pick("set -u", "set -e", "set -o posix", "shopt -s gnu_errfmt")}; ${failing()}; echo on)`,
    );
  return () => `${placed()}; echo $LINENO $n`;
}

function descriptors({ pick }) {
  const move = () => pick("4>&3-", "4>&3", "3>&-", "5>&4-", "{z}>&3", "4>moved", "3>&4");
  const use = () => `${pick(":", "{ :; }", "exec", "f", "(:)")} ${move()}`;
  const coproc = () =>
    `(${pick("", "", "readonly P; ", "declare -n P=Q; ")}coproc P { read; }; ` +
    `${pick('exec 7<&"${P[0]}"-', "exec {P[0]}<&-", ":", '(: <&"${P[0]}")', ': "$(: <&"${P[0]}")"')}; echo "\${P[*]}")`;
  return () => pick(coproc, () => `exec 3>moved; ${use()}; ${use()}; for z in 3 4 5; do : >&$z; done; exec 4>&- 5>&-`);
}
