"""B-3.6.8.2.2.4 and D 7.17.5: a whole receiver, flown while there are bursts in slots that are not its station's."""

from collections.abc import Sequence

from conformance.catalogue.records import Record
from conformance.core.cases import Case
from conformance.core.findings import Finding, at_most_partial, undecided
from conformance.running.marker import clause
from conformance.running.run import Run
from conformance.suite.receiver_trials.cases import TrialCase, finding_in_trials, trial_cases


@clause("B-3.6.8.2.2.4", cases=trial_cases)
def test_service_among_other_stations(record: Record, case: TrialCase, run: Run) -> Finding:
    reason = "the service went on among other stations, but a flight shows neither a failure rate nor a level"
    return at_most_partial(finding_in_trials(case, run), reason)


def trials_or_their_lack(record: Record, run: Run) -> Sequence[Case]:
    return list(trial_cases(record, run)) or [Case(name="trial")]


@clause("D-7.17.5", cases=trials_or_their_lack)
def test_slot_group(record: Record, case: Case, run: Run) -> Finding:
    if not isinstance(case, TrialCase):
        return undecided("only a trial has slots, so it needs `gbas export trials` and --trials")
    return finding_in_trials(case, run)
