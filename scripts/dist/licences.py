"""Prints the licences of the code by others that is inside a build of one of the workspace's packages."""

import argparse
import json
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LICENCE_FILE = re.compile(r"licen[cs]e|copying|copyright|notice", re.IGNORECASE)
# What zig links in: the name, the licence below zig's `lib` folder, and a word in the targets that get it.
ZIG_RUNTIMES = [
    ("LLVM's libc++, libc++abi and libunwind", "libcxx/LICENSE.TXT", ""),
    ("mingw-w64", "libc/mingw/COPYING", "windows"),
    ("wasi-libc", "libc/wasi/LICENSE", "wasi"),
    ("wasi-libc", "libc/wasi/LICENSE-MIT", "wasi"),
    ("wasi-libc's cloudlibc", "libc/wasi/libc-bottom-half/cloudlibc/LICENSE", "wasi"),
    ("musl", "libc/musl/COPYRIGHT", "wasi"),
]


def cargo(*arguments: str) -> str:
    return subprocess.check_output(["cargo", *arguments, "--locked"], cwd=ROOT, encoding="utf-8")


def read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace").strip()


def mit(holders: str) -> str:
    """The MIT licence, for code that is under it and does not come with the text."""
    terms = read(ROOT / "LICENSE").partition("Permission is hereby granted")
    return f"MIT License\n\nCopyright (c) {holders}\n\n{terms[1]}{terms[2]}"


def crates(package: str, target: str) -> Iterator[tuple[str, str]]:
    tree = cargo("tree", "--package", package, "--target", target, "--edges=normal,no-proc-macro", "--prefix=none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    for crate in json.loads(cargo("metadata", "--format-version=1", "--filter-platform", target))["packages"]:
        if not crate["source"] or (crate["name"], f"v{crate['version']}") not in linked:
            continue
        name = f"{crate['name']} {crate['version']} ({crate['license']})"
        folder = Path(crate["manifest_path"]).parent
        files = [file for file in sorted(folder.iterdir()) if file.is_file() and LICENCE_FILE.match(file.name)]
        yield from ((name, read(file)) for file in files)
        if not files:
            yield name, without_text(crate["name"], crate["license"], crate["authors"], crate["repository"])
        if crate["name"] == "pindakaas-cadical":
            yield "CaDiCaL", read(folder / "vendor/cadical/LICENSE")


def without_text(name: str, licence: str, authors: list[str], repository: str) -> str:
    if "MIT" in re.split(r" OR |/", licence):
        return mit(", ".join(authors) or f"the authors of {name}")
    sys.exit(f"{name} comes without the text of its licence, {licence}. See {repository}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("package")
    parser.add_argument("target", help="a Rust target")
    parser.add_argument("--zig", type=Path, help="zig's `lib` folder, if zig links the build")
    arguments = parser.parse_args()

    notices = [*crates(arguments.package, arguments.target)]
    notices.append(("Rust's standard library", mit("The Rust Project Contributors")))
    if arguments.zig:
        notices.append(("Zig's runtime", mit("Zig contributors")))
        notices += [(name, read(arguments.zig / file)) for name, file, word in ZIG_RUNTIMES if word in arguments.target]

    users: dict[str, list[str]] = {}
    for name, text in notices:
        users.setdefault(text, []).append(name)
    sections = ["\n".join(["=" * 80, *names, "", text]) for text, names in users.items()]
    sys.stdout.buffer.write("\n\n".join(["prop contains this software by others.", *sections, ""]).encode())


if __name__ == "__main__":
    main()
