#!/usr/bin/env bash
# Installs code-server into the folder given, unless a whole copy is there.
set -euo pipefail
cache=$1
source "$(dirname "$0")/../../../scripts/tools.sh"

code_server=code-server@4.139.1
nodejs=nodejs=24.16.0

# With files missing it still starts, but serves no workbench, so the record of an install lists them all.
inventory() {
  echo "$code_server $nodejs"
  find node runtime node_modules ! -type d -printf '%p %s\n' | LC_ALL=C sort
}

install_code_server() {
  mkdir -p "$cache"
  cd "$cache"
  [ -e installed ] && inventory 2>/dev/null | cmp -s - installed && return

  echo "Installing $code_server and $nodejs into $PWD"
  rm -rf installed node node_modules package-lock.json
  conda_install "$PWD/runtime" "$nodejs"
  ln -s runtime/bin/node node
  export PATH=$PWD:$PATH
  echo '{"private": true}' >package.json
  install=(npm install --omit=dev --ignore-scripts --no-audit --no-fund --loglevel=error)
  "${install[@]}" --save-exact "$code_server"
  (cd node_modules/code-server/lib/vscode && "${install[@]}" && cd extensions && "${install[@]}")
  inventory >installed
}
filling "$cache" install_code_server
