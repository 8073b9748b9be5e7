"""What a station's corrections should be, whatever clock adjustment and weighted mean it uses.

A clock adjustment adds one term to all of a receiver's estimates, so only differences between sources count.
GLONASS may have a term of its own.
"""

from collections.abc import Collection, Iterator, Mapping
from itertools import permutations
from statistics import median
from typing import NamedTuple

import numpy as np

from conformance.catalogue.catalogue import Catalogue
from conformance.suite.station_scenarios.broadcast import Broadcast, Frame
from conformance.suite.station_scenarios.orbits import Array
from conformance.suite.station_scenarios.scenario import INTERVAL_S

FEWEST_SOURCES = 4
# With fewer, a clock of their own cannot be told from a fault in one of them.
_FEWEST_ON_A_CLOCK = 3

# For each receiver, the index of its B value
Order = tuple[int, ...]


class Deviation(NamedTuple):
    """The two sources that are furthest apart in their errors. Half of that distance is `size`."""

    size: float
    time_s: float
    sources: tuple[int, int]


def deviation(errors: Mapping[int, float], time_s: float) -> Deviation:
    high, low = max(errors, key=errors.__getitem__), min(errors, key=errors.__getitem__)
    return Deviation((errors[high] - errors[low]) / 2, time_s, (high, low))


def on_their_own_clock(source_ids: Collection[int], glonass: set[int]) -> set[int]:
    among = glonass.intersection(source_ids)
    return among if _FEWEST_ON_A_CLOCK <= len(among) < len(source_ids) else set()


def clock_offset(errors: Mapping[int, float], glonass: set[int]) -> float:
    if not (apart := on_their_own_clock(errors, glonass)):
        return 0.0
    return median(errors[each] for each in apart) - median(errors[each] for each in errors.keys() - apart)


def on_one_clock(errors: dict[int, float], glonass: set[int]) -> dict[int, float]:
    offset = clock_offset(errors, glonass)
    return {key: each - offset * (key in glonass) for key, each in errors.items()} if offset else errors


