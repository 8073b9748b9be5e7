"""The clauses with a risk figure. A scenario cannot show a probability, so none of them passes here."""

from collections.abc import Iterator
from dataclasses import replace

from conformance.catalogue.records import Record
from conformance.core.cases import Case
from conformance.core.findings import Finding, Outcome
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.suite.oracles.exposure import Exposure
from conformance.suite.station_scenarios.alerts import (
    CHANGING_SKY,
    CONTROLS,
    SATELLITE_FAULTS,
    STATION_FAULT,
    WRONG_ORBITS,
    faulty_source,
    with_plot,
)
from conformance.suite.station_scenarios.calculations import aircraft
from conformance.suite.station_scenarios.cases import (
    CONTROL,
    FAST_D,
    THROUGH_THE_CORRECTIONS,
    StationCase,
    broadcast_of,
    failure,
    scenarios,
)
from conformance.suite.station_scenarios.service import control, not_ready

_TITLE = "Time to detect and broadcast"


def satellite_faults(record: Record, run: Run) -> Iterator[Case]:
    """Each consults the control, and shows nothing unless the station passes it."""
    for name, part in (SATELLITE_FAULTS | WRONG_ORBITS).items():
        yield from (replace(each, part=part) for each in scenarios(name, kinds=(FAST_D,))(record, run))


@clause("B-3.6.7.3.3.2", cases=satellite_faults)
def test_missed_detection(record: Record, case: StationCase, run: Run) -> Finding:
    """A miss on the curve's floor is one that a conforming station makes once in 100,000 trials, so it fails.

    Divergence is the exception: the aircraft's own monitor may remove the source first (D 7.5.12.1.3.1).
    """
    broadcast, curve, limit_s = (
        broadcast_of(case, run),
        record.parameters["p_md_limit"],
        record.parameters["time_to_detect_s"],
    )
    if finding := not_ready(case, run, faulty_source(broadcast)):
        return finding
    user = aircraft(run, broadcast, 11)
    missed_s = user.beyond(curve["floor_from_m"] + broadcast.scenario.allowances.range_m).duration_s
    if missed_s > limit_s and case.scenario != "divergence":
        message = (
            f"an error of {curve['floor_from_m']:g} m or more stayed in Type 11 for {missed_s:g} s;"
            f" the chance of more than {limit_s:g} s should be at most {curve['floor']:g}"
        )
        finding = failure(broadcast, message, source="D 7.5.12.3")
        if aircraft(run, broadcast_of(case, run, CONTROL), 11).beyond(curve["floor_from_m"]).duration_s:
            finding = replace(finding, diagnosis=THROUGH_THE_CORRECTIONS)
        return with_plot(finding, case, missed_s, limit_s, _TITLE)
    exposure = user.beyond(curve["free_below_m"])
    return with_plot(_one_trial(case, exposure, limit_s), case, exposure.duration_s, limit_s, _TITLE)


@clause("B-3.6.7.3.3.3", cases=satellite_faults)
def test_missed_detection_with_the_prior(record: Record, case: StationCase, run: Run) -> Finding:
    """A miss proves nothing here, because the fault's prior may be small enough alone."""
    broadcast = broadcast_of(case, run)
    if finding := not_ready(case, run, faulty_source(broadcast)):
        return finding
    exposure = aircraft(run, broadcast, 11).beyond(record.parameters["error_m"])
    return _one_trial(case, exposure, record.parameters["time_to_detect_s"])


@clause("B-3.6.7.1.2.1.1.3", cases=scenarios(CONTROL, STATION_FAULT, kinds=(FAST_D,)))
def test_non_compliant_information(record: Record, case: StationCase, run: Run) -> Finding:
    """An injected fault may be rare enough to allow. Misleading data with no fault at all is not."""
    broadcast, limit_s = broadcast_of(case, run), record.parameters["exposure_s"]
    users = [aircraft(run, broadcast, each) for each in case.kind.message_types]
    if case.scenario == CONTROL:
        misled_s = max(each.surely_misled(horizontally=False).duration_s for each in users)
        if misled_s > limit_s:
            return failure(broadcast, f"with no fault, the corrections were out of tolerance for {misled_s:g} s")
        return Finding(Outcome.NOT_TESTED, "the risk needs an analysis")
    if finding := not_ready(case, run):
        return finding
    exposures = [each.possibly_misled() for each in users]
    exposure = Exposure(max(each.duration_s for each in exposures), all(each.whole for each in exposures))
    return with_plot(_one_trial(case, exposure, limit_s), case, exposure.duration_s, limit_s, _TITLE)


@clause("B-3.6.7.1.3.1", cases=scenarios(*CONTROLS, CHANGING_SKY))
@clause("B-3.6.7.1.3.2", part="false-exclusion", cases=scenarios(*CONTROLS, CHANGING_SKY, kinds=(FAST_D,)))
def test_continuity(record: Record, case: StationCase, run: Run) -> Finding:
    """The measurements have no fault, and no more than nominal noise, so an interruption is no rare chance."""
    finding = control(broadcast_of(case, run))
    return finding if finding.outcome is Outcome.FAIL else Finding(Outcome.NOT_TESTED, "the risk needs an analysis")


def _one_trial(case: StationCase, exposure: Exposure, limit_s: float) -> Finding:
    if exposure.whole and exposure.duration_s <= limit_s:
        return Finding(
            Outcome.PARTIAL, f"this one fault was caught within {limit_s:g} s, but a test cannot show a probability"
        )
    late = f"in {case.scenario}, the error lasted {exposure.duration_s:g} s or more, against {limit_s:g} s"
    return Finding(Outcome.NOT_TESTED, f"{late}; only an analysis can show that this is rare enough", remarks=[late])
