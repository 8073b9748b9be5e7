"""How a station's Type 2 and FAS data change in the course of a recording."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from conformance.catalogue.catalogue import Catalogue
from conformance.messages.values import FasDataSet, Type2, Type4
from conformance.subjects.broadcast.frames import Frame, OtherMessage, StationBurst
from conformance.subjects.content.fields import IDENTITY, OPERATING, POINTS, Point, fas_fields, type_2_fields
from conformance.subjects.content.thresholds import assumed
from gbas_ref.files.times import NS_PER_S

MOST_LISTED = 40

_MOST_BLOCKS_KNOWN = 64
_VALUES_REMEMBERED = 8


@dataclass(frozen=True)
class Change:
    """`selector` is the RPDS of a FAS block, or None for Type 2."""

    selector: int | None
    field: str
    before: Any
    after: Any
    place: str


@dataclass
class _Followed:
    """Type 2, or the FAS block of one selector. `left` has when each of a field's latest values gave way.

    `surveyed` has where each point was when service began, and `changed_s` when each field last changed in service.
    """

    selector: int | None
    values: dict[str, Any]
    heard_s: float
    is_withdrawn: bool
    left: dict[str, dict[Any, float]] = field(default_factory=dict)
    returns: Counter[str] = field(default_factory=Counter)
    surveyed: dict[str, Point] = field(default_factory=dict)
    changed_s: dict[str, list[float]] = field(default_factory=dict)


class DataChanges:
    """`moves` has a change of each surveyed point that moves in service, at once or by degrees.

    `alternations` has one of each field that alternates or keeps changing. `current` has each selector's latest block.
    """

    def __init__(self, catalogue: Catalogue) -> None:
        self._limits = assumed(catalogue, "B-3.6.4.3")
        self._unhealthy_gcid = catalogue["B-3.6.7.2.3.2.1"].parameters["unhealthy_gcid"]
        self._z_count_period_s = catalogue["B-3.6.4.2.3"].parameters["z_count_period_s"]
        self.listed: list[Change] = []
        self.count = 0
        self.moves: dict[tuple[int | None, str], Change] = {}
        self.alternations: dict[tuple[int | None, str], Change] = {}
        self.type_2: Type2 | None = None
        self.current: dict[int, FasDataSet] = {}
        self._followed: dict[int | None, _Followed] = {}
        self._unchanged: dict[bytes, list[_Followed]] = {}
        self._now_s, self._unhealthy_s = 0.0, -math.inf

    def see(self, frames: Iterable[Frame]) -> None:
        for frame in frames:
            if frame.corrections and frame.bursts[0].time_ns is None:
                z_count_s = next(iter(frame.corrections.values()))[0].z_count / 10
                self._now_s += (z_count_s - self._now_s + 5) % self._z_count_period_s - 5
            if frame.others:
                self.see_others(frame.others)

    def see_others(self, others: list[OtherMessage]) -> None:
        for heard, block, message in others:
            if heard.time_ns is not None:
                self._now_s = heard.time_ns / NS_PER_S
            if known := self._unchanged.get(block):
                for followed in known:
                    followed.heard_s = self._now_s
            elif isinstance(message, Type2 | Type4):
                self._see_message(heard, block, message)

    def _see_message(self, heard: StationBurst, block: bytes, message: Type2 | Type4) -> None:
        count = self.count
        if isinstance(message, Type2):
            if self.type_2 and self.type_2.gcid == self._unhealthy_gcid:
                self._unhealthy_s = self._now_s
            self.type_2 = message
            followed = [self._follow(None, type_2_fields(message), message.gcid == self._unhealthy_gcid, heard)]
        else:
            approaches = [each for each in message.data_sets if isinstance(each, FasDataSet)]
            self.current |= {each.reference_path_data_selector: each for each in approaches}
            followed = [
                self._follow(each.reference_path_data_selector, fas_fields(each), each.faslal_m is None, heard)
                for each in approaches
            ]
        if self.count > count or len(self._unchanged) >= _MOST_BLOCKS_KNOWN:
            self._unchanged.clear()
        else:
            self._unchanged[block] = followed

    def _follow(self, selector: int | None, values: dict[str, Any], withdrawn: bool, heard: StationBurst) -> _Followed:
        followed = self._followed.setdefault(selector, _Followed(selector, values, self._now_s, withdrawn))
        changed = [name for name, value in values.items() if followed.values.get(name, value) != value]
        # A selector that passes to another approach is one change, and no move of a threshold.
        for name in [IDENTITY] if IDENTITY in changed else changed:
            change = Change(selector, name, followed.values[name], values[name], heard.burst.place)
            self._see_change(followed, change, self._was_in_service(followed) and not withdrawn)
        followed.values, followed.heard_s, followed.is_withdrawn = followed.values | values, self._now_s, withdrawn
        return followed

    def _was_in_service(self, followed: _Followed) -> bool:
        """Whether an aircraft could have used the data just before this change and just after."""
        is_unhealthy = self.type_2 is not None and self.type_2.gcid == self._unhealthy_gcid
        was_silent = abs(self._now_s - followed.heard_s) > self._limits["out_of_service_after_s"]
        return not (followed.is_withdrawn or is_unhealthy or was_silent or self._unhealthy_s > followed.heard_s)

    def _see_change(self, followed: _Followed, change: Change, in_service: bool) -> None:
        self.count += 1
        if len(self.listed) < MOST_LISTED:
            self.listed.append(change)
        if change.field == IDENTITY:
            for memory in (followed.surveyed, followed.changed_s):
                memory.clear()
            followed.left = {IDENTITY: followed.left.get(IDENTITY, {})}
        if change.field in OPERATING or change.field == IDENTITY:
            self._see_return(followed, change)
        elif in_service:
            self._see_return(followed, change)
            self._see_pace(followed, change)
            if change.field in POINTS and (change.selector, change.field) not in self.moves:
                self._see_move(replace(change, before=followed.surveyed.setdefault(change.field, change.before)))
        else:
            followed.surveyed.pop(change.field, None)

    def _see_move(self, move: Change) -> None:
        (east_m, north_m, up_m), limits = move.before.offset_m(move.after), self._limits["resurvey_m"]
        if math.hypot(east_m, north_m) > limits["horizontal"] or abs(up_m) > limits["vertical"]:
            self.moves[move.selector, move.field] = move

    def _see_pace(self, followed: _Followed, change: Change) -> None:
        limits = self._limits["installed_data"]
        times_s = [*followed.changed_s.get(change.field, ()), self._now_s][-limits["changes"] :]
        followed.changed_s[change.field] = times_s
        if len(times_s) == limits["changes"] and self._now_s - times_s[0] <= limits["within_s"]:
            self.alternations.setdefault((change.selector, change.field), change)

    def _see_return(self, followed: _Followed, change: Change) -> None:
        limits = self._limits["operating_data" if change.field in OPERATING else "installed_data"]
        left = followed.left.setdefault(change.field, {})
        if change.after in left:
            is_soon = self._now_s - left.pop(change.after) <= limits["within_s"]
            followed.returns[change.field] = followed.returns[change.field] + 1 if is_soon else 0
        left[change.before] = self._now_s
        if len(left) > _VALUES_REMEMBERED:
            del left[next(iter(left))]
        if followed.returns[change.field] >= limits["returns"]:
            self.alternations.setdefault((change.selector, change.field), change)
