#!/usr/bin/env bash
# The CPU time of a fresh release build and of a fresh `cargo test`, for each commit that is named.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
TIMEFORMAT='%U s user, %S s system'
for commit in "$@"; do
    mkdir "$scratch/$commit"
    git -C "$root" archive "$commit" | tar -x -C "$scratch/$commit"
    cd "$scratch/$commit"
    cargo fetch --quiet
    echo -n "$commit, release: " && time cargo build --quiet --release
    echo -n "$commit, test: " && time cargo test --quiet >/dev/null
done
