#!/bin/bash
# Part of the driver's spark-env.sh. It adds to the image's variables, which a variable of the pod would replace.
# Executors get this file too, without the others.

# With an agent, a JVM that has one of these options or lacks this module would refuse to start.
firesteel_refusing='ArchiveClassesAtExit|AutoCreateSharedArchive|RecordDynamicDumpInfo|-XX:AOT|--limit-modules'
firesteel_java=${JAVA_HOME:-$(readlink -f "$(command -v java)")}
if [ -r "${SPARK_CONF_DIR:-}/firesteel/watchdog.jar" ] &&
  [[ ! "${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${_JAVA_OPTIONS:-} ${SPARK_SUBMIT_OPTS:-}" =~ $firesteel_refusing ]] &&
  ! grep -s ^MODULES= "${firesteel_java%/bin/java}/release" | grep -qv java.instrument; then
  export SPARK_SUBMIT_OPTS="-javaagent:$SPARK_CONF_DIR/firesteel/watchdog.jar ${SPARK_SUBMIT_OPTS:-}"
fi
unset firesteel_refusing firesteel_java
if [ -r "${SPARK_CONF_DIR:-}/firesteel/sitecustomize.py" ]; then
  export PYTHONPATH="${PYTHONPATH:+$PYTHONPATH:}$SPARK_CONF_DIR/firesteel"
fi
