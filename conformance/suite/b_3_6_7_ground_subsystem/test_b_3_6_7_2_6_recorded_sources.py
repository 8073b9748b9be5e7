"""Which ranging sources a recording shows to be corrected, and how many (B-3.6.7.2.6)."""

from conformance.core.findings import Finding, Outcome
from conformance.suite.builders.recorded import Recorded, in_recording

_CORE_CONSTELLATIONS = ("GPS", "GLONASS")


@in_recording("B-3.6.7.2.6.1")
def test_gps_is_corrected(recorded: Recorded) -> Finding:
    corrected = {name for counts in recorded.broadcast.corrections.most_valid.values() for name in counts}
    if "GPS" in corrected:
        return Finding(Outcome.PASS, "GPS is corrected")
    if corrected and recorded.broadcast.all_heard:
        return Finding(Outcome.FAIL, f"only {' and '.join(sorted(corrected))} is corrected, and GPS should be")
    return Finding(Outcome.NOT_TESTED, "the recording has too few valid corrections")


@in_recording("B-3.6.7.2.6.2")
def test_satellites_of_each_constellation(recorded: Recorded) -> Finding:
    return _satellites(recorded, (1,), of_each=True)


@in_recording("B-3.6.7.2.6.3")
def test_satellites_for_gast_d(recorded: Recorded) -> Finding:
    return _satellites(recorded, (1, 11), of_each=False)


def _satellites(recorded: Recorded, kinds: tuple[int, ...], of_each: bool) -> Finding:
    """A recording can show that a station corrects enough satellites, but not that it is unable to."""
    most_valid, limit = recorded.broadcast.corrections.most_valid, recorded.record.limit("satellites", "satellites")
    most = {name: min(most_valid[kind][name] for kind in kinds) for name in _CORE_CONSTELLATIONS}
    count = (min if of_each else max)(filter(None, most.values()), default=0)
    if limit.allows(count):
        return Finding(Outcome.PASS, f"{count} satellites are corrected at once")
    return Finding(Outcome.NOT_TESTED, f"no more than {count} satellites are corrected at once; {limit} would show it")
