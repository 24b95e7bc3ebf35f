#!/usr/bin/env bash
# Tests the packaged extension in a real VS Code workbench. PROP_BIN names the server; without it, cargo builds one.
# With arguments, it runs only the scenarios whose names contain one of them.
set -euo pipefail
[ -z "${PROP_BIN:-}" ] || PROP_BIN=$(realpath -e "$PROP_BIN")
cache=$(realpath -m "${PROP_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/prop}/vscode")
cd "$(dirname "$0")/.."

test/install.sh "$cache"
node --test test/code-server.test.mjs
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
npm run --silent package -- --out "$scratch/prop.vsix" >/dev/null
node test/workbench/main.mjs "$cache" "$scratch" "$@"
