"""The reference receiver, flown through a scenario."""

from collections import deque
from collections.abc import Iterator
from typing import Any

from conformance.core.protocol import Json
from gbas_ref.airborne.broadcast import database_approach
from gbas_ref.airborne.observations import Epoch, Observation, SatelliteState
from gbas_ref.airborne.output import Output
from gbas_ref.airborne.receiver import Receiver
from gbas_ref.airborne.settings import Settings
from gbas_ref.protocols.smoothing import LONG_SMOOTHING_S
from gbas_ref.ranging_sources import Constellation

# The σ_receiver for SBAS is an assumption, since this project lacks B-3.5.8.2.1.
SETTINGS = Settings(service_types="ABCD", systems=tuple(Constellation), sigma_receiver_sbas_m=0.6)


def airborne_scenario(
    channel: int, database: list[Json], messages: list[Json], report_times_s: list[float], **flight: Any
) -> Json:
    receiver = Receiver(channel, SETTINGS, [database_approach(**each) for each in database])
    waiting, reports = deque(messages), []
    for epoch in _epochs(report_times_s[-1], **flight):
        while waiting and waiting[0]["time_s"] <= epoch.time_s:
            message = waiting.popleft()
            receiver.receive(message["time_s"], bytes.fromhex(message["data_hex"]))
        if epoch.time_s in report_times_s:
            reports.append(_report(receiver.process(epoch)))
        else:
            receiver.track(epoch)
    return {"epochs": reports}


def _epochs(
    until_s: float,
    interval_s: float,
    warm_up_s: float,
    final_stages_from_s: float | None,
    satellites: list[Json],
    measurements: list[Json],
) -> Iterator[Epoch]:
    start_s, measured = measurements[0]["time_s"], measurements[0]
    changes = {each["time_s"]: each for each in measurements}
    issues_s = {ephemeris["from_s"] for each in satellites for ephemeris in each["ephemerides"]}
    states = _states(satellites, start_s)
    observations = _observations(satellites, measured, states)
    # The measurements do not change in the warm-up, so a few epochs of it settle the filters as well as all would.
    warm_up = round(min(warm_up_s, max(SETTINGS.settling_s, LONG_SMOOTHING_S)) / interval_s)
    stride = max(int(SETTINGS.max_gap_s / 2 / interval_s), 1)
    for index in (*range(-warm_up, 0, stride), *range(round((until_s - start_s) / interval_s) + 1)):
        time_s = round(start_s + index * interval_s, 3)
        if time_s in changes or time_s in issues_s:
            measured = changes.get(time_s, measured)
            states = _states(satellites, time_s) if time_s in issues_s else states
            observations = _observations(satellites, measured, states)
        final_stages = final_stages_from_s is not None and time_s >= final_stages_from_s
        yield Epoch(time_s, observations, final_stages, measured["speed_m_s"])


def _states(satellites: list[Json], time_s: float) -> list[list[SatelliteState]]:
    """Newest first."""
    return [
        [
            SatelliteState(
                each["iod"], tuple(each["position_m"]), each["clock_offset_s"], bytes.fromhex(each["subframes_hex"])
            )
            for each in reversed(satellite["ephemerides"])
            if each["from_s"] <= time_s
        ]
        for satellite in satellites
    ]


def _observations(satellites: list[Json], measured: Json, states: list[list[SatelliteState]]) -> list[Observation]:
    ids = [each["ranging_source_id"] for each in satellites]
    return list(map(Observation, ids, measured["pseudo_ranges_m"], measured["carriers_m"], states))


def _report(output: Output) -> Json:
    report: Json = {
        "time_s": output.time_s,
        "service_type": output.service_type,
        "guidance": output.guidance,
        "alerts": output.alerts,
    }
    if report["guidance"] == "none":
        return report
    names = ["vpl_m", "lpl_m", "hpl_m", "heb_m", *(["d_v_m", "d_l_m"] if SETTINGS.add_dual_solution_terms else [])]
    report |= {name: value for name in names if (value := getattr(output.bounds, name)) is not None}
    report |= {"sources": output.sources, "sigma_receiver_m": output.sigma_receiver_m, "position_m": output.position_m}
    if deviations := output.deviations:
        report |= {"lateral_deviation_m": deviations.lateral_m, "vertical_deviation_m": deviations.vertical_m}
    return report


OPERATIONS = (airborne_scenario,)
