"""The availability study that a budget names, and the copy of it that carries the budget's results."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from conformance.core.printable import printable
from conformance.core.yaml_file import Document, as_written, load_yaml
from conformance.studies.availability.study_file import Overrides, Request, request_of
from conformance.studies.input_file import FORMAT
from gbas_ref.analysis.study import Method

_FILE_KEYS = ("recording", "almanac")
_HEADING = "# Written by an ionosphere budget, for `gbas availability`. The next budget in this folder replaces it.\n"


@dataclass(frozen=True)
class LinkedStudy:
    """`data` is the study as it was written, with paths that hold from any folder."""

    request: Request
    data: dict[str, Any]


def read_linked_study(entry: Document) -> LinkedStudy:
    """The entry is the study itself, or the name of its file."""
    file = entry
    if not isinstance(entry.data, dict):
        path = entry.file.parent / as_written(entry.data).replace("\\", "/")
        if not os.path.exists(path):  # noqa: PTH110  (Path.exists raises on a name that is too long)
            raise entry.error(f"there is no file {path}")
        file = load_yaml(path)
    data = _plain(file.data, file.file.absolute().parent)
    request = request_of(file, Overrides())
    if request.study.method == Method.POSITIONING or "grid" in data:
        raise entry.error("the study must be of runway ends, not of the positioning service or a map")
    if not {"runways", "recording"} & data.keys():
        raise entry.error("the study needs `runways`, or a `recording` that has them")
    for index, runway in enumerate(data.get("runways", ())):
        if "recording" not in data and not {"threshold", "distance_m"} & runway.keys():
            raise file.error("give this runway's `threshold` or `distance_m`: E_IG depends on it", ["runways", index])
    if len({each.site for each in request.runways}) > 1:
        raise entry.error("the study's runway ends have different sites, and a budget is for one station")
    return LinkedStudy(request, data)


def study_text(study: LinkedStudy | None, thresholds_m: Mapping[str, float], station: Mapping[str, float]) -> str:
    """With those of the station's parameters replaced. Without a study, it has no site."""
    runways = [{"name": name, "distance_m": distance_m} for name, distance_m in thresholds_m.items()]
    data: dict[str, Any] = {"format": FORMAT} | (study.data if study else {"runways": runways})
    data["station"] = data.get("station", {}) | dict(station)
    if "runways" in data:
        data["runways"] = [{key: value for key, value in each.items() if key != "eig_m"} for each in data["runways"]]
    return _HEADING + yaml.dump(data, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=120)


def _plain(data: Any, folder: Path, key: object = None) -> Any:
    if isinstance(data, dict):
        return {name: _plain(value, folder, name) for name, value in data.items()}
    if isinstance(data, list):
        return [_plain(each, folder) for each in data]
    if key in _FILE_KEYS:
        return str(folder / as_written(data).replace("\\", "/"))
    if key == "name":
        return as_written(data)
    if isinstance(data, int) and not isinstance(data, bool):
        return int(data)
    return float(data) if isinstance(data, float) else data


class _Dumper(yaml.SafeDumper):
    """Our reader takes more for a number than this writer does, so runway 09 would come back as 9."""

    def represent_text(self, text: str) -> yaml.ScalarNode:
        return self.represent_scalar("tag:yaml.org,2002:str", printable(text), None if text[:1].isalpha() else '"')


_Dumper.add_representer(str, _Dumper.represent_text)
