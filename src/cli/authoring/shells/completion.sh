# shellcheck shell=bash
# Completion of firesteel for bash. In ~/.bashrc: eval "$(firesteel completion bash)"

_firesteel() {
  local line=${COMP_LINE:0:COMP_POINT} words=() last=-1 piece index

  # Bash also splits words at = and :, so join the pieces that no space parts.
  for piece in "${COMP_WORDS[@]:0:COMP_CWORD+1}"; do
    if [[ $line == [[:space:]]* || $last -lt 0 ]]; then last=$((last + 1)); fi
    line=${line#"${line%%[![:space:]]*}"}
    words[last]+=${line:0:${#piece}}
    line=${line:${#piece}}
  done
  # What precedes the piece that bash will replace.
  local kept=${words[last]%"$2"}
  kept=${kept//[\"\'\\]/}
  for index in "${!words[@]}"; do words[index]=${words[index]//[\"\'\\]/}; done

  local kind prefix value
  COMPREPLY=()
  {
    IFS=$'\t' read -r kind prefix
    while IFS=$'\t' read -r value _; do
      value=$prefix$value
      printf -v value %q "${value#"$kept"}"
      COMPREPLY+=("$value")
    done
  } < <(command firesteel __complete -- "${words[@]:1}" 2>/dev/null </dev/null)

  # Bash 3 has no compopt, and so falls back on files everywhere.
  if [[ $kind != files ]]; then
    compopt +o default 2>/dev/null
  elif [[ $prefix == *, ]]; then
    compopt -o filenames -o nospace 2>/dev/null
    while IFS= read -r value; do
      if [[ -d $value ]]; then value+=/; fi
      COMPREPLY+=("${prefix#"$kept"}$value")
    done < <(compgen -f -- "${words[last]#"$prefix"}")
  fi
  return 0
}

complete -o default -F _firesteel firesteel
