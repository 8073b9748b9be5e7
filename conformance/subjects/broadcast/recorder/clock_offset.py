"""Following a recorder's clock through jitter, drift and steps, by the bursts that come once in every frame.

Times here are milliseconds from the start of any frame.
"""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
_Times = TypeVar("_Times", float, Floats)

Z_COUNT_PERIOD_MS = 1_200_000.0
LEAST_LEAP_MS = 100.0
"""A smaller step cannot take a burst to another frame."""

_ERROR_PER_CHANGE = 3
_MOST_SHARE_OUT_OF_TURN = 0.1
_LEAST_STEP_MS, _MOST_STEADY_ERROR_MS, _COARSE_MS = 8.0, 0.5, 50.0
_MARKS_FOR_STEP, _MARKS_FOR_LEVEL, _MARKS_FOR_MEAN = 5, 16, 41
_LEAST_MARKS, _MARKS_NEAR_STEP, _MOST_MARKS_IN_SWING = 3, 10, 100


class Stamp(NamedTuple):
    """A burst. Those of one `kind` hold the same kind of corrections, or else start with one type."""

    time_ms: float
    kind: Hashable
    z_count_ms: float | None


@dataclass(frozen=True)
class ClockOffset:
    """For each burst, the clock's offset at the mark before it and at the mark after. They differ at a step.

    Less its offset, a mark is at the start of a frame. `steps` has the size of each, by the burst that follows it.
    `unsure` are the bursts whose frames a slew hides, or a step among Z-counts that do not keep time.
    """

    before_ms: Floats
    after_ms: Floats
    error_ms: float
    steps: dict[int, float]
    unsure: set[int]


def wrapped(times: _Times, period: float) -> _Times:
    return (times + period / 2) % period - period / 2


def follow_clock(
    stamps: Sequence[Stamp], held_up: set[int], frame_ms: float, resolution_ms: float
) -> ClockOffset | None:
    """The stamps of bursts that were `held_up` say nothing of the clock."""
    times = np.array([each.time_ms for each in stamps])
    corrections = [
        number for number, each in enumerate(stamps) if each.z_count_ms is not None and number not in held_up
    ]
    marks, error_ms = _steadiest_marks(stamps, corrections, times, frame_ms, resolution_ms)
    if len(marks) < _LEAST_MARKS:
        return None
    is_steady = resolution_ms <= 1 and error_ms <= _MOST_STEADY_ERROR_MS + 2 * resolution_ms
    error_ms += resolution_ms
    phases, spans = _phases(times[marks], max(error_ms, _LEAST_STEP_MS), frame_ms)
    if swing_ms := _swing_ms(phases, spans):
        error_ms = max(error_ms, swing_ms)
        phases, spans = _phases(times[marks], error_ms, frame_ms)
    kept = ~np.isnan(phases)
    unsure = _among_strays(marks, kept, len(stamps))
    marks, phases, spans = marks[kept], phases[kept], spans[kept]
    if not len(marks):
        return None
    offsets = np.concatenate([_running_mean(phases[spans == span]) for span in np.unique(spans)])
    z_counts = np.array([stamps[each].z_count_ms for each in marks], dtype=float)
    breaks = spans + _turns_back(stamps)[marks]
    offsets += _whole_frames_stepped(times[marks] - offsets, z_counts, breaks, frame_ms, is_steady)
    changes = np.diff(offsets)
    stepped = np.flatnonzero((np.diff(spans) > 0) | (abs(changes) > frame_ms / 2))
    leaps = np.flatnonzero(abs(changes) > LEAST_LEAP_MS)
    numbers = np.arange(len(stamps))
    return ClockOffset(
        offsets[np.maximum(np.searchsorted(marks, numbers, "right") - 1, 0)],
        offsets[np.minimum(np.searchsorted(marks, numbers), len(marks) - 1)],
        error_ms,
        {int(marks[each + 1]): float(changes[each]) for each in stepped},
        unsure | _among_stalls(marks, times[marks] - offsets - z_counts, leaps, frame_ms),
    )


