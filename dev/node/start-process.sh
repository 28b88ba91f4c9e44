#!/bin/bash
# The first thing to run in a container, while still root. It reads a directory, a PATH, a program, and the command that
# runs the program, from descriptor 3, so that no variable shows in the host's process list. There it also answers.
mapfile -d '' -u 3 words
program=${words[2]}

refuse() {
  echo "$1" >&3
  exit 128
}

umask 022
[ -d "${words[0]}" ] || mkdir -p -- "${words[0]}"
cd -- "${words[0]}" 2> /dev/null || refuse "chdir to cwd (\"${words[0]}\") failed"
if [[ $program != */* ]]; then
  PATH=${words[1]} type -P -- "$program" > /dev/null || refuse "exec: \"$program\": executable file not found in \$PATH"
elif [ ! -e "$program" ]; then
  refuse "exec: \"$program\": stat $program: no such file or directory"
elif [ -d "$program" ] || [ ! -x "$program" ]; then
  refuse "exec: \"$program\": permission denied"
fi
echo started >&3
exec "${words[@]:3}" 3>&-
