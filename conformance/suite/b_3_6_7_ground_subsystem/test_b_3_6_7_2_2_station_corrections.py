"""B-3.6.7.2.2 and B-3.6.7.2.6: what a station makes of its measurements."""

from dataclasses import replace

import numpy as np

from conformance.catalogue.records import Record
from conformance.core.causes import Diagnosis
from conformance.core.findings import Finding, Outcome
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.suite.builders.constellations import GPS
from conformance.suite.oracles.corrections import deviation
from conformance.suite.station_scenarios.calculations import aircraft, expected_corrections
from conformance.suite.station_scenarios.cases import (
    CHANGING_TOGETHER,
    CONTROL,
    ELSEWHERE,
    EXACT_WITHIN_M,
    FAULTY_CHANNELS,
    THROUGH_THE_CORRECTIONS,
    StationCase,
    broadcast_of,
    failure,
    scenarios,
    types_that_must_hold_it,
    unsettled,
)
from conformance.suite.station_scenarios.service import control, not_ready

_SOURCE = "a plain calculation from the scenario's measurements, with any clock adjustment"
_IOD, _MODELS = "B-3.6.7.2.2.7", "B-3.6.7.2.2.8"
_LEAST_WEIGHT = 0.05
# How far an error in the ranges can bend a weight that is fitted to the receivers' biases
_WEIGHT_PER_M = 0.5
# An atmosphere model moves low satellites by metres, in step with their obliquity.
_UNMODELLED_WITHIN_M, _MODEL_CORRELATION = 0.1, 0.9
_MODEL_SHOWS_M = 0.25
_FEWEST_FOR_A_TREND = 3
_FAULTY_RECEIVER_SHOWS_M = 2.0
# A third of the fastest that a satellite's clock wanders in the open sky
_WRONG_RATE_SHOWS_M_S = 0.01


@clause(
    "B-3.6.7.2.2.3",
    cases=scenarios("open-sky", ELSEWHERE, "ephemeris-change", label="prc", resolution_m=EXACT_WITHIN_M),
)
def test_pseudo_range_corrections(record: Record, case: StationCase, run: Run) -> Finding:
    broadcast = broadcast_of(case, run)
    margin_m, changing = broadcast.scenario.allowances.range_m, "ephemerides" in broadcast.scenario.given
    tolerance_m = broadcast.scenario.site["tolerances"]["prc_m"] + margin_m
    for message_type in case.kind.message_types:
        expected = expected_corrections(run, broadcast, message_type)
        if not expected.frames:
            return unsettled(broadcast)
        worst = expected.worst_prc()
        if worst.size > tolerance_m:
            message = (
                f"in Type {message_type} at {worst.time_s:g} s, the PRC of source {worst.sources[0]} less that of"
                f" source {worst.sources[1]} is {2 * worst.size:.3f} m too large"
            )
            finding = failure(broadcast, message, tolerance=f"± {tolerance_m:.3g} m each", source=_SOURCE)
            return replace(finding, diagnosis=Diagnosis(seen_through=(_MODELS, *([_IOD] * changing))))
        if expected.stated_receivers and expected.weights.min() + _WEIGHT_PER_M * margin_m < _LEAST_WEIGHT:
            message = f"Type {message_type} does not use reference receiver {expected.weights.argmin() + 1}"
            return failure(broadcast, message, actual={"weights": expected.weights.round(2).tolist()}, source=_SOURCE)
    return Finding(Outcome.PASS)


@clause("B-3.6.7.2.2.3", cases=scenarios("open-sky", ELSEWHERE, label="rrc", resolution_m=EXACT_WITHIN_M))
def test_range_rate_corrections(record: Record, case: StationCase, run: Run) -> Finding:
    """Each source's mean is judged, since a rate from two epochs carries the measurements' rounding."""
    broadcast = broadcast_of(case, run)
    tolerance_m_s, allowed = broadcast.scenario.site["tolerances"]["rrc_m_s"], broadcast.scenario.allowances
    for message_type in case.kind.message_types:
        expected = expected_corrections(run, broadcast, message_type)
        by_source: dict[int, list[float]] = {}
        for errors_m_s in map(expected.rrc_errors_m_s, expected.frames):
            common_m_s = float(np.median(list(errors_m_s.values())))
            for source_id, error_m_s in errors_m_s.items():
                by_source.setdefault(source_id, []).append(error_m_s - common_m_s)
        if not by_source:
            return unsettled(broadcast)
        wrong = [
            (float(np.abs(each).mean()), source_id)
            for source_id, each in by_source.items()
            if np.abs(each).mean() > tolerance_m_s + allowed.rate_scatter_m_s
            or abs(np.mean(each)) > tolerance_m_s + allowed.rate_m_s
        ]
        if wrong:
            (error_m_s, source_id), tolerance_m_s = max(wrong), round(tolerance_m_s + allowed.rate_m_s, 4)
            message = (
                f"in Type {message_type}, the RRC of source {source_id} is off its PRC's rate by {error_m_s:.4f} m/s"
            )
            return failure(broadcast, message, tolerance=f"± {tolerance_m_s} m/s on average", source=_SOURCE)
    if allowed.rate_m_s > _WRONG_RATE_SHOWS_M_S:
        reason = f"noise leaves the rates uncertain by {allowed.rate_m_s:.3f} m/s"
        return Finding(Outcome.PARTIAL, f"{reason}, where {_WRONG_RATE_SHOWS_M_S:g} m/s matters; use less noise")
    return Finding(Outcome.PASS)


