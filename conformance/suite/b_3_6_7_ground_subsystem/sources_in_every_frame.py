"""Table B-76 asks for all measurement blocks in every frame, so sources may not take turns."""

from collections import Counter
from dataclasses import dataclass, field
from functools import lru_cache

from conformance.subjects.broadcast.frames import Corrections
from conformance.subjects.broadcast.recorder.model import RecorderModel
from conformance.subjects.broadcast.recorder.omissions import Omissions
from conformance.subjects.broadcast.tally import Tally

# Assumptions. A source that is away for longer was withdrawn, and one that comes back this often was not.
_LONGEST_ABSENCE_FRAMES = 20
_LEAST_RETURNS, _MOST_SHARE_OF_RETURNS = 10, 0.05

_as_set = lru_cache(maxsize=1024)(frozenset[int])


@dataclass
class _Listing:
    """Of one message type and measurement type. `left` has the last frame of each source that is away."""

    first: int
    frame: int
    sources: frozenset[int]
    left: dict[int, int] = field(default_factory=dict)
    absences: dict[int, Omissions] = field(default_factory=dict)
    returns: Counter[int] = field(default_factory=Counter)


class SourcesInEveryFrame:
    """A monitor may withdraw a source at any time. Only absences that keep a period are a schedule."""

    def __init__(self, recorder: RecorderModel) -> None:
        self._recorder = recorder
        self.tally = Tally("frame")
        self._listings: dict[tuple[int, int], _Listing] = {}

    def see(self, index: int, key: tuple[int, int], messages: list[Corrections]) -> None:
        sources = _as_set(messages[0].sources if len(messages) == 1 else b"".join(each.sources for each in messages))
        listing = self._listings.get(key) or self._listings.setdefault(key, _Listing(index, index, sources))
        if sources != listing.sources or (listing.absences and index > listing.frame + 1):
            listing.left |= dict.fromkeys(listing.sources - sources, listing.frame)
            for source in sources:
                last = listing.left.pop(source, listing.frame if source in listing.absences else index)
                if 1 < index - last <= _LONGEST_ABSENCE_FRAMES + 1:
                    self._see_return(listing, key[0], source, last, index, messages[0])
            listing.sources = sources
        listing.frame = index

    def see_the_same_until(self, index: int, key: tuple[int, int]) -> None:
        self._listings[key].frame = index

    def excuse(self, index: int, kind: int) -> None:
        """No source is absent from a frame in which a test message stands in for its corrections."""
        for key, listing in self._listings.items():
            if key[0] == kind:
                listing.frame = index

    def finish(self) -> None:
        for listing in self._listings.values():
            often = max(_LEAST_RETURNS, _MOST_SHARE_OF_RETURNS * (listing.frame - listing.first))
            for source, absences in listing.absences.items():
                returns = listing.returns[source]
                if returns > 1 and not absences.fails_by_period(self.tally) and returns >= often:
                    reason = "some sources are missing from some frames, though each is due in every frame"
                    self.tally.suspect(absences.places.first[0], reason, returns)

    def _see_return(
        self, listing: _Listing, kind: int, source: int, last: int, index: int, message: Corrections
    ) -> None:
        if source not in listing.absences:
            listing.absences[source] = self._recorder.omissions(f"source {source} in Type {kind}", 1)
        listing.returns[source] += source not in listing.sources
        listing.absences[source].missed(last, index - 1, message.heard.burst)
