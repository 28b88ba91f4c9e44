#!/bin/bash
# Does what the Dockerfile's RUN line for fast start does. Arguments: the archive to write, the directory that the line
# mounts, and the image's layers. The image's variables are in the environment.
set -euo pipefail
layer=$1
root=$layer.root
mkdir "$root"
mount -t tmpfs -o size=3g,mode=755 tmpfs "$root"
for lower in "${@:3}"; do cp -dR --preserve=mode,timestamps "$lower/." "$root"; done
chown -R 185:185 "$root/opt/spark"
chmod 1777 "$root/tmp"
mkdir "$root/fast-start"
mount --bind "$2" "$root/fast-start"
mount --rbind /dev "$root/dev"
mount -t proc proc "$root/proc"
echo "127.0.0.1 localhost $HOSTNAME" > "$root/etc/hosts"
touch "$root/tmp/before"

# With no network but loopback, which is all that the step may need.
# shellcheck disable=SC2016
unshare --net bash -c 'ip link set lo up && exec chroot --userspec=185:185 "$0" bash /fast-start/install.sh' "$root"
cd "$root"
find ./opt -cnewer tmp/before -print0 | tar -cf "$layer" --numeric-owner --no-recursion --null --files-from -
cd /
umount --lazy "$root"
rmdir "$root"
