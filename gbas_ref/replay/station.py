"""The reference station, run from the RINEX of its reference receivers."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from gbas_ref.files.text import read_text
from gbas_ref.files.times import NS_PER_S, format_utc
from gbas_ref.gnss.arrays import Floats
from gbas_ref.gnss.lnav import subframes
from gbas_ref.gnss.navigation import MAX_EPHEMERIDES, Navigation
from gbas_ref.gnss.navigation_records import read_records
from gbas_ref.gnss.observations import Observations, read_observations
from gbas_ref.gnss.orbits import EARTH_ROTATION_RAD_S, states
from gbas_ref.gnss.satellites import SOURCE_ID_OF_COLUMN
from gbas_ref.ground.measurements import Epoch, Observation, Orbit
from gbas_ref.ground.schedule import SLOT_S, Burst
from gbas_ref.ground.settings import CarrierThresholds, Settings
from gbas_ref.ground.station import Station
from gbas_ref.protocols.smoothing import SPEED_OF_LIGHT_M_S
from gbas_ref.ranging_sources import GLONASS_IDS, Constellation
from gbas_ref.recordings.bursts import TimedBurst
from gbas_ref.recordings.plain import csv_text
from gbas_ref.vdb.codings import SLOT_LETTERS
from gbas_ref.vdb.messages import FasDataSet

# Between them, the kinds of station have two, three and four reference receivers.
_RECEIVERS: dict[tuple[int, ...], int] = {(101,): 2, (1,): 3}
# Nothing is asked of a station while it settles, so it sends nothing until this long before that is over.
_BROADCAST_LEAD_S = 5.0
_OFF_DB = -np.inf
_SYSTEMS = tuple(Constellation)

# A burst, and its power over the nominal
Sent = tuple[Burst, float]


def replay(folder: Path, trial: Mapping[str, Any]) -> dict[str, str]:
    """Its own measurements are those that it was given."""
    settings = settings_for(trial["set_up"])
    numbers = range(1, len(settings.antennas_m) + 1)
    own = {f"measurements-{each}.rnx": read_text(folder / f"reference-{each}.rnx") for each in numbers}
    return logs(list(broadcast(settings, epochs(folder, settings), trial)), trial) | own


def settings_for(set_up: Mapping[str, Any]) -> Settings:
    site, message_types, source_ids = set_up["site"], tuple(set_up["message_types"]), set_up["ranging_source_ids"]
    return Settings(
        **{name: site[name] for name in ("latitude_deg", "longitude_deg", "height_m")},
        antennas_m=site["antennas_m"][: _RECEIVERS.get(message_types, 4)],
        approaches=(FasDataSet(**site["approach"]),),
        message_types=message_types,
        slots="AB" if len(source_ids) <= 12 else "ABC",
        authentication=True,
        corrects_glonass=any(each in GLONASS_IDS for each in source_ids),
        reference_station_data_selector=13,
        carrier_monitors=CarrierThresholds() if 11 in message_types else None,
    )


def epochs(folder: Path, settings: Settings) -> Iterator[tuple[float, Epoch]]:
    """Every record is taken as it was sent, since finding the wrong ones is the station's work."""
    file = read_records(folder / "navigation.rnx", _SYSTEMS, MAX_EPHEMERIDES)
    navigation = Navigation(tuple(file.ephemerides), tuple(file.state_vectors), _SYSTEMS)
    feeds = []
    for number, antenna_m in enumerate(settings.antennas_m, start=1):
        observations = read_observations(folder / f"reference-{number}.rnx", _SYSTEMS, navigation.glonass_channels)
        feeds.append(_observed(observations, navigation, np.array(antenna_m)))
    return zip(observations.time_s.tolist(), zip(*feeds, strict=True), strict=True)


