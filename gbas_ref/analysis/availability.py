"""The availability of a service at a runway end, and the largest E_IG or distance that meets a target."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

import numpy as np

from gbas_ref.analysis.study import Method, Raim, Runway, Study
from gbas_ref.analysis.timeline import Timeline, timeline_of
from gbas_ref.errors import InputError
from gbas_ref.protocols.projection import Floats
from gbas_ref.protocols.service_types import ServiceType

Result = TypeVar("Result")


@dataclass(frozen=True)
class Estimate:
    """For repeated approaches, each share is of whole approaches: one bad epoch loses the approach."""

    study: Study
    runway: Runway
    timeline: Timeline

    @property
    def availability(self) -> float:
        return with_fallback(self.study.ground.availability, self.geometry_availability, self.raim_availability)

    @property
    def share_of_time(self) -> float:
        """The availability, counted by epoch even where approaches are flown."""
        return replace(self, timeline=self.timeline._replace(epochs_per_approach=1)).availability

    @property
    def geometry_availability(self) -> float:
        return 1 - self._share(self.timeline.outage)

    @property
    def screening_availability(self) -> float:
        return 1 - self._share(self.timeline.screening_outage)

    @property
    def raim_availability(self) -> float:
        raim = self.study.positioning.raim if self.study.method == Method.POSITIONING else 0.0
        return 1 - self._share(self.timeline.raim_outage) if isinstance(raim, Raim) else raim

    @property
    def causes(self) -> dict[str, float]:
        """The unavailability that each cause gives on its own. They overlap, so they add up to more than the whole."""
        return {cause: self._share(outage) for cause, outage in self.timeline.causes.items()}

    @property
    def approaches_lost(self) -> Floats:
        return self._by_approach(self.timeline.outage)

    def _by_approach(self, outage: Floats) -> Floats:
        return np.asarray(outage.reshape(-1, self.timeline.epochs_per_approach).max(axis=1))

    def _share(self, outage: Floats) -> float:
        return min(float(self._by_approach(outage).mean()), 1.0)


class Sweep(NamedTuple):
    """`largest_m` is None if even zero misses the target, and is the top of the range if nothing does."""

    quantity: str
    availability_at: dict[float, float]
    largest_m: float | None


# The resolution in metres, and the top of the range
SWEEPS = {"eig": (0.01, 10.0), "distance": (10.0, 20_000.0)}
_SWEEP_INTERVALS = 10


def estimate(study: Study, runway: Runway) -> Estimate:
    if study.method == Method.APPROACHES and any(study.satellites.state_probabilities[1:]):
        raise InputError("approaches are flown with no failed satellite; give outages in place of state probabilities")
    if (study.method == Method.POSITIONING) != (study.service == ServiceType.POSITIONING):
        raise InputError("the method `positioning` is for the positioning service, which takes no other")
    return Estimate(study, runway, timeline_of(study, runway))


def with_fallback(station: float, geometry: float, raim: float) -> float:
    """The availability where RAIM serves while the station is out (Braff, C-2 and C-3)."""
    return station * geometry + (1 - station) * raim


def sweep(study: Study, runway: Runway, quantity: str, target: float) -> Sweep:
    """Steps through the range, and then halves the first interval in which the target is lost."""
    resolution_m, top_m = SWEEPS[quantity]
    found: dict[float, float] = {}

    def meets(steps: int) -> bool:
        value_m = round(steps * resolution_m, 9)
        if quantity == "eig":
            changed = replace(runway, eig_m=value_m)
        else:
            changed = replace(runway, along_m=value_m, across_m=0.0)
        found[value_m] = estimate(study, changed).availability
        return found[value_m] >= target

    stride = round(top_m / resolution_m / _SWEEP_INTERVALS)
    missed = [steps for steps in range(0, stride * _SWEEP_INTERVALS + 1, stride) if not meets(steps)]
    largest_m = None if missed else top_m
    if missed and missed[0]:
        low, high = missed[0] - stride, missed[0]
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if meets(middle) else (low, middle)
        largest_m = round(low * resolution_m, 9)
    return Sweep(quantity, dict(sorted(found.items())), largest_m)


def on_all_cores(work: Callable[[Runway], Result], runways: Sequence[Runway]) -> list[Result]:
    """Threads serve, because NumPy releases the interpreter while it works on an array."""
    if len(runways) == 1:
        return [work(runways[0])]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(work, runways))
