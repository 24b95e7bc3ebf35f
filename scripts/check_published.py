#!/usr/bin/env python3
"""Checks that every course file listed in a folder's expected.tsv gives the result listed there, however it is saved."""

import argparse
import csv
import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

VERDICTS = {"entailed": {"entailed", "inconsistent"}, "not-entailed": {"contradicted", "undetermined"}}
# A remark such as "with A B C: D entailed" or "with A B C: inconsistent" in the column `quirks`.
WITH_FACTS = re.compile(r"with ([\w ]+): (?:(\w+) entailed|inconsistent)")
MOST_ERRORS_OF_A_REFUSAL = 3

Report = dict[str, Any]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("prop", help="the prop binary")
    parser.add_argument(
        "folder",
        type=Path,
        help="holds expected.tsv, with the columns file, expected, and any of flags, format, quirks",
    )
    arguments = parser.parse_args()
    with open(arguments.folder / "expected.tsv", newline="", encoding="utf-8") as table:
        rows = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))

    failed = 0
    for row in rows:
        found = list(faults(arguments.prop, arguments.folder / row["file"], row))
        failed += bool(found)
        for fault in found:
            print(f"{row['file']}: {fault}")
    print(
        f"{len(rows) - failed} of {len(rows)} files give the expected result, also with a BOM, as UTF-16 and with CRLF"
    )
    return 1 if failed or not rows else 0


def faults(prop: str, path: Path, row: dict[str, str]) -> Iterator[str]:
    flags = row.get("flags", "").split()
    if "format" in row and needs_from(path, row["format"]):
        flags += ["--from", row["format"]]
    status, report = check(prop, path, flags)

    # Text that parses as prop is prop, whichever course it comes from.
    if "format" in row and report["format"] not in (row["format"], "prop"):
        yield f"read as {report['format']}, not as {row['format']}"
    yield from wrong_result(row["expected"], status, report, flags)

    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / path.name
        for how, content in resaved(path.read_bytes()).items():
            copy.write_bytes(content)
            if outcome(*check(prop, copy, flags)) != outcome(status, report):
                yield f"the result differs {how}"

    if remark := WITH_FACTS.search(row.get("quirks", "")):
        facts = [f"--fact={fact}" for fact in remark[1].split()]
        _, report = check(prop, path, [*flags, *facts, f"--query={remark[2] or 'true'}"])
        verdict = report["scopes"][0]["answers"][-1]["verdict"]
        if verdict != ("entailed" if remark[2] else "inconsistent"):
            yield f"expected '{remark[0]}', got {verdict}"


def wrong_result(expected: str, status: int, report: Report, flags: list[str]) -> Iterator[str]:
    """`expected` has a word for each scope with sentences, or for each query. One verdict may stand for all."""
    errors = [diagnostic for diagnostic in report["diagnostics"] if diagnostic["severity"] == "error"]
    scopes = report["scopes"][1:] if "--each" in flags else report["scopes"]
    verdicts = [answer["verdict"] for scope in scopes for answer in scope["answers"]]
    states = [{True: "sat", False: "unsat", None: "unknown"}[scope["satisfiable"]] for scope in scopes]
    words = expected.split(",")

    if expected in ("malformed", "refused"):
        if status != 1 or not errors or not all(error["line"] for error in errors):
            yield f"expected an error with a line, got status {status}"
        if expected == "refused" and (len(errors) > MOST_ERRORS_OF_A_REFUSAL or verdicts or set(states) - {"unknown"}):
            yield f"expected a refusal, got {len(errors)} errors and the results {states + verdicts}"
    elif status != 0 or errors:
        yield f"status {status}, errors {errors[:1]}"
    elif words[0] in VERDICTS:
        words *= max(len(verdicts), 1) if len(words) == 1 else 1
        if len(words) != len(verdicts) or any(got not in VERDICTS[word] for word, got in zip(words, verdicts)):
            yield f"expected {expected}, got {verdicts}"
    elif states != words:
        yield f"expected {expected}, got {states}"


def resaved(content: bytes) -> dict[str, bytes]:
    """The file as editors on Windows would save it."""
    try:
        text = content.decode("utf-8-sig")
    except UnicodeDecodeError:
        text = content.decode("cp1252")
    return {
        "with a BOM": text.encode("utf-8-sig"),
        "as UTF-16": text.encode("utf-16"),
        "with CRLF": re.sub(r"\r\n?|\n", "\r\n", text).encode(),
    }


def outcome(status: int, report: Report) -> object:
    """All that must stay the same. Which sentences a conflict names may not."""
    diagnostics = [(it["code"], it["line"]) for it in report["diagnostics"] if it["code"] != "inconsistent"]
    return status, report["format"], diagnostics, report["scopes"]


def needs_from(path: Path, format_name: str) -> bool:
    """A set of edges looks like a set of clauses, and only its last line marks a therefore file."""
    content = path.read_bytes()
    return (format_name == "edges" and b"p edge" not in content) or (
        format_name == "therefore" and b"Therefore" not in content
    )


def check(prop: str, path: Path, flags: list[str]) -> tuple[int, Report]:
    command = [prop, "check", str(path), "--json", "--timeout", "300", *flags]
    run = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    return run.returncode, json.loads(run.stdout)["files"][0]


if __name__ == "__main__":
    sys.exit(main())
