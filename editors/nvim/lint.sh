#!/usr/bin/env bash
# Lints all Lua with luacheck and StyLua, installing them if need be. With --fix, StyLua rewrites the files.
set -euo pipefail
cd "$(dirname "$0")"

stylua_version=2.5.2
cache=${PROP_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/prop}/stylua-$stylua_version
stylua=$cache/node_modules/.bin/stylua

source ../../scripts/tools.sh
command -v luacheck >/dev/null || apt_install lua-check
install_stylua() {
  "$stylua" --version >/dev/null 2>&1 && return
  command -v npm >/dev/null || apt_install npm
  npm install --prefix "$cache" --no-audit --no-fund --silent "@johnnymorganz/stylua-bin@$stylua_version"
}
filling "$cache" install_stylua

mode=(--check)
[[ ${1:-} == --fix ]] && mode=()
"$stylua" --config-path .stylua.toml "${mode[@]}" . ../../plugin
luacheck --quiet --no-color . ../../plugin
