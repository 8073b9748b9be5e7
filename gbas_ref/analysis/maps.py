"""One study at every site of a grid."""

import itertools
import math
import multiprocessing
import os
import signal
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from gbas_ref.analysis.availability import estimate
from gbas_ref.analysis.causes import CAUSES
from gbas_ref.analysis.study import Runway, Site, Study
from gbas_ref.protocols.projection import Floats

_SITES_PER_TASK = 8
_TASKS_WAITING_PER_CORE = 3
# Starting the processes takes as long as this many sites of the guidance's study.
_FEWEST_SITES_TO_SHARE = 16


@dataclass(frozen=True, kw_only=True)
class Grid:
    """It runs north and east from its south-west corner, and may cross the 180° meridian."""

    step_deg: float
    south_deg: float = -90.0
    north_deg: float = 90.0
    west_deg: float = -180.0
    east_deg: float = 180.0
    height_m: float = 0.0

    @property
    def latitudes_deg(self) -> list[float]:
        return self._steps(self.south_deg, self.north_deg - self.south_deg)

    @property
    def longitudes_deg(self) -> list[float]:
        """In rising order, so they go on past 180°. No meridian comes twice."""
        span_deg = self.east_deg - self.west_deg
        steps = self._steps(self.west_deg, span_deg if span_deg >= 0 else span_deg % 360)
        return [each for each in steps if round(each - self.west_deg, 9) < 360]

    @property
    def size(self) -> int:
        return len(self.latitudes_deg) * len(self.longitudes_deg)

    def sites(self) -> Iterator[Site]:
        for latitude_deg, longitude_deg in itertools.product(self.latitudes_deg, self.longitudes_deg):
            yield Site(latitude_deg, round(longitude_deg - 360 * (longitude_deg > 180), 9), self.height_m)

    def _steps(self, first_deg: float, span_deg: float) -> list[float]:
        count = math.floor(round(span_deg / self.step_deg, 9)) + 1
        return [round(first_deg + index * self.step_deg, 9) for index in range(count)]


class SiteResult(NamedTuple):
    """For the site's worst runway end. `main_cause` is a place in CAUSES, or -1 where no geometry is an outage."""

    availability: float
    screening_availability: float
    main_cause: int


class AvailabilityMap(NamedTuple):
    """The arrays are in the order of the grid's sites."""

    grid: Grid
    availability: Floats
    screening_availability: Floats
    main_cause: Floats


def availability_map(
    study: Study, runways: Sequence[Runway], grid: Grid, progress: Callable[[int, int], None] = lambda done, size: None
) -> AvailabilityMap:
    """Only three numbers are kept of each site, so memory hardly grows with the grid."""
    size, done = grid.size, 0
    results = np.empty((size, len(SiteResult._fields)))
    progress(done, size)
    for batch in _batches(study, runways, grid):
        results[done : done + len(batch)] = batch
        done += len(batch)
        progress(done, size)
    return AvailabilityMap(grid, *results.T)


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _batches(study: Study, runways: Sequence[Runway], grid: Grid) -> Iterator[list[SiteResult]]:
    """Processes do the work, because a study's arrays are too small for threads to keep every core busy."""
    sites, cores = grid.sites(), min(usable_cores(), math.ceil(grid.size / _SITES_PER_TASK))
    if cores == 1 or grid.size < _FEWEST_SITES_TO_SHARE:
        yield from (_study_sites(study, runways, [site]) for site in sites)
        return
    # The workers leave an interrupt to this process, which then stops them.
    pool = ProcessPoolExecutor(
        cores, multiprocessing.get_context("spawn"), signal.signal, (signal.SIGINT, signal.SIG_IGN)
    )
    waiting: deque[Future[list[SiteResult]]] = deque()
    try:
        while batch := list(itertools.islice(sites, _SITES_PER_TASK)):
            waiting.append(pool.submit(_study_sites, study, runways, batch))
            if len(waiting) > cores * _TASKS_WAITING_PER_CORE:
                yield waiting.popleft().result()
        yield from (each.result() for each in waiting)
    finally:
        pool.shutdown(cancel_futures=True)


def _study_sites(study: Study, runways: Sequence[Runway], sites: Sequence[Site]) -> list[SiteResult]:
    results = []
    for site in sites:
        worst = min((estimate(study, replace(each, site=site)) for each in runways), key=lambda each: each.availability)
        cause, share = max(worst.causes.items(), key=lambda item: item[1])
        place = list(CAUSES).index(cause) if share else -1
        results.append(SiteResult(worst.availability, worst.screening_availability, place))
    return results
