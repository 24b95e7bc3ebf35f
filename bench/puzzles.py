"""Puzzles in both `.prop` and clingo's language, and problems for model counters."""

from itertools import combinations, product
from random import Random

Twins = tuple[list[str], list[str]]


def queens(size: int) -> Twins:
    ours = [
        f"let n = {size}",
        "forall r in 1..n: exactly 1 c in 1..n: Queen(r, c)",
        "forall c in 1..n: exactly 1 r in 1..n: Queen(r, c)",
        "forall d in 2..2 * n: atmost 1 r in 1..n where 1 <= d - r and d - r <= n: Queen(r, d - r)",
        "forall d in 1 - n..n - 1: atmost 1 r in 1..n where 1 <= r - d and r - d <= n: Queen(r, r - d)",
    ]
    theirs = [
        f"#const n = {size}.",
        "{ queen(R, 1..n) } = 1 :- R = 1..n.",
        "{ queen(1..n, C) } = 1 :- C = 1..n.",
        ":- D = 2..2 * n, 2 { queen(R, D - R) : R = 1..n }.",
        ":- D = 1 - n..n - 1, 2 { queen(R, R - D) : R = 1..n }.",
    ]
    return ours, theirs


def large_sudoku(random: Random, box: int, share_of_clues: float) -> Twins:
    """The clues come from a shuffled pattern, so there is a solution."""
    side = box * box

    def shuffled_lines() -> list[int]:
        return [band * box + line for band in random.sample(range(box), box) for line in random.sample(range(box), box)]

    rows = shuffled_lines()
    columns = shuffled_lines()
    digits = random.sample(range(side), side)
    cells = random.sample(list(product(range(side), repeat=2)), round(share_of_clues * side * side))
    clues = [(y, x, digits[(rows[y] % box * box + rows[y] // box + columns[x]) % side]) for y, x in cells]
    ours = [
        f"let All = 0..{side - 1}",
        "forall y in All, x in All: exactly 1 n in All: At(y, x, n)",
        "forall n in All, y in All: exactly 1 x in All: At(y, x, n)",
        "forall n in All, x in All: exactly 1 y in All: At(y, x, n)",
        f"forall n in All, b in All: exactly 1 i in All: At(b / {box} * {box} + i / {box}, b % {box} * {box} + i % {box}, n)",
    ]
    theirs = [
        f"all(0..{side - 1}).",
        "{ at(Y, X, N) : all(N) } = 1 :- all(Y), all(X).",
        "{ at(Y, X, N) : all(X) } = 1 :- all(Y), all(N).",
        "{ at(Y, X, N) : all(Y) } = 1 :- all(X), all(N).",
        f"{{ at(B / {box} * {box} + I / {box}, B \\ {box} * {box} + I \\ {box}, N) : all(I) }} = 1 :- all(B), all(N).",
    ]
    return ours + [f"At{clue}" for clue in clues], theirs + [f"at{clue}." for clue in clues]


def minesweeper(random: Random, side: int) -> Twins:
    """A board with half of its safe squares open, and the question which of the others are certain."""
    squares = list(product(range(side), repeat=2))
    mines = set(random.sample(squares, len(squares) // 5))
    ours = []
    theirs = [
        "safe(X, Y) :- closed(X, Y), not mine(X, Y).",
        "{ mine(X, Y) } :- closed(X, Y).",
        "#show mine/2. #show safe/2.",
    ]
    for x, y in squares:
        if (x, y) in mines or random.getrandbits(1):
            ours.append(f"? Mine({x}, {y})")
            theirs.append(f"closed({x}, {y}).")
            continue
        block = product(range(max(x - 1, 0), min(x + 2, side)), range(max(y - 1, 0), min(y + 2, side)))
        around = [square for square in block if square != (x, y)]
        number = len(mines.intersection(around))
        ours += [f"not Mine({x}, {y})", f"exactly {number} of ({', '.join(f'Mine{it}' for it in around)})"]
        theirs.append(f":- not {{ {'; '.join(f'mine{it}' for it in around)} }} = {number}.")
    return ours, theirs


def grid_colourings(side: int) -> tuple[list[str], list[list[int]]]:
    """With three colours, as `.prop` text and as clauses."""
    ours = [
        f"let Axis = 1..{side}",
        "forall x in Axis, y in Axis: exactly 1 c in 1..3: Has(x, y, c)",
        f"forall x in 1..{side - 1}, y in Axis, c in 1..3: Has(x, y, c) -> not Has(x + 1, y, c)",
        f"forall x in Axis, y in 1..{side - 1}, c in 1..3: Has(x, y, c) -> not Has(x, y + 1, c)",
    ]
    colours = {cell: [3 * index + c for c in (1, 2, 3)] for index, cell in enumerate(product(range(side), repeat=2))}
    clauses = list(colours.values())
    for (x, y), own in colours.items():
        clauses += [[-one, -other] for one, other in combinations(own, 2)]
        for neighbour in ((x + 1, y), (x, y + 1)):
            clauses += [[-one, -other] for one, other in zip(own, colours.get(neighbour, []))]
    return ours, clauses
