"""The horizontal protection level of fault detection and exclusion, for use while the station is out."""

import math
from functools import cache

import numpy as np

from gbas_ref.analysis.range_errors import Ranges
from gbas_ref.analysis.study import Raim
from gbas_ref.batch.projection import project
from gbas_ref.gnss.arrays import Flags
from gbas_ref.protocols.projection import UNKNOWNS, Floats

_LEAST_REDUNDANCY = 1e-12


def raim_level_m(ranges: Ranges, used: Flags, raim: Raim) -> Floats:
    """With exclusion, detection must go on whichever satellite is excluded, which takes six of them."""
    level_m = _detection_level_m(ranges, used, raim)
    for excluded in range(len(used)) if raim.exclusion else ():
        others = used.copy()
        others[excluded] = False
        level_m = np.maximum(level_m, _detection_level_m(ranges, others, raim))
    return level_m


def _detection_level_m(ranges: Ranges, used: Flags, raim: Raim) -> Floats:
    """The largest error that one faulty range can cause unseen. It is infinite without five satellites."""
    projection = project(ranges.x, ranges.y, ranges.z, np.ones_like(ranges.x), used)
    counts = projection.used.sum(axis=0)
    rows = zip((projection.s_x, projection.s_lat, projection.s_up), (ranges.x, ranges.y, ranges.z), strict=True)
    share = 1 / np.maximum(counts, 1)
    leverage = share + sum(s * (g - (g * used).sum(axis=0) * share) for s, g in rows)
    slopes = np.hypot(projection.s_x, projection.s_lat) / np.sqrt(np.maximum(1 - leverage, _LEAST_REDUNDANCY))
    biases = np.array([_detectable_bias(count - UNKNOWNS, raim) for count in range(len(used) + 1)])
    level_m = raim.sigma_m * biases[counts] * slopes.max(axis=0, initial=0.0)
    return np.where(projection.solved & (counts > UNKNOWNS), level_m, np.inf)


@cache
def _detectable_bias(freedom: int, raim: Raim) -> float:
    """In sigmas: the root of the non-centrality at which a chi-squared test misses as often as is allowed."""
    from scipy import special

    if freedom < 1:
        return 0.0
    threshold = special.chdtri(freedom, raim.false_alert_probability)
    return math.sqrt(special.chndtrinc(threshold, freedom, raim.missed_detection_probability))
