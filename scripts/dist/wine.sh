# Sourced after toolchain.sh, to run Windows programs on Debian.

# Windows keeps a page at 0x7ffe0000, and Debian's Wine has no preloader to reserve it. Linux puts the heap at random,
# so about one start in several thousand finds the page taken, and fails with error 1359. Children inherit the fixed
# layout. A container may forbid it, and then that small risk stays.
run_wine() {
  if setarch --addr-no-randomize true 2>/dev/null; then
    setarch --addr-no-randomize wine "$@"
  else
    wine "$@"
  fi
}

# A Windows of its own, with a server that stays, or each start of a program would take seconds.
start_wine() {
  command -v wine >/dev/null || apt_install wine wine64
  WINEPREFIX=$(mktemp -d)
  export WINEPREFIX WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe=" LC_ALL=C.UTF-8
  wineserver --persistent >/dev/null 2>&1 8>&-
  run_wine wineboot --init >/dev/null 2>&1 8>&-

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
