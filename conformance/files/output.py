"""Writing a set of output files so that a failure leaves the earlier set whole."""

import json
import tempfile
from collections.abc import Mapping
from pathlib import Path

from gbas_ref.errors import InputError


def write_files(folder: Path, files: Mapping[str, str | bytes], owner: str | None = None) -> None:
    """Write `files`, named relative to `folder`. None is put in place until all have been written.

    With an `owner` (the command's name), the files that it wrote there last time and has not written
    again are removed. No other file ever is.
    """
    manifest = f".gbas-{owner}-files.json"
    stale = _listed(folder / manifest) - set(files) if owner else set()
    contents = {manifest: json.dumps(sorted(files)), **files} if owner else files
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".gbas-writing-", dir=folder) as staging:
            staged = {name: Path(staging, str(number)) for number, name in enumerate(contents)}
            for name, content in contents.items():
                staged[name].write_bytes(content.encode(errors="replace") if isinstance(content, str) else content)
            for parent in {(folder / name).parent for name in contents}:
                parent.mkdir(parents=True, exist_ok=True)
            for name, path in staged.items():
                path.replace(folder / name)
        for name in stale:
            if (folder / name).resolve().is_relative_to(folder.resolve()):
                (folder / name).unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write the output: {error.strerror or error}", folder) from None


def _listed(manifest: Path) -> set[str]:
    try:
        return {name for name in json.loads(manifest.read_text(encoding="utf-8")) if isinstance(name, str)}
    except (OSError, ValueError, TypeError):
        return set()
