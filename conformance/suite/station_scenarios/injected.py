"""What a scenario does to a station's inputs, and when, in words."""

from collections.abc import Iterator

from conformance.core.protocol import Json

_SATELLITE_FAULTS = {
    "step_m": "the range of satellite {satellite} steps by {step_m:g} m",
    "acceleration_m_s2": "the range of satellite {satellite} accelerates at {acceleration_m_s2:g} m/s²",
    "code_rate_m_s": "the code of satellite {satellite} leaves its carrier at {code_rate_m_s:g} m/s",
    "broadcast_mismatch": "what is transmitted differs from what was meant",
    "out_of_slot": "the transmitter also sends a burst in an unassigned slot of each frame",
    "excess_power_db": "the transmitter's power is {excess_power_db:g} dB above its nominal",
    "gradient_mm_km": "the ionosphere's delay to satellite {satellite} takes {growing_s:g} s to reach a slope of"
    " {gradient_mm_km:g} mm/km along the runway, with no change at the reference point",
    "stale": "satellite {stale} is in view, {off_km:g} km from where its ephemeris says",
    "manoeuvre_m_s": "satellite {satellite} leaves its orbit at {manoeuvre_m_s:g} m/s, with no new ephemeris",
}
_EVENTS = {
    "rises": "satellite {rises} rises through 5°",
    "sets": "satellite {sets} sets through 5°",
    "slips": "reference receivers {receivers} flag a slip of {cycles} cycles on satellite {slips}",
    "loses": "reference receivers {receivers} lose satellite {loses} for {for_s:g} s",
    "clock_jump": "the clocks of reference receivers {receivers} jump by 1 ms, which shows in the code alone",
}
_EPHEMERIDES = {
    None: "a sound new ephemeris, with IOD {iod}",
    "wrong-ephemeris": "a new ephemeris with a wrong orbit, with IOD {iod}",
    "crc-without-iod": "a changed ephemeris under its old IOD",
}


def injected(given: Json) -> str:
    return ". ".join(_sentences(given)) + "." if given.keys() & {"fault", "ephemerides", "multipath"} else "No fault."


def _sentences(given: Json) -> Iterator[str]:
    if multipath := given.get("multipath"):
        yield f"From {multipath['from_s']:g} s, multipath grows on each code at up to {multipath['rate_m_s']:g} m/s"
    for each in given.get("ephemerides", ()):
        what = _EPHEMERIDES.get(each.get("fault"), "a new ephemeris").format(**{"iod": "unchanged"} | each)
        yield f"At {each['received_s']:g} s, satellite {each['satellite']} sends {what}"
    for each in given.get("events", ()):
        yield from (f"At {each['from_s']:g} s, {text.format(**each)}" for key, text in _EVENTS.items() if key in each)
    fault = given.get("fault", {})
    for key in (key for key in _SATELLITE_FAULTS if key in fault):
        yield f"From {fault['from_s']:g} s, {_SATELLITE_FAULTS[key].format(**fault)}"
    for number, steps_m in enumerate(fault.get("receiver_steps_m", ()), start=1):
        yield f"From {fault['from_s']:g} s, the ranges of reference receiver {number} are off by {steps_m} m"
