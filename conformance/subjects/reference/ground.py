"""The reference station, run through a scenario."""

from collections.abc import Iterator

from conformance.subjects.protocol import Json
from gbas_ref.ground.measurements import Epoch, Observation, Orbit
from gbas_ref.ground.schedule import FRAME_S
from gbas_ref.ground.settings import Settings
from gbas_ref.ground.station import Station
from gbas_ref.vdb.messages import FasDataSet


def ground_station(
    message_types: list[int],
    site: Json,
    gps_week: int,
    week_time_s: float,
    epochs: int,
    report_from_s: float,
    satellites: list[Json],
    mismatch_from_s: float | None,
) -> Json:
    settings = station_settings(message_types, site, satellites)
    station, bursts = Station(settings), []
    for index, epoch in enumerate(_epochs(satellites, epochs, len(settings.antennas_m))):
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
        **{name: value for name, value in site.items() if name != "approach"},
        approaches=(FasDataSet(**site["approach"]),),
        message_types=tuple(message_types),
        slots="ABC",
        authentication=True,
        reference_station_data_selector=13,
        source_decorrelations_m_per_m={
            kind: {each["ranging_source_id"]: each[fields[kind]] for each in satellites} for kind in message_types
        },
    )


def _altered(data: bytes) -> bytes:
    return data[:-1] + bytes([data[-1] ^ 0xFF])


def _epochs(satellites: list[Json], count: int, receivers: int) -> Iterator[Epoch]:
    orbits = [_orbits(each["ephemerides"], count) for each in satellites]
    ids = [each["ranging_source_id"] for each in satellites]

    def observed(receiver: int) -> Iterator[dict[int, Observation]]:
        tracks = [
            map(Observation, each["code_m"][receiver], each["carrier_m"][receiver], its_orbits)
            for each, its_orbits in zip(satellites, orbits, strict=True)
        ]
        return (dict(zip(ids, observations, strict=True)) for observations in zip(*tracks, strict=True))

    return zip(*map(observed, range(receivers)), strict=True)


def _orbits(ephemerides: list[Json], count: int) -> list[list[Orbit]]:
    """For each epoch, the ephemerides received by then."""
    orbits: list[list[Orbit]] = [[] for _ in range(count)]
    for each in ephemerides:
        iod, clock_offset_s, subframes = each["iod"], each["clock_offset_s"], bytes.fromhex(each["subframes_hex"])
        for index in range(round(each["received_s"] / FRAME_S), count):
            orbits[index].append(Orbit(iod, each["positions_m"][index], clock_offset_s, subframes))
    return orbits


OPERATIONS = (ground_station,)
