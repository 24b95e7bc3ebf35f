"""Prints Ganak's count of a DIMACS file with one clause a line: `ganak.py FILE`."""

import importlib
import sys
from pathlib import Path

if __name__ == "__main__":
    counter = importlib.import_module("pyganak").Counter()
    for line in Path(sys.argv[1]).read_text().splitlines()[1:]:
        counter.add_clause([int(word) for word in line.split()[:-1]])
    print(counter.count())
