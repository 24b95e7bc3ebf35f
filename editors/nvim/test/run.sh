#!/usr/bin/env bash
# Tests the plugin in a real Neovim, which it installs if need be, against the server at $PROP_BIN.
# With an argument, runs only the tests whose names contain it. $PROP_NVIM_VERSION picks another Neovim.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)

PROP_BIN=$(realpath -m "${PROP_BIN:-$here/../../../target/debug/prop}")
if [[ ! -x $PROP_BIN ]]; then
  echo "No server at $PROP_BIN. Run cargo build, or set PROP_BIN." >&2
  exit 2
fi

nvim_version=${PROP_NVIM_VERSION:-0.11.7}
neovim=${PROP_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/prop}/neovim-$nvim_version
source "$here/../../../scripts/tools.sh"
install_neovim() {
  "$neovim/bin/nvim" --version >/dev/null 2>&1 || conda_install "$neovim" "nvim=$nvim_version"
}
filling "$neovim" install_neovim

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export PROP_BIN PROP_SCRATCH=$scratch LC_ALL=C.UTF-8
export XDG_CONFIG_HOME=$scratch/config XDG_DATA_HOME=$scratch/data
export XDG_STATE_HOME=$scratch/state XDG_CACHE_HOME=$scratch/cache
timeout 1800 "$neovim/bin/nvim" --clean -n --headless -l "$here/main.lua" "$@" </dev/null
