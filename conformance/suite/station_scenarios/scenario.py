"""A scenario's YAML, turned into satellites, measurements and a request."""

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from conformance.catalogue.catalogue import Catalogue
from conformance.core.protocol import Json
from conformance.suite.builders.samples import changed
from conformance.suite.oracles.ranging_sources import broadcast_iod, constellation_of
from conformance.suite.station_scenarios.orbits import SPEED_OF_LIGHT_M_S, Array, Ephemeris

INTERVAL_S = 0.5
OTHER_SOURCES_SAMPLE = "ground-sources"
CONTROL = "fault-free"


class Allowances(NamedTuple):
    """What a trial's bench leaves uncertain. An exact scenario allows none of it.

    Noise may move a correction by `range_m`, its mean rate by `rate_m_s`, and its single rates by `rate_scatter_m_s`
    on average. A new ephemeris may reach the station `ephemeris_lag_s` after it is first sent. The `withdrawals` are
    sources that may go with no fault. With `silence`, a time with no burst at all may be the recorder's.
    `span_s` is added to each time that is measured between two bursts, and is negative in the station's favour.
    """

    range_m: float = 0.0
    rate_m_s: float = 0.0
    rate_scatter_m_s: float = 0.0
    ephemeris_lag_s: float = 0.0
    withdrawals: frozenset[int] = frozenset()
    silence: bool = False
    span_s: float = 0.0

    def lasted_s(self, measured_s: float) -> float:
        return round(max(measured_s + self.span_s, 0), 4) if measured_s > 0 else 0.0


class ReceivedEphemeris(Hashable, Protocol):
    @property
    def iod(self) -> int: ...

    @property
    def received_s(self) -> float: ...

    def octets(self, constellation: str, week: int) -> bytes: ...


@dataclass(frozen=True)
class Satellite:
    """The first ephemeris is the truth. Each has a position for every epoch, and the IOD to broadcast for it."""

    id: int
    ephemerides: Sequence[ReceivedEphemeris]
    positions_m: list[Array]
    constellation: str
    iods: list[int]

    def with_iod(self, iod: int) -> int | None:
        """The index of the first ephemeris that has it."""
        return self.iods.index(iod) if iod in self.iods else None


