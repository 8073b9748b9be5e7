"""Put the reference equipment through each trial in a folder, and add its logs."""

import argparse
import importlib
import json
import sys
from collections.abc import Sequence
from pathlib import Path

from gbas_ref.errors import InputError
from gbas_ref.files.text import read_text

_MANIFEST = "trial.json"


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m gbas_ref.replay", description=__doc__, allow_abbrev=False)
    parser.add_argument("folder", type=Path, metavar="DIR", help="a trial, or the folder of `gbas export trials`")
    parser.add_argument("--log-only", action="store_true", help="do not return the equipment's own measurements")
    options = parser.parse_args(arguments)
    try:
        manifests = [*options.folder.glob(_MANIFEST), *sorted(options.folder.glob(f"*/{_MANIFEST}"))]
        if not manifests:
            raise InputError(f"holds no {_MANIFEST}", options.folder)
        for manifest in manifests:
            print(f"{manifest.parent.name}: {_replay(manifest, options.log_only)}")
    except (InputError, OSError) as error:
        print(f"{parser.prog}: {error}", file=sys.stderr)
        return 2
    return 0


def _replay(manifest: Path, log_only: bool) -> str:
    """A log that is there already may have taken hours on a bench, so it is kept."""
    folder = manifest.parent
    try:
        trial = json.loads(read_text(manifest))
        names = trial["returns"][: 1 if log_only else None]
        if there := [each for each in trial["returns"] if (folder / each).exists()]:
            return f"kept {' and '.join(there)}"
        files = importlib.import_module(f"{__package__}.{trial['kind']}").replay(folder, trial)
    except (json.JSONDecodeError, KeyError, TypeError, ModuleNotFoundError) as error:
        raise InputError(f"does not describe a trial that the reference can take ({error})", manifest) from None
    for name in (written := [each for each in files if each in names]):
        (folder / name).write_text(files[name], encoding="utf-8")
    return f"wrote {' and '.join(written)}"


if __name__ == "__main__":
    sys.exit(main())
