# The tests on pods, on a real kubelet and with the published images.
name: kind

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: kind-${{ github.ref }}
  cancel-in-progress: true

jobs:
  pods:
    runs-on: ubuntu-24.04
    timeout-minutes: 240
    strategy:
      fail-fast: false
      matrix:
        include:
          - { script: test, shard: 1/1 }
          - { script: "test:long", shard: 1/3 }
          - { script: "test:long", shard: 2/3 }
          - { script: "test:long", shard: 3/3 }
    env:
      FIRESTEEL_CACHE: /var/tmp/firesteel
    steps:
      - uses: actions/checkout@v6
        with:
          # The upgrade test builds the last release from history.
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - uses: actions/setup-go@v6
        with:
          go-version: stable
          cache: false
      - run: .github/install-micromamba.sh
      - name: Make room for the images
        run: sudo rm -rf /usr/local/lib/android /usr/share/dotnet
      - run: go install sigs.k8s.io/kind@v0.30.0
      - run: .github/start-kind.sh
      - run: npm run "$SCRIPT" -- --context kind-firesteel --shard="$SHARD"
        env:
          SCRIPT: ${{ matrix.script }}
          SHARD: ${{ matrix.shard }}
