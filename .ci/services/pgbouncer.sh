#!/usr/bin/env bash
# pgbouncer.sh start DIR   installs PgBouncer, which a test starts, and prints the tests' variable
set -euo pipefail
. "$(dirname "$0")/database-common.sh"
PATH=$PATH:/usr/sbin

[ "$action" = start ] || exit 0
command -v pgbouncer >/dev/null || install_package pgbouncer
echo "export GATEHOUSE_TEST_PGBOUNCER=$(command -v pgbouncer)"
