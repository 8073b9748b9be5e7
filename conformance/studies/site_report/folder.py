"""The output folder of an evaluation."""

import json
from collections.abc import Iterable
from functools import partial
from pathlib import Path

from conformance.core.output import check_folder, write_files
from conformance.reporting.pages import render_page
from conformance.studies.site_report import plots, satellites
from conformance.studies.site_report.choices import Choices
from conformance.studies.site_report.epochs import epochs_csv
from conformance.studies.site_report.evidence import evaluation_evidence
from conformance.studies.site_report.rover_summary import Summary
from conformance.studies.site_report.summary import metres, percent
from gbas_ref.analysis.evaluation.evaluation import Air, Ground
from gbas_ref.errors import InputError
from gbas_ref.gnss.gps_time import calendar
from gbas_ref.recordings.plain import csv_lines

PAGE = "evaluation.html"
_NAMES = (PAGE, "summary.json", "evidence.yaml", "epochs.csv", "recording.csv", "satellites.csv", "exclusions.csv")
_ALWAYS_WRITTEN = _NAMES[:2]


def check_inputs_are_safe(folder: Path, inputs: Iterable[Path]) -> None:
    outputs = {(folder / name).resolve() for name in _NAMES}
    for path in inputs:
        if path.resolve() in outputs:
            raise InputError("this input would be replaced by the results; choose another --out", path)
    check_folder(folder, _ALWAYS_WRITTEN, "evaluate")


def write_evaluation(
    folder: Path, ground: Ground | None, air: Air | None, choices: Choices, summary: Summary, command: str
) -> None:
    receivers = satellites.receivers_of(ground, air)
    context = {"summary": summary, "command": command, "metres": metres, "percent": percent, "calendar": calendar}
    contents = (
        render_page(
            PAGE, plots=plots.draw_plots(ground, air), spells_of=partial(satellites.spells_of, receivers), **context
        ),
        json.dumps(summary, indent=1, allow_nan=False) + "\n",
        evaluation_evidence(ground, air, choices, summary),
        epochs_csv(ground, air) if air else None,
        b"".join(map(str.encode, csv_lines(ground.bursts))) if ground else None,
        satellites.satellites_csv(satellites.series_of(ground, air)),
        satellites.exclusions_csv(receivers),
    )
    write_files(folder, {name: text for name, text in zip(_NAMES, contents, strict=True) if text}, owner="evaluate")
