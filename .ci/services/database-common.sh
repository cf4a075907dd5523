# Sourced by the scripts that start a database: reads their arguments into $action and $dir.
if [ $# -ne 2 ] || { [ "$1" != start ] && [ "$1" != stop ]; }; then
  echo "usage: $0 start|stop DIR" >&2
  exit 2
fi
action=$1
dir=$(realpath -m "$2")

install_package() {
  local root=()
  [ "$(id -u)" = 0 ] || root=(sudo)
  "${root[@]}" apt-get update -qq >&2
  "${root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$1" >&2
}

# prepare_dir OWNER: sets $port and $password, choosing them on the first start.
prepare_dir() {
  mkdir -p "$dir"
  if [ ! -f "$dir/port" ]; then
    od -An -N16 -tx1 /dev/urandom | tr -d ' \n' >"$dir/password"
    perl -MIO::Socket::INET -e 'print IO::Socket::INET->new(Listen => 1, LocalAddr => "127.0.0.1")->sockport' >"$dir/port"
  fi
  port=$(cat "$dir/port")
  password=$(cat "$dir/password")
  chmod 700 "$dir"
  [ "$(id -u)" != 0 ] || chown "$1" "$dir" "$dir/password"
}

# stop_by_pid_file NAME
stop_by_pid_file() {
  if [ -f "$dir/server.pid" ] && kill "$(cat "$dir/server.pid")"; then
    for _ in $(seq 600); do [ -f "$dir/server.pid" ] || return 0; sleep 0.1; done
    echo "$1 did not stop; see $dir/server.log" >&2
    return 1
  fi
}

# print_variables NAME URL
print_variables() {
  echo "export GATEHOUSE_TEST_$1_URL='$2'"
  echo "export GATEHOUSE_TEST_$1_USER=gatehouse"
  echo "export GATEHOUSE_TEST_$1_PASSWORD=$password"
}
