#!/bin/bash
# Writes system.tar (Debian with Python) and java.tar (a JDK in /opt/java) into the given directory.
set -euo pipefail
into=$1
root=$into/root
mkdir "$root"
# In memory and in our own mount namespace: quick, and gone however we end.
mount -t tmpfs -o size=2g,mode=755 tmpfs "$root"

# `container` tells debootstrap that it cannot make device nodes.
container=lxc debootstrap --variant=minbase --include=python3,tini,procps,libnss-wrapper bookworm "$root"
chroot "$root" groupadd --system --gid 185 spark
chroot "$root" useradd --system --uid 185 --gid spark --home-dir /nonexistent spark
tar -C "$root" -cf "$into/system.tar" --numeric-owner --anchored \
  --exclude='./dev/*' --exclude='./proc/*' --exclude='./sys/*' --exclude='./var/cache/apt/*' \
  --exclude='./var/lib/apt/lists/*' --exclude='./usr/share/doc/*' --exclude='./usr/share/locale/*' .

mount --rbind /dev "$root/dev"
mount -t proc proc "$root/proc"
cp /etc/hosts "$root/etc/hosts"
DEBIAN_FRONTEND=noninteractive chroot "$root" apt-get install --yes --no-install-recommends openjdk-17-jdk-headless
chroot "$root" jlink --add-modules ALL-MODULE-PATH --no-man-pages --no-header-files --output /opt/java
# Released JDKs ship this archive of their core classes; without it every JVM starts more slowly.
chroot "$root" /opt/java/bin/java -Xshare:dump
tar -C "$root" -cf "$into/java.tar" --numeric-owner ./opt/java

umount --lazy "$root"
rmdir "$root"
