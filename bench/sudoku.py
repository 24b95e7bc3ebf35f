"""Makes Sudoku puzzles. Cells are numbered 0 to 80 and digits 0 to 8."""

from collections.abc import Iterator
from itertools import islice
from random import Random

Grid = dict[int, int]

UNITS = [
    [cell for cell in range(81) if (cell // 9, cell % 9, cell // 27 * 3 + cell % 9 // 3)[kind] == number]
    for kind in range(3)
    for number in range(9)
]
PEERS = [{other for unit in UNITS if cell in unit for other in unit} - {cell} for cell in range(81)]
ATTEMPTS = 8


def hard_puzzle(random: Random) -> Grid:
    """The sparsest of a few puzzles from which no clue can go."""
    return min((minimal_puzzle(random) for _ in range(ATTEMPTS)), key=len)


def minimal_puzzle(random: Random) -> Grid:
    # The three boxes on the diagonal share no line, so any filling of them can be completed.
    boxes = (UNITS[18], UNITS[22], UNITS[26])
    clues = next(solutions({cell: digit for box in boxes for cell, digit in zip(box, random.sample(range(9), 9))}))
    for cell in random.sample(range(81), 81):
        fewer = {other: digit for other, digit in clues.items() if other != cell}
        if len(list(islice(solutions(fewer), 2))) == 1:
            clues = fewer
    return clues


def solutions(clues: Grid) -> Iterator[Grid]:
    empty = (cell for cell in range(81) if cell not in clues)
    return complete(clues, {cell: set(range(9)) - {clues.get(peer) for peer in PEERS[cell]} for cell in empty})


def complete(grid: Grid, options: dict[int, set[int]]) -> Iterator[Grid]:
    if not options:
        yield grid
        return
    cell = min(options, key=lambda cell: len(options[cell]))
    for digit in sorted(options[cell]):
        rest = {other: left - {digit} if other in PEERS[cell] else left for other, left in options.items()}
        del rest[cell]
        yield from complete(grid | {cell: digit}, rest)