def _swing_ms(phases: Floats, spans: NDArray[np.intp]) -> float:
    """A buffer that beats with the frames makes the stamps seem to step to and fro. That is jitter of this size."""
    kept = ~np.isnan(phases)
    steps = np.diff([phases[kept & (spans == span)].mean() for span in np.unique(spans[kept])])
    steps = steps[abs(steps) < LEAST_LEAP_MS]
    swings = min((steps > 0).sum(), (steps < 0).sum()) >= max(_LEAST_MARKS, len(phases) / _MOST_MARKS_IN_SWING)
    return 1.5 * float(np.median(abs(steps))) if swings else 0


def _among_strays(marks: NDArray[np.intp], kept: NDArray[np.bool_], bursts: int) -> set[int]:
    """While the clock slews, most marks stray, and one that does not may only seem to be in its place."""
    crowded = np.convolve(~kept, np.ones(2 * _MARKS_FOR_STEP - 1))[_MARKS_FOR_STEP - 1 :] >= _MARKS_FOR_STEP
    edges = [0, *marks.tolist(), bursts]
    return {each for mark in np.flatnonzero(crowded[: len(marks)]) for each in range(edges[mark], edges[mark + 2])}


def _among_stalls(marks: NDArray[np.intp], lags: Floats, leaps: NDArray[np.intp], frame_ms: float) -> set[int]:
    """Z-counts that do not keep time cannot say just where the clock leapt. `leaps` are the marks before it did."""
    frames = np.round(wrapped(lags - lags[0], Z_COUNT_PERIOD_MS) / frame_ms)
    spans = [slice(max(each - _MARKS_NEAR_STEP, 0), each + _MARKS_NEAR_STEP + 2) for each in leaps]
    return {each for span in spans if np.ptp(frames[span]) for each in range(marks[span][0], marks[span][-1] + 1)}


