#!/bin/bash
# It gives up only when nothing has arrived for a while, so a slow upload may take its time.

trap 'exit 143' TERM
until [ -e "$0/.firesteel-done" ]; do
  if (( SECONDS > 60 * $1 )); then
    [ -n "$(find "$0" -mmin "-$1" -print -quit)" ] || exit 1
    SECONDS=0
  fi
  sleep 0.2
done
