#!/usr/bin/env python3
"""Compares Diedro's solids with the meshes that OpenSCAD renders from the same programs.

Usage: compare_openscad.py DIEDRO [MODEL.scad...]      by default the models in tests/openscad

As for Diedro, the variable OPENSCAD may name the program.
"""

import json
import math
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

# OpenSCAD prints both its trees and its meshes to six digits.
TOLERANCE = 1e-4
OPENSCAD = os.environ.get("OPENSCAD", "openscad")
MODELS = Path(__file__).parents[1] / "tests/openscad"


def figures(diedro: str, path: Path) -> dict[str, Any]:
    done = subprocess.run([diedro, "props", "--json", path], check=True, stdout=subprocess.PIPE)
    total: dict[str, Any] = json.loads(done.stdout)["total"]
    return total


def differences(diedro: str, model: Path, mesh: Path) -> dict[str, float]:
    subprocess.run([OPENSCAD, "-o", mesh, model], check=True, capture_output=True)
    ours, theirs = figures(diedro, model), figures(diedro, mesh)
    size = math.dist(theirs["bounds"]["min"], theirs["bounds"]["max"])
    return {
        "volume": abs(ours["volume"] / theirs["volume"] - 1),
        "area": abs(ours["area"] / theirs["area"] - 1),
        "centroid": math.dist(ours["centroid"], theirs["centroid"]) / size,
    }


def main() -> int:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    models = [Path(name) for name in sys.argv[2:]] or sorted(MODELS.glob("*.scad"))
    agreed = 0
    with tempfile.TemporaryDirectory() as scratch:
        for model in models:
            found = differences(sys.argv[1], model, Path(scratch) / "theirs.stl")
            agrees = max(found.values()) <= TOLERANCE
            agreed += agrees
            print(
                f"{'ok' if agrees else 'DIFFERS':8}{model.stem:24}", *(f"{key} {off:.0e}" for key, off in found.items())
            )
    print(f"{agreed} of {len(models)} agree within {TOLERANCE}")
    return int(agreed < len(models))


if __name__ == "__main__":
    sys.exit(main())