def _steadiest_marks(
    stamps: Sequence[Stamp], corrections: Sequence[int], times: Floats, frame_ms: float, resolution_ms: float
) -> tuple[NDArray[np.intp], float]:
    """Most stations keep each message in one slot. Others swap them, or use two slots by turns."""
    kinds = Counter(stamps[number].kind for number in corrections)
    commonest = max(kinds, key=kinds.__getitem__, default=None)
    of_one_kind = _first_in_frame(stamps, [each for each in corrections if stamps[each].kind == commonest], frame_ms)
    by_turns = [each for each in of_one_kind if (stamps[each].z_count_ms or 0) // frame_ms % 2]
    best, least_ms = of_one_kind, _error_ms(times[of_one_kind], frame_ms, resolution_ms)
    for marks in (_first_in_frame(stamps, corrections, frame_ms), by_turns):
        error_ms = _error_ms(times[marks], frame_ms, resolution_ms)
        enough = _MARKS_FOR_STEP if least_ms > frame_ms else _MARKS_FOR_LEVEL
        if len(marks) > enough and error_ms < least_ms / 3:
            best, least_ms = marks, error_ms
    return np.array(best, dtype=np.intp), least_ms


def _first_in_frame(stamps: Sequence[Stamp], numbers: Sequence[int], frame_ms: float) -> list[int]:
    firsts = list(numbers[:1])
    for number in numbers[1:]:
        this, last = stamps[number], stamps[firsts[-1]]
        if this.z_count_ms != last.z_count_ms or this.time_ms - last.time_ms > 0.9 * frame_ms:
            firsts.append(number)
    return firsts


def _error_ms(times: Floats, frame_ms: float, resolution_ms: float) -> float:
    changes = abs(wrapped(np.diff(times), frame_ms))
    if not len(changes):
        return 0.0
    # Where the stamps are rounded, most changes may be nothing.
    median, large = np.quantile(changes, [0.5, 0.8])
    error_ms = _ERROR_PER_CHANGE * float(median or min(large, resolution_ms) / 2)
    # Stamps that only waver between two coarse readings are no further out than those are apart.
    wavers = resolution_ms >= _COARSE_MS and large <= resolution_ms
    return min(error_ms, 0.8 * resolution_ms) if wavers else error_ms


def _phases(times: Floats, limit_ms: float, frame_ms: float) -> tuple[Floats, NDArray[np.intp]]:
    """Each mark's place in the frame, or NaN for a stray one, and the number of steps before it."""
    phases, spans = np.full(len(times), np.nan), np.zeros(len(times), dtype=np.intp)
    first = times[:_MARKS_FOR_STEP]
    level = float(min(first, key=lambda each: abs(wrapped(first - each, frame_ms)).sum())) % frame_ms
    weight = 1
    for number, time in enumerate(times.tolist()):
        if abs(change := wrapped(time - level, frame_ms)) > limit_ms:
            ahead = wrapped(times[number : number + _MARKS_FOR_STEP] - time, frame_ms)
            alike = ahead[abs(ahead) <= limit_ms]
            step = wrapped(change + float(np.median(alike)), frame_ms)
            if len(alike) < max(2, min(len(ahead), _MARKS_FOR_STEP - 1)) or abs(step) <= limit_ms:
                continue
            level, weight, spans[number:] = level + step, len(alike), spans[number] + 1
            change = wrapped(time - level, frame_ms)
        phases[number], weight = level + change, min(weight + 1, _MARKS_FOR_LEVEL)
        level += change / weight
    return phases, spans


def _running_mean(values: Floats) -> Floats:
    sums, numbers = np.concatenate([[0], np.cumsum(values)]), np.arange(len(values))
    low, high = (
        np.maximum(numbers - _MARKS_FOR_MEAN // 2, 0),
        np.minimum(numbers + _MARKS_FOR_MEAN // 2 + 1, len(values)),
    )
    means: Floats = (sums[high] - sums[low]) / (high - low)
    return means


def _turns_back(stamps: Sequence[Stamp]) -> NDArray[np.intp]:
    """How often, up to each burst, a stamp was no later than the last of its kind."""
    latest: dict[Hashable, float] = {}
    turns = []
    for stamp in stamps:
        turns.append(stamp.time_ms <= latest.get(stamp.kind, -np.inf) + _MOST_STEADY_ERROR_MS)
        latest[stamp.kind] = stamp.time_ms
    return np.cumsum(turns, dtype=np.intp)


def _whole_frames_stepped(
    times: Floats, z_counts: Floats, breaks: NDArray[np.intp], frame_ms: float, is_steady: bool
) -> Floats:
    """A lasting change between stamps and Z-counts is the clock's, unless steady stamps went on as before."""
    frames = np.round(times / frame_ms)
    lags, stepped = frames * frame_ms - z_counts, np.zeros(len(times))
    stride = 2 if len(frames) > 1 and np.mean(np.diff(frames) % 2) < _MOST_SHARE_OUT_OF_TURN else 1
    in_stride = (np.diff(frames) == stride) & (np.diff(breaks) == 0)
    changed = abs(wrapped(np.diff(lags), Z_COUNT_PERIOD_MS)) > frame_ms / 2
    unsettled = []
    for number in np.flatnonzero(changed | (np.diff(breaks) > 0) | (np.diff(frames) > _MARKS_FOR_STEP)) + 1:
        near = wrapped(lags - lags[number - 1], Z_COUNT_PERIOD_MS)
        before, after = near[max(number - _LEAST_MARKS, 0) : number], near[number : number + _LEAST_MARKS]
        lasting = max(np.ptp(before), np.ptp(after)) < frame_ms / 2
        advances = wrapped(z_counts[number] - z_counts[number - 1], Z_COUNT_PERIOD_MS) > 0
        if lasting and advances and not (in_stride[number - 1] and is_steady):
            stepped[number:] += round(after[0] / frame_ms) * frame_ms
        elif not in_stride[number - 1]:
            unsettled.append(int(number))
    for mark in unsettled:
        near = wrapped(lags - lags[mark - 1], Z_COUNT_PERIOD_MS)
        stepped[mark:] += _step_among_stalls(np.round((near - stepped) / frame_ms), mark) * frame_ms
    return stepped


def _step_among_stalls(lags: Floats, number: int) -> float:
    """Where Z-counts stall now and then, the freshest on each side of a mark show a step."""
    before, after = lags[max(number - _MARKS_NEAR_STEP, 0) : number], lags[number : number + _MARKS_NEAR_STEP]
    are_levels = all((side == side.min()).sum() >= _LEAST_MARKS for side in (before, after))
    return float(after.min() - before.min()) if are_levels else 0
