#!/usr/bin/env bash
# mariadb.sh start DIR   starts a private MariaDB on loopback and prints the tests' variables
# mariadb.sh stop DIR    stops it
# Starting again in the same DIR keeps the data and the port.
set -euo pipefail
. "$(dirname "$0")/database-common.sh"
PATH=$PATH:/usr/sbin

if [ "$action" = stop ]; then
  stop_by_pid_file MariaDB
  exit
fi

command -v mariadbd >/dev/null || install_package mariadb-server
prepare_dir "$(id -un)"
options=(--no-defaults --datadir="$dir/data" --user="$(id -un)" --innodb-log-file-size=32M)
if [ ! -d "$dir/data" ]; then
  mariadb-install-db "${options[@]}" --skip-test-db >"$dir/install.log" 2>&1
fi
cat >"$dir/init.sql" <<SQL
CREATE DATABASE IF NOT EXISTS gatehouse;
CREATE USER IF NOT EXISTS gatehouse@'127.0.0.1' IDENTIFIED BY '$password';
GRANT ALL ON *.* TO gatehouse@'127.0.0.1' WITH GRANT OPTION;
SQL
# The character set and collation are Debian's defaults, which ignore letter case.
setsid mariadbd "${options[@]}" --bind-address=127.0.0.1 --port="$port" --skip-name-resolve \
  --socket="$dir/socket" --pid-file="$dir/server.pid" --init-file="$dir/init.sql" \
  --character-set-server=utf8mb4 --collation-server=utf8mb4_general_ci --max-connections=300 \
  --innodb-flush-log-at-trx-commit=2 --debug-no-sync </dev/null >"$dir/server.log" 2>&1 &
for _ in $(seq 600); do
  if MYSQL_PWD=$password mariadb --no-defaults -h 127.0.0.1 -P "$port" -u gatehouse -e 'DO 1' 2>/dev/null; then
    print_variables MARIADB "jdbc:mariadb://127.0.0.1:$port/gatehouse?sslMode=disable"
    exit
  fi
  sleep 0.1
done
echo "MariaDB did not start; see $dir/server.log" >&2
exit 1
