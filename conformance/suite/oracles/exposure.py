"""The error that a broadcast leaves a fault-free aircraft with, and for how long (D 7.5.12.3)."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from conformance.catalogue.catalogue import Catalogue
from conformance.suite.oracles.corrections import on_one_clock
from conformance.suite.station_scenarios.broadcast import FRAME_S, Broadcast, Frame, sigma_m
from conformance.suite.station_scenarios.orbits import Array


class Exposure(NamedTuple):
    """The longest run of out-of-tolerance data. It is a lower bound unless the broadcast shows it `whole`."""

    duration_s: float
    whole: bool


def exposure(broadcast: Broadcast, frames: Sequence[Frame], out_of_tolerance: Sequence[bool]) -> Exposure:
    """From the last bit of the first bad frame to that of the next good one, or to when that was due."""
    longest_s, whole, start_s = 0.0, not any(out_of_tolerance[:1]), None
    for index, frame in enumerate(frames):
        if not out_of_tolerance[index]:
            start_s = None
            continue
        start_s = frame.sent_s if start_s is None else start_s
        next_s = frames[index + 1].sent_s if index + 1 < len(frames) else math.inf
        end_s = next_s if next_s - frame.sent_s < 2 * FRAME_S else frame.sent_s + FRAME_S
        longest_s = max(longest_s, end_s - start_s)
        whole &= end_s < broadcast.scenario.end_s
    return Exposure(broadcast.scenario.allowances.lasted_s(longest_s), whole)


class Aircraft:
    """It stands still, tracks every satellite, and starts its filters as the fault begins."""

    def __init__(self, catalogue: Catalogue, broadcast: Broadcast, message_type: int) -> None:
        self._catalogue, self._broadcast, self._type = catalogue, broadcast, message_type
        scenario = self._scenario = broadcast.scenario
        self._given = scenario.site["aircraft"]
        receivers = (broadcast.type_2.reference_receivers if broadcast.type_2 else None) or 1
        # A receiver's bias is part of the fault-free error, and so is not counted.
        delays_m = scenario.delays_m[0] + scenario.biases_m[:, :receivers].mean(axis=1, keepdims=True)
        here_m = scenario.aircraft_m[None]
        self._uncorrected_m = {
            (satellite.id, ephemeris): delays_m[index]
            + (scenario.modelled_m(index, 0, here_m) - scenario.modelled_m(index, ephemeris, here_m))[0]
            for index, satellite in enumerate(scenario.satellites)
            for ephemeris in range(len(satellite.ephemerides))
        }
        self.frames = broadcast.frames(message_type)
        self.errors_m = [self._worst_errors_m(each) for each in self.frames]
        # A source in Type 11 is of no use unless Type 1 has it too (the note to B-3.6.7.2.2.9).
        self._usable_errors_m = [
            {key: errors_m[key] for key in errors_m.keys() & frame.listed(broadcast.main_type).keys()}
            for frame, errors_m in zip(self.frames, self.errors_m, strict=True)
        ]

    def beyond(self, error_m: float) -> Exposure:
        """How long any corrected range is off by that much or more."""
        return self._exposure([any(abs(each) >= error_m for each in errors.values()) for errors in self.errors_m])

    def possibly_misled(self) -> Exposure:
        """Some range error exceeds K sigmas and its B values. Until then, one fault cannot defeat the levels."""
        return self._exposure(list(map(self._may_mislead, self.frames, self._usable_errors_m)))

    def surely_misled(self, horizontally: bool) -> Exposure:
        """The position error exceeds a ceiling on the protection level and the ephemeris bound."""
        return self._exposure(
            [
                self._may_mislead(frame, errors_m) and self._misleads(frame, errors_m, horizontally)
                for frame, errors_m in zip(self.frames, self._usable_errors_m, strict=True)
            ]
        )

    def _exposure(self, out_of_tolerance: Sequence[bool]) -> Exposure:
        return exposure(self._broadcast, self.frames, out_of_tolerance)

    def _worst_errors_m(self, frame: Frame) -> dict[int, float]:
        """At the last bit, or when the next frame is due. One sent before a fault holds no faulty data."""
        errors_m = self._errors_m(frame, frame.sent_s)
        if "satellite" in self._scenario.fault and frame.sent_s >= self._scenario.fault["from_s"]:
            later_m = self._errors_m(frame, frame.sent_s + FRAME_S)
            errors_m = {key: max(each, later_m[key], key=abs) for key, each in errors_m.items()}
        return errors_m

    def _errors_m(self, frame: Frame, time_s: float) -> dict[int, float]:
        """Each corrected range's error (B-3.6.5.2), less the median, which the aircraft's clock takes up."""
        scenario, main, errors_m = self._scenario, frame.listed(self._broadcast.main_type), {}
        epoch = min(round(time_s / FRAME_S), len(scenario.times_s) - 1)
        for source_id, correction in frame.valid(self._type).items():
            satellite = scenario.satellites[scenario.index_of[source_id]]
            ephemeris = satellite.with_iod(main[source_id].iod) if source_id in main else None
            error_m = self._uncorrected_m[source_id, ephemeris or 0][epoch]
            if source_id == scenario.fault.get("satellite"):
                both_m, code_m = scenario.satellite_fault_m(time_s)
                error_m += both_m + code_m / 2  # a filter that has just started gives the mean of a ramp
            errors_m[source_id] = float(error_m + correction.prc_m + correction.rrc_m_s * (time_s - frame.applicable_s))
        errors_m = on_one_clock(errors_m, scenario.ids_of("GLONASS"))
        middle_m = sorted(errors_m.values())[len(errors_m) // 2] if errors_m else 0.0
        return {key: each - middle_m for key, each in errors_m.items()}

    def _b_values_m(self, frame: Frame, source_id: int) -> list[float]:
        measurement = frame.listed(self._broadcast.main_type).get(source_id)
        return [each or 0.0 for each in getattr(measurement, "b_values_m", ())] or [0.0] * 4

    def _sigmas_m(self, frame: Frame, aircraft_m: float) -> dict[int, float]:
        return {key: math.hypot(sigma_m(each) or 0.0, aircraft_m) for key, each in frame.valid(self._type).items()}

    def _may_mislead(self, frame: Frame, errors_m: dict[int, float]) -> bool:
        k = min(self._catalogue["B-3.6.5.5.1.3"].parameters["k_ffmd"].values())
        sigmas_m = self._sigmas_m(frame, self._given["least_sigma_m"])
        return any(
            abs(each) > k * sigmas_m[key] and abs(each) > max(map(abs, self._b_values_m(frame, key)))
            for key, each in errors_m.items()
        )

    def _misleads(self, frame: Frame, errors_m: dict[int, float], horizontally: bool) -> bool:
        scenario = self._scenario
        if len(errors_m) < 4:
            return False
        epoch = min(round(frame.sent_s / FRAME_S), len(scenario.times_s) - 1)
        rays_m = np.array([scenario.satellites[scenario.index_of[key]].positions_m[0][epoch] for key in errors_m])
        rays_m = (rays_m - scenario.aircraft_m) @ scenario.east_north_up.T
        geometry = np.column_stack([-rays_m / np.linalg.norm(rays_m, axis=1, keepdims=True), np.ones(len(rays_m))])
        by_source_m = self._sigmas_m(frame, self._given["largest_sigma_m"])
        sigmas_m = np.array([by_source_m[key] for key in errors_m])
        projection = (np.linalg.pinv(geometry / sigmas_m[:, None]) / sigmas_m)[
            slice(0, 2) if horizontally else slice(2, 3)
        ]
        b_values_m = np.array([self._b_values_m(frame, key) for key in errors_m])
        decorrelation = max(
            each.ephemeris_decorrelation_m_per_m for any_frame in self.frames for each in any_frame.of_type(self._type)
        )
        ceiling_m = (
            self._largest_multiplier(horizontally) * np.linalg.norm(projection * sigmas_m)
            + _longest_column(projection @ b_values_m)
            + _longest_column(projection) * math.hypot(*self._given["east_north_up_m"]) * decorrelation
        )
        return bool(np.linalg.norm(projection @ list(errors_m.values())) > ceiling_m)

    def _largest_multiplier(self, horizontally: bool) -> float:
        type_2 = self._broadcast.type_2
        blocks = [each for each in (type_2.additional_block_1, type_2.gast_d_parameters) if each] if type_2 else []
        multipliers = [value for block in blocks for name, value in vars(block).items() if name.startswith("k_md_e")]
        if horizontally:
            return float(max(self._catalogue["B-3.6.5.5.2.3"].parameters["k_ffmd_pos"], 0, *multipliers))
        return float(max(*self._catalogue["B-3.6.5.5.1.3"].parameters["k_ffmd"].values(), *multipliers))


def _longest_column(matrix: Array) -> float:
    return float(np.linalg.norm(matrix, axis=0).max())
