#!/usr/bin/env bash
# The CPU time of a fresh release build and of a fresh `cargo test`, for each commit that is named.
# The commits are built side by side, so that a machine whose speed drifts treats them alike.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
for commit in "$@"; do
    mkdir "$scratch/$commit"
    git -C "$root" archive "$commit" | tar -x -C "$scratch/$commit"
    (cd "$scratch/$commit" && cargo fetch --quiet)
done
for task in "build --release" test; do
    for commit in "$@"; do
        (
            cd "$scratch/$commit"
            TIMEFORMAT="$commit, cargo $task: %U s user, %S s system"
            read -ra words <<<"$task"
            time cargo "${words[@]}" --quiet --jobs 1 >/dev/null
        ) &
    done
    wait
done
