import { cases } from "../support/shell.js";

cases(
  "complete and compopt",
  [
    [
      "a rule is printed so that it can be read back",
      `complete -o nospace -o default -A signal -vd -G g -W "a 'b'" -P p -S s -X x -C 'c d' -F f 'x y'; complete -p`,
      "complete -o default -o nospace -d -v -A signal -G 'g' -W 'a '\\''b'\\''' -P 'p' -S 's' -X 'x' -C 'c d' -F f 'x y'\n",
    ],
    [
      "the special rules",
      "complete -D -F d; complete -E -W ''; complete -I -c; complete -p -D; complete -pE; complete -rI; complete -pI",
      "complete -F d -D\ncomplete -W '' -E\n",
      { status: 1, stderr: "bash: line 1: complete: _InitialWorD_: no completion specification\n" },
    ],
    [
      "rules are listed in bash's order",
      "complete -f one two three four five; complete",
      "complete -f two\ncomplete -f four\ncomplete -f three\ncomplete -f one\ncomplete -f five\n",
    ],
    [
      "removing",
      "complete -f a b c; complete -r a nope; echo $?; complete -p a b; complete -r; complete",
      "1\ncomplete -f b\n",
      {
        stderr:
          "bash: line 1: complete: nope: no completion specification\nbash: line 1: complete: a: no completion specification\n",
      },
    ],
    ["a subshell's rules are its own", "complete -f a; (complete -d a b); complete", "complete -f a\n"],
    [
      "misuse",
      "complete -A x a; complete -o x a; complete -F 'a b' a; complete -f",
      "",
      {
        status: 2,
        stderr:
          "bash: line 1: complete: x: invalid action name\nbash: line 1: complete: x: invalid option name\nbash: line 1: complete: `a b': not a valid identifier\ncomplete: usage: complete [-abcdefgjksuv] [-pr] [-DEI] [-o option] [-A action] [-G globpat] [-W wordlist] [-F function] [-C command] [-X filterpat] [-P prefix] [-S suffix] [name ...]\n",
      },
    ],
    [
      "compopt changes a rule",
      "complete -o default -f a; compopt -o nospace +o default a; complete -p a; compopt a",
      "complete -o nospace -f a\ncompopt +o bashdefault +o default +o dirnames +o filenames +o noquote +o nosort -o nospace +o plusdirs a\n",
    ],
    [
      "compopt needs a rule or a completion",
      "compopt -o nospace; compopt nope",
      "",
      {
        status: 1,
        stderr:
          "bash: line 1: compopt: not currently executing completion function\nbash: line 1: compopt: nope: no completion specification\n",
      },
    ],
  ],
  { stderr: "", name: "bash" },
);

cases(
  "compgen",
  [
    [
      "a word list is expanded but not globbed",
      String.raw`v='p q'; : >f; compgen -W 'a "b c" {x,y}z $v "$v" $(echo r s) * d\ e'`,
      "a\nb c\nxz\nyz\np\nq\np q\nr\ns\n*\nd e\n",
    ],
    [
      "an open quote in the list is forgiven",
      "compgen -W \"a 'b c\"; compgen -W '${'",
      "a\nb c\n",
      { status: 1, stderr: "bash: line 1: ${: bad substitution\n" },
    ],
    [
      "hostcomplete decides whether @ ends a word",
      'shopt -u hostcomplete; echo "${COMP_WORDBREAKS//[!@]}"; shopt -s hostcomplete; echo "${COMP_WORDBREAKS//[!@]}"',
      "\n@\n",
    ],
    ["IFS splits the list", "IFS=:; compgen -W 'a b:ac::d' a", "a b\nac\n"],
    ["the word may be quoted", String.raw`compgen -W 'a\ b ab' 'a\ '`, "a b\n"],
    [
      "filters",
      "compgen -W 'a ab b' -X '&?' a; compgen -W 'a ab b' -X '!*b'; compgen -W 'a* ab' -X '&' 'a*'",
      "a\nab\nb\n",
      { status: 1 },
    ],
    [
      "affixes come after the filter and before folders",
      "mkdir ad; compgen -W 'ab ac' -X '*c' -P '<' -S '>' -o plusdirs a",
      "<ab>\nad\n",
    ],
    [
      "names in the shell",
      "alias zza=1; zzf() { :; }; zzv=1 zzl=(1); export zze=1; declare zzu; for a in alias function variable arrayvar export command; do echo $(compgen -A $a zz); done",
      "zza\nzzf\nzze zzl zzv\nzzl\nzze\nzza zzf\n",
    ],
    [
      "fixed lists",
      "enable -n times; compgen -A disabled; compgen -A enabled t; compgen -k fu; compgen -A setopt no; compgen -A shopt null; compgen -A signal SIGUS; compgen -A helptopic wh; compgen -u roo; compgen -A binding yank-l",
      "times\ntest\ntrap\ntrue\ntype\ntypeset\nfunction\nnoclobber\nnoexec\nnoglob\nnolog\nnotify\nnounset\nnullglob\nSIGUSR1\nSIGUSR2\nwhile\nroot\nyank-last-arg\n",
    ],
    [
      "files and folders",
      "mkdir -p d/e; : >d/f >d/.h; compgen -f d/ | sort; compgen -d d/; compgen -d d/. | sort; compgen -G 'd/[ef]' | sort",
      "d/.h\nd/e\nd/f\nd/e\nd/.\nd/..\nd/e\nd/f\n",
    ],
    ["a tilde is kept", "HOME=$PWD; mkdir d; compgen -d '~/'", "~/d\n"],
    ["commands with a slash", "mkdir -p b/d; : >b/x >b/n; chmod +x b/x; compgen -c b/ | sort", "b/d\nb/x\n"],
    [
      "hosts",
      String.raw`printf '# c\n10.0.0.1 alpha beta # gamma\n' >h; HOSTFILE=h; compgen -A hostname`,
      "alpha\nbeta\n",
    ],
    ["jobs", "mkfifo p; cat p & compgen -j; compgen -A running; compgen -A stopped; : >p; wait", "cat\ncat\n"],
    [
      "fallbacks",
      "mkdir ad; : >af; compgen -o dirnames a; compgen -o default af; compgen -o dirnames -W ax a; zzv=1; compgen -o bashdefault '$zz'",
      "ad\naf\nax\n$zzv\n",
    ],
    [
      "a function's reply is not filtered",
      'f() { COMPREPLY=("$@" $COMP_CWORD); }; compgen -F f w; echo ${COMPREPLY-gone} ${COMP_LINE-gone}',
      "compgen\nw\n\n-1\ngone gone\n",
      { stderr: "bash: line 1: compgen: warning: -F option may not work as you expect\n" },
    ],
    [
      "a command's lines",
      String.raw`compgen -C 'printf "%s\n" "$COMP_POINT"' w`,
      "0\ncompgen\nw\n",
      { stderr: "bash: line 1: compgen: warning: -C option may not work as you expect\n" },
    ],
    ["no match fails", "compgen -W a b", "", { status: 1 }],
  ],
  { stderr: "", name: "bash" },
);
