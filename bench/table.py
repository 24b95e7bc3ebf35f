"""What all rows of the table share: the run's settings, and ways to state a result."""

import json
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from inputs import write_lines
from tools import BenchError, Command, Run, Tools, race, run


@dataclass(frozen=True)
class Row:
    what: str
    measured: str
    target: str = ""
    met: bool | None = None


@dataclass(frozen=True)
class Bench:
    tools: Tools
    inputs: Path
    scratch: Path
    dimacs: Path | None
    runs: int
    seed: int
    by_cpu_time: bool

    def check(self, name: str, *flags: str) -> Command:
        return [self.tools.prop, "check", self.inputs / f"{name}.prop", *flags]

    def z3(self, name: str) -> Command:
        return [self.tools.z3(), self.inputs / f"{name}.smt2"]

    def race(self, what: str, *commands: Command) -> list[Run]:
        print(f"measuring {what}", file=sys.stderr)
        return race(commands, self.runs, self.by_cpu_time)

    def write(self, name: str, lines: list[str]) -> Path:
        write_lines(self.scratch / name, lines)
        return self.scratch / name


def top_scope(check: Command) -> Any:
    return parsed(run([*check, "--json"]))["files"][0]["scopes"][0]


def points(graded: Run) -> list[float]:
    return [submission["points"] for submission in parsed(graded)["submissions"]]


def parsed(result: Run) -> Any:
    require(result.status in (0, 1, 3), f"prop gave no answer, and ended with status {result.status}")
    return json.loads(result.output)


def require(condition: bool, complaint: str) -> None:
    if not condition:
        raise BenchError(complaint)


def slowdown(what: str, ours: Run, theirs: Run, limit: float) -> Row:
    return at_most(what, ours.seconds / theirs.seconds, limit, f" ({against(ours, theirs)})")


def at_most(what: str, ratio: float, limit: float, detail: str = "") -> Row:
    return Row(what, f"{ratio:.2f}× the time{detail}", f"at most {limit}×", ratio <= limit)


def against(ours: Run, theirs: Run) -> str:
    return f"{duration(ours.seconds)} against {duration(theirs.seconds)}"


def duration(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 1 else f"{seconds * 1000:.3g} ms"
