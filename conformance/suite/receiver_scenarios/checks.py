"""What a scenario can expect of an epoch. Each check gives what is wrong, or nothing."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from conformance.core.protocol import Json
from conformance.suite.oracles import solutions
from conformance.suite.oracles.solutions import Matrix
from conformance.suite.receiver_scenarios.flight import Flight
from conformance.suite.receiver_scenarios.scenarios import Expectation
from conformance.suite.receiver_scenarios.signals import code_shift_m
from conformance.suite.receiver_scenarios.world import Runway

# Receivers differ in the level plane that they take elevations from, which moves a bound by up to this share.
_LEVEL_TOLERANCE = 0.003
_IN_WORDS = {
    "vpl_m": "VPL",
    "lpl_m": "LPL",
    "hpl_m": "the larger of HPL and HEB",
    "lateral_deviation_m": "the lateral deviation",
    "vertical_deviation_m": "the vertical deviation",
}


class NotShownError(Exception):
    """The answer lacks what the check needs, which is neither right nor wrong."""


@dataclass(frozen=True)
class Observed:
    """What the receiver reported for one epoch of a flight."""

    flight: Flight
    time_s: float
    report: Json

    @property
    def service_type(self) -> str:
        return str(self.report["service_type"])

    @property
    def guiding(self) -> bool:
        return bool(self.report["guidance"] != "none")

    @property
    def has_fallen_back(self) -> bool:
        return self.flight.setup.service_types[0] == "D" and self.report["service_type"] not in (None, "D")

    def needed(self, name: str) -> Any:
        if not self.guiding:
            raise NotShownError(f"no guidance is given at {self.time_s:g} s, so {name} cannot be judged")
        if self.report.get(name) is None:
            raise NotShownError(f"the answer does not report {name}")
        return self.report[name]

    def require_own_service(self) -> None:
        """The values of another service say nothing of GAST D's."""
        if self.has_fallen_back:
            raise NotShownError(f"GAST D has been left at {self.time_s:g} s, so its solution cannot be judged")

    def solution_inputs(self) -> Json:
        self.require_own_service()
        sources, sigmas_m = self.needed("sources"), self.needed("sigma_receiver_m")
        if len(sigmas_m) != len(sources) or len(sources) < 4 or not set(sources) <= set(self.flight.world.sky):
            raise NotShownError("sources and sigma_receiver_m do not describe a solution with the satellites given")
        if uncorrected := set(sources) - self.flight.correction_errors_m(self.service_type, self.time_s).keys():
            raise NotShownError(f"source {min(uncorrected)} is reported as used, though it has no correction")
        return self.flight.solution_inputs(self.service_type, self.time_s, dict(zip(sources, sigmas_m, strict=True)))

    def expected_position_m(self) -> Matrix:
        return self.flight.corrected_position_m(self.service_type, self.time_s)

    def position_error_m(self, shift_m: Matrix | None = None) -> float:
        """From the expected position, moved along, left and up by `shift_m`."""
        return math.hypot(*self.offset_m(np.zeros(3) if shift_m is None else shift_m))

    def offset_m(self, shift_m: Matrix) -> Matrix:
        reported_m = np.array(self.needed("position_m"), dtype=float)
        return np.asarray(reported_m - self.expected_position_m() - shift_m @ self.flight.world.runway.axes)

    def allowed_m(self, name: str, error_m: float, tolerance_m: float) -> float:
        """The tolerance for that reported value. Exact measurements add nothing to a scenario's own."""
        return tolerance_m

    def smoothed_shifts_m(self, time_constant_s: float) -> Iterator[Matrix]:
        """With α constant, and with α variable, whether or not the first sample's interval counts (B-3.6.8.3.5.1)."""
        flight = self.flight
        raw_m = [code_shift_m(flight.scenario.signals, time_s) for time_s in flight.world.epochs_s(self.time_s)]
        samples = time_constant_s / flight.world.interval_s
        for head_start in (samples, 0, 1):
            weights = 1 / np.minimum(np.arange(1, len(raw_m)) + head_start, samples)
            kept = np.append(np.cumprod(1 - weights[::-1])[::-1], 1)
            yield np.append(1, weights) * kept @ np.array(raw_m)


def served(seen: Observed, expectation: Expectation) -> str | None:
    wanted = expectation.service_types or seen.flight.setup.service_types
    alerts = seen.report["alerts"]
    if seen.report["guidance"] != "full":
        return f"guidance is {seen.report['guidance']}{f' ({alerts[0]})' if alerts else ''}, and should be full"
    if seen.service_type not in wanted:
        return f"the active service type is {seen.service_type or 'none'}, and should be {' or '.join(wanted)}"
    return f"there is an alert ({alerts[0]}), and should be none" if alerts else None


def _in_service(seen: Observed) -> str:
    return f"in service type {seen.service_type}" if seen.service_type else "while no service type is active"


def no_guidance(seen: Observed, expectation: Expectation) -> str | None:
    return f"guidance is still given {_in_service(seen)}" if seen.guiding else None


