#!/bin/bash
# A driver without a JVM, for quick life-cycle tests: it runs the shell commands in $SCRIPT.
exec tini -s -g -- bash -c "${SCRIPT:-exit 0}" driver "$@"
