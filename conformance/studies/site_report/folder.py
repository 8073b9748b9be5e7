"""The output folder of an evaluation."""

import json
from collections.abc import Iterable
from pathlib import Path

from conformance.core.output import check_folder, write_files
from conformance.reporting.pages import render_page
from conformance.studies.site_report.epochs import epochs_text
from conformance.studies.site_report.evidence import evaluation_evidence
from conformance.studies.site_report.summary import Summary, metres, percent
from gbas_ref.analysis.evaluation.evaluation import Air, Ground
from gbas_ref.errors import InputError
from gbas_ref.recordings.plain import csv_text

PAGE = "evaluation.html"
_NAMES = (PAGE, "summary.json", "evidence.yaml", "epochs.csv", "recording.csv")
_ALWAYS_WRITTEN = _NAMES[:2]


def check_inputs_are_safe(folder: Path, inputs: Iterable[Path]) -> None:
    outputs = {(folder / name).resolve() for name in _NAMES}
    for path in inputs:
        if path.resolve() in outputs:
            raise InputError("this input would be replaced by the results; choose another --out", path)
    check_folder(folder, _ALWAYS_WRITTEN, "evaluate")


def write_evaluation(folder: Path, ground: Ground | None, air: Air | None, summary: Summary, command: str) -> None:
    from conformance.studies.site_report.plots import draw_plots

    context = {"summary": summary, "command": command, "metres": metres, "percent": percent}
    contents = (
        render_page(PAGE, plots=draw_plots(ground, air), **context),
        json.dumps(summary, indent=1, allow_nan=False) + "\n",
        evaluation_evidence(ground, air, summary),
        epochs_text(air) if air else None,
        csv_text(ground.bursts) if ground else None,
    )
    write_files(folder, {name: text for name, text in zip(_NAMES, contents, strict=True) if text}, owner="evaluate")
