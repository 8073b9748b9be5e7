"""Many failed satellites, and RAIM with exclusion, against counting every case."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize, stats

from gbas_ref.analysis.availability import estimate
from gbas_ref.analysis.constellations import standard_constellation
from gbas_ref.analysis.few_in_view import few_in_view
from gbas_ref.analysis.methods import default_study
from gbas_ref.analysis.sky import look_angles_deg
from gbas_ref.analysis.states import satellite_sets
from gbas_ref.analysis.study import Method, Positioning, Raim, Runway, Satellites, Site
from gbas_ref.errors import InputError
from gbas_ref.protocols.projection import geometry_matrix

PLACE = Runway(site=Site(42, -88))
ORBITS = standard_constellation(24)
TIMES_S = np.arange(0, 86_400, 7200.0)


def positioning(states, **changes):
    satellites = Satellites(orbits=ORBITS, state_probabilities=states)
    return replace(default_study(Method.POSITIONING), satellites=satellites, step_s=7200, **changes)


@pytest.mark.parametrize("failed", [0, 3, 7, 15, 24, 30])
def test_any_number_of_failures_follows_the_hypergeometric_law(failed):
    in_view = (look_angles_deg(PLACE.site, ORBITS, TIMES_S)[1] >= 5).sum(axis=0)
    left = stats.hypergeom(24, in_view, max(24 - failed, 0)) if failed < 24 else stats.randint(0, 1)
    study = positioning((*[0.0] * failed, 1.0))
    assert estimate(study, PLACE).causes["too_few_satellites"] == pytest.approx(np.mean(left.cdf(3)), abs=1e-12)
    assert few_in_view(study, [PLACE], [failed])[0] == pytest.approx([np.mean(left.pmf(count)) for count in (5, 4)])


def test_too_many_sets_are_refused():
    with pytest.raises(InputError, match="give fewer state probabilities"):
        satellite_sets(0, 25, 60, (0.05,) * 20, 12)


def detection_level_m(geometry):
    freedom, s = len(geometry) - 4, np.linalg.pinv(geometry)
    if freedom < 1:
        return math.inf
    threshold = stats.chi2.isf(1e-5, freedom)
    bias = optimize.brentq(lambda size: stats.ncx2.cdf(threshold, freedom, size**2) - 1e-3, 1, 20)
    return 8 * bias * max(np.hypot(s[0], s[1]) / np.sqrt(1 - np.diag(geometry @ s)))


def test_exclusion_needs_detection_without_each_satellite():
    levels_m = []
    for azimuth, elevation in zip(*(each.T for each in look_angles_deg(PLACE.site, ORBITS, TIMES_S)), strict=True):
        rows = geometry_matrix(azimuth[elevation >= 5], elevation[elevation >= 5])
        levels_m.append(max(detection_level_m(np.array(rest)) for rest in itertools.combinations(rows, len(rows) - 1)))

    def availability(limit_m, exclusion):
        model = Positioning(alert_limit_m=limit_m, raim=Raim(8, 1e-5, 1e-3, exclusion))
        return estimate(positioning((1.0,), positioning=model), PLACE).raim_availability

    for rank, level_m in list(enumerate(sorted(levels_m)))[::3]:
        assert [availability(level_m * each, True) for each in (0.9999, 1.0001)] == pytest.approx(
            [rank / 12, (rank + 1) / 12]
        )
    assert availability(min(levels_m), False) > 0.25
