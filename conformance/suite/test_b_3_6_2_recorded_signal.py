"""What a recording of I/Q or of whole bursts shows beyond its messages: the signal, and the bursts' coding."""

from collections.abc import Iterator

from conformance.catalogue.records import Record
from conformance.catalogue.scopes import GROUND
from conformance.recordings.recording import Recording
from conformance.recordings.watchers.signals import METERS, Watcher
from conformance.running.cases import Case, Finding, Outcome, clause
from conformance.running.run import Run
from conformance.signals.offenders import undecided
from conformance.suite.burst_elements import SSID


def measurements(record: Record, run: Run) -> Iterator[Case]:
    if (recording := run.source(Recording)) and recording.watcher(Watcher).signals:
        yield from (Case(name=name, scope=GROUND) for name, (clause_id, _) in METERS.items() if clause_id == record.id)


@clause(
    "B-3.6.2.1", "B-3.6.2.3", "B-3.6.2.4", "B-3.6.2.5", "B-3.6.2.6", "B-3.6.3.1.4", "B-3.6.3.1.5", cases=measurements
)
def test_measured_signal(record: Record, case: Case, run: Run) -> Finding:
    recording = run.source(Recording)
    assert recording
    return recording.watcher(Watcher).finding(case.name)


def recorded_bursts(record: Record, run: Run) -> Iterator[Case]:
    if run.source(Recording):
        yield Case(name="recorded-coding", scope=GROUND)


@clause(
    "B-3.6.2.2",
    "B-3.6.3.2",
    "B-3.6.3.2.1",
    "B-3.6.3.3.2",
    "B-3.6.3.3.3",
    "B-3.6.3.3.5",
    "B-3.6.3.3.5.1",
    "B-3.6.3.3.5.2",
    "B-3.6.3.3.5.3",
    "B-3.6.3.3.5.4",
    "B-3.6.3.3.5.5",
    "B-3.6.3.3.6.1",
    "B-3.6.3.3.6.2",
    cases=recorded_bursts,
)
@clause("B-3.6.3.3.1", part="coding", cases=recorded_bursts)
def test_recorded_coding(record: Record, case: Case, run: Run) -> Finding:
    recording = run.source(Recording)
    assert recording
    finding = recording.watcher(Watcher).coding.finding(record.id, recording.survey.sorter.gbas_id)
    if record.id == SSID and finding.outcome is Outcome.PASS and not _ssid_names_first_slot(recording):
        return undecided("any three bits are an SSID, so only the slot that it names can show their order")
    return finding


def _ssid_names_first_slot(recording: Recording) -> bool:
    uses = recording.survey.slots.uses
    first = min((slot for _, slot, _ in uses if slot is not None), default=None)
    return first is not None and {ssid for ssid, _, _ in uses} == {recording.survey.grid.letters[first]}