class Scenario:
    """Arrays of measurements are indexed by satellite, receiver and epoch. Any `constellation` is added to GPS."""

    allowances = Allowances()

    def __init__(
        self, catalogue: Catalogue, name: str, message_types: tuple[int, ...], constellation: str = "GPS"
    ) -> None:
        self.catalogue, self.name, self.message_types = catalogue, name, message_types
        self.given: Json = catalogue.samples["ground-scenarios"][name]
        self.site: Json = catalogue.samples["ground-site"]
        self.constellation = constellation
        self._others: Json = {}
        if constellation != "GPS":
            self.name, self._others = (
                f"{name}-with-{constellation.lower()}",
                catalogue.samples[OTHER_SOURCES_SAMPLE][constellation],
            )
            self.given = changed(self.given, self._others["scenarios"][name]) | {"bias_m": self.given.get("bias_m", {})}
        if "mirrored_to" in self.given:
            self.site = _mirrored(self.site, **self.given["mirrored_to"])
        self.fault: Json = self.given.get("fault", {})
        self.report_from_s: float = self.given["report_from_s"]
        self.end_s: float = self.given["end_s"]
        self.times_s: Array = np.arange(round(self.end_s / INTERVAL_S)) * INTERVAL_S

        origin_m, self.east_north_up, self.antennas_m, self.aircraft_m = places_of(self.site)
        self._clock_offsets_s: dict[int, list[float]] = {}
        orbits = self.site["satellites"][: self.given["satellites"]]
        orbits += self._others.get("satellites", [])[: self.given.get("others")]
        self.satellites = [self._satellite(catalogue, each, origin_m) for each in orbits]
        self.index_of = {each.id: index for index, each in enumerate(self.satellites)}
        rays_m = np.array([each.positions_m[0] for each in self.satellites]) - origin_m
        self.sines: Array = rays_m @ self.east_north_up[2] / np.linalg.norm(rays_m, axis=-1)

    def ids_of(self, constellation: str) -> set[int]:
        return {each.id for each in self.satellites if each.constellation == constellation}

    def _satellite(self, catalogue: Catalogue, orbit: Json, origin_m: Array) -> Satellite:
        start_s = self.given["week_time_s"]
        changes: list[Json] = [{}]
        changes += [each for each in self.given.get("ephemerides", ()) if each["satellite"] == orbit["id"]]
        ephemerides = [Ephemeris.of(orbit | each, start_s, each.get("received_s", 0.0)) for each in changes]
        positions_m = [np.round(each.positions_m(start_s + self.times_s, origin_m), 3) for each in ephemerides]
        constellation = constellation_of(catalogue, orbit["id"])
        iods = [broadcast_iod(catalogue, constellation, each.iod) for each in ephemerides]
        self._clock_offsets_s[orbit["id"]] = [each.clock_offset_s for each in ephemerides]
        return Satellite(orbit["id"], ephemerides, positions_m, constellation, iods)

    def modelled_m(self, index: int, ephemeris: int, places_m: Array) -> Array:
        """Range less satellite clock, from each place at each epoch, as one ephemeris has it."""
        satellite = self.satellites[index]
        ranges_m: Array = np.linalg.norm(satellite.positions_m[ephemeris] - places_m[:, None], axis=-1)
        return ranges_m - SPEED_OF_LIGHT_M_S * self._clock_offsets_s[satellite.id][ephemeris]

    @cached_property
    def delays_m(self) -> tuple[Array, Array]:
        """Of the code and the carrier, by satellite and epoch: the atmosphere, and a clock that wanders.

        The ionosphere is held still, because its divergence would make a filter's start-up show.
        """
        zenith_m, count = self.site["zenith_delays_m"], len(self.satellites)
        wander_m = wander_m_s(count)[:, None] * (self.times_s - self.report_from_s)
        shared_m = zenith_m["troposphere"] / np.sqrt(0.002 + self.sines**2) + wander_m
        shared_m += [[self._others.get("time_offset_m", 0) * (each.constellation != "GPS")] for each in self.satellites]
        ionosphere_m = zenith_m["ionosphere"] / np.sqrt(0.1 + 0.9 * self.sines[:, :1] ** 2)
        return shared_m + ionosphere_m, shared_m - ionosphere_m

    @cached_property
    def biases_m(self) -> Array:
        """By satellite and receiver."""
        return receiver_biases_m(len(self.satellites), self.given.get("bias_m", {}).get(self.message_types[0], 0.0))

    def satellite_fault_m(self, time_s: Array | float) -> tuple[Array, Array]:
        return _satellite_fault_m(self.fault, time_s)

    @cached_property
    def measurements_m(self) -> tuple[Array, Array]:
        """Code and carrier, to the millimetre."""
        count, times_s = len(self.satellites), self.times_s
        clocks_m = np.outer(self.given.get("receiver_clocks_m", [35, -80, 120, -15]), 1 + times_s / 2000)
        ranges_m = np.array([self.modelled_m(index, 0, self.antennas_m) for index in range(count)]) + clocks_m
        both_m, code_m = added_errors_m(self.given, self.index_of, times_s)
        ranges_m, code_errors_m = ranges_m + both_m, self.delays_m[0][:, None] + self.biases_m[..., None] + code_m
        ambiguities_m = 500 * _pattern(count * 4, 1.7).reshape(count, 4, 1)
        return np.round(ranges_m + code_errors_m, 3), np.round(ranges_m + self.delays_m[1][:, None] + ambiguities_m, 3)

    def decorrelation_m_per_m(self, index: int, message_type: int) -> float:
        """Different for each satellite, and unlike any value that a station would choose for itself."""
        if self.satellites[index].constellation == "SBAS":
            return 0.0
        return round((1005 if message_type == 11 else 905) * 1e-6 + 5e-6 * index, 6)

    def request(self) -> Json:
        return {
            "message_types": list(self.message_types),
            "site": site_request(self.site, self.antennas_m, self.message_types),
            "gps_week": self.site["gps_week"],
            "week_time_s": self.given["week_time_s"],
            "report_from_s": self.report_from_s,
            "satellites": [self._satellite_request(index, each) for index, each in enumerate(self.satellites)],
            "mismatch_from_s": self.fault["from_s"] if self.fault.get("broadcast_mismatch") else None,
        }

    def _satellite_request(self, index: int, satellite: Satellite) -> Json:
        return {
            "ranging_source_id": satellite.id,
            "code_mm": _whole_mm(self.measurements_m[0][index]),
            "carrier_mm": _whole_mm(self.measurements_m[1][index]),
            "ephemerides": [
                {
                    "received_s": ephemeris.received_s,
                    "iod": ephemeris.iod,
                    "subframes_hex": ephemeris.octets(satellite.constellation, self.site["gps_week"]).hex(),
                    "clock_offset_s": clock_offset_s,
                    "positions_mm": _whole_mm(positions_m.T),
                }
                for ephemeris, clock_offset_s, positions_m in zip(
                    satellite.ephemerides, self._clock_offsets_s[satellite.id], satellite.positions_m, strict=True
                )
            ],
            "decorrelation_m_per_m": self.decorrelation_m_per_m(index, 1),
            "decorrelation_d_m_per_m": self.decorrelation_m_per_m(index, 11),
        }


