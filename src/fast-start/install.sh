#!/bin/bash
# A step for a Spark image's Dockerfile. It runs two small jobs, and archives the classes that they load.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
# shellcheck source=src/fast-start/common.sh
. "$here/common.sh"

if [ ! -w "$SPARK_HOME" ] || [ ! -w "$SPARK_HOME/bin/load-spark-env.sh" ]; then
  fail "user $(id -u) may not write to $SPARK_HOME; put USER root before this step, and the image's own user after it"
fi
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
bash "$here/train.sh"
bash "$here/archive.sh"
