"""A station's B values, and their order (B-3.6.7.2.2.4, B-3.6.7.2.2.9, B-3.6.4.2.4, B-3.6.4.10.4)."""

from conformance.catalogue.records import Record
from conformance.core.findings import Finding, Outcome
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.suite.oracles.corrections import Order, deviation
from conformance.suite.station_scenarios.broadcast import Broadcast, Frame
from conformance.suite.station_scenarios.calculations import expected_corrections
from conformance.suite.station_scenarios.cases import (
    EXACT_WITHIN_M,
    FAST_D,
    TYPE_1,
    TYPE_101,
    StationCase,
    broadcast_of,
    failure,
    scenarios,
    unsettled,
)

_WITHOUT_B_VALUES = Finding(Outcome.PASS, remarks=["Type 101 is sent without B values"])
_CANNOT_TELL = Finding(Outcome.NOT_TESTED, "the B values do not tell which receiver each belongs to")


@clause(
    "B-3.6.7.2.2.4",
    "B-3.6.7.2.2.4.1",
    part="broadcast",
    cases=scenarios("open-sky", label="b-values", resolution_m=EXACT_WITHIN_M),
)
def test_b_values(record: Record, case: StationCase, run: Run) -> Finding:
    broadcast = broadcast_of(case, run)
    expected, tolerances = expected_corrections(run, broadcast), broadcast.scenario.site["tolerances"]
    if not expected.frames:
        return unsettled(broadcast)
    if _goes_without(broadcast):
        return _WITHOUT_B_VALUES
    for frame in expected.frames:
        for source_id, each in frame.valid(broadcast.main_type).items():
            if sum(value is not None for value in each.b_values_m) < 2:
                return failure(
                    broadcast, f"at {frame.applicable_s:g} s, source {source_id} has fewer than two B values"
                )
    fits = _fits(run, broadcast)
    if wrong := [frame for frame, orders in fits if not orders]:
        if (
            deviation(expected.prc_errors_m(wrong[0]), 0).size
            > tolerances["prc_m"] + broadcast.scenario.allowances.range_m
        ):
            return Finding(Outcome.NOT_TESTED, "the B values cannot be judged while the corrections are wrong")
        message = (
            f"at {wrong[0].applicable_s:g} s the B values are not the correction less the one without each receiver,"
            " in any order of the receivers"
        )
        return failure(broadcast, message, tolerance=f"± {_tolerance_m(broadcast):.3g} m")
    return Finding(Outcome.PASS) if fits else _CANNOT_TELL


@clause(
    "B-3.6.4.2.4",
    part="receiver-order",
    cases=scenarios("open-sky", "faulty-receiver", kinds=(TYPE_1, FAST_D), label="order", resolution_m=EXACT_WITHIN_M),
)
@clause(
    "B-3.6.4.10.4",
    part="receiver-order",
    cases=scenarios("open-sky", "faulty-receiver", kinds=(TYPE_101,), label="order", resolution_m=EXACT_WITHIN_M),
)
def test_receiver_order(record: Record, case: StationCase, run: Run) -> Finding:
    """The order is the station's own. It must last, even through the loss of a receiver."""
    broadcast = broadcast_of(case, run)
    if not expected_corrections(run, broadcast).frames:
        return unsettled(broadcast)
    if _goes_without(broadcast):
        return _WITHOUT_B_VALUES
    lasting: set[Order] | None = None
    for frame, orders in _fits(run, broadcast):
        if orders:
            lasting = orders if lasting is None else lasting & orders
            if not lasting:
                return failure(broadcast, f"at {frame.applicable_s:g} s a receiver's B values move to another index")
    return Finding(Outcome.PASS) if lasting and len(lasting) == 1 else _CANNOT_TELL


@clause("B-3.6.7.2.2.9", part="b-value-order", cases=scenarios("crowded-sky", resolution_m=EXACT_WITHIN_M))
def test_order_within_a_linked_pair(record: Record, case: StationCase, run: Run) -> Finding:
    broadcast = broadcast_of(case, run)
    if not any(len(each.of_type(broadcast.main_type)) > 1 for each in broadcast.frames()):
        return Finding(
            Outcome.NOT_TESTED, f"the station sent no linked pair for {len(broadcast.scenario.satellites)} satellites"
        )
    if _goes_without(broadcast):
        return _WITHOUT_B_VALUES
    pairs = [(frame, orders) for frame, orders in _fits(run, broadcast) if len(frame.of_type(broadcast.main_type)) > 1]
    expected, tolerance_m = expected_corrections(run, broadcast), _tolerance_m(broadcast)
    for frame, orders in pairs:
        if not orders:
            halves = [
                Frame(frame.applicable_s, frame.sent_s, {key: each})
                for key, each in frame.messages.items()
                if key[0] == broadcast.main_type
            ]
            fitting = [expected.orders_that_fit(each, tolerance_m) for each in halves]
            if all(fitting):
                return failure(
                    broadcast, f"at {frame.applicable_s:g} s the two messages order their B values differently"
                )
            return _CANNOT_TELL
    return Finding(Outcome.PASS) if pairs else _CANNOT_TELL


def _goes_without(broadcast: Broadcast) -> bool:
    messages = [message for frame in broadcast.frames() for message in frame.of_type(broadcast.main_type)]
    return broadcast.main_type == 101 and not any(each.has_b_values for each in messages)


def _tolerance_m(broadcast: Broadcast) -> float:
    scenario = broadcast.scenario
    return float(scenario.site["tolerances"]["b_value_m"][broadcast.main_type] + scenario.allowances.range_m)


def _fits(run: Run, broadcast: Broadcast) -> list[tuple[Frame, set[Order]]]:
    def fit() -> list[tuple[Frame, set[Order]]]:
        expected = expected_corrections(run, broadcast)
        found = [(each, expected.orders_that_fit(each, _tolerance_m(broadcast))) for each in expected.frames]
        return [(frame, orders) for frame, orders in found if orders is not None]

    return run.shared((_fits, broadcast), fit)
