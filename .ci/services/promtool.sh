#!/usr/bin/env bash
# promtool.sh start DIR   fetches promtool, which checks the metrics, and prints the tests' variable
set -euo pipefail
. "$(dirname "$0")/database-common.sh"

[ "$action" = start ] || exit 0
if ! promtool=$(command -v promtool); then
  promtool=$dir/usr/bin/promtool
  if [ ! -x "$promtool" ]; then
    mkdir -p "$dir"
    cd "$dir"
    root=()
    [ "$(id -u)" = 0 ] || root=(sudo)
    "${root[@]}" apt-get update -qq >&2
    # Older systems have it only within prometheus. That is unpacked, as installing it would start a server.
    apt-get download -qq promtool 2>/dev/null || apt-get download -qq prometheus >&2
    dpkg-deb --fsys-tarfile ./*.deb | tar -x ./usr/bin/promtool
    rm ./*.deb
  fi
fi
echo "export GATEHOUSE_TEST_PROMTOOL=$promtool"
