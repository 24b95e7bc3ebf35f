# Sourced after toolchain.sh, to run Windows programs on Debian.

# A Windows of its own, with a server that stays, or each start of a program would take seconds.
start_wine() {
  command -v wine >/dev/null || apt_install wine wine64
  WINEPREFIX=$(mktemp -d)
  export WINEPREFIX WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe=" LC_ALL=C.UTF-8
  wineserver --persistent >/dev/null 2>&1 8>&-
  wine wineboot --init >/dev/null 2>&1 8>&-

  # Rust needs this library, which Wine lacks before version 9.
  local library=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
  [[ -e $library ]] || zig cc -target x86_64-windows-gnu -O2 -shared -nostdlib -o "$library" \
    scripts/dist/bcryptprimitives.c -ladvapi32
}

stop_wine() {
  wineserver --kill
  wineserver --wait
  rm -rf "$WINEPREFIX"
}
