#!/usr/bin/env bash
# start DIR: installs Chromium if it is missing, and prints where the tests find it.
# The tests start and stop the browser themselves.
set -euo pipefail
[ "$1" = start ] || exit 0
if ! command -v chromium >/dev/null || ! command -v chromedriver >/dev/null; then
  { apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq chromium chromium-driver; } >&2
fi
# The same engine without the desktop's parts, which take most of a short test's time. The script of
# that name on the PATH would leave it running after each test.
browser=/usr/lib/chromium/chromium-headless-shell
if [ ! -x $browser ]; then
  { apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq chromium-headless-shell; } >&2 || true
fi
# The driver works only with a browser of its own version.
major() { "$1" --version 2>/dev/null | grep -oE '[0-9]+' | head -n 1; }
[ "$(major $browser)" = "$(major chromedriver)" ] || browser=$(command -v chromium)
echo "export GATEHOUSE_TEST_CHROMIUM=$browser"
echo "export GATEHOUSE_TEST_CHROMEDRIVER=$(command -v chromedriver)"
