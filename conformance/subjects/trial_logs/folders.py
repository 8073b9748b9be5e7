"""The folders that `gbas export trials` wrote, as the subject of a run."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from conformance.catalogue.targets import known_conditions, parse_target
from conformance.core.protocol import Json
from conformance.core.schemas import load_schema
from conformance.core.scopes import GROUND_CLASSES
from conformance.subjects.implementation import parse_strict_json
from conformance.subjects.source import Source, file_summary
from gbas_ref.errors import InputError
from gbas_ref.files.text import read_text
from gbas_ref.gnss.gps_time import span_text

MANIFEST = "trial.json"
# A millisecond of the receiver's clock, and as much again for a time that is rounded
USUAL_TIME_ERROR_S = 0.002

_SCHEMA_FILE = Path(__file__).with_name("trial.schema.json")
_MOST_NAMED = 5


@dataclass(frozen=True, eq=False)
class TrialFolder:
    """The manifest's `returns` names the files that the user may add. The first is the one that is needed."""

    path: Path
    manifest: Json

    @property
    def name(self) -> str:
        return self.path.name

    @property
    def span_s(self) -> tuple[float, float]:
        return self.manifest["start_gps_s"], self.manifest["start_gps_s"] + self.manifest["duration_s"]

    def returned(self, name: str | None = None) -> Path | None:
        """In any case and with any ending, as a spreadsheet or an archiver may have left it."""
        stem = (name or self.manifest["returns"][0]).partition(".")[0]
        found = sorted(each for each in self.path.iterdir() if each.name.lower().partition(".")[0] == stem)
        if len(found) > 1:
            raise InputError(f"holds both {found[0].name} and {found[1].name}; keep one", self.path)
        return found[0] if found else None


class Trials(Source):
    """`noise_m` is that of the equipment's raw code, where it is not that of the exported files."""

    def __init__(self, path: Path, noise_m: float | None = None, time_error_s: float | None = None) -> None:
        self._path, self.noise_m, self.stated_time_error_s = path, noise_m, time_error_s
        self.time_error_s = max(time_error_s or 0, USUAL_TIME_ERROR_S)
        try:
            paths = [path] if (path / MANIFEST).exists() else sorted(each.parent for each in path.glob(f"*/{MANIFEST}"))
            self.folders = [TrialFolder(each, _read_manifest(each / MANIFEST)) for each in paths]
            self._returned = [
                file for each in self.folders for file in map(each.returned, each.manifest["returns"]) if file
            ]
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror or error}", path) from None
        if not self.folders:
            raise InputError(f"holds no folder with a {MANIFEST}; `gbas export trials` writes them", path)
        if strange := [each for each in self._returned if not each.is_file()]:
            raise InputError("is not a file", strange[0])

    def of_kind(self, kind: str) -> list[TrialFolder]:
        return [each for each in self.folders if each.manifest["kind"] == kind]

    def refuse_if_foreign(self, folder: TrialFolder, file: Path, first_s: float, last_s: float) -> None:
        """Each trial has a date and time of its own, by which its logs are known."""
        overlapping = [each for each in self.folders if first_s <= each.span_s[1] and each.span_s[0] <= last_s]
        if folder not in overlapping:
            origin = f"the trial {overlapping[0].name}" if overlapping else "another trial, or of an earlier export"
            times = f"it runs from {span_text(first_s, last_s)}, and this trial from {span_text(*folder.span_s)}"
            raise InputError(f"is of {origin}: {times}", file)

    def summary(self) -> Json:
        return {"kind": "trials", "name": str(self._path), "files": list(map(file_summary, self._returned))}

    def arguments(self) -> Sequence[str]:
        stated = {
            "--trials": self._path,
            "--trial-noise": self.noise_m,
            "--trial-time-error": self.stated_time_error_s,
        }
        return [str(piece) for option in stated.items() if option[1] is not None for piece in option]

    def proposed_classes(self) -> Sequence[str]:
        return sorted({each.manifest["class"] for each in self.folders})

    def conditions(self, class_name: str) -> Mapping[str, bool]:
        """Those that were stated for the export. A feature counts as present if any export had it."""
        manifests = [each.manifest for each in self.folders if parse_target(each.manifest["class"]).name == class_name]
        stated = sorted((pair for each in manifests for pair in each["conditions"].items()), key=lambda pair: pair[1])
        return {name: value for name, value in stated if name in known_conditions()}

    def unused_for(self, class_names: Sequence[str]) -> Sequence[str]:
        sides = {name in GROUND_CLASSES for name in class_names}
        return [
            f"The trials for {each} count for nothing, as this run has no class of that kind of equipment."
            for each in self.proposed_classes()
            if (parse_target(each).name in GROUND_CLASSES) not in sides
        ]

    def notes(self) -> Sequence[str]:
        waiting = [f"{each.name}/{each.manifest['returns'][0]}" for each in self.folders if not each.returned()]
        named = ", ".join(waiting[:_MOST_NAMED]) + (" and more" if len(waiting) > _MOST_NAMED else "")
        return [f"There is no log yet for {len(waiting)} of the {len(self.folders)} trials: {named}."] * bool(waiting)


def _read_manifest(path: Path) -> Json:
    try:
        manifest: Json = parse_strict_json(read_text(path))
        if violation := load_schema(_SCHEMA_FILE).violation(manifest):
            raise ValueError(violation[1])
        parse_target(manifest["class"])
    except ValueError as error:
        cause = getattr(error, "cause", error)
        raise InputError(f"is not as this version of `gbas export trials` writes it: {cause}", path) from None
    return manifest