def broadcast(settings: Settings, measured: Iterator[tuple[float, Epoch]], trial: Mapping[str, Any]) -> Iterator[Sent]:
    """The transmitter fails when the trial says so."""
    station, start_s = Station(settings), trial["start_gps_s"]
    for gps_time_s, epoch in measured:
        time_s = gps_time_s - start_s
        station.corrector.track(trial["time_of_week_s"] + time_s, epoch)
        if time_s < trial["bench"]["settling_s"] - _BROADCAST_LEAD_S:
            continue
        begun = (each for each in trial["set_up"]["transmitter_faults"] if time_s >= each["from_s"])
        faults = {name: value for each in begun for name, value in each.items()}
        bursts = station.broadcast(
            station.corrector.corrections(), _altered if "broadcast_mismatch" in faults else bytes
        )
        power_db = faults.get("excess_power_db", 0.0)
        if bursts and "out_of_slot" in faults:
            bursts.append(bursts[-1]._replace(time_s=bursts[-1].time_s + SLOT_S))
        used = {int(each.time_s / SLOT_S) % len(SLOT_LETTERS) for each in bursts}
        station.measure_slots([power_db if slot in used else _OFF_DB for slot in range(len(SLOT_LETTERS))])
        yield from ((each, power_db) for each in bursts)


def logs(sent: Sequence[Sent], trial: Mapping[str, Any]) -> dict[str, str]:
    week_ns = round(trial["start_gps_s"] - trial["time_of_week_s"]) * NS_PER_S
    times_ns = [week_ns + round(each.time_s * NS_PER_S) for each, _ in sent]
    timed = list(zip(times_ns, sent, strict=True))
    files = {"recording.csv": csv_text(TimedBurst(at_ns, each.ssid, each.data) for at_ns, (each, _) in timed)}
    if "power.csv" in trial["returns"]:
        files["power.csv"] = "time,power_db\n" + "".join(f"{format_utc(at_ns)},{db}\n" for at_ns, (_, db) in timed)
    return files


def _altered(data: bytes) -> bytes:
    return data[:-1] + bytes([data[-1] ^ 0xFF])


def _observed(observations: Observations, navigation: Navigation, antenna_m: Floats) -> list[dict[int, Observation]]:
    time_s, code_m, issues = observations.time_s, observations.code_m, navigation.issues
    observed: list[dict[int, Observation]] = [{} for _ in time_s]
    for column in np.unique(issues.column).tolist():
        rows, source_id = np.flatnonzero(np.isfinite(code_m[:, column])), int(SOURCE_ID_OF_COLUMN[column])
        sent_s = time_s[rows] - code_m[rows, column] / SPEED_OF_LIGHT_M_S
        held: list[list[Orbit]] = [[] for _ in rows]
        for number, index in enumerate(np.flatnonzero(issues.column == column).tolist()):
            first = int(np.searchsorted(time_s[rows], issues.sent[index])) if number else 0
            for own, orbit in zip(held[first:], _orbits(navigation, index, sent_s[first:], antenna_m), strict=True):
                # No IOD tells one SBAS message from the next, so only the newest is kept.
                own[:] = [*own, orbit] if index < len(navigation.ephemerides) else [orbit]
        arrays = (each[rows, column].tolist() for each in (code_m, observations.carrier_m, observations.lost_lock))
        for row, orbits, code, carrier, lost in zip(rows.tolist(), held, *arrays, strict=True):
            observed[row][source_id] = Observation(code, carrier, orbits, lost)
    return observed


def _orbits(navigation: Navigation, index: int, sent_s: Floats, antenna_m: Floats) -> list[Orbit]:
    position_m, clock_m = states(navigation, np.full(len(sent_s), index), sent_s, by_own_clock=True)
    turn = EARTH_ROTATION_RAD_S / SPEED_OF_LIGHT_M_S * np.linalg.norm(position_m - antenna_m, axis=1)
    level_m = (position_m[:, 0] + 1j * position_m[:, 1]) * np.exp(-1j * turn)
    turned_m = zip(level_m.real.tolist(), level_m.imag.tolist(), position_m[:, 2].tolist(), strict=True)
    bits = subframes(navigation.ephemerides[index]) if index < len(navigation.ephemerides) else None
    iod, offsets_s = int(navigation.issues.iod[index]), (clock_m / SPEED_OF_LIGHT_M_S).tolist()
    return [Orbit(iod, at_m, offset_s, bits) for at_m, offset_s in zip(turned_m, offsets_s, strict=True)]
