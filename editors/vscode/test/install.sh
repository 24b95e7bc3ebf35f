#!/usr/bin/env bash
# Installs Chromium on a Debian machine, and code-server into the folder given. Skips whatever is already there.
set -euo pipefail
cache=$1

packages=()
command -v chromium >/dev/null || packages+=(chromium)
command -v npm >/dev/null || packages+=(nodejs npm)
[ -d /usr/share/fonts/truetype/dejavu ] || packages+=(fonts-dejavu-core)
if [ ${#packages[@]} -gt 0 ]; then
  apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600)
  [ "$(id -u)" = 0 ] || apt=(sudo "${apt[@]}")
  "${apt[@]}" update
  "${apt[@]}" install -y --no-install-recommends "${packages[@]}" >/dev/null
fi

# code-server needs a newer Node than Debian's.
node_package=node-linux-$(node -p process.arch)
wanted=(code-server@4.139.1 "$node_package@24.23.0")
[ "$(cat "$cache/installed" 2>/dev/null)" = "${wanted[*]}" ] && exit

echo "Installing ${wanted[*]} into $cache"
mkdir -p "$cache"
cd "$cache"
rm -rf installed node_modules package-lock.json
echo '{"private": true}' >package.json
install=(npm install --omit=dev --ignore-scripts --no-audit --no-fund --loglevel=error)
"${install[@]}" --save-exact "${wanted[@]}"
ln -sf "node_modules/$node_package/bin/node" node
export PATH=$PWD:$PATH
(cd node_modules/code-server/lib/vscode && "${install[@]}" && cd extensions && "${install[@]}")
echo "${wanted[*]}" >installed
