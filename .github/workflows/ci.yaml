name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

concurrency:
  group: ci-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 120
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
      - name: Let the local cluster run
        run: |
          # Ubuntu's AppArmor otherwise leaves a user namespace without its capabilities.
          sudo sysctl --write kernel.apparmor_restrict_unprivileged_userns=0
          # The cluster has no right to load them.
          sudo modprobe --all overlay bridge veth nf_tables nf_conntrack nf_nat
      - run: .ci/run
      - name: Keep the cluster's logs
        if: failure()
        uses: actions/upload-artifact@v6
        with:
          name: cluster-logs
          path: ${{ env.FIRESTEEL_CACHE }}/logs
          if-no-files-found: ignore
          overwrite: true
          retention-days: 7

  image:
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - name: Build the image, and start its program
        run: |
          docker build --tag firesteel:ci .
          docker run --rm --read-only firesteel:ci operator --help
