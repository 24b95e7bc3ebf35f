#!/usr/bin/env bash
# Installs Chromium on a Debian machine, and code-server into the folder given. Skips whatever is already there.
set -euo pipefail
cache=$1
source "$(dirname "$0")/../../../scripts/tools.sh"

packages=()
command -v chromium >/dev/null || packages+=(chromium)
command -v npm >/dev/null || packages+=(nodejs npm)
[ -d /usr/share/fonts/truetype/dejavu ] || packages+=(fonts-dejavu-core)
[ ${#packages[@]} = 0 ] || apt_install "${packages[@]}"

bash "$(dirname "$0")/code-server.sh" "$cache"
