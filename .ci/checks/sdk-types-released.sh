#!/usr/bin/env bash
# Holds the JavaScript SDK's declarations to those of the last release.
# javascript.sh runs before this and installs the compiler.
set -euo pipefail
cd "$(dirname "$0")/../.."
released=${GATEHOUSE_TEST_RELEASE:?start .ci/services/release.sh}/sdk/javascript
current=$PWD/framework/client/src/main/js
program=$(mktemp -d)
trap 'rm -rf "$program"' EXIT
names=$(sed -nE 's/^export (class|interface|type|function) (\w+).*/\2,/p' "$released"/{,types/}*.d.ts)
# A value that a program sent is still taken, and an answer still has what a program read.
# An answer that a program built itself, as in a test, needs no new member.
values=$(
  for name in New{User,Group,Role,Function,Resource} {User,Group,Role,Function}Patch \
    RoleForGroup Grant Check; do
    echo "export const sent$name = (old: released.$name): current.$name => old;"
  done
  for name in User Group Role EffectiveRole FunctionNode Resource GrantInForce Verdict \
    Explanation ServiceToken Ticket; do
    echo "export const read$name = (now: current.$name): released.$name => now;"
    echo "export const built$name = (old: released.$name): current.$name => old;"
  done
)
cat >"$program/released.mts" <<TS
import * as released from "$released/gatehouse.js";
import * as current from "$current/gatehouse.js";
import type { $names } from "$current/gatehouse.js";

// Each call takes what it took, and returns at least what it returned.
export const of: typeof released.GatehouseClient.of = current.GatehouseClient.of;
export const all: typeof released.allItems = current.allItems;
// Codes and kinds may gain members, so of errors only the names of properties are compared.
type Kept<Released, Current> = keyof Released extends keyof Current ? true : false;
export const refused: Kept<released.RefusedError, current.RefusedError> = true;
export const transport: Kept<released.TransportError, current.TransportError> = true;
export const code = (old: released.ErrorCode): current.ErrorCode => old;
export const kind = (old: released.TransportErrorKind): current.TransportErrorKind => old;
$values
TS
compiler=$PWD/node_modules/.bin/tsc
cd "$program"
"$compiler" --noEmit --strict --target es2022 --module esnext --moduleResolution bundler released.mts