def no_vertical_guidance(seen: Observed, expectation: Expectation) -> str | None:
    full = seen.report["guidance"] == "full"
    return f"vertical guidance is still given {_in_service(seen)}" if full else None


def alert(seen: Observed, expectation: Expectation) -> str | None:
    if seen.report["alerts"] is None:
        raise NotShownError("the log has no column for alerts")
    return None if seen.report["alerts"] else f"there is no alert {_in_service(seen)}"


def unused(seen: Observed, expectation: Expectation) -> str | None:
    used = [each for each in expectation.sources if seen.guiding and each in seen.needed("sources")]
    return f"satellite {used[0]} is still used {_in_service(seen)}" if used else None


def used(seen: Observed, expectation: Expectation) -> str | None:
    left_out = [each for each in expectation.sources if not seen.guiding or each not in seen.needed("sources")]
    return f"satellite {left_out[0]} is not used" if left_out else None


def right_position(seen: Observed, expectation: Expectation) -> str | None:
    """Only where guidance is given. It shows which corrections were applied, whatever the receiver says of them."""
    if not seen.guiding:
        return None
    return _too_far(seen, seen.position_error_m(), seen.flight.scenario.position_tolerance_m, "the valid corrections")


def weighted_position(seen: Observed, expectation: Expectation) -> str | None:
    inputs = seen.solution_inputs()
    projection = solutions.projection_matrix(seen.flight.world.catalogue, **inputs)
    errors_m = seen.flight.correction_errors_m(seen.service_type, seen.time_s)
    shift_m = np.array([projection[row] for row in ("s_x", "s_y", "s_v")]) @ [
        errors_m[each] for each in seen.needed("sources")
    ]
    return _too_far(seen, seen.position_error_m(shift_m), expectation.tolerance_m, "the standard's weights")


def smoothed_position(seen: Observed, expectation: Expectation) -> str | None:
    seen.require_own_service()
    time_constant_s = seen.flight.world.catalogue[expectation.time_constant_of].parameters["time_constant_s"]
    error_m = min(seen.position_error_m(shift_m) for shift_m in seen.smoothed_shifts_m(time_constant_s))
    return _too_far(seen, error_m, expectation.tolerance_m, f"the {time_constant_s} s filter, with either start-up,")


def protection_levels(seen: Observed, expectation: Expectation) -> str | None:
    """The positioning service may report HEB apart, or within its HPL."""
    catalogue, inputs = seen.flight.world.catalogue, seen.solution_inputs()
    if seen.service_type == "positioning":
        hpl_m = solutions.horizontal_protection_level(catalogue, **inputs)["hpl_m"]
        heb_m = solutions.horizontal_ephemeris_bound(catalogue, **inputs)["heb_m"]
        applied_m = max(seen.needed("hpl_m"), seen.report.get("heb_m") or 0)
        return _differs(seen, "hpl_m", applied_m, max(hpl_m, heb_m), _LEVEL_TOLERANCE * applied_m)
    levels = solutions.protection_levels(catalogue, seen.flight.fas()["glide_path_angle_deg"], **inputs)
    for name, term in (("vpl_m", "d_v_m"), ("lpl_m", "d_l_m")):
        expected_m = levels[name] + (seen.report.get(term) or 0 if seen.service_type == "D" else 0)
        tolerance_m = _LEVEL_TOLERANCE * expected_m + expectation.tolerance_m
        if problem := _differs(seen, name, seen.needed(name), expected_m, tolerance_m):
            return problem
    return None


def deviations(seen: Observed, expectation: Expectation) -> str | None:
    if not seen.guiding:
        return None
    expected = Runway(seen.flight.fas()).deviations_m(seen.expected_position_m())
    for name, expected_m in zip(("lateral_deviation_m", "vertical_deviation_m"), expected, strict=True):
        if problem := _differs(seen, name, seen.needed(name), expected_m, expectation.tolerance_m):
            return problem
    return None


def _too_far(seen: Observed, error_m: float, tolerance_m: float, basis: str) -> str | None:
    if error_m <= (allowed_m := seen.allowed_m("position_m", error_m, tolerance_m)):
        return None
    return f"the position is {error_m:.3f} m from where {basis} would put it, and should be within {allowed_m:.3g} m"


def _differs(seen: Observed, name: str, actual_m: float, expected_m: float, tolerance_m: float) -> str | None:
    error_m = abs(actual_m - expected_m)
    if error_m <= (allowed_m := seen.allowed_m(name, error_m, tolerance_m)):
        return None
    return f"{_IN_WORDS[name]} is {actual_m:.3f} m, and should be {expected_m:.3f} ± {allowed_m:.3f} m"


CHECKS: dict[str, Callable[[Observed, Expectation], str | None]] = {
    check.__name__.replace("_", "-"): check
    for check in (
        served,
        no_guidance,
        no_vertical_guidance,
        alert,
        unused,
        used,
        right_position,
        weighted_position,
        smoothed_position,
        protection_levels,
        deviations,
    )
}
