"""Which source comes first in each message, and so has its ephemeris data sent (B-3.6.7.2.2.2)."""

import math
from collections import defaultdict, deque

import numpy as np

from gbas_ref.gnss.arrays import PRNS, Flags, Floats, Integers
from gbas_ref.gnss.navigation import CHANGE_TURN_S
from gbas_ref.gnss.satellites import COLUMNS, NO_COLUMN, SBAS
from gbas_ref.ground.messages import MOST_MEASUREMENTS
from gbas_ref.ground.schedule import FRAME_S

_LED_FRAMES = round(CHANGE_TURN_S / FRAME_S)


class Leaders:
    """A satellite whose ephemeris has changed leads three frames; otherwise, the one that has waited longest."""

    def __init__(self) -> None:
        self._last_led_s: dict[int, float] = defaultdict(lambda: -math.inf)
        self._announcing: deque[int] = deque()

    def of(self, frames_s: Floats, sent: Flags, changed: Flags) -> Integers:
        """Two columns for each frame, of which the second is for the second half of a linked pair."""
        changed = changed & sent & (np.arange(sent.shape[1]) < COLUMNS[SBAS].start)
        renewed = set(np.nonzero(np.diff(sent, axis=0, prepend=~sent[:1]))[0].tolist())
        announces = set(np.nonzero(changed)[0].tolist())
        columns: list[int] = []
        leaders = []
        for frame, time_s in enumerate(frames_s.tolist()):
            if frame in renewed:
                columns = np.flatnonzero(sent[frame]).tolist()
            if frame in announces:
                self._announce(np.flatnonzero(changed[frame]).tolist())
            announced = self._announcing.popleft() if self._announcing else None
            first = self._lead(time_s, [announced] if announced is not None and announced in columns else columns)
            leaders.append((first, self._lead(time_s, columns if len(columns) > MOST_MEASUREMENTS else [])))
        return np.array(leaders)

    def _announce(self, columns: list[int]) -> None:
        """GPS goes first, since a receiver cannot use its new ephemeris until it has checked the CRC."""
        for column in columns:
            (self._announcing.extendleft if column < PRNS else self._announcing.extend)([column] * _LED_FRAMES)

    def _lead(self, time_s: float, candidates: list[int]) -> int:
        leader = min(candidates, key=self._last_led_s.__getitem__, default=NO_COLUMN)
        self._last_led_s[leader] = time_s
        return leader
