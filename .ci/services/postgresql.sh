#!/usr/bin/env bash
# postgresql.sh start DIR   starts a private PostgreSQL on loopback and prints the tests' variables
# postgresql.sh stop DIR    stops it
# Starting again in the same DIR keeps the data and the port.
# With STANDBY_OF set to the DIR of a running one, a first start makes a replica of that.
set -euo pipefail
. "$(dirname "$0")/database-common.sh"

ls /usr/lib/postgresql/*/bin/initdb >/dev/null 2>&1 || install_package postgresql
bin=$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -n 1)

# PostgreSQL refuses to run as root.
server() {
  if [ "$(id -u)" = 0 ]; then (cd / && runuser -u postgres -- "$@"); else "$@"; fi
}

if [ "$action" = stop ]; then
  if [ -f "$dir/data/postmaster.pid" ]; then
    server "$bin/pg_ctl" -D "$dir/data" -m fast -s stop
  fi
  exit
fi

prepare_dir postgres
if [ ! -d "$dir/data" ] && [ -n "${STANDBY_OF:-}" ]; then
  password=$(tee "$dir/password" <"$STANDBY_OF/password")
  PGPASSWORD=$password server "$bin/pg_basebackup" -h 127.0.0.1 -p "$(cat "$STANDBY_OF/port")" \
    -U gatehouse -D "$dir/data" --write-recovery-conf --no-sync --checkpoint=fast
elif [ ! -d "$dir/data" ]; then
  server "$bin/initdb" -D "$dir/data" -U gatehouse --pwfile="$dir/password" \
    -A scram-sha-256 -E UTF8 --locale=C.UTF-8 --no-sync >/dev/null
fi
server "$bin/pg_ctl" -D "$dir/data" -l "$dir/server.log" -w -s start -o \
  "-p $port -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync=off -c max_connections=300" >&2
print_variables POSTGRESQL "jdbc:postgresql://127.0.0.1:$port/postgres"
