#!/bin/bash
# Starts a kind cluster that the tests can use with --context kind-firesteel. It needs Linux, for the routes.
set -euo pipefail
pod_range=10.244.0.0/16 service_range=10.96.0.0/16

# Pods mount jars and tools from the test bed's cache.
cache=${FIRESTEEL_CACHE:-/var/tmp/firesteel-test-bed-$UID}
mkdir -p "$cache"
kind create cluster --name firesteel --wait 5m --config - << END
apiVersion: kind.x-k8s.io/v1alpha4
kind: Cluster
networking: { podSubnet: $pod_range, serviceSubnet: $service_range }
nodes:
  - role: control-plane
    extraMounts: [{ hostPath: "$cache", containerPath: "$cache" }]
END

# The tests connect to pods and Services by their addresses.
node=$(docker inspect --format '{{ .NetworkSettings.Networks.kind.IPAddress }}' firesteel-control-plane)
for range in "$pod_range" "$service_range"; do sudo ip route replace "$range" via "$node"; done

# Or the first test would spend its time limit on them.
for image in apache/spark:4.3.0 apache/spark:3.5.10 node:24-slim; do
  docker exec firesteel-control-plane crictl pull "$image"
done
