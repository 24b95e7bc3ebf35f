#!/usr/bin/env python3
"""Checks that every course file listed in a folder's expected.tsv gives the result listed there."""

import argparse
import csv
import json
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

VERDICTS = {"entailed": {"entailed", "inconsistent"}, "not-entailed": {"contradicted", "undetermined"}}
# A remark such as "with A B C: D entailed" or "with A B C: inconsistent" in the column `quirks`.
WITH_FACTS = re.compile(r"with ([\w ]+): (?:(\w+) entailed|inconsistent)")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("prop", help="the prop binary")
    parser.add_argument("folder", type=Path, help="holds expected.tsv, with the columns file, format, expected, quirks")
    arguments = parser.parse_args()
    with open(arguments.folder / "expected.tsv", newline="", encoding="utf-8") as table:
        rows = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))

    failed = 0
    for row in rows:
        found = list(faults(arguments.prop, arguments.folder / row["file"], row))
        failed += bool(found)
        for fault in found:
            print(f"{row['file']}: {fault}")
    print(f"{len(rows) - failed} of {len(rows)} files give the expected result")
    return 1 if failed or not rows else 0


def faults(prop: str, path: Path, row: dict[str, str]) -> Iterator[str]:
    flags = ["--from", row["format"]] if needs_from(path, row["format"]) else []
    status, report = check(prop, path, flags)
    errors = [diagnostic for diagnostic in report["diagnostics"] if diagnostic["severity"] == "error"]
    scope = report["scopes"][0] if report["scopes"] else {"satisfiable": None, "answers": []}
    verdicts = {answer["verdict"] for answer in scope["answers"]}
    expected = row["expected"]

    # Text that parses as prop is prop, whichever course it comes from.
    if report["format"] not in (row["format"], "prop"):
        yield f"read as {report['format']}, not as {row['format']}"
    if expected == "malformed":
        if status != 1 or not errors or not all(error["line"] for error in errors):
            yield f"expected an error with a line, got status {status}"
    elif status != 0 or errors:
        yield f"status {status}, errors {errors[:1]}"
    elif expected in VERDICTS:
        if not verdicts or not verdicts <= VERDICTS[expected]:
            yield f"expected {expected}, got {sorted(verdicts)}"
    elif scope["satisfiable"] is not {"sat": True, "unsat": False}[expected]:
        yield f"expected {expected}, got satisfiable: {scope['satisfiable']}"

    if remark := WITH_FACTS.search(row["quirks"]):
        facts = [f"--fact={fact}" for fact in remark[1].split()]
        _, report = check(prop, path, [*flags, *facts, f"--query={remark[2] or 'true'}"])
        verdict = report["scopes"][0]["answers"][-1]["verdict"]
        if verdict != ("entailed" if remark[2] else "inconsistent"):
            yield f"expected '{remark[0]}', got {verdict}"


def needs_from(path: Path, format_name: str) -> bool:
    """A set of edges looks like a set of clauses, and only its last line marks a therefore file."""
    content = path.read_bytes()
    return (format_name == "edges" and b"p edge" not in content) or (
        format_name == "therefore" and b"Therefore" not in content
    )


def check(prop: str, path: Path, flags: list[str]) -> tuple[int, dict[str, Any]]:
    command = [prop, "check", str(path), "--json", "--timeout", "300", *flags]
    run = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    return run.returncode, json.loads(run.stdout)["files"][0]


if __name__ == "__main__":
    sys.exit(main())