class ExpectedCorrections:
    """For one message type of a broadcast. `frames` are those with enough valid sources to compare.

    SBAS ranges are smoothed as for the type `sbas_as`.
    """

    def __init__(self, catalogue: Catalogue, broadcast: Broadcast, message_type: int, sbas_as: int) -> None:
        self._broadcast, self._type, scenario = broadcast, message_type, broadcast.scenario
        self.stated_receivers = broadcast.type_2.reference_receivers if broadcast.type_2 else None
        self.receivers = self.stated_receivers or len(scenario.antennas_m)
        self._glonass, by_type_s = scenario.ids_of("GLONASS"), catalogue["B-3.6.5.1"].parameters["time_constant_s"]
        kinds = [sbas_as if each.constellation == "SBAS" else message_type for each in scenario.satellites]
        smoothed_m = _smoothed_m(*scenario.measurements_m, np.array([[by_type_s[each]] for each in kinds]))
        self._estimates_m = {
            (satellite.id, ephemeris): (scenario.modelled_m(index, ephemeris, scenario.antennas_m) - smoothed_m[index])[
                : self.receivers
            ]
            for index, satellite in enumerate(scenario.satellites)
            for ephemeris in range(len(satellite.ephemerides))
        }
        self.frames = [each for each in broadcast.frames(message_type) if len(self.ephemerides(each)) >= FEWEST_SOURCES]
        self.weights = self._fitted_weights()

    def ephemerides(self, frame: Frame) -> dict[int, int]:
        """For each valid source, the ephemeris that its IOD names. Type 11 goes by Type 1's."""
        scenario, main = self._broadcast.scenario, frame.listed(self._broadcast.main_type)
        return {
            source_id: scenario.satellites[scenario.index_of[source_id]].with_iod(main[source_id].iod) or 0
            for source_id in frame.valid(self._type)
            if source_id in main
        }

    def estimates_m(self, ephemerides: Mapping[int, int], time_s: float) -> Array:
        """By source and receiver, between epochs or a little beyond the last."""
        epoch = min(int(time_s / INTERVAL_S), len(self._broadcast.scenario.times_s) - 2)
        ends_m = np.array([self._estimates_m[key][:, epoch : epoch + 2] for key in ephemerides.items()])
        estimates_m: Array = ends_m[..., 0] + (ends_m[..., 1] - ends_m[..., 0]) * (time_s / INTERVAL_S - epoch)
        return estimates_m

    def prc_errors_m(self, frame: Frame, other_ephemerides: Mapping[int, int] | None = None) -> dict[int, float]:
        return on_one_clock(self._prc_errors_m(frame, other_ephemerides), self._glonass)

    def worst_prc(self) -> Deviation:
        return max(deviation(self.prc_errors_m(each), each.applicable_s) for each in self.frames)

    def glonass_offset_m(self, frame: Frame) -> float:
        return clock_offset(self._prc_errors_m(frame), self._glonass)

    def _prc_errors_m(self, frame: Frame, other_ephemerides: Mapping[int, int] | None = None) -> dict[int, float]:
        ephemerides, valid = self.ephemerides(frame) | dict(other_ephemerides or {}), frame.valid(self._type)
        expected_m = self.estimates_m(ephemerides, frame.applicable_s) @ self.weights
        return {key: valid[key].prc_m - float(each) for key, each in zip(ephemerides, expected_m, strict=True)}

    def plain_prc_errors_m(self, frame: Frame) -> dict[int, float]:
        """Against the plain mean, which no large error can have bent as it bends the fitted weights."""
        ephemerides, valid = self.ephemerides(frame), frame.valid(self._type)
        expected_m = self.estimates_m(ephemerides, frame.applicable_s).mean(axis=1)
        return {key: valid[key].prc_m - float(each) for key, each in zip(ephemerides, expected_m, strict=True)}

    def rrc_errors_m_s(self, frame: Frame) -> dict[int, float]:
        """The rates are steady, so any span gives them. A long one hides the measurements' rounding."""
        span_s, ephemerides, valid = 4.0, self.ephemerides(frame), frame.valid(self._type)
        now_m, before_m = (self.estimates_m(ephemerides, frame.applicable_s - ago_s) for ago_s in (0, span_s))
        expected_m_s = (now_m - before_m) @ self.weights / span_s
        errors = {key: valid[key].rrc_m_s - float(each) for key, each in zip(ephemerides, expected_m_s, strict=True)}
        return on_one_clock(errors, self._glonass)

    def orders_that_fit(self, frame: Frame, tolerance_m: float) -> set[Order] | None:
        """The ways to assign receivers to B indices that give the frame's B values (B-3.6.5.5.1.2).

        None where the frame cannot tell, because its sources do not all have B values at the same places.
        """
        ephemerides, valid = self.ephemerides(frame), frame.valid(self._type)
        values_m = np.array([valid[key].b_values_m for key in ephemerides], dtype=float)
        given = ~np.isnan(values_m)
        if not given.any() or (given != given[0]).any():
            return None
        estimates_m = self.estimates_m(ephemerides, frame.applicable_s)
        expected_m: dict[tuple[int, ...], Array] = {}
        fitting, clocks = set(), self._rows_by_clock(ephemerides)
        for order in permutations(range(4), self.receivers):
            used = tuple(receiver for receiver, index in enumerate(order) if given[0, index])
            if len(used) == given[0].sum() > 1:
                if used not in expected_m:
                    expected_m[used] = np.array(list(self._b_values_m(estimates_m, used))).T
                errors_m = values_m[:, [order[each] for each in used]] - expected_m[used]
                if max(np.ptp(errors_m[rows], axis=0).max() for rows in clocks) / 2 <= tolerance_m:
                    fitting.add(order)
        return fitting

    def _rows_by_clock(self, source_ids: Collection[int]) -> list[list[int]]:
        apart = on_their_own_clock(source_ids, self._glonass)
        groups = ([row for row, key in enumerate(source_ids) if (key in apart) == own] for own in (False, True))
        return [rows for rows in groups if rows]

    def _b_values_m(self, estimates_m: Array, used: tuple[int, ...]) -> Iterator[Array]:
        def mean_m(receivers: list[int]) -> Array:
            weights = np.maximum(self.weights[receivers], 1e-6)
            return np.asarray(estimates_m[:, receivers] @ (weights / weights.sum()))

        for left_out in used:
            yield mean_m(list(used)) - mean_m([each for each in used if each != left_out])

    def _fitted_weights(self) -> Array:
        """The least-squares weights, which add up to 1. Only receivers with different biases can show them."""
        equal = np.full(self.receivers, 1 / self.receivers)
        scenario = self._broadcast.scenario
        frames = [each for each in self.frames if each.applicable_s < scenario.fault.get("from_s", scenario.end_s)]
        if not frames or not scenario.biases_m.any():
            return equal
        rows, targets = [], []
        for frame in frames:
            ephemerides, valid = self.ephemerides(frame), frame.valid(self._type)
            estimates_m = self.estimates_m(ephemerides, frame.applicable_s)
            prcs_m = np.array([valid[key].prc_m for key in ephemerides])
            for own in self._rows_by_clock(ephemerides):
                estimates_m[own] -= estimates_m[own].mean(axis=0)
                prcs_m[own] -= prcs_m[own].mean()
            rows.append(estimates_m - estimates_m.mean(axis=1, keepdims=True))
            targets.append(prcs_m - estimates_m @ equal)
        shifts = np.linalg.lstsq(np.concatenate(rows), np.concatenate(targets), rcond=1e-6)[0]
        return np.asarray(equal + shifts)


def _smoothed_m(code_m: Array, carrier_m: Array, time_constant_s: Array) -> Array:
    """The recursion of B-3.6.5.1, along the last axis."""
    alpha = INTERVAL_S / time_constant_s
    smoothed_m, moves_m = code_m.copy(), np.diff(carrier_m)
    for n in range(1, code_m.shape[-1]):
        smoothed_m[..., n] = alpha * code_m[..., n] + (1 - alpha) * (smoothed_m[..., n - 1] + moves_m[..., n - 1])
    return smoothed_m
