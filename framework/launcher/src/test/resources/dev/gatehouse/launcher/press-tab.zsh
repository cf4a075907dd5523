# press-tab.zsh SHELL SCRIPT LINE...
# Types each line and a Tab into an interactive shell on a terminal, and prints what the line became.
zmodload zsh/zpty
shell=$1 script=$2
shift 2
export TERM=dumb HOME=$PWD INPUTRC=/dev/null

if [[ $shell == bash ]]; then
  zpty terminal bash --norc --noprofile -i
else
  zpty terminal ${(q)shell} -f -i
fi
zpty -w terminal "gatehouse() { printf '<%s>\\n' \"\$*\"; }; source ${(q)script}; gatehouse ready"
zpty -r terminal screen '*<ready>*'
for line in "$@"; do
  zpty -w terminal "gatehouse $line"$'\t'
  zpty -r terminal screen '*<*>*'
  print -r -- "${${screen##*<}%%>*}"
done
zpty -d terminal
