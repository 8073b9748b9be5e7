"""What an authority has excused, and until when."""

import re
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from conformance.core.yaml_file import Document
from conformance.subjects.evidence.entries import date_in, file_in
from conformance.subjects.placeholders import meant_text, plain_text


@dataclass(frozen=True)
class Waiver:
    """`lines` are those of the flight-inspection points in `table` that it excuses, as first and last of each run."""

    entry: Document
    clause: str
    scope: str
    reason: str
    authority: str
    expiry: date
    table: Path | None
    lines: tuple[tuple[int, int], ...]

    def is_in_force(self, today: date) -> bool:
        return today <= self.expiry

    def names(self, doubt_name: str) -> bool:
        """Its scope is a list of doubts, each by its whole name or by its kind."""
        named = {each.strip().casefold() for each in re.split("[,;]", self.scope)}
        return not named.isdisjoint([doubt_name.casefold(), doubt_name.casefold().partition(":")[0]])


def read_waiver(entry: Document) -> Waiver:
    texts = {name: meant_text(entry.data[name]) for name in ("scope", "reason", "authority")}
    for name, text in texts.items():
        if len(text) < 2:
            raise entry.error(f"a waiver needs its {name}, and a placeholder is none", [name])
    points = entry.at("points") if "points" in entry.data else None
    return Waiver(
        entry,
        clause=plain_text(entry.data["clause"]),
        expiry=date_in(entry, "expiry"),
        table=file_in(points, "file") if points else None,
        lines=tuple(_run_of_lines(points.at("lines"), each) for each in points.data["lines"]) if points else (),
        **texts,
    )


def _run_of_lines(entry: Document, written: object) -> tuple[int, int]:
    match = re.fullmatch(r"(\d{1,9})(?: ?[-–] ?(\d{1,9}))?", plain_text(written))
    if match is None or int(match[1]) > int(match[2] or match[1]):
        raise entry.error("give each line of the file by its number, or a run of them as in 12-15")
    return int(match[1]), int(match[2] or match[1])
