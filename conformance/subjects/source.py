"""One of the things that make up the subject of a run."""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from conformance.core.protocol import Json
from conformance.subjects.equipment.description import Description

# `ArgumentParser.add_argument`, or pytest's `addoption`
AddOption = Callable[..., Any]


class Source:
    """An implementation, a recording, evidence… Tests find theirs with `run.source(kind)`."""

    # Whether a feature that it lacks may still be in the implementation, as with one that a station leaves unused
    sees_only_what_is_used = False

    def summary(self) -> Json:
        """What results.json says of it: `kind` and `name`, and `files` from `file_summary` where it has any."""
        raise NotImplementedError

    def arguments(self) -> Sequence[str]:
        """The options that select it again, for the command that reruns a case."""
        return ()

    def proposed_classes(self) -> Sequence[str]:
        """The classes to judge when the user names none."""
        return ()

    def conditions(self, class_name: str) -> Mapping[str, bool]:
        """The conditions that it shows or states for a class."""
        return {}

    def descriptions(self) -> Sequence[Description]:
        """What it says of the equipment."""
        return ()

    def notes(self) -> Sequence[str]:
        """What the reader of the results should know about it."""
        return ()

    def unused_for(self, class_names: Sequence[str]) -> Sequence[str]:
        """Notes on what it holds that none of these classes can use."""
        return ()

    def problems(self) -> Sequence[str]:
        """Why it could not be judged at all. A problem makes the run exit with 1."""
        return ()

    def close(self) -> None:
        """Release what it holds."""


def file_summary(path: Path) -> Json:
    with path.open("rb") as file:
        return {"path": str(path), "sha256": hashlib.file_digest(file, "sha256").hexdigest()}
