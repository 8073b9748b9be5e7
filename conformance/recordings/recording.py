"""A recording as the subject of a run."""

from collections.abc import Mapping, Sequence
from typing import TypeVar

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.scopes import GROUND_CLASSES
from conformance.recordings.features import conditions_shown, proposed_class
from conformance.recordings.files import RecordingFile
from conformance.recordings.notes import notes_on
from conformance.recordings.survey import Settings, Survey
from conformance.subjects.protocol import Json
from conformance.subjects.source import Source, file_summary
from gbas_ref.files.times import NS_PER_S

_Watcher = TypeVar("_Watcher")


class Recording(Source):
    sees_only_what_is_used = True

    def __init__(
        self,
        files: Sequence[RecordingFile],
        catalogue: Catalogue,
        settings: Settings,
        without_positioning: bool = False,
    ) -> None:
        self.files, self._settings, self._without_positioning = list(files), settings, without_positioning
        self.survey = Survey(files, catalogue, settings)
        self._proposal: list[str] = []

    def watcher(self, kind: type[_Watcher]) -> _Watcher:
        return next(each for each in self.survey.watchers if isinstance(each, kind))

    def summary(self) -> Json:
        name = self.files[0].path.name + (f" and {len(self.files) - 1} more" if len(self.files) > 1 else "")
        return {"kind": "recording", "name": name, "files": [file_summary(file.path) for file in self.files]}

    def arguments(self) -> Sequence[str]:
        settings = self._settings
        arguments = [piece for file in self.files for piece in ("--recording", str(file.path))]
        if settings.station:
            arguments += ["--station", settings.station]
        if settings.delay_ns is not None:
            arguments.append(f"--recording-delay={settings.delay_ns / NS_PER_S}")
        if settings.time_error_ns:
            arguments.append(f"--recording-time-error={settings.time_error_ns / NS_PER_S}")
        for of_format in dict.fromkeys(tuple(file.arguments()) for file in self.files):
            arguments += of_format
        return arguments

    def proposed_classes(self) -> Sequence[str]:
        name, sign = proposed_class(self.survey)
        self._proposal = [f"The broadcast looks like {name}, since {sign}. Give --class to judge it as another."]
        return [name]

    def conditions(self, class_name: str) -> Mapping[str, bool]:
        return conditions_shown(self.survey, self._without_positioning) if class_name in GROUND_CLASSES else {}

    def notes(self) -> Sequence[str]:
        return [*notes_on(self.survey), *(note for file in self.files for note in file.notes()), *self._proposal]
