"""A scenario's YAML, turned into satellites, measurements and a request."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from conformance.catalogue.catalogue import Catalogue
from conformance.core.protocol import Json
from conformance.suite.builders.samples import changed
from conformance.suite.oracles.ranging_sources import broadcast_iod, constellation_of
from conformance.suite.station_scenarios.orbits import SPEED_OF_LIGHT_M_S, Array, Ephemeris

INTERVAL_S = 0.5
OTHER_SOURCES_SAMPLE = "ground-sources"


@dataclass(frozen=True)
class Satellite:
    """The first ephemeris is the truth. Each has a position for every epoch, and the IOD to broadcast for it."""

    id: int
    ephemerides: list[Ephemeris]
    positions_m: list[Array]
    constellation: str
    iods: list[int]

    def with_iod(self, iod: int) -> int | None:
        """The index of the first ephemeris that has it."""
        return self.iods.index(iod) if iod in self.iods else None


class Scenario:
    """Arrays of measurements are indexed by satellite, receiver and epoch. Any `constellation` is added to GPS."""

    def __init__(
        self, catalogue: Catalogue, name: str, message_types: tuple[int, ...], constellation: str = "GPS"
    ) -> None:
        # Imported here so that a run without a station does not pay for it.
        import pymap3d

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

        place = [self.site[key] for key in ("latitude_deg", "longitude_deg", "height_m")]
        origin_m = np.array(pymap3d.geodetic2ecef(*place))
        self.east_north_up: Array = np.array([pymap3d.enu2uvw(*axis, *place[:2]) for axis in np.eye(3)])
        self.antennas_m: Array = np.round(origin_m + self.site["antennas_east_north_up_m"] @ self.east_north_up, 4)
        self.aircraft_m: Array = origin_m + self.site["aircraft"]["east_north_up_m"] @ self.east_north_up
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
        return Satellite(orbit["id"], ephemerides, positions_m, constellation, iods)

    def modelled_m(self, index: int, ephemeris: int, places_m: Array) -> Array:
        """Range less satellite clock, from each place at each epoch, as one ephemeris has it."""
        satellite = self.satellites[index]
        ranges_m: Array = np.linalg.norm(satellite.positions_m[ephemeris] - places_m[:, None], axis=-1)
        return ranges_m - SPEED_OF_LIGHT_M_S * satellite.ephemerides[ephemeris].clock_offset_s

    @cached_property
    def delays_m(self) -> tuple[Array, Array]:
        """Of the code and the carrier, by satellite and epoch: the atmosphere, and a clock that wanders.

        The ionosphere is held still, because its divergence would make a filter's start-up show.
        """
        zenith_m, count = self.site["zenith_delays_m"], len(self.satellites)
        wander_m = 0.03 * _pattern(count, 1.3)[:, None] * (self.times_s - self.report_from_s)
        shared_m = zenith_m["troposphere"] / np.sqrt(0.002 + self.sines**2) + wander_m
        shared_m += [[self._others.get("time_offset_m", 0) * (each.constellation != "GPS")] for each in self.satellites]
        ionosphere_m = zenith_m["ionosphere"] / np.sqrt(0.1 + 0.9 * self.sines[:, :1] ** 2)
        return shared_m + ionosphere_m, shared_m - ionosphere_m

    @cached_property
    def biases_m(self) -> Array:
        """By satellite and receiver."""
        size_m: float = self.given.get("bias_m", {}).get(self.message_types[0], 0.0)
        return size_m * np.stack([_pattern(len(self.satellites), step) for step in (2.4, 0.9, 4.3, 3.5)], axis=1)

    def satellite_fault_m(self, time_s: Array | float) -> tuple[Array, Array]:
        """What the faulty satellite adds to code and carrier alike, and what it adds to the code alone."""
        since_s = np.asarray(time_s - self.fault["from_s"])
        both_m = self.fault.get("step_m", 0) + self.fault.get("acceleration_m_s2", 0) * since_s**2 / 2
        return (since_s >= 0) * both_m, (since_s >= 0) * self.fault.get("code_rate_m_s", 0) * since_s

    @cached_property
    def measurements_m(self) -> tuple[Array, Array]:
        """Code and carrier, to the millimetre."""
        count, times_s = len(self.satellites), self.times_s
        clocks_m = np.outer(self.given.get("receiver_clocks_m", [35, -80, 120, -15]), 1 + times_s / 2000)
        ranges_m = np.array([self.modelled_m(index, 0, self.antennas_m) for index in range(count)]) + clocks_m
        code_errors_m = self.delays_m[0][:, None] + self.biases_m[..., None]
        if multipath := self.given.get("multipath"):
            rates_m_s = multipath["rate_m_s"] * _pattern(count, 2.0)
            code_errors_m += np.outer(rates_m_s, np.maximum(times_s - multipath["from_s"], 0))[:, None]
        if "satellite" in self.fault:
            both_m, code_m = self.satellite_fault_m(times_s)
            ranges_m[self.index_of[self.fault["satellite"]]] += both_m
            code_errors_m[self.index_of[self.fault["satellite"]]] += code_m
        for receiver, steps_m in enumerate(self.fault.get("receiver_steps_m", ())):
            ranges_m[:, receiver] += np.outer(steps_m, times_s >= self.fault["from_s"])
        ambiguities_m = 500 * _pattern(count * 4, 1.7).reshape(count, 4, 1)
        return np.round(ranges_m + code_errors_m, 3), np.round(ranges_m + self.delays_m[1][:, None] + ambiguities_m, 3)

    def decorrelation_m_per_m(self, index: int, message_type: int) -> float:
        """Different for each satellite, and unlike any value that a station would choose for itself."""
        if self.satellites[index].constellation == "SBAS":
            return 0.0
        return round((1005 if message_type == 11 else 905) * 1e-6 + 5e-6 * index, 6)

    def request(self) -> Json:
        site = {key: self.site[key] for key in ("latitude_deg", "longitude_deg", "height_m", "approach")}
        if 11 in self.message_types:
            site["approach"] = site["approach"] | {"approach_performance_designator": 2}
        return {
            "message_types": list(self.message_types),
            "site": site | {"antennas_m": self.antennas_m.tolist()},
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
                    "clock_offset_s": ephemeris.clock_offset_s,
                    "positions_mm": _whole_mm(positions_m.T),
                }
                for ephemeris, positions_m in zip(satellite.ephemerides, satellite.positions_m, strict=True)
            ],
            "decorrelation_m_per_m": self.decorrelation_m_per_m(index, 1),
            "decorrelation_d_m_per_m": self.decorrelation_m_per_m(index, 11),
        }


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
