# Sourced by the scripts that install tools on Debian.

apt_install() {
  local as_root=()
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq -y --no-install-recommends -o DPkg::Lock::Timeout=600 "$@" >/dev/null
}

# Runs a command that fills the folder given first, while no other run does.
# Two installs at once delete each other's files, and may both report success.
filling() (
  mkdir -p "$(dirname "$1")"
  exec 9>"$1.lock"
  flock 9
  "${@:2}"
)
