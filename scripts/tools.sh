# Sourced by the scripts that install tools on Debian.

apt_install() {
  local as_root=()
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq -y --no-install-recommends -o DPkg::Lock::Timeout=600 "$@" >/dev/null
}

# Replaces the folder given first with conda-forge's builds of packages, for programs that are too old in Debian.
conda_install() {
  if ! command -v micromamba >/dev/null; then
    echo "The tests need $2 from conda-forge. Install micromamba, put it on the PATH, and run this again." >&2
    return 2
  fi
  rm -rf "$1"
  micromamba create --quiet --yes --prefix "$1" --override-channels --channel conda-forge "${@:2}"
}

# Runs a command that fills the folder given first, while no other run does.
# Two installs at once delete each other's files, and may both report success.
filling() (
  mkdir -p "$(dirname "$1")"
  exec 9>"$1.lock"
  flock 9
  "${@:2}"
)
