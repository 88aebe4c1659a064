# What most scripts do, the commonest first. `npm run order` runs it in a scratch folder.
set -e
[ -n "$DEBUG" ] && set -x
if [ "$1" = --help ] || [ -z "${HOME}" ]; then exit 1; elif test -d /; then :; else :; fi
name=${0##*/} folder="${0%/*}"
export PATH="$folder:${PATH}" ROOT="${ROOT:-$HOME}"

join() {
  local separator=$1 result= item
  shift
  for item in "$@"; do result+=${result:+$separator}$item; done
  echo "$result"
  return 0
}
case $name in -* | '') exit 2 ;; *.sh) value=$(join , a b "c d") ;; *) ;; esac
value=$(cd "$folder" && pwd)
value="$(command -v cat || true)"
value=`/bin/echo a 2>/dev/null`
value=$(echo "$value" | cat)
/bin/true && cat /dev/null >out 2>&1
printf '%s %d %q\n' text 1 'a b' >>out
while IFS=' ' read -r first rest; do continue; done <out
read -r first <<<"$value"
cat <<END >/dev/null
$first
END
(cd / && false) || unset first
! type -t join >/dev/null || eval "count=\$((1 + $#))"

set -uo pipefail
shopt -s extglob nullglob
declare -a list=(one "two three" *)
declare -A table=([key]=value)
readonly limit=3
list+=(four) table[other]=${list[0]}
for ((i = 0; i < limit; i++)); do ((count += i * 2 % 5)); done
until [[ $i -le 0 || ! -f out ]]; do let i--; break; done
[[ $name == *.@(sh|bash) && $name =~ ^([a-z]+) && -n ${BASH_REMATCH[1]} && $name != [A-Z]?* ]]
echo "${list[@]}" "${!table[*]}" ${#list[@]} ${#name} "${name//o/0}" ${name:1:2} "${name^^}" ${list[*]:1} {1..3} ~ $'\t' ${!BASH_V*}
reference=name
echo -n "${!reference}" "${FUNCNAME[0]-}" "${BASH_SOURCE[0]}" $LINENO $? $$ $- "${PIPESTATUS[@]}"
printf -v value %s "$*"
while getopts ab: option -a; do :; done
trap : EXIT INT
trap ': $BASH_COMMAND' DEBUG ERR
join : a
trap - DEBUG ERR
mapfile -t list < <(echo a)
exec 3>&1 4<out 3>&- 4<&-
export -f join
declare -F join
value=$(declare -f join)
hash cat
alias short=join
complete -o default -F join tool
compgen -W 'a b' -- a

# A text this long is skimmed.
text=$(<"$0")
echo "skimmed() { $text$text"$'\n}' >library
source ./library
set +eu
env true
