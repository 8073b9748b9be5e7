"""Simulated measurements and ephemerides as RINEX 3."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from gbas_ref.files.times import gps_minus_utc_s
from gbas_ref.gnss.arrays import Floats
from gbas_ref.gnss.ephemeris import Ephemeris
from gbas_ref.gnss.gps_time import WEEK_S, calendar
from gbas_ref.gnss.observations import Observations
from gbas_ref.gnss.satellites import NAMES
from gbas_ref.gnss.state_vectors import StateVector, glonass_wavelength_m
from gbas_ref.protocols.smoothing import GPS_L1_WAVELENGTH_M

_SLOTS_A_LINE = 8
_FIT_INTERVAL_H, _SBAS_URA_M, _SBAS_STEP_S = 4, 2.0, 16

Line = tuple[str, str]


def observations_text(
    observations: Observations,
    range_rate_m_s: Floats | None = None,
    glonass_channels: Mapping[int, int] | None = None,
    antenna_m: Sequence[float] = (0, 0, 0),
) -> str:
    """With Doppler and C/N0 where they are given. `glonass_channels` are by column."""
    channels = glonass_channels or {}
    wavelengths_m = np.full(observations.code_m.shape[1], GPS_L1_WAVELENGTH_M)
    wavelengths_m[list(channels)] = [glonass_wavelength_m(each) for each in channels.values()]
    more = {"D1C": None if range_rate_m_s is None else -range_rate_m_s / wavelengths_m, "S1C": observations.cn0_db_hz}
    extras = {name: each for name, each in more.items() if each is not None}
    tracked = np.isfinite(observations.code_m)
    letters = sorted({NAMES[column][0] for column in np.flatnonzero(tracked.any(axis=0))})
    first = calendar(observations.time_s[0])
    start = "".join(f"{part:6}" for part in first.timetuple()[:5]) + f"{first.second:13.7f}     GPS"
    lines = _header(
        "OBSERVATION DATA",
        letters,
        (observations.path.stem, "MARKER NAME"),
        ("", "OBSERVER / AGENCY"),
        ("", "REC # / TYPE / VERS"),
        ("", "ANT # / TYPE"),
        ("".join(f"{each:14.4f}" for each in antenna_m), "APPROX POSITION XYZ"),
        (3 * f"{0:14.4f}", "ANTENNA: DELTA H/E/N"),
        *((f"{each}{2 + len(extras):5} C1C L1C {' '.join(extras)}", "SYS / # / OBS TYPES") for each in letters),
        *((f"{each} L1C", "SYS / PHASE SHIFT") for each in letters),
        *_glonass_lines(channels),
        (start, "TIME OF FIRST OBS"),
    )
    grids = [observations.code_m, observations.carrier_m / wavelengths_m, observations.lost_lock, *extras.values()]
    record = "%s%14.3f  %14.3f%s" + len(extras) * " %14.3f "
    for epoch, time_s in enumerate(observations.time_s):
        when, seen = calendar(time_s), np.flatnonzero(tracked[epoch])
        lines.append(f"> {when:%Y %m %d %H %M} {when.second + when.microsecond / 1e6:10.7f}  0{len(seen):3}")
        for column, code_m, cycles, lost, *rest in zip(
            seen, *(each[epoch, seen].tolist() for each in grids), strict=True
        ):
            lines.append((record % (NAMES[column], code_m, cycles, "1" if lost else " ", *rest)).rstrip())
    return "\n".join(lines) + "\n"


def navigation_text(
    ephemerides: Iterable[Ephemeris], state_vectors: Sequence[StateVector] = (), ionosphere: Sequence[float] = ()
) -> str:
    halves = [("GPSA", ionosphere[:4]), ("GPSB", ionosphere[4:])] if ionosphere else []
    more = [(f"{name} " + "".join(f"{each:12.4E}" for each in half), "IONOSPHERIC CORR") for name, half in halves]
    more += [(f"{gps_minus_utc_s(calendar(each.toe)):6}", "LEAP SECONDS") for each in state_vectors[:1]]
    lines = _header("N: GNSS NAV DATA", sorted({"G", *(NAMES[each.column][0] for each in state_vectors)}), *more)
    for each in ephemerides:
        week_start_s = each.toe // WEEK_S * WEEK_S
        of_week = each._replace(toe=each.toe - week_start_s, sent=each.sent - week_start_s)
        lines += _record(f"G{each.prn:02}", each.toc, [*of_week[2:], _FIT_INTERVAL_H])
    for vector in state_vectors:
        lines += _state_vector_record(vector)
    return "\n".join(lines) + "\n"


def _state_vector_record(vector: StateVector) -> Iterator[str]:
    """GLONASS's times are in UTC. An SBAS message's own issue of data follows its time."""
    behind_s = gps_minus_utc_s(calendar(vector.toe)) if vector.is_glonass else 0
    last = (vector.channel, 0) if vector.is_glonass else (_SBAS_URA_M, vector.toe // _SBAS_STEP_S % 251)
    values = [vector.clock_s, vector.clock_rate, (vector.sent - behind_s) % WEEK_S]
    axes = zip(vector.position_m, vector.velocity_m_s, vector.acceleration_m_s2, strict=True)
    for axis, other in zip(axes, (not vector.healthy, *last), strict=True):
        values += [*(each / 1e3 for each in axis), other]
    return _record(NAMES[vector.column], vector.toe - behind_s, values)


def _record(name: str, time_s: float, values: Iterable[float]) -> Iterator[str]:
    fields = [f"{calendar(time_s):%Y %m %d %H %M %S}", *(f"{value:19.12E}" for value in values)]
    for start in range(0, len(fields), 4):
        yield f"{'' if start else name:4}" + "".join(fields[start : start + 4])


def _glonass_lines(channels: Mapping[int, int]) -> Iterator[Line]:
    slots = [f"{NAMES[column]}{channel:3} " for column, channel in sorted(channels.items())]
    for start in range(0, len(slots), _SLOTS_A_LINE):
        yield f"{'' if start else len(slots):3} " + "".join(slots[start:][:_SLOTS_A_LINE]), "GLONASS SLOT / FRQ #"
    if slots:
        yield f" C1C {0:8.3f}", "GLONASS COD/PHS/BIS"


def _header(kind: str, letters: Sequence[str], *more: Line) -> list[str]:
    entries = [
        (f"{'3.04':>9}{'':11}{kind:20}{letters[0] if len(letters) == 1 else 'M'}", "RINEX VERSION / TYPE"),
        ("gbas-conformance", "PGM / RUN BY / DATE"),
        ("Simulated: no real receiver or satellite", "COMMENT"),
        *more,
        ("", "END OF HEADER"),
    ]
    return [f"{value:60.60}{label}" for value, label in entries]
