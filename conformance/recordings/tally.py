"""Counting how often a rule was kept, broken or left in doubt, and wording that as a finding."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from conformance.running.cases import Finding, Outcome
from gbas_ref.recordings.bursts import TimedBurst

PLACES_KEPT = 5

_PLACES_IN_MESSAGE = 3


@dataclass
class Sightings:
    """How often something was seen, and the first few places."""

    count: int = 0
    first: list[TimedBurst] = field(default_factory=list)

    def add(self, burst: TimedBurst, count: int = 1) -> None:
        self.count += count
        if len(self.first) < PLACES_KEPT and not (self.first and self.first[-1] is burst):
            self.first.append(burst)

    def __bool__(self) -> bool:
        return self.count > 0

    def __str__(self) -> str:
        return f"{counted(self.count, 'time')}, first at {self.first[0].place}"


@dataclass
class Faults(Sightings):
    worst: str = ""
    size: float = float("-inf")
    differ: bool = False

    def note(self, burst: TimedBurst, text: str, size: float, count: int) -> None:
        self.differ = self.differ or (bool(self.worst) and text != self.worst)
        self.add(burst, count)
        if size > self.size:
            self.worst, self.size = text, size


class Tally:
    """`unit` is what gets checked, such as "burst"; `untested` says why nothing was, should that be so."""

    def __init__(self, unit: str, untested: str = "") -> None:
        self.unit, self.untested = unit, untested or f"the recording has no {unit}"
        self.checked = 0
        self.faults, self.suspects = Faults(), Faults()
        self.doubts: dict[str, Sightings] = defaultdict(Sightings)
        self.remarks: dict[str, Sightings] = defaultdict(Sightings)

    def fail(self, burst: TimedBurst, text: str, size: float = 0, count: int = 1) -> None:
        """`text` gives the value against its limit. The fault of the largest `size` is the one reported."""
        self.faults.note(burst, text, size, count)

    def fail_all(self, seen: Sightings, text: str, size: float | None = None) -> None:
        for number, burst in enumerate(seen.first):
            self.fail(burst, text, size or seen.count, 0 if number else seen.count)

    def suspect(self, burst: TimedBurst, text: str, size: float = 0) -> None:
        """A fault that a lost burst would explain. It stands only if the recording shows no other loss."""
        self.suspects.note(burst, text, size, 1)

    def doubt(self, burst: TimedBurst, reason: str, count: int = 1) -> None:
        """The data cannot decide. Reasons are few: they hold no values."""
        self.doubts[reason].add(burst, count)

    def remark(self, burst: TimedBurst, text: str, count: int = 1) -> None:
        self.remarks[text].add(burst, count)

    def finding(self, lossy: bool = True) -> Finding:
        remarks = [f"{text} ({seen})" for text, seen in self.remarks.items()]
        if faults := self.faults or (None if lossy else self.suspects):
            return replace(self._failure(faults), remarks=remarks)
        reasons = [f"{reason} ({seen})" for reason, seen in self.doubts.items()]
        if self.suspects:
            reasons.append(
                f"{self.suspects.worst}, but the recorder lost bursts, which may explain it ({self.suspects})"
            )
        if not self.checked:
            return Finding(Outcome.NOT_TESTED, "; ".join(reasons) or self.untested, remarks=remarks)
        if reasons:
            return Finding(Outcome.PARTIAL, "; ".join(reasons), remarks=remarks)
        return Finding(Outcome.PASS, f"{counted(self.checked, self.unit)} checked", remarks=remarks)

    def _failure(self, faults: Faults) -> Finding:
        places = [burst.place for burst in faults.first]
        among = f" in {counted(self.checked, self.unit)}" if self.checked else ""
        worst, first = ", the worst" if faults.differ else "", "first at" if faults.count > 1 else "at"
        message = (
            f"{counted(faults.count, 'fault')}{among}{worst}: {faults.worst}; "
            f"{first} {', '.join(places[:_PLACES_IN_MESSAGE])}"
        )
        return Finding(Outcome.FAIL, message, {"count": faults.count, "worst": faults.worst, "places": places})


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def combined(findings: Iterable[Finding]) -> Finding:
    """One finding for several that must all hold."""
    found = list(findings)
    remarks = list(dict.fromkeys(remark for each in found for remark in each.remarks))
    outcome, telling = Outcome.PASS, found
    if failed := [each for each in found if each.outcome == Outcome.FAIL]:
        outcome, telling = Outcome.FAIL, failed
    elif gaps := [each for each in found if each.outcome != Outcome.PASS]:
        shown = any(each.outcome != Outcome.NOT_TESTED for each in found)
        outcome, telling = Outcome.PARTIAL if shown else Outcome.NOT_TESTED, gaps
    return Finding(outcome, "; ".join(dict.fromkeys(each.message for each in telling)), telling[0].details, remarks)


def at_most_partial(finding: Finding, reason: str) -> Finding:
    return replace(finding, outcome=Outcome.PARTIAL, message=reason) if finding.outcome == Outcome.PASS else finding


def without_sign_or_scale(finding: Finding) -> Finding:
    """Every code of a correction is in range, so a wrong sign or scale would not show."""
    return at_most_partial(finding, "a recording shows the layout and ranges, but not the corrections' sign or scale")
