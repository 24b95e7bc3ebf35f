#!/usr/bin/env bash
# Tests the packaged extension in a real VS Code workbench. PROP_BIN names the server; without it, cargo builds one.
# With arguments, it runs only the scenarios whose names contain one of them.
# PROP_PACKAGE=portable tests the .vsix with the WebAssembly server (PROP_WASM), and =browser that one's browser entry.
set -euo pipefail
if [ -z "${PROP_BIN:-}" ]; then
  project=$(dirname "$0")/../../..
  cargo build --release --locked --manifest-path "$project/Cargo.toml"
  PROP_BIN=${CARGO_TARGET_DIR:-$project/target}/release/prop
fi
PROP_BIN=$(realpath -e "$PROP_BIN")
export PROP_BIN
[ -z "${PROP_WASM:-}" ] || PROP_WASM=$(realpath -e "$PROP_WASM")
cache=$(realpath -m "${PROP_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/prop}/vscode")
cd "$(dirname "$0")/.."

test/install.sh "$cache"
node --test test/code-server.test.mjs
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
npm run --silent package -- ${PROP_PACKAGE:+--target portable} --out "$scratch/prop.vsix" >/dev/null
node test/workbench/main.mjs "$cache" "$scratch" "$@"
