#!/usr/bin/env bash
# Builds dist/prop-VERSION-TARGET.tar.gz: the binary, the examples, the README and the licence.
# An argument names the Rust target; without it, this machine's is built.
set -euo pipefail
cd "$(dirname "$0")/.."

built=${CARGO_TARGET_DIR:-target}${1:+/$1}/release
target=${1:-$(rustc -vV | sed -n 's/^host: //p')}
cargo build --release --locked ${1:+--target "$1"}

binary=prop
[[ $target != *windows* ]] || binary=prop.exe
name=prop-$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml | head -n 1)-$target

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir -p "$stage/$name" dist
cp -R "$built/$binary" examples README.md LICENSE "$stage/$name"
tar -czf - -C "$stage" "$name" >"dist/$name.tar.gz"
echo "dist/$name.tar.gz"
