/** The start-up file that `--setup` writes. */
import type { Bytes } from "../os/bytes.ts";

const OPENING = `# Read by each interactive 42sh. It is yours to change; see 'man 42sh'.

# 'ssh host command' reads this file too, and needs none of it.
[[ $- == *i* ]] || return 0
`;

const BASHRC = `
# Your aliases and functions from bash. With no HISTFILE, its limits cannot trim this shell's history.
unset HISTFILE
[[ -r ~/.bashrc ]] && . ~/.bashrc
`;

/** `@{` stands for what would start a substitution here. */
const SETTINGS = String.raw`
# A long history, without repeats or lines that start with a blank. The file is never trimmed.
unset HISTFILESIZE
HISTFILE=~/.42sh_history HISTSIZE=100000 HISTCONTROL=ignoreboth

# The prompt: the folder, the git branch, the time that a slow command took, and a status other than 0.
prompt_details() {
  local status=$? folder=$PWD git head= took=0
  [[ @{prompt_started-} ]] && took=$(((@{EPOCHREALTIME/[.,]} - prompt_started) / 1000000))
  prompt_started=
  # The branch is read from a file, which is faster than running git.
  until [[ -e $folder/.git || $folder != */* ]]; do folder=@{folder%/*}; done
  git=$folder/.git
  [[ -f $git ]] && read -r _ git <"$git" && [[ $git != /* ]] && git=$folder/$git
  [[ -f $git/HEAD && -r $git/HEAD ]] && read -r head <"$git/HEAD"
  [[ $head == ref:* ]] && head=@{head#*refs/heads/} || head=@{head:0:7}
  [[ $head ]] && prompt_add 35 " (@{head//[[:cntrl:]]})"
  ((took >= 60)) && prompt_add 33 " $((took / 60))m$((took % 60))s"
  ((took >= 2 && took < 60)) && prompt_add 33 " @{took}s"
  ((status == 0)) || prompt_add 31 " [$status]"
}
prompt_add() { [[ @{NO_COLOR-} ]] && REPLY+=$2 || REPLY+=$'\1\e['$1$'m\2'$2$'\1\e[m\2'; }
PS0='@{| prompt_started=@{EPOCHREALTIME/[.,]}; }'
[[ @{NO_COLOR-} ]] && PS1='\w' || PS1='\[\e[1;34m\]\w\[\e[m\]'
PS1+='@{| prompt_details; } \$ '

# An abbreviation is replaced as you type it:
# abbr -a gs git status
`;

export function startupText(withBashrc: boolean): Bytes {
  return OPENING + (withBashrc ? BASHRC : "") + SETTINGS.replaceAll("@{", "${");
}
