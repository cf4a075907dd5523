#!/usr/bin/env bash
# zsh.sh start DIR   installs zsh, in which the tests try the completion, and prints the tests' variable
set -euo pipefail
. "$(dirname "$0")/database-common.sh"

[ "$action" = start ] || exit 0
command -v zsh >/dev/null || install_package zsh
echo "export GATEHOUSE_TEST_ZSH=$(command -v zsh)"
