"""The reference receiver, flown from RINEX and a recording of the broadcast."""

import csv
import io
from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from gbas_ref.airborne.broadcast import database_approach
from gbas_ref.airborne.observations import Epoch, Observation, SatelliteState
from gbas_ref.airborne.output import Output
from gbas_ref.airborne.receiver import Receiver
from gbas_ref.airborne.settings import Settings
from gbas_ref.batch.fits import rough_positions_m
from gbas_ref.files.text import read_text
from gbas_ref.files.times import NS_PER_S
from gbas_ref.gnss.arrays import Floats
from gbas_ref.gnss.gps_time import calendar
from gbas_ref.gnss.lnav import subframes
from gbas_ref.gnss.navigation import Navigation, read_navigation
from gbas_ref.gnss.observations import Observations, read_observations
from gbas_ref.gnss.orbits import EARTH_ROTATION_RAD_S, satellites_at_transmission, states
from gbas_ref.gnss.satellites import SOURCE_ID_OF_COLUMN
from gbas_ref.protocols.smoothing import SPEED_OF_LIGHT_M_S
from gbas_ref.ranging_sources import Constellation
from gbas_ref.recordings.bursts import TimedBurst
from gbas_ref.recordings.reading import read_bursts
from gbas_ref.vdb.bursts import SLOTS, burst_duration_s

# The σ_receiver for SBAS is an assumption, since this project lacks B-3.5.8.2.1.
SETTINGS = Settings(service_types="ABCD", systems=tuple(Constellation), sigma_receiver_sbas_m=0.6)
# An assumption: the standard does not say where the final stages begin.
FINAL_STAGES_M = 12_000.0

_SLOT_NS = 62_500_000
_BOUNDS = ("vpl_m", "lpl_m", "hpl_m", "heb_m", "d_v_m", "d_l_m")
_COLUMNS = (
    *("gps_time", "service_type", "guidance", "alerts", "x_m", "y_m", "z_m", "sources", "sigma_receiver_m"),
    *(*_BOUNDS, "lateral_deviation_m", "vertical_deviation_m"),
)


def replay(folder: Path, trial: Mapping[str, Any]) -> dict[str, str]:
    """Its own measurements are those that it was given."""
    return {"output.csv": log_text(outputs(folder, trial)), "measurements.rnx": read_text(folder / "aircraft.rnx")}


def outputs(folder: Path, trial: Mapping[str, Any]) -> Iterator[Output]:
    set_up = trial["set_up"]
    receiver = Receiver(set_up["channel"], SETTINGS, [database_approach(**each) for each in set_up["database"]])
    navigation = read_navigation([folder / "navigation.rnx"], SETTINGS.systems)
    observations = read_observations(folder / "aircraft.rnx", SETTINGS.systems, navigation.glonass_channels)
    waiting = deque(map(_as_received, read_bursts(folder / "broadcast.csv")))
    first_output_s = observations.time_s[0] + set_up["log_from_s"]
    for epoch in _epochs(observations, navigation, np.array(set_up["threshold_m"])):
        while waiting and waiting[0][0] <= epoch.time_s:
            receiver.receive(*waiting.popleft())
        if epoch.time_s < first_output_s:
            receiver.track(epoch)
        else:
            yield receiver.process(epoch)


def log_text(rows: Iterable[Output]) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, _COLUMNS, lineterminator="\n")
    writer.writeheader()
    writer.writerows(map(_row, rows))
    return text.getvalue()


