"""How often so few satellites are in view that each of them may be critical (Braff, Table B-1)."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from gbas_ref.analysis.sky import sky_at
from gbas_ref.analysis.states import left_in_view_probability
from gbas_ref.analysis.study import Runway, Study

_EPOCHS_AT_ONCE = 2048


def few_in_view(study: Study, places: Sequence[Runway], failures: Iterable[int]) -> list[tuple[float, float]]:
    """For each number of failed satellites, the probabilities of five and of four in view, over places and time."""
    times_s = np.arange(0, study.duration_s, study.step_s, dtype=float)
    epochs: Counter[tuple[int, int, int]] = Counter()
    for place in places:
        for first in range(0, len(times_s), _EPOCHS_AT_ONCE):
            block_s = times_s[first : first + _EPOCHS_AT_ONCE]
            sky = sky_at(place.site, place.mask, study.satellites, block_s, study.airborne.rising_delay_s)
            counts = (sky.geostationary_in_view.tolist(), sky.gps_in_view.tolist(), sky.gps_in_service.tolist())
            epochs.update(zip(*counts, strict=True))

    def probability(left: int, failed: int) -> float:
        expected = sum(
            count * left_in_view_probability(left - geostationary, in_view, in_service, failed)
            for (geostationary, in_view, in_service), count in epochs.items()
            if geostationary <= left
        )
        return expected / epochs.total()

    return [(probability(5, failed), probability(4, failed)) for failed in failures]
