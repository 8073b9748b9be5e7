"""The bursts that lie beyond a limit by more than the recording can explain."""

from dataclasses import dataclass, field

from conformance.running.cases import Finding, Outcome
from gbas_ref.recordings.bursts import TimedBurst

# Fewer may have met fading or interference on their way.
LEAST_FAILING_SHARE = 0.1

_MOST_PLACES = 3


@dataclass
class Offenders:
    count: int = 0
    worst: float = 0.0
    places: list[str] = field(default_factory=list)

    def add(self, burst: TimedBurst, value: float = 0.0) -> None:
        self.count += 1
        self.worst = max(self.worst, value, key=abs)
        if len(self.places) < _MOST_PLACES:
            self.places.append(burst.place)

    def are_many_of(self, total: int) -> bool:
        return self.count >= max(1, LEAST_FAILING_SHARE * total)

    def among(self, total: int) -> str:
        return f"{self.count} of {total} bursts, first at {', '.join(self.places)}"


def undecided(message: str) -> Finding:
    return Finding(Outcome.NOT_TESTED, message)