@clause("B-3.6.7.2.2.8", cases=scenarios("open-sky", resolution_m=_MODEL_SHOWS_M))
def test_no_atmosphere_models(record: Record, case: StationCase, run: Run) -> Finding:
    broadcast, scenario = broadcast_of(case, run), broadcast_of(case, run).scenario
    finding, within_m = Finding(Outcome.PASS), _UNMODELLED_WITHIN_M + scenario.allowances.range_m
    for message_type in case.kind.message_types:
        expected = expected_corrections(run, broadcast, message_type)
        if not expected.frames:
            return unsettled(broadcast)
        if deviation(expected.prc_errors_m(expected.frames[-1]), 0).size > within_m:
            own, errors_m = scenario.ids_of(case.constellation), expected.plain_prc_errors_m(expected.frames[-1])
            errors_m = {source_id: each for source_id, each in errors_m.items() if source_id in own}
            size_m = deviation(errors_m, 0).size if len(errors_m) >= _FEWEST_FOR_A_TREND else 0.0
            sines = scenario.sines[[scenario.index_of[each] for each in errors_m], -1]
            obliquities = [1 / np.sqrt(0.002 + sines**2), 1 / np.sqrt(0.1 + 0.9 * sines**2)]
            if (
                size_m > within_m
                and np.corrcoef([list(errors_m.values()), *obliquities])[0, 1:].max() > _MODEL_CORRELATION
            ):
                message = (
                    f"Type {message_type} lacks {2 * size_m:.2f} m of the atmosphere's delay to the lowest satellite"
                )
                return failure(broadcast, message, source=_SOURCE)
            finding = Finding(Outcome.NOT_TESTED, "the corrections are too wrong to show an atmosphere model")
    return finding


@clause(
    "B-3.6.7.2.2.5", cases=scenarios(CONTROL, "faulty-receiver", FAULTY_CHANNELS, resolution_m=_FAULTY_RECEIVER_SHOWS_M)
)
def test_faulty_receiver_is_left_out(record: Record, case: StationCase, run: Run) -> Finding:
    """The clause sets no time, so only the scenario's last seconds count."""
    broadcast = broadcast_of(case, run)
    if case.scenario == CONTROL:
        return control(broadcast)
    if finding := not_ready(case, run):
        return finding
    shows_m = _FAULTY_RECEIVER_SHOWS_M + broadcast.scenario.allowances.range_m
    for message_type in case.kind.message_types:
        user = aircraft(run, broadcast, message_type)
        wrong = [
            (frame.sent_s, worst_m)
            for frame, errors_m in zip(user.frames, user.errors_m, strict=True)
            if (worst_m := max(map(abs, errors_m.values()), default=0)) > shows_m
        ]
        if wrong and wrong[-1][0] > broadcast.scenario.end_s - 2:
            (sent_s, worst_m), from_s = wrong[-1], broadcast.scenario.fault["from_s"]
            message = f"{sent_s - from_s:.1f} s after a receiver failed, a correction is {worst_m:.1f} m wrong"
            diagnosis = THROUGH_THE_CORRECTIONS if wrong[0][0] < from_s else Diagnosis()
            return replace(failure(broadcast, message), diagnosis=diagnosis)
    return Finding(Outcome.PASS)


@clause("B-3.6.7.2.6.2", "B-3.6.7.2.6.3", cases=scenarios("open-sky"))
def test_twelve_satellites(record: Record, case: StationCase, run: Run) -> Finding:
    """A mask above the open sky's lowest satellite is no lack of capacity, so the crowded sky counts too."""
    limit = record.limits["satellites"]
    for name in (case.scenario, "crowded-sky") if case.constellation == GPS else (case.scenario,):
        broadcast = broadcast_of(case, run, name)
        own, types = broadcast.scenario.ids_of(case.constellation), types_that_must_hold_it(broadcast)
        most = max(
            (min(len(own & frame.valid(each).keys()) for each in types) for frame in broadcast.frames()), default=0
        )
        if limit.allows(most):
            return Finding(Outcome.PASS)
    if not most:
        return unsettled(broadcast)
    return failure(
        broadcast, f"{most} of {len(own)} {case.constellation} satellites were corrected; it should be {limit}"
    )


@clause("B-3.6.7.2.6.4", cases=scenarios("open-sky", ELSEWHERE, CHANGING_TOGETHER))
def test_all_in_view(record: Record, case: StationCase, run: Run) -> Finding:
    broadcast, scenario = broadcast_of(case, run), broadcast_of(case, run).scenario
    lowest_deg = np.degrees(np.arcsin(scenario.sines.min(axis=1)))
    for message_type in types_that_must_hold_it(broadcast):
        frames = broadcast.frames(message_type)
        if not frames or not frames[-1].valid(message_type):
            return unsettled(broadcast)
        for satellite, elevation_deg in zip(scenario.satellites, lowest_deg, strict=True):
            if elevation_deg > record.parameters["mask_deg"] and satellite.id not in frames[-1].valid(message_type):
                message = (
                    f"Type {message_type} does not correct source {satellite.id}, at {elevation_deg:.1f}° or higher"
                )
                return failure(broadcast, message)
    return Finding(Outcome.PASS)
