#!/usr/bin/env bash
# start DIR: builds release 1.0.0 from this repository's history, and prints where the tests find it.
set -euo pipefail
[ "$1" = start ] || exit 0
commit=6483151ae72edb7259c52a69cf5b78fa9e15c6d5
dir=$(realpath -m "$2")
cd "$(dirname "$0")/../.."
if ! git cat-file -e "$commit^{commit}"; then
  echo "The history lacks $commit, which is release 1.0.0; run git fetch --unshallow" >&2
  exit 1
fi
mkdir -p "$dir"
git archive "$commit" | tar -x -C "$dir"
(cd "$dir" && MAVEN_OPTS=-XX:TieredStopAtLevel=1 mvn -B -q -ntp -DskipTests -Darchive.skip=true package) >&2
printf 'export GATEHOUSE_TEST_RELEASE=%q\n' "$dir/distribution/target/gatehouse"
