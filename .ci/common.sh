#!/usr/bin/env bash
# Sourced by the checks: gives $root, a scratch folder as the current one, and ways to fail.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
# shellcheck disable=SC2034
version=$(sed -n 's|^  <version>\(.*\)</version>|\1|p' "$root/pom.xml")

fail() {
  echo "FAILED: $1" >&2
  exit 1
}

# expect FILE PATTERN
expect() {
  grep -qE -- "$2" "$1" || fail "no '$2' in: $(cat "$1")"
}

expect_empty() {
  [[ ! -s $1 ]] || fail "$1 should be empty, but has: $(cat "$1")"
}
