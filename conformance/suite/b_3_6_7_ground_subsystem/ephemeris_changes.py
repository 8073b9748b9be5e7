"""Each source's IOD and ephemeris CRC in a recording, and how they change (B-3.6.7.2.2.2)."""

from collections import deque
from dataclasses import dataclass, field
from functools import lru_cache

from conformance.catalogue.records import Record
from conformance.subjects.broadcast.frame_runs import longest_run
from conformance.subjects.broadcast.frames import Corrections, Frame
from conformance.subjects.broadcast.reception import Reception
from conformance.subjects.broadcast.stretches import Series
from conformance.subjects.broadcast.tally import Tally
from conformance.suite.builders.recorded import LOST
from gbas_ref.recordings.bursts import TimedBurst

# After a longer gap, the same IOD need not be the same ephemeris.
_LONGEST_GAP_FRAMES = 240
_CHANGES_KEPT = 256
# Two ephemerides have one CRC once in 65,536 changes, so a single case among many is no proof.
_CHANGES_FOR_CHANCE = 10
_BY_CHANCE = "one new IOD came with the old CRC, which may be chance"
_WITHOUT_THE_MASK = "a new GLONASS IOD came with the old CRC, which cannot be judged without the mask of Table B-65"


@dataclass
class _Change:
    frame: int
    burst: TimedBurst
    frames_led: int = 1


@dataclass
class _Known:
    """Of one message type and measurement type."""

    frame: int = 0
    whole: bool = False
    issues: frozenset[tuple[int, int]] = frozenset()
    crcs: dict[int, int] = field(default_factory=dict)
    changes: dict[int, _Change] = field(default_factory=dict)


@lru_cache(maxsize=1024)
def _issues(sources: bytes, iods: bytes) -> frozenset[tuple[int, int]]:
    return frozenset(zip(sources, iods, strict=True))


class EphemerisChanges:
    """`unjudged` are the sources whose CRC cannot be judged, for want of its mask."""

    def __init__(
        self, record: Record, core: frozenset[int], unjudged: range, invalid: int, reception: Reception
    ) -> None:
        self._frames, self._core, self._invalid = record.parameters["new_crc_frames"], core, invalid
        self._unjudged, self._reception = unjudged, reception
        self.announcement = Tally("ephemeris change")
        self.crc_without_iod = Tally("changed CRC", "no ephemeris CRC changes under the same IOD")
        self.changing_until = 0
        self._change_frames: deque[int] = deque(maxlen=_CHANGES_KEPT)
        self._known: dict[tuple[int, int], _Known] = {}

    def changed_between(self, first: int, last: int) -> bool:
        return any(first - self._frames < frame <= last for frame in self._change_frames)

    def see(self, frame: Frame, index: int, key: tuple[int, int], messages: list[Corrections]) -> None:
        known = self._known.get(key)
        if known is None or index - known.frame > _LONGEST_GAP_FRAMES:
            known = self._known[key] = _Known()
        issues = _issues(messages[0].sources, messages[0].iods)
        for message in messages[1:]:
            issues |= _issues(message.sources, message.iods)
        if issues != known.issues:
            self._see_new_issues(index, known, dict(sorted(issues)), messages)
            known.issues = issues
        for message in messages:
            if message.sources and message.sources[0] in self._core:
                crc = message.ephemeris_crc
                if known.crcs.setdefault(message.sources[0], crc) != crc:
                    self._see_new_crc(known, message)
        if known.changes:
            self._follow_changes(index, known, messages)
        known.frame, known.whole = index, frame.whole or frame.at_edge

    def is_unchanged_in(self, key: tuple[int, int], series: Series) -> bool:
        """Whether no change is being announced, and each source leads with the one CRC that it had."""
        known, led = self._known[key], self._crcs_in(series)
        crcs = dict(led) | known.crcs
        return not known.changes and all(crcs[source] == crc for source, crc in led)

    def see_unchanged(self, key: tuple[int, int], series: Series, last: int) -> None:
        known = self._known[key]
        known.crcs.update(self._crcs_in(series))
        known.frame = last

    def _crcs_in(self, series: Series) -> list[tuple[int, int]]:
        return [(source, crc) for source, crc in series.leaders_with_crcs if source in self._core]

    def _see_new_issues(self, index: int, known: _Known, iods: dict[int, int], messages: list[Corrections]) -> None:
        for source, old_iod in known.issues:
            if iods.get(source) == old_iod:
                continue
            old_crc = known.crcs.pop(source, None)
            if source not in iods or source not in self._core:
                known.changes.pop(source, None)
                continue
            self._change_frames.append(index)
            self.changing_until = index + self._frames
            holder = next(each for each in messages if source in each.sources)
            if holder.sigmas[holder.sources.index(source)] != self._invalid:
                self._judge_change(index, known, source, old_crc, holder)

    def _judge_change(self, index: int, known: _Known, source: int, old_crc: int | None, holder: Corrections) -> None:
        tally, burst = self.announcement, holder.heard.burst
        if index > known.frame + 1 or not known.whole:
            tally.leave_open(burst, LOST)
            return
        tally.checked += 1
        if holder.sources[0] != source:
            tally.fail(burst, f"source {source} has a new IOD before its new CRC, should come first in the message")
        elif holder.ephemeris_crc != old_crc:
            known.changes[source] = _Change(index, burst)
        elif source in self._unjudged:
            tally.leave_open(burst, _WITHOUT_THE_MASK)
        elif tally.checked > _CHANGES_FOR_CHANCE and _BY_CHANCE not in tally.left_open:
            tally.leave_open(burst, _BY_CHANCE)
        else:
            tally.fail(burst, f"source {source} has a new IOD with its old CRC, should have the new one")

    def _see_new_crc(self, known: _Known, message: Corrections) -> None:
        source, burst = message.sources[0], message.heard.burst
        known.crcs[source] = message.ephemeris_crc
        if source in known.changes:
            text = f"source {source} comes first with another CRC within {self._frames} frames of its change"
            self.announcement.fail(burst, f"{text}, should keep the new one")
            return
        self.crc_without_iod.checked += 1
        if message.sigmas[0] != self._invalid:
            self.crc_without_iod.fail(burst, f"source {source} has a new CRC under the same IOD, should be invalid")

    def _follow_changes(self, index: int, known: _Known, messages: list[Corrections]) -> None:
        for source, change in list(known.changes.items()):
            last = change.frame + self._frames - 1
            if change.frame < index <= last and any(each.sources[:1] == bytes([source]) for each in messages):
                change.frames_led += 1
            if index >= last:
                del known.changes[source]
                if change.frames_led < self._frames:
                    heard = longest_run(change.frame, last, self._reception.broken) == self._frames
                    short = f"a new CRC is not sent in {self._frames} frames in a row, as the clause may demand"
                    self.announcement.leave_open(change.burst, short if heard else LOST)
