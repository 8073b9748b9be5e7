"""The gaps in something that is due again and again, and whether they are the recorder's or the station's."""

from typing import NamedTuple

from conformance.subjects.broadcast.frame_runs import longest_run
from conformance.subjects.broadcast.reception import Reception
from conformance.subjects.broadcast.recorder.chance import NEGLIGIBLE, Gap, Period, chance_of_at_least, periods_kept
from conformance.subjects.broadcast.tally import PLACES_KEPT, Occurrences, Tally
from gbas_ref.recordings.bursts import TimedBurst

LOST = "a recorder's dropout cannot be told from a station's omission where bursts are missing or damaged"

_REMEDY = "add a second recorder's file, or say what share this one loses with --recording-loss"
_GAPS_AT_ONCE = 2000
_UNLIKELY = 2e-3
_MOST_ORDINARY_LOSS = 0.2


class _Schedule(NamedTuple):
    chance: float
    frames: int
    places: Occurrences


class Omissions:
    """`what` is due once in every `window` frames. Losing any one of `pieces` bursts or blocks would hide it."""

    def __init__(self, what: str, window: int, reception: Reception, pieces: int = 1) -> None:
        self.what, self.window, self.pieces, self._reception = what, window, pieces, reception
        self.in_time = self.losses = 0
        self.places = Occurrences()
        self._intervals: set[int] = set()
        self._gaps: list[Gap] = []
        self._bursts: list[TimedBurst] = []
        self._longest = self._longest_in_whole_frames = self._searches = self._sure_gaps = 0
        self._unseen: dict[int, TimedBurst] = {}
        self._closed: set[int] = set()
        self._period = self._period_of_sure_gaps = _Schedule(1.0, 0, Occurrences())

    def came_after(self, frames: int, times: int = 1) -> None:
        """It came in time."""
        self.in_time += times
        self._intervals.add(frames)

    def missed(self, last: int, until: int, burst: TimedBurst, between_messages: bool = True) -> None:
        """It did not come from the frame after `last` to `until`. The gap may start or end with the recording."""
        frames, due = until - last, last + 1 if self.window == 1 else self._due
        losses = frames // self.window
        is_unsure = self._reception.may_hold_unplaced(last + 1, until)
        self._gaps.append(Gap(last + self.window, until, losses, due, self.losses, is_unsure))
        self._bursts.append(burst)
        self._sure_gaps += not is_unsure
        self.losses, self._longest = self.losses + losses, max(self._longest, frames)
        self.places.add(burst)
        if self.window > 1 and (whole := longest_run(last + 1, until, self._reception.broken)) >= self.window:
            self._longest_in_whole_frames = max(self._longest_in_whole_frames, whole)
            if whole == frames and between_messages and len(self._unseen) < PLACES_KEPT:
                self._unseen.setdefault(frames + 1, burst)
        if self.window > 1 and between_messages:
            self._closed.add((frames + 1) % (self.window * _GAPS_AT_ONCE))
        if len(self._gaps) >= _GAPS_AT_ONCE:
            self._seek_period()

    def judge(self, tally: Tally, unplaced: int | None = None) -> None:
        """Fail, leave open or pass over the gaps, once the whole recording has shown how much is lost.

        `unplaced` counts the times that it was heard in a burst whose frame is not known, if that is counted.
        """
        if not self.losses:
            return
        first, count = self.places.first[0], self.places.count
        if self.fails_by_period(tally, unplaced):
            return
        may_be_unplaced = not self._sure_gaps if unplaced is None else 2 * unplaced >= self.losses
        if may_be_unplaced or self._period.chance < NEGLIGIBLE:
            tally.leave_open(first, "what is missing may be among the bursts whose frames are not known", count)
        elif reason := self._why_the_station_s():
            every = "every frame" if self.window == 1 else f"every {self.window} frames"
            text = f"no {self.what} for as long as {self._longest} frames, should come in {every} ({reason})"
            tally.fail_all(self.places, text, self._longest)
        elif reason := self._why_suspicious():
            tally.suspect(first, f"{self.what} is missing {reason}", count)
        elif self._is_within_stated_loss():
            text = f"irregular gaps between {tally.unit}s are put down to the loss given as --recording-loss"
            tally.remark(first, text, count)
        else:
            tally.leave_open(first, f"{LOST}; {_REMEDY}" if self._reception.stated_loss is None else LOST, count)

    def fails_by_period(self, tally: Tally, unplaced: int | None = None) -> bool:
        """A logger may stall with a period too, so most of the gaps must be where it did not."""
        self._seek_period()
        few_are_unplaced = unplaced is not None and 2 * unplaced < self._period.places.count
        chance, frames, places = self._period if few_are_unplaced else self._period_of_sure_gaps
        if failed := chance < NEGLIGIBLE:
            text = f"{self.what} is missing every {frames} frames, which is a schedule and no loss in reception"
            tally.fail_all(places, text)
        return failed

    def _seek_period(self) -> None:
        self._searches += bool(self._gaps)
        periods = periods_kept(self._gaps, self.window)
        sure = (each for each in periods if 2 * sum(self._gaps[gap].is_unsure for gap in each.gaps) < len(each.gaps))
        self._period = self._likelier(self._period, next(iter(periods), None))
        self._period_of_sure_gaps = self._likelier(self._period_of_sure_gaps, next(sure, None))
        self._gaps, self._bursts = [], []

    def _likelier(self, known: _Schedule, period: Period | None) -> _Schedule:
        if period is None or (chance := period.chance * self._searches) >= known.chance:
            return known
        places = [self._bursts[number] for number in period.gaps[:PLACES_KEPT]]
        return _Schedule(chance, period.frames, Occurrences(len(period.gaps), places))

    def _why_the_station_s(self) -> str:
        reception = self._reception
        if reception.stated_loss == 0 and not reception.is_impaired:
            return "--recording-loss says that the recorder loses nothing"
        if self.losses > max(1, 4 * self.in_time) and self._chance(reception.worst_loss) < NEGLIGIBLE:
            return "it is late too often for loss to explain"
        running = self._longest_in_whole_frames // self.window
        if running > 1 and reception.worst_loss**running * self._due < NEGLIGIBLE:
            return "the rest of the broadcast was received meanwhile"
        if any(map(self._is_off_schedule, self._unseen)):
            return "the rest of the broadcast was received, and a lost message would leave a gap of another length"
        return ""

    def _why_suspicious(self) -> str:
        stated = self._reception.stated_loss
        if self._period.chance < _UNLIKELY:
            return f"every {self._period.frames} frames, but too few times to prove a schedule"
        if stated is not None:
            return "more often than --recording-loss allows" if self._chance(stated) < _UNLIKELY else ""
        gaps = self.places.count
        for loss, than in (
            (2 * self._reception.least_loss, "the rest of the broadcast"),
            (_MOST_ORDINARY_LOSS, "usual loss explains"),
        ):
            if chance_of_at_least(gaps, self.in_time + 2 * gaps, self._share(loss)) < NEGLIGIBLE:
                return f"more often than {than}"
        return ""

    def _is_within_stated_loss(self) -> bool:
        """A long dropout is no random loss, and may hide a station that stopped."""
        stated = self._reception.stated_loss
        return (
            stated is not None
            and self.in_time > self.losses
            and self._share(stated) ** (self._longest // self.window) * self._due > NEGLIGIBLE
            and not any(map(self._is_off_schedule, self._closed))
        )

    def _is_off_schedule(self, interval: int) -> bool:
        """Where it keeps one interval, a loss leaves a multiple of that."""
        return self.in_time > 1 and len(self._intervals) == 1 and interval % min(self._intervals) > 0

    @property
    def _due(self) -> int:
        return self.in_time + self.losses + self.places.count

    def _share(self, loss: float) -> float:
        return 1 - (1 - loss) ** self.pieces

    def _chance(self, loss: float) -> float:
        """Of so many losses. Where none comes in time, each loss would have had to fall just where it did."""
        return chance_of_at_least(self.losses, self._due if self.in_time else self.losses, self._share(loss))
