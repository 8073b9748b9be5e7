"""Which ranging sources a station corrects."""

from collections import Counter
from collections.abc import Iterable

from conformance.catalogue.catalogue import Catalogue
from conformance.messages.blocks import CORRECTION_TYPES
from conformance.subjects.broadcast.frames import Frame
from conformance.subjects.broadcast.tally import Occurrences


class CorrectedSources:
    """`constellations` are those of every source listed, valid or not.

    `most_valid` has, for each message type, the most sources of each constellation that were valid in one frame.
    `withdrawn` counts the messages that hold no valid correction, as after a monitor action.
    """

    def __init__(self, catalogue: Catalogue) -> None:
        block = catalogue["B-3.6.4.2.4"].parameters
        flags = catalogue["B-3.6.4.2.3"].parameters["additional_message_flags"]
        self.constellation_of = {
            source: name for name, (low, high) in block["source_ids"].items() for source in range(low, high + 1)
        }
        self._invalid, self._linked_flags = block["special_codes"]["sigma_pr_gnd_m"], (flags["first"], flags["second"])
        self.constellations: set[str] = set()
        self.most_valid: dict[int, Counter[str]] = {kind: Counter() for kind in CORRECTION_TYPES}
        self.withdrawn = Occurrences()
        self.has_linked_pairs = False

    def see(self, frames: list[Frame]) -> None:
        """A stretch adds nothing, as its sources are those of the frame before it."""
        listed, valid_sets = set(), set()
        for frame in frames:
            for (kind, _), messages in frame.corrections.items():
                valid = b""
                for message in messages:
                    listed.add(message.sources)
                    valid += message.valid_sources(self._invalid)
                    if message.flag in self._linked_flags:
                        self.has_linked_pairs = True
                if valid:
                    valid_sets.add((kind, valid))
                else:
                    self.withdrawn.add(message.heard.burst)
        self.constellations.update(self._count_by_constellation(b"".join(listed)))
        for kind, sources in {(kind, frozenset(valid)) for kind, valid in valid_sets}:
            self.most_valid[kind] |= self._count_by_constellation(sources)

    def _count_by_constellation(self, sources: Iterable[int]) -> Counter[str]:
        return Counter(self.constellation_of[each] for each in set(sources) if each in self.constellation_of)
