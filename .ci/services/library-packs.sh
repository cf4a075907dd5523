#!/usr/bin/env bash
# start DIR: switches on the packs built from real libraries, whose builds fetch some 150 MB.
set -euo pipefail
[ "$1" = start ] || exit 0
echo "export GATEHOUSE_TEST_LIBRARY_PACKS=true"
