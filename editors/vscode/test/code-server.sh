#!/usr/bin/env bash
# Installs code-server into the folder given, unless a whole copy is there.
set -euo pipefail
cache=$1
source "$(dirname "$0")/../../../scripts/tools.sh"

# code-server needs a newer Node than Debian's.
node_package=node-linux-$(node -p process.arch)
wanted=(code-server@4.139.1 "$node_package@24.23.0")

# With files missing it still starts, but serves no workbench, so the record of an install lists them all.
inventory() {
  echo "${wanted[*]}"
  find node node_modules ! -type d -printf '%p %s\n' | LC_ALL=C sort
}

install_code_server() {
  mkdir -p "$cache"
  cd "$cache"
  [ -e installed ] && inventory 2>/dev/null | cmp -s - installed && return

  echo "Installing ${wanted[*]} into $PWD"
  rm -rf installed node node_modules package-lock.json
  echo '{"private": true}' >package.json
  install=(npm install --omit=dev --ignore-scripts --no-audit --no-fund --loglevel=error)
  "${install[@]}" --save-exact "${wanted[@]}"
  ln -s "node_modules/$node_package/bin/node" node
  export PATH=$PWD:$PATH
  (cd node_modules/code-server/lib/vscode && "${install[@]}" && cd extensions && "${install[@]}")
  inventory >installed
}
filling "$cache" install_code_server
