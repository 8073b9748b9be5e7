"""A recording as the subject of a run."""

from collections.abc import Mapping, Sequence

from conformance.catalogue.catalogue import Catalogue
from conformance.core.protocol import Json
from conformance.core.scopes import GROUND_CLASSES
from conformance.subjects.broadcast.checks import Checks
from conformance.subjects.broadcast.features import conditions_shown, proposed_class
from conformance.subjects.broadcast.files import RecordingFile
from conformance.subjects.broadcast.notes import notes_on
from conformance.subjects.broadcast.recorded_broadcast import RecordedBroadcast, Settings
from conformance.subjects.source import Source, file_summary


class Recording(Source):
    sees_only_what_is_used = True

    def __init__(
        self,
        files: Sequence[RecordingFile],
        catalogue: Catalogue,
        settings: Settings,
        checks: Checks,
        without_positioning: bool = False,
    ) -> None:
        self.files, self._settings, self._without_positioning = list(files), settings, without_positioning
        self.broadcast = RecordedBroadcast(files, catalogue, settings, checks)
        self._proposal: list[str] = []

    def summary(self) -> Json:
        name = self.files[0].path.name + (f" and {len(self.files) - 1} more" if len(self.files) > 1 else "")
        return {"kind": "recording", "name": name, "files": [file_summary(file.path) for file in self.files]}

    def arguments(self) -> Sequence[str]:
        arguments = [piece for file in self.files for piece in ("--recording", str(file.path))]
        arguments += self._settings.arguments()
        for of_format in dict.fromkeys(tuple(file.arguments()) for file in self.files):
            arguments += of_format
        return arguments

    def proposed_classes(self) -> Sequence[str]:
        name, sign = proposed_class(self.broadcast)
        self._proposal = [f"The broadcast looks like {name}, since {sign}. Give --class to judge it as another."]
        return [name]

    def conditions(self, class_name: str) -> Mapping[str, bool]:
        return conditions_shown(self.broadcast, self._without_positioning) if class_name in GROUND_CLASSES else {}

    def unused_for(self, class_names: Sequence[str]) -> Sequence[str]:
        if any(name in GROUND_CLASSES for name in class_names):
            return []
        return ["A recording shows a station, and this run has no FAST class, so it counts for nothing."]

    def notes(self) -> Sequence[str]:
        return [*notes_on(self.broadcast), *(note for file in self.files for note in file.notes()), *self._proposal]
