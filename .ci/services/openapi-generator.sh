#!/usr/bin/env bash
# start DIR: installs openapi-generator and TypeScript into DIR, and prints where the tests find them.
# The jar is run directly: unlike its npm wrapper, it looks for no update.
set -euo pipefail
[ "$1" = start ] || exit 0
if ! command -v npm >/dev/null; then
  { apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq nodejs npm; } >&2
fi
cd "$2"
npm install --prefix . --no-audit --no-fund --no-update-notifier --ignore-scripts --loglevel=error \
  typescript@7.1.2 >&2
mvn -B -q org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy -DoutputDirectory=. \
  -Dartifact=org.openapitools:openapi-generator-cli:7.27.0 -Dmdep.stripVersion >&2
printf 'export GATEHOUSE_TEST_OPENAPI_GENERATOR=%q\n' "$PWD"
printf 'export GATEHOUSE_TEST_NODE=%q\n' "$(command -v node)"
