"""Measured errors that an evidence file points to: their RMS against the accuracy curves, and their tails."""

import itertools
import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache

import numpy as np

from conformance.catalogue.records import Record
from conformance.core.findings import Finding, Outcome
from conformance.core.protocol import Json
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.subjects.evidence.data import Columns, Data
from conformance.suite.builders.claims import ClaimCase, as_claimed, claims_with, listed, series
from conformance.suite.oracles import ranges
from gbas_ref.analysis.correlation import Spans
from gbas_ref.analysis.overbound import CORE_IN_SIGMAS, LEVELS_IN_SIGMAS, Tails, tails_of
from gbas_ref.analysis.rms_by_elevation import (
    BAND_EDGES_DEG,
    FEWEST_INDEPENDENT_SAMPLES,
    Band,
    RangeErrors,
    rms_by_elevation,
    rms_by_source,
)
from gbas_ref.errors import InputError

_RINEX_LETTERS = {"GPS": "G", "GLONASS": "R", "SBAS": "S"}
_SMALLEST_SIGMA_M = 1e-6
_PLOTTED_SIGMAS = 6


@clause("B-3.6.7.1.1.1", "B-3.6.7.1.1.2", "B-3.6.8.2.1.1", cases=claims_with("range_errors"))
def test_range_errors(record: Record, case: ClaimCase, run: Run) -> Finding:
    constellation = case.placed.part.name.upper()
    name, curve_m = _curve(record, case.data, constellation, run)
    curve_m = cache(curve_m)
    errors, satellites = _range_errors(case.data, constellation)
    bands, most = rms_by_elevation(errors, curve_m), record.limit("rms_over_curve", "ratio")
    if not bands:
        return as_claimed(case, Finding(Outcome.NOT_TESTED, f"no sample is above {BAND_EDGES_DEG[0]}° of elevation"))
    details = {"plot": _rms_plot(f"{constellation} RMS error against {name} ({case.name})", name, bands, curve_m)}
    together = [("", band) for band in bands]
    apart = [(f" of {satellites[track] or 'the source'}", band) for track, band in rms_by_source(errors, curve_m)]
    for judged in (together, apart):
        if beyond := [each for each in judged if each[1].is_beyond(most.value)]:
            return as_claimed(case, Finding(Outcome.FAIL, _worst(beyond, name), details))
    ample = [each for each in (*together, *apart) if each[1].independent_samples >= FEWEST_INDEPENDENT_SAMPLES]
    if above := [each for each in ample if each[1].ratio > most.value]:
        message = f"{_worst(above, name)}, though with too few samples to be sure"
        return as_claimed(case, Finding(Outcome.PARTIAL, message, details, adverse=True))
    # A geostationary satellite stays at one elevation.
    needed = [(band.low_deg, band.high_deg) for band in bands] if constellation == "SBAS" else None
    shown = {(band.low_deg, band.high_deg) for band in bands if band.is_within(most.value)}
    if lacking := [edges for edges in needed or itertools.pairwise(BAND_EDGES_DEG) if edges not in shown]:
        message = f"too few independent samples to settle {name} at {listed([f'{a}° to {b}°' for a, b in lacking])}"
        return as_claimed(case, Finding(Outcome.PARTIAL if shown else Outcome.NOT_TESTED, message, details))
    worst = max(bands, key=lambda band: band.ratio_upper_bound)
    message = (
        f"the RMS error is at most {worst.ratio_upper_bound:.3g} times {name}, and nearest to it at {_span(worst)}"
    )
    return as_claimed(case, Finding(Outcome.DECLARED, message, details))


@clause("B-3.6.7.1.2.2.1.1", cases=claims_with("overbound"))
def test_overbound_of_position_errors(record: Record, case: ClaimCase, run: Run) -> Finding:
    axes = {"vertical": ("vertical_error_m", "sigma_vert_m"), "lateral": ("lateral_error_m", "sigma_lat_m")}
    by_subset = case.placed.part.name == "one-receiver-out"
    table, _ = case.data.samples([*itertools.chain(*axes.values()), *["receiver_out"] * by_subset])
    subsets = {"": np.ones(len(table.lines), dtype=bool)}
    if by_subset:
        table.require(np.isin(table["receiver_out"], (1, 2, 3, 4)), "receiver_out must be 1, 2, 3 or 4")
        subsets = {f" without receiver {n:g}": table["receiver_out"] == n for n in np.unique(table["receiver_out"])}
    tails = {
        f"{axis} error{subset}": _tails(table, *columns, rows, len(axes) * len(subsets))
        for axis, columns in axes.items()
        for subset, rows in subsets.items()
    }
    return as_claimed(case, _bounded(case, tails))


@clause("B-3.6.8.3.2.1", cases=claims_with("overbound"))
def test_overbound_of_range_errors(record: Record, case: ClaimCase, run: Run) -> Finding:
    table, _ = case.data.samples(["error_m", "sigma_m"])
    tails = _tails(table, "error_m", "sigma_m", np.ones(len(table.lines), dtype=bool), 1)
    return as_claimed(case, _bounded(case, {"range error": tails}))


