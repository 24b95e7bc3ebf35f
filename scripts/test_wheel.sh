#!/usr/bin/env bash
# Installs a wheel into a fresh virtual environment, and checks an example there: test_wheel.sh [WHEEL]
# Without an argument it builds one for this machine.
set -euo pipefail
project=$(realpath "$(dirname "$0")/..")
wheel=$(realpath -e "${1:-$project/$(bash "$project/scripts/dist.sh" wheel)}")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

python3 -m venv venv
venv/bin/pip install --quiet --disable-pip-version-check --no-index "$wheel"
cp "$project"/examples/wumpus*.prop .
venv/bin/prop check wumpus.prop >direct.txt
grep -q entailed direct.txt
venv/bin/python -m prop_lsp check wumpus.prop | cmp - direct.txt
for part in CaDiCaL 'serde '; do
  grep -q "^$part" venv/lib/*/site-packages/prop_lsp-*.dist-info/licenses/THIRD-PARTY.txt
done
echo "$(basename "$wheel") installs and checks an example."
