"""With `--navigation`: when each GPS source changes ephemeris, against when the new one was sent (B-3.6.7.2.2.2).

A navigation file says when its own receiver first saw an ephemeris. The satellite may have begun to send it sooner.
"""

from collections.abc import Iterator
from itertools import pairwise

from conformance.core.findings import Finding, Outcome, counted
from conformance.subjects.content.ephemeris_use import LONGEST_GAP_S, Use
from conformance.suite.content_screens.corrections import LOW_FREQUENCY
from conformance.suite.content_screens.real_ephemerides import RealEphemerides
from conformance.suite.content_screens.screening import Observation, Screened, doubt, failure, remark, sources_text
from gbas_ref.gnss.navigation import Ephemeris

# IS-GPS-200: an ephemeris goes on the air no more than two hours before its t_oe, at the start of a subframe.
_ON_AIR_S, _SUBFRAME_S = 7200, 6
# Only the first ephemeris of an upload has a t_oe that is off the hour.
_ROUTINE_S = 3600
_WRONG_ZONES_S = (-7200, -3600, 3600, 7200)
_PART = "change-over-delay"


def screen_change_overs(screened: Screened) -> Iterator[Observation]:
    if screened.navigation is None or LOW_FREQUENCY not in screened.broadcast.catalogue:
        return
    real = RealEphemerides(screened, screened.navigation)
    if not real.uses or real.are_of_another_time:
        return
    changes = _ChangeOvers(screened, real)
    certain = changes.faults(0, only_as_recorded=True)
    if certain and all(changes.faults(shift_s) for shift_s in _WRONG_ZONES_S):
        yield from (failure(LOW_FREQUENCY, _PART, text) for text in certain)
    elif likely := changes.faults(0):
        yield doubt(LOW_FREQUENCY, "change-over-time", f"Unless the recording has the wrong time, {likely[0]}.")
    elif changes.seen:
        text = f"{counted(len(changes.seen), 'change-over')} fit the navigation files, whose times are not exact"
        yield Observation(LOW_FREQUENCY, Finding(Outcome.PARTIAL, text), _PART)
    if early := [use for use in changes.seen if not changes.after.allows(use.first_s - real.of(use)[0].sent)]:
        text = f"{sources_text(use.source for use in early)} changed ephemeris too soon, as at {early[0].place}"
        yield remark(LOW_FREQUENCY, f"{text}, unless the receiver behind the navigation files saw the new one late")


class _ChangeOvers:
    """`seen` are the uses that follow another with no break in which the station could have lost the satellite."""

    def __init__(self, screened: Screened, real: RealEphemerides) -> None:
        record, self._real = screened.broadcast.catalogue[LOW_FREQUENCY], real
        self.after, self._before = record.limit("change_over_after", "s"), record.limit("change_over_before", "s")
        self._margin_s = screened.assumed(LOW_FREQUENCY)["ephemeris_reception_s"]
        self._start_s = min(use.first_s for use in real.uses)
        self.seen = [
            use
            for earlier, use in pairwise(real.uses)
            if earlier.source == use.source and earlier.iod != use.iod
            if 0 < use.first_s - earlier.last_s <= LONGEST_GAP_S and real.of(use)
        ]

    def faults(self, shift_s: float, only_as_recorded: bool = False) -> list[str]:
        """`shift_s` is added to the recording's times.

        Unless `only_as_recorded`, a source that is there from the start is taken to have been tracked before it.
        """
        too_soon = (self._too_soon(use, shift_s) for use in self.seen)
        too_late = (self._too_late(use, shift_s, only_as_recorded) for use in self._real.uses)
        return list(filter(None, [*too_soon, *too_late]))

    def _too_soon(self, use: Use, shift_s: float) -> str:
        new = self._real.of(use)[0]
        if self.after.allows(waited_s := use.first_s + shift_s - min(new.sent, new.toe - _ON_AIR_S)):
            return ""
        text = f"source {use.source} takes up IOD {use.iod} at most {waited_s:.0f} s after it was first sent"
        return f"{text}, should be {self.after}; at {use.place}"

    def _too_late(self, use: Use, shift_s: float, only_as_recorded: bool) -> str:
        if not (old := self._real.of(use)):
            return ""
        near = self._real.near(use.source, use.last_s)
        # An upload comes after the ephemeris that it replaces, though its t_oe is a little earlier.
        old_sent_by = old[-1].sent if _has_real_time(old[-1]) else old[-1].toe - _ROUTINE_S
        later = (each for each in near if each.sent > old_sent_by and each.iode != use.iod and _has_real_time(each))
        if (new := next(later, None)) is None:
            return ""
        tracked_before = use.first_s == self._start_s and not only_as_recorded
        waited_s = use.last_s + shift_s - (new.sent if tracked_before else max(new.sent, use.first_s + shift_s))
        if self._before.allows(waited_s - self._margin_s):
            return ""
        text = f"source {use.source} keeps IOD {use.iod} for {waited_s:.0f} s while {new.iode:g} is being sent"
        return f"{text}, should be {self._before}; from {use.place}"


def _has_real_time(ephemeris: Ephemeris) -> bool:
    """For want of the time at which it was sent, a file gives its t_oe, or two hours before: true of no upload."""
    is_upload, ahead_s = ephemeris.toe % _ROUTINE_S != 0, ephemeris.toe - ephemeris.sent
    return bool(ephemeris.sent % _SUBFRAME_S == 0 and ahead_s > 0 and not (is_upload and ahead_s >= _ON_AIR_S))
