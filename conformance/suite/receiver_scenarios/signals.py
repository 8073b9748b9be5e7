"""What the aircraft measures: the ranges that the broadcast corrections make right (B-3.6.5.2)."""

from collections.abc import Sequence

import numpy as np

from conformance.core.protocol import Json
from conformance.suite.oracles import ranges
from conformance.suite.oracles.solutions import Matrix
from conformance.suite.receiver_scenarios.scenarios import SignalEvent
from conformance.suite.receiver_scenarios.world import World


def satellites(world: World, events: Sequence[SignalEvent]) -> list[Json]:
    """A new ephemeris has the next IOD, and a clock that differs by enough to show if the wrong one is used."""
    speed_of_light_m_s = world.catalogue["B-3.6.5.1"].parameters["speed_of_light_m_s"]
    new_clock_s = world.data["new_ephemeris_clock_m"] / speed_of_light_m_s
    listed = []
    for (source_id, entry), position_m in zip(world.sky.items(), world.satellites_m.tolist(), strict=True):
        starts_s = [world.start_s, *(each.from_s for each in events if source_id in each.new_ephemeris)]
        ephemerides = [
            {
                "from_s": world.gps_time_s(start_s),
                "iod": world.issue(source_id, entry["iod"] + issue),
                "position_m": position_m,
                "clock_offset_s": entry["clock_offset_s"] + issue * new_clock_s,
                "subframes_hex": world.subframes(source_id, entry["iod"] + issue).hex().upper(),
            }
            for issue, start_s in enumerate(starts_s)
        ]
        listed.append({"ranging_source_id": source_id, "ephemerides": ephemerides})
    return listed


def measurements(
    world: World, place: str, events: Sequence[SignalEvent], until_s: float, range_rates: bool
) -> list[Json]:
    """Only for the epochs at which something changes."""
    times_s = world.epochs_s(until_s)
    if not (range_rates or world.is_moving(place) or any(each.divergence_m_s for each in events)):
        changes_s = {world.start_s, *(time_s for each in events for time_s in (each.from_s, each.until_s))}
        times_s = [time_s for time_s in times_s if time_s in changes_s]
    ambiguities_m = 1000.0 * np.array(list(world.sky))
    listed = []
    for time_s in times_s:
        ranges_m = _ranges_m(world, place, time_s, range_rates)
        listed.append(
            {
                "time_s": world.gps_time_s(time_s),
                "speed_m_s": round(world.aircraft(place, time_s).speed_m_s, 3),
                "pseudo_ranges_m": (ranges_m + _code_errors_m(world, events, time_s)).round(4).tolist(),
                "carriers_m": (ranges_m - ambiguities_m).round(4).tolist(),
            }
        )
    return listed


def code_shift_m(events: Sequence[SignalEvent], time_s: float) -> Matrix:
    return sum((np.array(each.code_shift_m) for each in events if each.holds_at(time_s)), np.zeros(3))


def _ranges_m(world: World, place: str, time_s: float, range_rates: bool) -> Matrix:
    aircraft, type_2 = world.aircraft(place, time_s), world.data["type_2"]
    speed_of_light_m_s = world.catalogue["B-3.6.5.1"].parameters["speed_of_light_m_s"]
    air = (type_2["refractivity_index"], type_2["scale_height_m"], aircraft.height_m)
    corrections_m = [
        entry["prc_m"]
        + range_rates * entry["rrc_m_s"] * (time_s - world.start_s)
        + ranges.tropospheric_correction(world.catalogue, *air, elevation_deg)["correction_m"]
        + speed_of_light_m_s * entry["clock_offset_s"]
        for entry, elevation_deg in zip(world.sky.values(), aircraft.elevations_deg, strict=True)
    ]
    distances_m = np.linalg.norm(world.satellites_m - aircraft.position_m, axis=1)
    return np.asarray(distances_m + world.data["receiver_clock_m"] - np.array(corrections_m))


def _code_errors_m(world: World, events: Sequence[SignalEvent], time_s: float) -> Matrix:
    errors_m = world.range_changes_m(code_shift_m(events, time_s).tolist())
    for event in events:
        if event.divergence_m_s and time_s > event.from_s:
            lasted_s = min(time_s, event.until_s) - event.from_s
            errors_m = errors_m + lasted_s * np.array([event.divergence_m_s.get(each, 0) for each in world.sky])
    return errors_m
