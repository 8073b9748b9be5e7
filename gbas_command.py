"""Starts `gbas`, once it is sure that no module of the user's stands in the way of the package `conformance`."""

import sys
from importlib.util import find_spec
from pathlib import Path


def main() -> int:
    found = find_spec("conformance")
    if found and found.origin and not Path(found.origin).with_name("catalogue").is_dir():
        cause = "hides the package `conformance` of gbas-conformance; rename it, or take its folder off PYTHONPATH"
        print(f"gbas: {found.origin} {cause}", file=sys.stderr)
        return 2
    from conformance.cli.main import main as gbas

    return gbas()
