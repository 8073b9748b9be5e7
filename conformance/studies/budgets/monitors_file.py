"""The faults of a monitor budget, each with the monitors that the file describes for it."""

import math
from dataclasses import dataclass
from typing import Any

from conformance.core.yaml_file import Document
from conformance.studies.correction_age import age_gaps
from gbas_ref.analysis.missed_detection import GaussianMonitor
from gbas_ref.analysis.source_faults import (
    SHORTEST_RANGE_M,
    Response,
    Timing,
    divergence,
    ephemeris_error,
    rapid_changes,
)

_FRAME_S = 0.5


@dataclass(frozen=True, kw_only=True)
class Fault:
    """`part` is that of the two clauses. `gaps` say what of the threat space is left out.

    What rests on `defaults` can neither show a clause nor fail it.
    """

    part: str
    monitors: list[GaussianMonitor]
    independent: bool
    prior_per_landing: float | None
    responses: list[Response]
    assumptions: list[str]
    gaps: list[str]
    defaults: list[str]


def read_faults(file: Document, time_to_detect_s: float) -> list[Fault]:
    readers = {"code-carrier-divergence": _divergence, "acceleration": _acceleration, "ephemeris": _ephemeris}
    faults = []
    for part, data in file.data["faults"].items():
        timing = Timing(
            lead_s=time_to_detect_s - data["latency_s"],
            correction_age_s=file.data["correction_age_s"],
            rate_interval_s=file.data.get("rate_interval_s", _FRAME_S),
        )
        independent = len(data["monitors"]) == 1 or data.get("independent", False)
        own = readers[part](data, timing)
        own["assumptions"] += [_described(data, independent)]
        own["defaults"] = ["rate_interval_s is assumed"] * (part != "ephemeris" and "rate_interval_s" not in file.data)
        faults.append(Fault(part=part, independent=independent, prior_per_landing=data.get("prior_per_landing"), **own))
    return faults


def _divergence(data: dict[str, Any], timing: Timing) -> dict[str, Any]:
    ground_s, aircraft_s = data.get("ground_wait_s", 0), data.get("aircraft_wait_s", 0)
    largest_m_s = data.get("largest_rate_m_s", math.inf)
    time_constants_s = [each["time_constant_s"] for each in data["monitors"]]
    return {
        "monitors": [GaussianMonitor(each["threshold_m_s"], each["sigma_m_s"]) for each in data["monitors"]],
        "responses": [divergence(time_constants_s, timing, ground_s, aircraft_s, largest_m_s)],
        "assumptions": [
            "In a divergence the code leaves the carrier, and a monitor passes the rate through two low-pass filters. "
            f"Either 30 s filter may restart at any time, and is used after {ground_s:g} s on the ground and "
            f"{aircraft_s:g} s in the air. The aircraft's own monitor gets no credit.",
            _corrections(timing),
        ],
        "gaps": [f"rates above {largest_m_s:g} m/s are left out"] * math.isfinite(largest_m_s)
        + age_gaps(timing.correction_age_s),
    }


def _acceleration(data: dict[str, Any], timing: Timing) -> dict[str, Any]:
    return {
        "monitors": [GaussianMonitor(each["threshold_m_s2"], each["sigma_m_s2"]) for each in data["monitors"]],
        "responses": rapid_changes([each["interval_s"] for each in data["monitors"]], timing),
        "assumptions": [
            "In an acceleration, ramp or step, code and carrier move together. A monitor takes the second difference "
            "of the carrier, and only its best sample counts.",
            _corrections(timing),
        ],
        "gaps": age_gaps(timing.correction_age_s),
    }


def _ephemeris(data: dict[str, Any], timing: Timing) -> dict[str, Any]:
    """What a late monitor has yet to see of a manoeuvre is as good as added to its threshold."""
    unseen_m = data.get("fastest_manoeuvre_m_s", 0) * max(-timing.lead_s, 0)
    is_open = timing.lead_s < 0 and "fastest_manoeuvre_m_s" not in data
    return {
        "monitors": [GaussianMonitor(each["threshold_m"] + unseen_m, each["sigma_m"]) for each in data["monitors"]],
        "responses": [ephemeris_error(len(data["monitors"]), data["distance_m"])],
        "assumptions": [
            f"A wrong ephemeris misplaces a satellite {SHORTEST_RANGE_M / 1000:.0f} km away, for an aircraft up to "
            f"{data['distance_m']:g} m from the station. The monitors see types A1, A2 and B alike."
        ],
        "gaps": ["a late monitor needs fastest_manoeuvre_m_s"] * is_open,
    }


def _corrections(timing: Timing) -> str:
    return (
        f"Corrections are up to {timing.correction_age_s:g} s old, and RRC is the change of PRC over "
        f"{timing.rate_interval_s:g} s."
    )


def _described(data: dict[str, Any], independent: bool) -> str:
    monitors = "; ".join(", ".join(f"{key} {value:g}" for key, value in each.items()) for each in data["monitors"])
    several = " Their noises are independent." if independent else " Only the best of them counts."
    return f"Monitors, with a latency of {data['latency_s']:g} s: {monitors}.{several * (len(data['monitors']) > 1)}"
