#!/bin/bash
# Sourced before Spark starts a JVM: in a driver by load-spark-env.sh, in an executor through BASH_ENV.
# It puts java.sh in the place of the JDK that the archive was made with, and of no other.

[ "${BASH_ENV:-}" != "${BASH_SOURCE[0]}" ] || unset BASH_ENV
if [ "$(command -v "${JAVA_HOME:+$JAVA_HOME/bin/}java")" -ef "${BASH_SOURCE[0]%/*}/jdk/bin/java" ]; then
  export FIRESTEEL_JAVA_HOME=${JAVA_HOME:-} JAVA_HOME=${BASH_SOURCE[0]%/*}/java
fi