def _as_received(burst: TimedBurst) -> tuple[float, bytes, str]:
    """When it ends, its data and its slot."""
    start_ns = burst.gps_ns or 0
    slot = SLOTS[start_ns // _SLOT_NS % len(SLOTS)]
    return start_ns / NS_PER_S + burst_duration_s(len(burst.data)), burst.data, slot


def _epochs(observations: Observations, navigation: Navigation, threshold_m: Floats) -> Iterator[Epoch]:
    """A position from the code alone tells the travel times, and whether the final stages have begun."""
    time_s, code_m = observations.time_s, observations.code_m
    in_use = satellites_at_transmission(navigation, navigation.in_use(time_s), time_s, code_m)
    rough_m = rough_positions_m(in_use, code_m, threshold_m)
    held = _held_states(observations, navigation, np.where(np.isnan(rough_m), threshold_m, rough_m))
    final_stages = np.maximum.accumulate(np.linalg.norm(rough_m - threshold_m, axis=1) < FINAL_STAGES_M).tolist()
    source_ids = SOURCE_ID_OF_COLUMN.tolist()
    for row, by_column in enumerate(held):
        code, carrier, lost = (each[row].tolist() for each in (code_m, observations.carrier_m, observations.lost_lock))
        seen = [Observation(source_ids[n], code[n], carrier[n], own, lost[n]) for n, own in by_column.items()]
        yield Epoch(float(time_s[row]), seen, final_stages[row])


def _held_states(
    observations: Observations, navigation: Navigation, near_m: Floats
) -> list[dict[int, list[SatelliteState]]]:
    """For each epoch and column, newest first."""
    issues, time_s = navigation.issues, observations.time_s
    held: list[dict[int, list[SatelliteState]]] = [{} for _ in time_s]
    for index in sorted(np.flatnonzero(issues.healthy).tolist(), key=lambda each: -issues.sent[each]):
        column, iod = int(issues.column[index]), int(issues.iod[index])
        is_valid = np.abs(time_s - issues.toe[index]) <= issues.valid_for_s[index]
        # GLONASS's record does not say when it was first sent.
        is_sent = (time_s >= issues.sent[index]) | ((issues.column == column).sum() == 1)
        rows = np.flatnonzero(is_valid & is_sent & np.isfinite(observations.code_m[:, column]))
        sent_s = time_s[rows] - observations.code_m[rows, column] / SPEED_OF_LIGHT_M_S
        position_m, clock_m = states(navigation, np.full(len(rows), index), sent_s, by_own_clock=True)
        turn = EARTH_ROTATION_RAD_S / SPEED_OF_LIGHT_M_S * np.linalg.norm(position_m - near_m[rows], axis=1)
        level_m = (position_m[:, 0] + 1j * position_m[:, 1]) * np.exp(-1j * turn)
        turned_m = zip(level_m.real.tolist(), level_m.imag.tolist(), position_m[:, 2].tolist(), strict=True)
        bits = subframes(navigation.ephemerides[index]) if index < len(navigation.ephemerides) else None
        for row, at_m, offset_s in zip(rows.tolist(), turned_m, (clock_m / SPEED_OF_LIGHT_M_S).tolist(), strict=True):
            states_held = held[row].setdefault(column, [])
            if all(each.iod != iod for each in states_held):
                states_held.append(SatelliteState(iod, at_m, offset_s, bits))
    return held


def _row(output: Output) -> dict[str, object]:
    row: dict[str, object] = {
        "gps_time": calendar(output.time_s).isoformat(timespec="milliseconds"),
        "service_type": output.service_type,
        "guidance": output.guidance,
        "alerts": "; ".join(output.alerts),
    }
    if output.guidance == "none" or output.position_m is None:
        return row
    metres = dict(zip(("x_m", "y_m", "z_m"), output.position_m, strict=True))
    metres |= {
        name: getattr(output.bounds, name) for name in _BOUNDS[: None if SETTINGS.add_dual_solution_terms else -2]
    }
    if deviations := output.deviations:
        metres |= {"lateral_deviation_m": deviations.lateral_m, "vertical_deviation_m": deviations.vertical_m}
    row |= {name: f"{value:.4f}" for name, value in metres.items() if value is not None}
    row["sources"] = " ".join(map(str, output.sources))
    return row | {"sigma_receiver_m": " ".join(f"{each:.4f}" for each in output.sigma_receiver_m)}
