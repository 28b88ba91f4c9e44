#!/bin/bash
# Makes an image's top layer, which has only directories. Arguments: that layer, and the others from the top down.
# The cache belongs to a user that the cluster does not know, and overlayfs takes each directory's owner from the top.
set -euo pipefail
top=$1
mkdir -p "$top"
for layer in "${@:2}"; do
  (cd "$layer" && find . -type d -print0) | (cd "$top" && xargs -0 mkdir -p -m 755)
done
cd "$top"
chmod 1777 tmp var/tmp
chmod 700 root
if [ -d opt/spark/work-dir ]; then
  chown -R 185:185 opt/spark
  chmod g+w opt/spark/work-dir
fi
