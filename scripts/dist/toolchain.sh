# Sourced, in the repository's root, by the scripts that build for other platforms. Tools and builds stay in $PROP_CACHE.
source scripts/tools.sh

PROP_CACHE=${PROP_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/prop}
tools=$PROP_CACHE/dist/tools
python_packages=(cargo-zigbuild==0.24.1 ziglang==0.17.1 wheel==0.45.1)
rust_version=1.96.0
# The oldest systems that the downloads run on.
glibc=2.17
export MACOSX_DEPLOYMENT_TARGET=13.0

install_tools() {
  [[ $(cat "$tools/installed" 2>/dev/null) != "${python_packages[*]}" ]] || return 0
  python3 -c 'import ensurepip, venv' 2>/dev/null || apt_install python3-venv
  python3 -m venv --clear "$tools"
  "$tools/bin/pip" install --quiet --disable-pip-version-check "${python_packages[@]}"
  echo "${python_packages[*]}" >"$tools/installed"
}

# Puts zig, which compiles and links C++ for every platform, and the tool that packs wheels on the PATH.
use_tools() {
  filling "$tools" install_tools
  PATH=$tools/bin:$PATH
}

zig() { "$tools/bin/python" -m ziglang "$@"; }

zig_libraries() { echo "$tools"/lib/python*/site-packages/ziglang/lib; }

install_rust() {
  [[ ! -e $1/installed ]] || return 0
  conda_install "$1" "rust=$rust_version" "rust-src=$rust_version" "rust-std-aarch64-apple-darwin=$rust_version"
  touch "$1/installed"
}

has_std() { [[ -d $(rustc --print sysroot)/lib/rustlib/$1/lib ]]; }

# Sets the shell up to build for the target given first, so call it in a subshell. It takes the installed Rust if that
# has the target, and otherwise conda-forge's, which can compile the standard library.
use_target() {
  use_tools
  target=$1
  if ! has_std "$target"; then
    if ! command -v micromamba >/dev/null; then
      echo "Rust lacks the target $target. Run \`rustup target add $target\`, or install micromamba." >&2
      return 2
    fi
    local rust=$PROP_CACHE/dist/rust-$rust_version
    filling "$rust" install_rust "$rust"
    PATH=$rust/bin:$PATH
    # For every target alike, or the build scripts that they share would be compiled again.
    export RUSTC_BOOTSTRAP=1
  fi

  cargo_flags=(--release --locked --target "$target")
  [[ $target != *-linux-gnu ]] || cargo_flags[3]+=.$glibc
  has_std "$target" || cargo_flags+=("-Zbuild-std=std,panic_abort,panic_unwind")

  CARGO_TARGET_DIR=$PROP_CACHE/dist/target-$(rustc -V | cut -d ' ' -f 2)
  export CARGO_TARGET_DIR CARGO_PROFILE_RELEASE_STRIP=symbols
  # CaDiCaL has one C file, and uses __DATE__.
  export CXXFLAGS="-x c++ -Wno-date-time"
  built=$CARGO_TARGET_DIR/$target/release

  # Checkouts share the compiled dependencies. Cargo judges by file times, so it would take another checkout's crates
  # for those of this one.
  mkdir -p "$built"
  exec 8>"$built.lock"
  flock 8
  if [[ $(cat "$built/checkout" 2>/dev/null) != "$PWD" ]]; then
    rm -rf "$built"/.fingerprint/prop-*
    echo "$PWD" >"$built/checkout"
  fi
}

# Like use_target, for WebAssembly.
use_wasm_target() {
  use_target wasm32-wasip1
  # Named by its content and not by the checkout, since CaDiCaL is compiled again whenever the flags change.
  local headers
  headers=$PROP_CACHE/dist/wasi-$(cat scripts/dist/wasi/missing.h scripts/dist/wasi/sys/wait.h | cksum | cut -d ' ' -f 1)
  [[ -d $headers ]] || cp -R scripts/dist/wasi "$headers"
  CXXFLAGS+=" -fno-exceptions -I$headers -include $headers/missing.h"
  CXXFLAGS+=" -D_WASI_EMULATED_SIGNAL -D_WASI_EMULATED_PROCESS_CLOCKS -D_WASI_EMULATED_GETPID"
}