def places_of(site: Json) -> tuple[Array, Array, Array, Array]:
    """Earth-fixed: the reference point, its axes to the east, north and up, the antennas, and the aircraft."""
    # Imported here so that a run without a station does not pay for it.
    import pymap3d

    place = [site[key] for key in ("latitude_deg", "longitude_deg", "height_m")]
    origin_m = np.array(pymap3d.geodetic2ecef(*place))
    axes = np.array([pymap3d.enu2uvw(*axis, *place[:2]) for axis in np.eye(3)])
    antennas_m = np.round(origin_m + site["antennas_east_north_up_m"] @ axes, 4)
    return origin_m, axes, antennas_m, origin_m + site["aircraft"]["east_north_up_m"] @ axes


def site_request(site: Json, antennas_m: Array, message_types: tuple[int, ...]) -> Json:
    request = {key: site[key] for key in ("latitude_deg", "longitude_deg", "height_m", "approach")}
    if 11 in message_types:
        request["approach"] = site["approach"] | {"approach_performance_designator": 2}
    return request | {"antennas_m": antennas_m.tolist()}


def added_errors_m(given: Json, index_of: Mapping[int, int], times_s: Array) -> tuple[Array, Array]:
    """What a scenario adds to code and carrier alike, and to the code alone, by satellite, receiver and epoch."""
    fault = given.get("fault", {})
    both_m, code_m = np.zeros((2, len(index_of), 4, len(times_s)))
    if multipath := given.get("multipath"):
        code_m += np.outer(multipath_m_s(len(index_of), multipath), np.maximum(times_s - multipath["from_s"], 0))[
            :, None
        ]
    if "satellite" in fault:
        for errors_m, added_m in zip((both_m, code_m), _satellite_fault_m(fault, times_s), strict=True):
            errors_m[index_of[fault["satellite"]]] += added_m
    for receiver, steps_m in enumerate(fault.get("receiver_steps_m", ())):
        both_m[:, receiver] += np.outer(steps_m, times_s >= fault["from_s"])
    return both_m, code_m


def receiver_biases_m(satellites: int, size_m: float) -> Array:
    return size_m * np.stack([_pattern(satellites, step) for step in (2.4, 0.9, 4.3, 3.5)], axis=1)


def multipath_m_s(satellites: int, multipath: Json) -> Array:
    return np.asarray(multipath["rate_m_s"] * _pattern(satellites, 2.0))


def wander_m_s(satellites: int) -> Array:
    return 0.03 * _pattern(satellites, 1.3)


def _satellite_fault_m(fault: Json, time_s: Array | float) -> tuple[Array, Array]:
    """What the faulty satellite adds to code and carrier alike, and what it adds to the code alone."""
    since_s = np.asarray(time_s - fault["from_s"])
    both_m = fault.get("step_m", 0) + fault.get("acceleration_m_s2", 0) * since_s**2 / 2
    return (since_s >= 0) * both_m, (since_s >= 0) * fault.get("code_rate_m_s", 0) * since_s


def _mirrored(site: Json, longitude_deg: float, height_m: float) -> Json:
    """The site across the equator and at another longitude, with orbits that give it the same elevations."""
    east_deg, fas = longitude_deg - site["longitude_deg"], site["approach"]
    approach = fas | {
        "ltp_latitude_deg": -fas["ltp_latitude_deg"],
        "ltp_longitude_deg": round(math.remainder(fas["ltp_longitude_deg"] + east_deg, 360), 6),
        "ltp_height_m": fas["ltp_height_m"] - site["height_m"] + height_m,
        "delta_fpap_latitude_deg": -fas["delta_fpap_latitude_deg"],
    }
    satellites = [
        each | {"node_deg": each["node_deg"] + east_deg + 180, "anomaly_deg": each["anomaly_deg"] + 180}
        for each in site["satellites"]
    ]
    place = {"latitude_deg": -site["latitude_deg"], "longitude_deg": longitude_deg, "height_m": height_m}
    return site | place | {"approach": approach, "satellites": satellites}


def _whole_mm(values_m: Array) -> object:
    return np.rint(1000 * values_m).astype(np.int64).tolist()


def _pattern(count: int, step_rad: float) -> Array:
    """Unlike values between −1 and 1."""
    return np.sin(step_rad * np.arange(1, count + 1) ** 1.5)