def _curve(record: Record, data: Data, constellation: str, run: Run) -> tuple[str, Callable[[float], float]]:
    """A station is held to the GAD that it broadcasts or was assigned, and to the best of them if that changes."""
    is_airborne, station, designator = record.id.startswith("B-3.6.8"), run.equipment(), ""
    if constellation != "SBAS":
        known = record.parameters["curves"][constellation]
        real = [] if is_airborne else [each for each in station.values("gad") if each in known]
        if (designator := max(real) if real else data["designator"].strip().upper()) not in known:
            raise data.entry.error(f"the designator must be one of {', '.join(known)}", ["designator"])
    if is_airborne:
        return f"AAD {designator}", lambda deg: ranges.airborne_accuracy(run.catalogue, constellation, designator, deg)[
            "rms_m"
        ]
    receivers = max(station.values("receivers") or [int(data["reference_receivers"])])
    return (
        f"GAD {designator}{receivers}" if designator else f"the limit for {receivers} receivers",
        lambda deg: ranges.ground_accuracy(run.catalogue, constellation, designator, receivers, deg)["rms_m"],
    )


def _range_errors(data: Data, constellation: str) -> tuple[RangeErrors, list[str]]:
    table, satellites = data.samples(["elevation_deg", "error_m"])
    table.require(np.abs(table["elevation_deg"]) <= 90, "elevation_deg must be from -90 to 90")
    foreign = [bool(re.fullmatch(rf"(?!{_RINEX_LETTERS[constellation]})[A-Z] ?\d+", name)) for name in satellites]
    table.require(~np.array(foreign)[table["track"].astype(int)], f"this is no {constellation} satellite")
    _require_variation(table, "error_m")
    tracks = table["track"].astype(np.int64)
    return RangeErrors(table["elevation_deg"], table["error_m"], table["time_s"], tracks), satellites


def _require_variation(table: Columns, name: str) -> None:
    if len(table.lines) > 1 and not np.ptp(table[name]):
        raise InputError(f"every {name} is the same, so they are no measurements", table.path)


def _worst(bands: Sequence[tuple[str, Band]], curve_name: str) -> str:
    source, band = max(bands, key=lambda each: each[1].ratio_lower_bound)
    return f"at {_span(band)} the RMS error{source} is {band.rms_m:.3g} m, which is {band.ratio:.3g} times {curve_name}"


def _span(band: Band) -> str:
    return f"{band.low_deg}° to {band.high_deg}°"


def _rms_plot(title: str, name: str, bands: Sequence[Band], curve_m: Callable[[float], float]) -> Json:
    middles = [(band.low_deg + band.high_deg) / 2 for band in bands]
    elevations = np.arange(BAND_EDGES_DEG[0], BAND_EDGES_DEG[-1] + 0.1, 0.5)
    bounds = [band.rms_m * band.ratio_upper_bound / band.ratio if band.ratio else 0 for band in bands]
    return {
        "title": title,
        "x_label": "Elevation (°)",
        "y_label": "RMS error (m)",
        "series": [
            series("measured", "points", middles, [band.rms_m for band in bands]),
            series("upper confidence bound", "line", middles, bounds),
            series(name, "limit", elevations, map(curve_m, elevations)),
        ],
    }


def _tails(table: Columns, error: str, sigma: str, rows: np.ndarray, series_count: int) -> Tails:
    table.require(table[sigma] >= _SMALLEST_SIGMA_M, f"{sigma} must be above 0")
    _require_variation(table, error)
    spans = Spans.of(table["time_s"][rows], table["track"][rows].astype(np.int64))
    return tails_of(table[error][rows] / table[sigma][rows], spans, series_count)


def _bounded(case: ClaimCase, tails: dict[str, Tails]) -> Finding:
    """The clause speaks of every distance from zero, so samples can break it but can only ever show a part."""
    plot = {
        "title": f"The heavier tail against the normal bound: {case.placed.part.what} ({case.name})",
        "x_label": "Error (in sigmas)",
        "y_label": "Share of samples beyond",
        "y_scale": "log",
        "series": list(_tail_series(tails)),
    }
    for name, each in tails.items():
        if (at := each.broken_at) is not None:
            message = (
                f"one tail of the {name} has {each.share_beyond[at]:.3g} of the samples beyond "
                f"{LEVELS_IN_SIGMAS[at]:.1f} σ, where the bound allows {each.normal_share[at]:.3g}"
            )
            return Finding(Outcome.FAIL, message, {"plot": plot})
    worth = f"the samples, worth {min(each.independent_samples for each in tails.values()):.0f} independent ones,"
    if not (reach := min(each.shown_to_sigmas or 0 for each in tails.values())):
        return Finding(Outcome.NOT_TESTED, f"{worth} neither show the bound nor break it", {"plot": plot})
    message = f"{worth} show the bound from {CORE_IN_SIGMAS:g} σ to {reach:.1f} σ; the tails beyond need an analysis"
    return Finding(Outcome.PARTIAL, message, {"plot": plot})


def _tail_series(tails: dict[str, Tails]) -> Iterator[Json]:
    farthest = _PLOTTED_SIGMAS
    for name, each in tails.items():
        seen = each.share_beyond > 0
        farthest = max([farthest, *LEVELS_IN_SIGMAS[seen]])
        yield series(name, "line", LEVELS_IN_SIGMAS[seen], each.share_beyond[seen])
    shown = farthest >= LEVELS_IN_SIGMAS
    yield series("normal bound", "limit", LEVELS_IN_SIGMAS[shown], each.normal_share[shown])
