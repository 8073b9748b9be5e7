"""The reference station, run through a scenario."""

from collections.abc import Iterator
from itertools import tee

from conformance.core.protocol import Json
from gbas_ref.ground.measurements import Epoch, Observation, Orbit
from gbas_ref.ground.schedule import FRAME_S
from gbas_ref.ground.settings import Settings
from gbas_ref.ground.station import Station
from gbas_ref.ranging_sources import GLONASS_IDS
from gbas_ref.vdb.messages import FasDataSet

# Between them, the kinds of station have two, three and four reference receivers.
_RECEIVERS: dict[tuple[int, ...], int] = {(101,): 2, (1,): 3}


def ground_station(
    message_types: list[int],
    site: Json,
    gps_week: int,
    week_time_s: float,
    report_from_s: float,
    satellites: list[Json],
    mismatch_from_s: float | None,
) -> Json:
    settings = station_settings(message_types, site, satellites)
    station, bursts = Station(settings), []
    for index, epoch in enumerate(_epochs(satellites, len(settings.antennas_m))):
        time_s = index * FRAME_S
        station.corrector.track(week_time_s + time_s, epoch)
        if time_s >= report_from_s:
            faulty = mismatch_from_s is not None and time_s >= mismatch_from_s
            bursts += station.broadcast(station.corrector.corrections(), _altered if faulty else bytes)
    return {
        "bursts": [
            {"time_s": round(each.time_s - week_time_s, 7), "ssid": each.ssid, "data_hex": each.data.hex()}
            for each in bursts
        ]
    }


def station_settings(message_types: list[int], site: Json, satellites: list[Json]) -> Settings:
    fields = {1: "decorrelation_m_per_m", 101: "decorrelation_m_per_m", 11: "decorrelation_d_m_per_m"}
    return Settings(
        **{name: site[name] for name in ("latitude_deg", "longitude_deg", "height_m")},
        antennas_m=site["antennas_m"][: _RECEIVERS.get(tuple(message_types), 4)],
        approaches=(FasDataSet(**site["approach"]),),
        message_types=tuple(message_types),
        slots="AB" if len(satellites) <= 12 else "ABC",
        authentication=True,
        corrects_glonass=any(each["ranging_source_id"] in GLONASS_IDS for each in satellites),
        reference_station_data_selector=13,
        source_decorrelations_m_per_m={
            kind: {each["ranging_source_id"]: each[fields[kind]] for each in satellites} for kind in message_types
        },
    )


def _metres(values_mm: list[int]) -> list[float]:
    return [each / 1000 for each in values_mm]


def _altered(data: bytes) -> bytes:
    return data[:-1] + bytes([data[-1] ^ 0xFF])


def _epochs(satellites: list[Json], receivers: int) -> Iterator[Epoch]:
    ids = [each["ranging_source_id"] for each in satellites]
    tracks = []
    for each in satellites:
        copies = tee(_orbits(each["ephemerides"]), receivers)
        measured = zip(each["code_mm"], each["carrier_mm"], copies, strict=False)
        tracks.append([map(Observation, _metres(code), _metres(carrier), orbits) for code, carrier, orbits in measured])
    by_receiver = [
        (dict(zip(ids, observations, strict=True)) for observations in zip(*own, strict=True))
        for own in zip(*tracks, strict=True)
    ]
    return zip(*by_receiver, strict=True)


def _orbits(ephemerides: list[Json]) -> Iterator[list[Orbit]]:
    """For each epoch, the ephemerides received by then."""
    subframes = [bytes.fromhex(each["subframes_hex"]) for each in ephemerides]
    paths_m = [zip(*map(_metres, each["positions_mm"]), strict=True) for each in ephemerides]
    for index, positions_m in enumerate(zip(*paths_m, strict=True)):
        yield [
            Orbit(each["iod"], positions_m[number], each["clock_offset_s"], subframes[number])
            for number, each in enumerate(ephemerides)
            if each["received_s"] <= index * FRAME_S
        ]


OPERATIONS = (ground_station,)
