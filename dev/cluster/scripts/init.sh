#!/bin/bash
# Prepares the cluster's fresh namespaces, as their unprivileged root, and then holds them open.
set -euo pipefail
node_name=$1 node_ip=$2 service_range=$3 disk=$4 volumes=$5

# Nothing in here may create or change a cgroup.
findmnt --list --noheadings --types cgroup,cgroup2 --output TARGET | while read -r target; do
  mount -o remount,bind,ro "$target"
done

mount -t tmpfs -o size=4g,mode=755 tmpfs /run
mount -t tmpfs -o size=1g,mode=755 tmpfs /var/lib
mkdir /run/firesteel /run/tmp "$volumes"
# Closed to the host's other users, since it holds Secrets.
mkdir -m 700 "$disk/volumes"
mount --bind "$disk/volumes" "$volumes"

hostname "$node_name"
printf '127.0.0.1 localhost\n%s %s\n' "$node_ip" "$node_name" > /run/hosts
mount --bind /run/hosts /etc/hosts

# There is no default route, so nothing in the cluster reaches anything outside it.
ip link set lo up
ip link add cni0 address 02:00:0a:f4:00:01 type bridge
ip address add "$node_ip/24" dev cni0
ip link set cni0 up
ip route add "$service_range" dev cni0
echo 1 > /proc/sys/net/ipv4/ip_forward

echo ready
exec > /dev/null 2>&1
# Our starter either says "stay", or ends and closes the pipe, which ends the cluster.
read -r word
[ "$word" = stay ] && exec sleep infinity
