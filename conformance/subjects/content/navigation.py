"""The real ephemerides that a recording is compared with."""

from collections.abc import Sequence
from pathlib import Path

from conformance.core.protocol import Json
from conformance.subjects.source import Source, file_summary
from gbas_ref.gnss.navigation import read_navigation


class NavigationFiles(Source):
    def __init__(self, paths: Sequence[Path]) -> None:
        self.paths, self.navigation = list(paths), read_navigation(paths)

    def summary(self) -> Json:
        name = self.paths[0].name + (f" and {len(self.paths) - 1} more" if len(self.paths) > 1 else "")
        return {"kind": "navigation", "name": name, "files": [file_summary(path) for path in self.paths]}

    def arguments(self) -> Sequence[str]:
        return [piece for path in self.paths for piece in ("--navigation", str(path))]
