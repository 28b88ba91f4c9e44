#!/bin/bash
# Makes $SPARK_HOME/fast-start from what train.sh left, and has Spark's scripts use it when a job asks for that.
set -euo pipefail
here=${0%/*}
# shellcheck source=src/fast-start/common.sh
. "$here/common.sh"
target=$SPARK_HOME/fast-start

echo "fast start: writing the archive"
mkdir made
# Ids differ from list to list, and only classes of other class loaders, which have a source, need them.
sed -e '/ source: /d' -e 's/ id: [0-9]*$//' ./*.classes | awk '!seen[$0]++' > classes
# By name, because the order of a directory differs from node to node. A jar that was not used may change at will.
sed -n 's|.* source: file:.*/\(.*\.jar\)$|\1|p' ./*.sources | awk '!seen[$0]++' | while IFS= read -r name; do
  [ ! -e "$SPARK_HOME/jars/$name" ] || echo "$SPARK_HOME/jars/$name"
done > made/jars
mapfile -t jars < made/jars
run_source TopLevelNames "${jars[@]}" > made/names
quietly "writing the archive" "$java" -Xshare:dump -Xmx1g -XX:+UseG1GC -XX:SharedClassListFile=classes \
  -XX:SharedArchiveFile=made/classes.jsa -cp "$(IFS=: && echo "${jars[*]}")"

printf '%s\n' "-XX:SharedArchiveFile=$target/classes.jsa" '-Xlog:cds*=off' > made/options
# From Java 20 a JVM moves the archive, which copies all of it into the pod's own memory. Java 11 lacks the option.
in_place=(-XX:+UnlockDiagnosticVMOptions -XX:ArchiveRelocationMode=0)
if "$java" "${in_place[@]}" -version > /dev/null 2>&1; then printf '%s\n' "${in_place[@]}" >> made/options; fi

# A JDK of links, in which only bin/java is ours.
mkdir -p made/java/bin
ln -s "$jdk" made/jdk
for entry in "$jdk"/* "$jdk"/bin/*; do
  [ "$entry" = "$jdk/bin" ] || [ "$entry" = "$jdk/bin/java" ] || ln -s "$entry" "made/java${entry#"$jdk"}"
done
install -m 755 "$here/java.sh" made/java/bin/java
install -m 644 "$here/hook.sh" made/hook.sh
chmod -R a+rX made
rm -rf "$target"
mv made "$target"

loader=$SPARK_HOME/bin/load-spark-env.sh
# shellcheck disable=SC2016
hook='[ -z "${FIRESTEEL_FAST_START:-}" ] || . "$SPARK_HOME/fast-start/hook.sh"'
grep -qxF "$hook" "$loader" || printf '\n%s\n' "$hook" >> "$loader"
echo "fast start: $(du -m "$target/classes.jsa" | cut -f 1) MiB in $target"
