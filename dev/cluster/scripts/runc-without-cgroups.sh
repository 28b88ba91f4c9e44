#!/bin/bash
# Stands in for runc, and takes all that would touch a cgroup out of each container's configuration.
set -euo pipefail
previous=
for argument in "$@"; do
  if [ "$previous" = --bundle ]; then
    config=$argument/config.json
    jq 'del(.linux.resources, .linux.cgroupsPath) | .mounts |= map(select(.type // "" | startswith("cgroup") | not))' \
      "$config" > "$config.new"
    mv "$config.new" "$config"
  fi
  previous=$argument
done
exec runc --rootless=true "$@"
