"""The world's airport moved elsewhere. Distances and the sky stay as they were, as seen along the runway."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pymap3d

from conformance.core.protocol import Json
from conformance.suite.receiver_scenarios.scenarios import Scenario

_STEPS_PER_DEG = 7_200_000


def site_changes(world: Json, site: Json) -> Json:
    """Changes to the world's sample, by dotted path. `station_above_m` is the reference point's height over the LTP."""
    fas, station = world["approach"], world["type_2"]
    old = (fas["ltp_latitude_deg"], fas["ltp_longitude_deg"], fas["ltp_height_m"])
    new = (site["latitude_deg"], site["longitude_deg"], site["height_m"])
    sin, cos = math.sin(math.radians(site["turned_deg"])), math.cos(math.radians(site["turned_deg"]))

    def moved(latitude_deg: float, longitude_deg: float) -> list[float]:
        east_m, north_m, up_m = pymap3d.geodetic2enu(latitude_deg, longitude_deg, old[2], *old)
        there = pymap3d.enu2geodetic(east_m * cos + north_m * sin, north_m * cos - east_m * sin, up_m, *new)
        return [_coded(each) for each in there[:2]]

    changes: Json = {name: site[name] for name in ("gps_time_at_zero_s", "latency_s", "receiver_clock_m")}
    changes["type_2.latitude_deg"], changes["type_2.longitude_deg"] = moved(
        station["latitude_deg"], station["longitude_deg"]
    )
    changes["type_2.height_m"] = round(new[2] + site["station_above_m"], 2)
    for name in ("approach", "other_approach"):
        ltp = (world[name]["ltp_latitude_deg"], world[name]["ltp_longitude_deg"])
        fpap = moved(ltp[0] + world[name]["delta_fpap_latitude_deg"], ltp[1] + world[name]["delta_fpap_longitude_deg"])
        for axis, ltp_deg, fpap_deg in zip(("latitude", "longitude"), moved(*ltp), fpap, strict=True):
            changes[f"{name}.ltp_{axis}_deg"] = ltp_deg
            changes[f"{name}.delta_fpap_{axis}_deg"] = _coded(math.remainder(fpap_deg - ltp_deg, 360))
        changes[f"{name}.ltp_height_m"] = round(world[name]["ltp_height_m"] - old[2] + new[2], 1)
    changes["sky"] = {
        site.get("source_ids", {}).get(source_id, source_id): entry
        | {"bearing_deg": (entry["bearing_deg"] + site["turned_deg"]) % 360}
        | {"iod": site.get("iods", {}).get(source_id, entry["iod"])}
        | (site.get("their_entries", {}) if source_id in site.get("source_ids", {}) else {})
        for source_id, entry in world["sky"].items()
    }
    changes["gbas_id"] = site.get("gbas_id", world["gbas_id"])
    return {**changes, **site.get("world", {})}


def renumbered(scenario: Scenario, world: Json) -> Scenario:
    """The scenario, with the IDs that its satellites have at its site."""
    if not scenario.site:
        return scenario
    ids = {int(old): new for old, new in world["sites"][scenario.site].get("source_ids", {}).items()}

    def there(named: Any) -> Any:
        if isinstance(named, Mapping):
            return {there(source_id): value for source_id, value in named.items()}
        return list(map(there, named)) if isinstance(named, list | tuple) else ids.get(named, named)

    def each_of(items: Any, *fields: str) -> list[Any]:
        return [replace(each, **{name: there(getattr(each, name)) for name in fields}) for each in items]

    return replace(
        scenario,
        broadcast=each_of(scenario.broadcast, "sources", "first", "never_first"),
        signals=each_of(scenario.signals, "divergence_m_s", "new_ephemeris"),
        expect=each_of(scenario.expect, "sources"),
    )


def _coded(degrees: float) -> float:
    return round(float(degrees) * _STEPS_PER_DEG) / _STEPS_PER_DEG
