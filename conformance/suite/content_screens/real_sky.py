"""With `--navigation`: the GPS sources that are corrected, against the satellites that are there to be seen."""

from collections.abc import Iterator

import numpy as np

from conformance.subjects.content.fields import reference_point
from conformance.subjects.content.tables import Array
from conformance.suite.content_screens.corrections import FORMING
from conformance.suite.content_screens.real_ephemerides import RealEphemerides
from conformance.suite.content_screens.screening import Observation, Screened, doubt, remark, sources_text
from gbas_ref.gnss.navigation import Ephemeris
from gbas_ref.gnss.orbits import ranges, satellite_state
from gbas_ref.gnss.positions import ecef_m, elevations_deg

_ALL_IN_VIEW = "B-3.6.7.2.6.4"
_SAMPLE_EVERY_S = 60


def screen_real_sky(screened: Screened) -> Iterator[Observation]:
    if screened.navigation is None or (type_2 := screened.content.changes.type_2) is None:
        return
    real, limits = RealEphemerides(screened, screened.navigation), screened.assumed(FORMING)
    site_m = ecef_m(*reference_point(type_2))
    below, unhealthy, unknown = [], [], []
    for use in real.gps_uses:
        if (orbit := real.nearest(use.source, use.first_s)) is None:
            unknown.append(use)
            continue
        times_s = np.append(np.arange(use.first_s, use.last_s, _SAMPLE_EVERY_S), use.last_s)
        lowest_deg = _elevations_deg(orbit, times_s, site_m).min()
        if lowest_deg < limits["horizon_deg"]:
            below.append((lowest_deg, use.source, use.place))
        if (used := real.of(use)) and all(each.health and each.sent <= use.first_s for each in used):
            unhealthy.append(use)
    if below:
        lowest_deg, source, place = min(below)
        text = f"Corrections are broadcast for {sources_text(each for _, each, _ in below)} below the horizon"
        example = f"source {source} falls to {lowest_deg:.1f}° at the reference point, from {place}"
        yield doubt(FORMING, "source-below-horizon", f"{text}: {example}.")
    if unhealthy:
        text = f"The navigation files mark {sources_text(use.source for use in unhealthy)} as unhealthy"
        yield doubt(FORMING, "source-unhealthy", f"{text}, but it has valid corrections from {unhealthy[0].place}.")
    if unknown and len({each.prn for each in screened.navigation.ephemerides}) >= limits["whole_constellation"]:
        text = f"The navigation files hold a whole constellation without {sources_text(use.source for use in unknown)}"
        yield doubt(FORMING, "source-not-in-orbit", f"{text}, which has valid corrections from {unknown[0].place}.")
    if real.uses and (left_out := list(_never_listed(screened, real, site_m))):
        yield remark(_ALL_IN_VIEW, f"the station never lists {sources_text(left_out)}, healthy and well in view")


def _never_listed(screened: Screened, real: RealEphemerides, site_m: Array) -> Iterator[int]:
    history, clear_deg = screened.content.history, screened.assumed(FORMING)["well_in_view_deg"]
    assert screened.navigation is not None
    for prn in {each.prn for each in screened.navigation.ephemerides} - history.listed:
        for time_s in history.table()[0]:
            near = real.near(prn, time_s)
            if near and not any(each.health for each in near) and _elevations_deg(near[0], time_s, site_m) > clear_deg:
                yield prn
                break


def _elevations_deg(ephemeris: Ephemeris, times_s: Array | float, site_m: Array) -> Array:
    position_m = satellite_state(ephemeris, np.atleast_1d(times_s)).position_m
    return elevations_deg(ranges(position_m, site_m)[1], site_m)
