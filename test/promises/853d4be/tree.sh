! a b=~/c "d $e" 'f' \g $'h\n' $"i" `j` 2>&1 <k | l &
m=1 n+=(o [2]=p) q && r || time s
if t; then :; elif u; then :; else :; fi
for v in w; do :; done; for ((x = 0; x < 1; x++)); do :; done
select y in z; do :; done; while a; do :; done; until b; do :; done
case ${c:-d} in e | f*) ;& *) ;; esac
g() { (h ${#i} ${j[1]} ${k/l/m} ${n:1:2} ${o@Q} ${!p*} $(q) $((1 + r)) <(s)); } >t
[[ ! -f u && (v == w || x =~ y) ]]; ((z++)); coproc a { b; }
c <<END <<<d
e $f
END
g ${h%%i} ${j^^} ${%}
