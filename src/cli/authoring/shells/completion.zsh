#compdef firesteel
# Completion of firesteel for zsh. In ~/.zshrc, after compinit: eval "$(firesteel completion zsh)"

_firesteel() {
  local -a lines offers
  local line
  lines=("${(@f)$(command firesteel __complete -- "${(@Q)words[2,CURRENT-1]}" "${(Q)PREFIX}" 2>/dev/null </dev/null)}")
  local kind=${lines[1]%%$'\t'*} prefix=${lines[1]#*$'\t'}

  if [[ $prefix == *, ]]; then
    compset -P '*,'
  elif [[ -n $prefix ]]; then
    compset -P 1 '*='
  fi
  if [[ $kind == files ]]; then
    _files
    return
  fi
  for line in "${(@)lines[2,-1]}"; do
    line=${${line%$'\t'}//(#m)[\\:]/\\$MATCH}
    offers+=("${line/$'\t'/:}")
  done
  _describe firesteel offers
}

# As a file named _firesteel on $fpath, this is itself the function.
if [[ $funcstack[1] == _firesteel ]]; then
  _firesteel "$@"
else
  compdef _firesteel firesteel
fi
