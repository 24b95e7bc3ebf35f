#!/usr/bin/env python3
"""Generates the benchmark's inputs: `inputs.py FOLDER [SEED]`.

A knowledge base is written as NAME.prop and, with its quantifiers expanded, as NAME.smt2. A set of clauses is written
as NAME.prop and NAME.cnf.
"""

import sys
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import combinations, product
from pathlib import Path
from random import Random

import sudoku

Clauses = list[list[int]]


@dataclass
class KnowledgeBase:
    """The same sentences and queries in both languages."""

    prop: list[str] = field(default_factory=list)
    smt: list[str] = field(default_factory=list)
    queries: list[str] = field(default_factory=list)
    atoms: dict[str, str] = field(default_factory=dict)

    def symbol(self, atom: str) -> str:
        return self.atoms.setdefault(atom, f"a{len(self.atoms)}")

    def symbols(self, atoms: Iterable[str]) -> str:
        return " ".join(map(self.symbol, atoms))

    def state(self, atom: str, value: bool = True) -> None:
        self.prop.append(atom if value else f"not {atom}")
        self.smt.append(self.symbol(atom) if value else f"(not {self.symbol(atom)})")

    def write(self, stem: Path) -> None:
        write_lines(stem.with_suffix(".prop"), self.prop + [f"? {query}" for query in self.queries])
        asked = [self.symbol(query) for query in self.queries]
        script = ["(set-logic QF_FD)"]
        script += (f"(declare-const {symbol} Bool)" for symbol in self.atoms.values())
        script += (f"(assert {sentence})" for sentence in self.smt)
        script += (f"(check-sat-assuming ({way}))" for symbol in asked for way in (symbol, f"(not {symbol})"))
        write_lines(stem.with_suffix(".smt2"), script)


def write_all(folder: Path, seed: int) -> None:
    random = Random(seed)
    folder.mkdir(parents=True, exist_ok=True)
    sudoku_base(random).write(folder / "sudoku")
    cave(random, 30).write(folder / "cave")
    rules(random, 10_000).write(folder / "rules_10k")
    rules(random, 100_000).write(folder / "rules_100k")
    write_clauses(folder / "pigeons", pigeons(8))
    for number in range(1, 6):
        write_clauses(folder / f"random_{number}", random_3sat(random, 230, 1150))


def sudoku_base(random: Random) -> KnowledgeBase:
    """A puzzle with one solution, and a query for each digit in each cell."""
    base = KnowledgeBase()
    base.prop += [
        "let Nine = 0..8",
        "forall y in Nine, x in Nine: exactly 1 n in Nine: At(y, x, n)",
        "forall n in Nine, y in Nine: exactly 1 x in Nine: At(y, x, n)",
        "forall n in Nine, x in Nine: exactly 1 y in Nine: At(y, x, n)",
        "forall n in Nine, top in {0, 3, 6}, left in {0, 3, 6}:",
        "  exactly 1 y in top..top + 2, x in left..left + 2: At(y, x, n)",
    ]

    def at(cell: int, digit: int) -> str:
        return f"At({cell // 9}, {cell % 9}, {digit})"

    choices = [[at(cell, digit) for digit in range(9)] for cell in range(81)]
    base.queries = [atom for choice in choices for atom in choice]
    choices += [[at(cell, digit) for cell in unit] for unit in sudoku.UNITS for digit in range(9)]
    for choice in map(base.symbols, choices):
        base.smt += [f"(or {choice})", f"((_ at-most 1) {choice})"]
    for cell, digit in sorted(sudoku.hard_puzzle(random).items()):
        base.state(at(cell, digit))
    return base


def cave(random: Random, size: int) -> KnowledgeBase:
    """A Wumpus world in which half of the safe squares were visited, and a query for a pit in each square."""
    base = KnowledgeBase()
    base.prop += [
        f"let Axis = 1..{size}",
        "forall a in Axis, b in Axis:",
        "  Draught(a, b) <-> (exists c in Axis, d in Axis where abs(a - c) + abs(b - d) == 1: Hole(c, d))",
    ]
    squares = list(product(range(1, size + 1), repeat=2))
    holes = set(random.sample(squares, len(squares) // 8))
    for square in squares:
        around = [other for other in squares if abs(square[0] - other[0]) + abs(square[1] - other[1]) == 1]
        causes = base.symbols(f"Hole{other}" for other in around)
        base.smt.append(f"(= {base.symbol(f'Draught{square}')} (or {causes}))")
        if square not in holes and random.getrandbits(1):
            base.state(f"Hole{square}", False)
            base.state(f"Draught{square}", not holes.isdisjoint(around))
        base.queries.append(f"Hole{square}")
    return base


def rules(random: Random, lines: int) -> KnowledgeBase:
    """Rules that each build on a recent one. Half of the conclusions go back to the facts, and half to a guess."""
    base = KnowledgeBase()
    certain, doubtful = [f"r{number}" for number in range(16)], ["guess"]
    for fact in certain:
        base.state(fact)
    for number in range(len(certain), lines):
        family = certain if random.getrandbits(1) else doubtful
        recent, either, other = random.choice(family[-48:]), random.choice(certain), random.choice(doubtful)
        family.append(f"r{number}")
        base.prop.append(f"{recent} and ({either} or {other}) -> {family[-1]}")
        premise = f"(and {base.symbol(recent)} (or {base.symbols([either, other])}))"
        base.smt.append(f"(=> {premise} {base.symbol(family[-1])})")
    base.queries = random.sample(certain + doubtful, 100)
    return base


def pigeons(holes: int) -> Clauses:
    places = [list(range(first, first + holes)) for first in range(1, (holes + 1) * holes, holes)]
    return places + [[-one, -other] for hole in zip(*places) for one, other in combinations(hole, 2)]


def random_3sat(random: Random, atoms: int, clauses: int) -> Clauses:
    triples = (random.sample(range(1, atoms + 1), 3) for _ in range(clauses))
    return [[atom if random.getrandbits(1) else -atom for atom in triple] for triple in triples]


def write_dimacs(path: Path, clauses: Clauses) -> None:
    atoms = max(abs(literal) for clause in clauses for literal in clause)
    numbered = [" ".join(map(str, [*clause, 0])) for clause in clauses]
    write_lines(path, [f"p cnf {atoms} {len(clauses)}", *numbered])


def write_clauses(stem: Path, clauses: Clauses) -> None:
    write_dimacs(stem.with_suffix(".cnf"), clauses)
    named = [" or ".join(f"p{literal}" if literal > 0 else f"not p{-literal}" for literal in c) for c in clauses]
    write_lines(stem.with_suffix(".prop"), [*named, "expect models 0"])


def write_lines(path: Path, lines: Iterable[str]) -> None:
    path.write_text("".join(f"{line}\n" for line in lines))


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    write_all(Path(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else 1)
