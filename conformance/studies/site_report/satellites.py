"""Each satellite's record: `satellites.csv`, `exclusions.csv`, and their part of the summary."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from conformance.studies.site_report.csv_columns import csv_bytes, numbers, texts, times
from gbas_ref.analysis.evaluation.evaluation import Air, Ground
from gbas_ref.batch.inputs import FileSummary
from gbas_ref.batch.reasons import Exclusion, Reason
from gbas_ref.batch.series import SatelliteSeries
from gbas_ref.gnss.arrays import Floats
from gbas_ref.gnss.gps_time import time_text
from gbas_ref.gnss.satellites import NAMES

_ROWS_A_BATCH = 20_000
_DECIMALS = {
    "elevation_deg": 2,
    "azimuth_deg": 2,
    "cn0_db_hz": 2,
    "code_minus_carrier_m": 3,
    "age_s": 1,
    "correction_m": 3,
    "rrc_m_s": 3,
    "sigma_pr_gnd_m": 2,
    "residual_m": 3,
    "error_m": 3,
}
_HEADINGS = {"age_s": "smoothed_for_s", "error_m": "correction_error_m"}


def series_of(ground: Ground | None, air: Air | None) -> SatelliteSeries:
    """The rover's view, or without one the station's."""
    series = air.flight.satellites if air else ground and ground.satellites
    assert series
    return series


def receivers_of(ground: Ground | None, air: Air | None) -> dict[str, FileSummary]:
    named = {f"reference {number}": each for number, each in enumerate(ground.files if ground else (), start=1)}
    return named | ({"rover": air.flight.summary} if air else {})


def satellites_csv(series: SatelliteSeries) -> bytes:
    names, reasons, parts = texts(NAMES), texts([each.text for each in Reason]), []
    for start in range(0, max(len(series.time_s), 1), _ROWS_A_BATCH):
        own = series.where(slice(start, start + _ROWS_A_BATCH))
        columns = {
            "time": times(own.time_s),
            "satellite": names[own.column],
            **{_HEADINGS.get(name, name): numbers(getattr(own, name), places) for name, places in _DECIMALS.items()},
            **{f"b{number}_m": numbers(values_m, 2) for number, values_m in enumerate(own.b_m.T, start=1)},
            "used": numbers(own.reason == Reason.USED, 0),
            "left_out_because": reasons[own.reason],
        }
        parts.append(csv_bytes(columns, with_heading=start == 0))
    return b"".join(parts)


def exclusions_csv(receivers: dict[str, FileSummary]) -> bytes:
    spells = [(name, spell) for name, file in receivers.items() for spell in sorted(file.exclusions, key=_start)]
    return csv_bytes(
        {
            "receiver": texts([name for name, _ in spells]),
            "satellite": texts([NAMES[each.column] for _, each in spells]),
            "from": times(np.array([each.first_s for _, each in spells])),
            "to": times(np.array([each.last_s for _, each in spells])),
            "epochs": numbers(np.array([each.epochs for _, each in spells]), 0),
            "left_out_because": texts([each.reason.text for _, each in spells]),
        }
    )


def exclusion_notes(receivers: dict[str, FileSummary]) -> Iterator[str]:
    for name, file in receivers.items():
        for reason in (each for each in Reason if each.is_notable):
            if spells := [each for each in file.exclusions if each.reason == reason]:
                satellites = ", ".join(NAMES[column] for column in sorted({each.column for each in spells}))
                count, first = sum(each.epochs for each in spells), time_text(min(map(_start, spells)))
                when = f"1 measurement at {first}" if count == 1 else f"{count} measurements from {first}"
                yield f"{satellites} left out at {'the rover' if name == 'rover' else name} ({when}): {reason.text}."


def by_satellite(series: SatelliteSeries) -> Iterator[tuple[str, SatelliteSeries]]:
    for column in np.flatnonzero(np.bincount(series.column)).tolist():
        yield NAMES[column], series.where(np.flatnonzero(series.column == column))


def satellite_summary(name: str, own: SatelliteSeries) -> dict[str, Any]:
    used = own.reason == Reason.USED
    left_out = Counter(
        {Reason(code).text: count for code, count in enumerate(np.bincount(own.reason).tolist()) if code}
    )
    return {
        "satellite": name,
        "tracked_epochs": len(used),
        "used_epochs": int(used.sum()),
        "highest_deg": _of_known(np.max, own.elevation_deg),
        "mean_cn0_db_hz": _of_known(np.mean, own.cn0_db_hz),
        "rms_code_minus_carrier_m": _of_known(_rms, own.code_minus_carrier_m),
        "rms_residual_m": _of_known(_rms, own.residual_m[used]),
        "largest_b_m": _of_known(np.max, np.abs(own.b_m)),
        "left_out": dict((+left_out).most_common()),
    }


def spells_of(receivers: dict[str, FileSummary], satellite: str) -> Sequence[tuple[str, Exclusion]]:
    column = NAMES.index(satellite)
    spells = [(name, each) for name, file in receivers.items() for each in file.exclusions if each.column == column]
    return sorted(spells, key=lambda each: (not each[1].reason.is_notable, each[1].first_s))


def _start(spell: Exclusion) -> float:
    return spell.first_s


def _rms(values: Floats) -> float:
    return float(np.sqrt(np.mean(np.square(values, dtype=float))))


def _of_known(statistic: Any, values: Floats) -> float | None:
    known = values[np.isfinite(values)]
    return round(float(statistic(known)), 3) if len(known) else None
