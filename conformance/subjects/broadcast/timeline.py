"""The slots and message types heard over time, in no more steps than a plot can show."""

from collections import defaultdict
from dataclasses import dataclass, field

from conformance.core.protocol import Json
from conformance.subjects.broadcast.clock import Grid
from conformance.subjects.broadcast.frames import Frame
from conformance.subjects.broadcast.stretches import Stretch
from gbas_ref.files.times import NS_PER_S, format_utc
from gbas_ref.recordings.bursts import TimedBurst

_MOST_STEPS = 240


@dataclass
class _Step:
    slots: int = 0
    lost_slots: int = 0
    types: set[int] = field(default_factory=set)


class Timeline:
    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self._steps: dict[int, _Step] = defaultdict(_Step)
        self._frames_in_step = 1
        self._first = self._previous = 0

    def see(self, frames: list[Frame]) -> None:
        step, start, end = _Step(), 0, 0
        for frame in frames:
            if (index := frame.index) is None:
                continue
            if not start <= index < end:
                step, start, end = self._step_of(index)
            for kind, _ in frame.corrections:
                step.types.add(kind)
            if frame.nulls:
                step.types.add(3)
            for _, block, _ in frame.others:
                step.types.add(block[4])
            if frame.bursts[0].slot is not None:
                step.slots |= frame.slots
                if frame.regular != frame.slots and not frame.at_edge:
                    step.lost_slots |= frame.regular & ~frame.slots
                if self._previous and index > self._previous + 1:
                    for lost in range(self._number(self._previous + 1), self._number(index - 1) + 1):
                        self._steps[lost].lost_slots |= frame.regular
            self._previous = index

    def see_stretch(self, stretch: Stretch) -> None:
        index = stretch.first
        while index <= stretch.last:
            step, start, index = self._step_of(index)
            in_step = (start <= stretch.block_frames) & (stretch.block_frames < index)
            step.types.update(stretch.block_types[in_step].tolist())
            step.slots |= stretch.before.slots
        self._previous = stretch.last

    def slot_plot(self, faults: list[TimedBurst]) -> Json | None:
        slots = range(len(self.grid.letters))
        heard = [(number, slot) for number, step in self._steps.items() for slot in slots if step.slots >> slot & 1]
        lost = [(number, slot) for number, step in self._steps.items() for slot in slots if step.lost_slots >> slot & 1]
        series = [self._series("burst heard", heard), self._series("usual burst not heard", lost)]
        return self._plot("Slots in use", "slot", list(self.grid.letters), series, faults) if heard else None

    def rate_plot(self, faults: list[TimedBurst]) -> Json | None:
        types = sorted({kind for step in self._steps.values() for kind in step.types})[: len(self.grid.letters)]
        heard = [
            (number, row)
            for number, step in self._steps.items()
            for row, kind in enumerate(types)
            if kind in step.types
        ]
        ticks = [f"Type {kind}" for kind in types]
        return self._plot("Messages heard", "", ticks, [self._series("heard", heard)], faults) if heard else None

    def _step_of(self, index: int) -> tuple[_Step, int, int]:
        """With its first frame, and that of the next."""
        self._first = self._first or index
        while (number := self._number(index)) >= _MOST_STEPS:
            self._widen()
        start = self._first + number * self._frames_in_step
        return self._steps[number], start, start + self._frames_in_step

    def _number(self, index: int) -> int:
        return (index - self._first) // self._frames_in_step

    def _widen(self) -> None:
        steps, self._steps = self._steps, defaultdict(_Step)
        self._frames_in_step *= 2
        for number, step in steps.items():
            wider = self._steps[number // 2]
            wider.slots, wider.lost_slots = wider.slots | step.slots, wider.lost_slots | step.lost_slots
            wider.types |= step.types

    def _series(self, label: str, points: list[tuple[int, int]]) -> Json:
        step_s = self._frames_in_step * self.grid.frame_ns / NS_PER_S
        return {"label": label, "style": "points", "x": [x * step_s for x, _ in points], "y": [y for _, y in points]}

    def _plot(self, title: str, y_label: str, ticks: list[str], series: list[Json], faults: list[TimedBurst]) -> Json:
        start_ns = self._first * self.grid.frame_ns
        times_s = [round((each.gps_ns - start_ns) / NS_PER_S, 3) for each in faults if each.gps_ns is not None]
        marks = {"label": "first faults", "style": "points", "x": times_s, "y": [len(ticks)] * len(times_s)}
        step_s = self._frames_in_step * self.grid.frame_ns / NS_PER_S
        return {
            "title": title,
            "x_label": f"seconds from {format_utc(start_ns, 1)}, a point for each {step_s:g} s",
            "y_label": y_label,
            "y_ticks": [*ticks, "fault"] if times_s else ticks,
            "series": [each for each in (*series, marks) if each["x"]],
        }
