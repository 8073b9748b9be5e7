"""What every analysis ends as: tables, plots, its assumptions, and evidence."""

import base64
import csv
import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tabulate import tabulate

from conformance.core.output import write_files
from conformance.core.printable import printable
from conformance.reporting.map_plot import map_uri
from conformance.reporting.pages import render_page
from conformance.reporting.plots import Plot, plot_uri
from conformance.subjects.evidence.writing import evidence_text

Cell = str | float | None

_EVIDENCE_HEADING = "# Written by an analysis, and replaced by the next one in this folder.\n"


@dataclass(frozen=True)
class Table:
    """`columns` gives each heading the format in which its numbers are shown. The CSV has them in full."""

    title: str
    columns: Mapping[str, str]
    rows: Sequence[Sequence[Cell]]

    @property
    def shown(self) -> list[list[str]]:
        return [[_shown(*each) for each in zip(row, self.columns.values(), strict=True)] for row in self.rows]


@dataclass(frozen=True, kw_only=True)
class Report:
    """Tables and plots are by file name. `series` are tables too long to show, which go only to CSV.

    `files` are further texts to write beside the report.
    """

    title: str
    conclusions: Sequence[str]
    tables: Mapping[str, Table]
    plots: Mapping[str, Plot]
    assumptions: Sequence[str]
    claims: Sequence[Mapping[str, Any]]
    classes: Sequence[str] = ()
    equipment: Mapping[str, Any] = field(default_factory=dict)
    made_for: Mapping[str, Any] = field(default_factory=dict)
    series: Mapping[str, Table] = field(default_factory=dict)
    files: Mapping[str, str] = field(default_factory=dict)
    within_limits: bool = True


def series(label: str, x: Sequence[Any], y: Sequence[float], style: str = "line") -> dict[str, Any]:
    return {"label": label, "style": style, "x": list(x), "y": list(y)}


def plot(title: str, x_label: str, y_label: str, *lines: dict[str, Any], log: bool = False) -> Plot:
    scale = "log" if log else "linear"
    drawn = [line for line in lines if line["x"]]
    return {"title": title, "x_label": x_label, "y_label": y_label, "y_scale": scale, "series": drawn}


def report_text(report: Report) -> str:
    tables = [
        tabulate(
            table.shown,
            list(table.columns),
            disable_numparse=True,
            colalign=["right" if spec else "left" for spec in table.columns.values()],
        )
        for table in report.tables.values()
        if table.rows
    ]
    return printable("\n\n".join([report.title, *tables, "\n".join(report.conclusions)]))


def write_report(report: Report, folder: Path) -> None:
    """It replaces the last analysis in that folder."""
    evidence = evidence_text(
        report.claims, name=report.title, classes=report.classes, equipment=report.equipment, made_for=report.made_for
    )
    pictures = {name: map_uri(each) for name, each in report.plots.items() if "cells" in each}
    pictures |= {name: plot_uri(each) for name, each in report.plots.items() if each.get("series")}
    files: dict[str, str | bytes] = {
        "report.html": render_page("analysis.html", report=report, pictures=pictures),
        "evidence.yaml": _EVIDENCE_HEADING + evidence,
        **report.files,
    }
    files |= {f"{name}.csv": _csv_text(table) for name, table in {**report.tables, **report.series}.items()}
    files |= {f"{name}.svg": base64.b64decode(uri.partition(",")[2]) for name, uri in pictures.items()}
    write_files(folder, files, owner="analysis")


def _shown(cell: Cell, spec: str) -> str:
    if cell is None:
        return "–"
    return " ".join(printable(cell).split()) if isinstance(cell, str) else format(cell, spec)


def _csv_text(table: Table) -> str:
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(
        [_inert(cell) for cell in row] for row in (list(table.columns), *table.rows)
    )
    return f"\ufeff{text.getvalue()}"


def _inert(cell: Cell) -> Cell:
    """A spreadsheet would run text that starts like a formula."""
    if not isinstance(cell, str):
        return cell
    return printable(f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell)
