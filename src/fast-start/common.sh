#!/bin/bash
# What the parts of the step share. Each sets `here` first, and works in the step's scratch directory.
# shellcheck disable=SC2034,SC2154

fail() {
  echo "fast start: $1" >&2
  exit 1
}

# Takes a title and a command, whose output it shows only if it fails.
quietly() {
  "${@:2}" > output 2>&1 < /dev/null && return
  grep -v $'^\tat ' output | tail -n 40 >&2 || true
  fail "$1 failed"
}

# An image may have no javac, but Spark has Janino.
run_source() {
  "$java" -cp "$SPARK_HOME/jars/*" org.codehaus.janino.SimpleCompiler "$here/$1.java" "$@"
}

[ -d "${SPARK_HOME:-}/jars" ] || fail "SPARK_HOME must name Spark's directory, as it does in the official images"
java=$(command -v "${JAVA_HOME:+$JAVA_HOME/bin/}java") || fail "there is no java in JAVA_HOME or on the PATH"
jdk=${JAVA_HOME:-$(dirname "$(dirname "$(readlink -f "$java")")")}
unset JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS FIRESTEEL_FAST_START
