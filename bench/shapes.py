"""Inputs that exist only as `.prop` text: those that are measured at two sizes, and those that strain a limit."""

from collections.abc import Callable
from dataclasses import dataclass
from math import isqrt
from random import Random


@dataclass(frozen=True)
class Shape:
    """Ten times the size is ten times the text, or the atoms."""

    what: str
    size: int
    lines: Callable[[int], list[str]]
    flags: tuple[str, ...] = ()


def problems(size: int) -> list[str]:
    steps = [f"Stage({i}) -> Stage({i + 1})" for i in range(5 * size)]
    starts = Random(size).sample(range(4 * size), size)
    return steps + [f'problem "from {i}" {{ Stage({i}); ? Stage({i + 4}) expect entailed }}' for i in starts]


def open_queries(size: int) -> list[str]:
    switches = [f"On({i}) <-> not Off({i})" for i in range(size)]
    return switches + [f"? On({i}) and Off({(i + 1 + i % 5) % size}) expect undetermined" for i in range(size)]


def one_of_many(size: int) -> list[str]:
    return [f"exactly 1 s in 1..{size}: Guilty(s)"] + [f"? Guilty({s + 1}) expect undetermined" for s in range(size)]


def explanations(size: int) -> list[str]:
    return [
        f"Rain({i})\nRain({i}) and Open({i}) -> Wet({i})\n? Open({i}) -> Wet({i}) expect entailed" for i in range(size)
    ]


def neighbours(size: int) -> list[str]:
    return [
        f"let Axis = 1..{isqrt(size)}",
        "forall a in Axis, b in Axis:",
        "  Draught(a, b) <-> exists c in Axis, d in Axis where abs(a - c) + abs(b - d) == 1: Hole(c, d)",
        "? Hole(1, 2) -> Draught(1, 1) expect entailed",
    ]


GROWTH = {
    "problems": Shape("problems over one knowledge base", 100, problems),
    "open_queries": Shape("open queries", 1000, open_queries),
    "one_of_many": Shape('queries about "exactly 1"', 500, one_of_many),
    "explanations": Shape("queries with `--explain`", 300, explanations, ("--explain",)),
    "neighbours": Shape("squares with neighbours, up to 160 by 160", 2560, neighbours),
}


def seating(guests: int, tables: int, seats: int) -> list[str]:
    return [
        f"let Guests = 1..{guests}",
        f"let Tables = 1..{tables}",
        "forall g in Guests: exists t in Tables: Sits(g, t)",
        f"forall t in Tables: atmost {seats} g in Guests: Sits(g, t)",
        "expect models 0",
    ]


def huge_count(size: int) -> list[str]:
    """Half of a row without two side by side or either end: impossible, and slow going for a solver."""
    return [
        f"exactly {size // 2} i in 1..{size}: Lit(i)",
        f"forall i in 1..{size - 1}: Lit(i) -> Dark(i + 1)",
        f"forall i in 1..{size}: Dark(i) -> not Lit(i)",
        f"Dark(1) and Dark({size})",
        "? Lit(2)",
    ]
