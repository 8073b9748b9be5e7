"""Counting how often a requirement was met, broken or left open, and wording that as a finding."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from conformance.core.fault_texts import SELDOM, DistinctFaults
from conformance.core.findings import Finding, Outcome, counted
from gbas_ref.recordings.bursts import TimedBurst

PLACES_KEPT = 5

_PLACES_IN_MESSAGE = 3
# Fewer bursts than this may have met fading or interference on their way.
LEAST_FAILING_SHARE = 0.1


@dataclass
class Occurrences:
    """How often something was seen, and the first few places."""

    count: int = 0
    first: list[TimedBurst] = field(default_factory=list)

    def add(self, burst: TimedBurst, count: int = 1) -> None:
        self.count += count
        if len(self.first) < PLACES_KEPT and not (self.first and self.first[-1] is burst):
            self.first.append(burst)

    def add_all(self, bursts: Iterable[TimedBurst], count: int) -> None:
        self.count += count
        for burst in bursts if len(self.first) < PLACES_KEPT else ():
            self.add(burst, 0)

    def are_many_of(self, bursts: int) -> bool:
        return self.count >= max(1, LEAST_FAILING_SHARE * bursts)

    def among(self, bursts: int) -> str:
        places = ", ".join(burst.place for burst in self.first[:_PLACES_IN_MESSAGE])
        return f"{self.count} of {bursts} bursts, first at {places}"

    def __bool__(self) -> bool:
        return self.count > 0

    def __str__(self) -> str:
        return f"{counted(self.count, 'time')}, first at {self.first[0].place}"


@dataclass
class Faults(Occurrences):
    """`worst` describes the fault of the largest `size`."""

    worst: str = ""
    size: float = float("-inf")
    differ: bool = False
    distinct: DistinctFaults = field(default_factory=DistinctFaults)

    def note(self, burst: TimedBurst, text: str, size: float, count: int = 1) -> None:
        self.differ = self.differ or (bool(self.worst) and text != self.worst)
        self.add(burst, count)
        self.distinct.add(text)
        if size > self.size:
            self.worst, self.size = text, size


class Tally:
    """`unit` is what gets checked, such as "burst"; `untested` says why nothing was, should that be so."""

    def __init__(self, unit: str, untested: str = "") -> None:
        self.unit, self.untested = unit, untested or f"the recording has no {unit}"
        self.checked = 0
        self.faults, self._is_adverse = Faults(), False
        self.left_open: dict[str, Occurrences] = defaultdict(Occurrences)
        self.remarks: dict[str, Occurrences] = defaultdict(Occurrences)

    def fail(self, burst: TimedBurst, text: str, size: float = 0, count: int = 1) -> None:
        """`text` gives the value against its limit. The fault of the largest `size` is the one reported."""
        self.faults.note(burst, text, size, count)

    def fail_all(self, seen: Occurrences, text: str, size: float | None = None) -> None:
        for number, burst in enumerate(seen.first):
            self.fail(burst, text, size or seen.count, 0 if number else seen.count)

    def suspect(self, burst: TimedBurst, reason: str, count: int = 1) -> None:
        """The recorder hardly explains it, but that is no proof. No claim can settle it."""
        self.leave_open(burst, reason, count)
        self._is_adverse = True

    def leave_open(self, burst: TimedBurst, reason: str, count: int = 1) -> None:
        """The data cannot decide. Reasons are few: they hold no values."""
        self.left_open[reason].add(burst, count)

    def remark(self, burst: TimedBurst, text: str, count: int = 1) -> None:
        self.remarks[text].add(burst, count)

    def finding(self) -> Finding:
        remarks = [f"{text} ({seen})" for text, seen in self.remarks.items()]
        if self.faults:
            return replace(self._failure(self.faults), remarks=remarks)
        reasons = [f"{reason} ({seen})" for reason, seen in self.left_open.items()]
        if not self.checked:
            return Finding(
                Outcome.NOT_TESTED, "; ".join(reasons) or self.untested, remarks=remarks, adverse=self._is_adverse
            )
        if reasons:
            return Finding(Outcome.PARTIAL, "; ".join(reasons), remarks=remarks, adverse=self._is_adverse)
        return Finding(Outcome.PASS, f"{counted(self.checked, self.unit)} checked", remarks=remarks)

    def _failure(self, faults: Faults) -> Finding:
        places = [burst.place for burst in faults.first]
        among = f" in {counted(self.checked, self.unit)}" if self.checked else ""
        worst, first = ", the worst" if faults.differ else "", "first at" if faults.count > 1 else "at"
        message = (
            f"{counted(faults.count, 'fault')}{among}{worst}: {faults.worst}; "
            f"{first} {', '.join(places[:_PLACES_IN_MESSAGE])}"
        )
        how_often = "" if faults.are_many_of(self.checked) else SELDOM
        each = {"faults": [how_often + text for text in faults.distinct.texts()]} if faults.differ or how_often else {}
        return Finding(Outcome.FAIL, message, {"count": faults.count, "worst": faults.worst, "places": places, **each})
