"""Grades each answer of a TOML file of cases, and compares its result and its points. Usage: PROP CASES.toml"""

import json
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path


def mark(prop: str, solution: str, answer: str, file_name: str) -> tuple[str, int]:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "solution.prop").write_text(solution, encoding="utf-8")
        Path(folder, file_name).write_text(answer, encoding="utf-8")
        command = [prop, "grade", "solution.prop", file_name, "--json"]
        run = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=False)
    submissions = json.loads(run.stdout).get("submissions")
    if not submissions:
        return run.stderr, 0
    [task] = submissions[0]["tasks"]
    return task["result"], task["points"]


def main() -> int:
    prop = str(Path(sys.argv[1]).resolve())
    cases = tomllib.loads(Path(sys.argv[2]).read_text(encoding="utf-8"))["case"]
    passed = 0
    failed = 0
    for case in cases:
        for answer, result, points, *name in case["answers"]:
            found = mark(prop, case["solution"], answer, name[0] if name else "answer.prop")
            if found == (result, points):
                passed += 1
            else:
                failed += 1
                print(f"{case['name']}: expected {result} and {points}, found {found}, for\n{answer}")
    print(f"marks: {passed} passed, {failed} failed")
    return 1 if failed or not passed else 0


if __name__ == "__main__":
    sys.exit(main())
