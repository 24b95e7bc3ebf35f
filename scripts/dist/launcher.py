"""`python -m prop_lsp` runs `prop`, for when pip's folder of programs is not on the PATH."""

import os
import subprocess
import sys
from importlib.metadata import files

program = next(str(file.locate()) for file in files("prop-lsp") or [] if file.name in ("prop", "prop.exe"))
arguments = [program, *sys.argv[1:]]
if os.name != "nt":
    os.execv(program, arguments)
# Windows cannot replace a process with another.
try:
    sys.exit(subprocess.call(arguments))
except KeyboardInterrupt:
    sys.exit(130)
