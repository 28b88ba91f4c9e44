#!/bin/bash
# It starts in the driver's working directory, and makes $0 the one that Spark works in.
# $1 counts the mounts with data, which follow. Then come pairs of a name that Spark will replace, and its source or "".

data=("${@:2:$1}") here=${PWD%/} names=/ clash='' IFS=
shift $(( $1 + 1 ))
refuse() { echo "Spark would delete $1" >&2; exit 3; }
note() {
  names+=$1/
  for path in "${data[@]}"; do [[ $path/ != "$here/$1/"* ]] || refuse "$path"; done
  [[ ! $2 -ef $1 && $2 != "$here/$1/"* ]] || clash=$2
}
while (( $# > 0 )); do
  note "$1" "$2"
  # Spark first expands a pattern such as /app/*.jar.
  [[ $1 != *[*?[]* ]] || for file in $2; do note "${file##*/}" "$file"; done
  shift 2
done
[ ! -e "$0" ] || exit 0
[ -n "$clash" ] || [ ! -w . ] || exec ln -s "$PWD" "$0"
for path in "${data[@]}"; do [[ -z $clash || $here/ != "${path%/}/"* ]] || refuse "$clash"; done
mkdir -m 777 "$0" || exit
shopt -s dotglob nullglob
for entry in *; do [[ $names == *"/$entry/"* ]] || ln -s "$here/$entry" "$0" || exit; done
