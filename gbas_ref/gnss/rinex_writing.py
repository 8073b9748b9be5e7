"""Simulated measurements and ephemerides as RINEX 3."""

from collections.abc import Iterable

import numpy as np

from gbas_ref.gnss.gps_time import WEEK_S, calendar
from gbas_ref.gnss.navigation import Ephemeris
from gbas_ref.gnss.observations import Observations
from gbas_ref.protocols.smoothing import GPS_L1_WAVELENGTH_M


def observations_text(observations: Observations) -> str:
    first = calendar(observations.time_s[0])
    start = "".join(f"{part:6}" for part in first.timetuple()[:5]) + f"{first.second:13.7f}     GPS"
    lines = _header(
        "OBSERVATION DATA",
        (observations.path.stem, "MARKER NAME"),
        ("G    2 C1C L1C", "SYS / # / OBS TYPES"),
        (start, "TIME OF FIRST OBS"),
    )
    cycles = observations.carrier_m / GPS_L1_WAVELENGTH_M
    for epoch, time_s in enumerate(observations.time_s):
        when, seen = calendar(time_s), np.flatnonzero(np.isfinite(observations.code_m[epoch]))
        lines.append(f"> {when:%Y %m %d %H %M} {when.second + when.microsecond / 1e6:10.7f}  0{len(seen):3}")
        values = (each[epoch, seen].tolist() for each in (observations.code_m, cycles, observations.lost_lock))
        for column, code_m, phase, lost in zip(seen.tolist(), *values, strict=True):
            lines.append(f"G{column + 1:02}{code_m:14.3f}  {phase:14.3f}{'1' if lost else ''}")
    return "\n".join(lines) + "\n"


def navigation_text(ephemerides: Iterable[Ephemeris]) -> str:
    lines = _header("N: GNSS NAV DATA")
    for each in ephemerides:
        week_start_s = each.toe // WEEK_S * WEEK_S
        of_week = each._replace(toe=each.toe - week_start_s, sent=each.sent - week_start_s)
        fields = [f"{calendar(each.toc):%Y %m %d %H %M %S}", *(f"{value:19.12E}" for value in (*of_week[2:], 4))]
        for start in range(0, len(fields), 4):
            lines.append((f"G{each.prn:02} " if start == 0 else "    ") + "".join(fields[start : start + 4]))
    return "\n".join(lines) + "\n"


def _header(kind: str, *more: tuple[str, str]) -> list[str]:
    entries = [
        (f"{'3.04':>9}{'':11}{kind:20}G", "RINEX VERSION / TYPE"),
        ("gbas-conformance", "PGM / RUN BY / DATE"),
        ("Simulated: no real receiver or satellite", "COMMENT"),
        *more,
        ("", "END OF HEADER"),
    ]
    return [f"{value:60.60}{label}" for value, label in entries]
