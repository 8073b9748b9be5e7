"""The reference demodulator, listening to a loop of I/Q samples for as long as the trial lasts."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from gbas_ref.errors import InputError
from gbas_ref.files.times import NS_PER_S
from gbas_ref.iq.channel import Channel
from gbas_ref.iq.demodulator import ReceivedBurst, demodulate
from gbas_ref.iq.pulse import Samples
from gbas_ref.iq.sigmf import META, read_sigmf
from gbas_ref.recordings.bursts import TimedBurst
from gbas_ref.recordings.plain import csv_text


def replay(folder: Path, trial: Mapping[str, Any]) -> dict[str, str]:
    return {"messages.csv": log_text(demodulate(*on_the_air(folder, trial)), trial)}


def on_the_air(folder: Path, trial: Mapping[str, Any]) -> tuple[Iterator[Samples], Channel]:
    """The samples, played over and over, and the channel to which the receiver is tuned."""
    path, set_up = folder / f"loop{META}", trial["set_up"]
    capture, *more = read_sigmf(path)
    if more or not (capture.rate_hz and capture.centre_hz):
        raise InputError("should have one capture, with its sample rate and frequency", path)
    loops = round(trial["duration_s"] / set_up["loop_s"])
    samples = [chunk for chunk, _ in capture.chunks()]
    return iter(samples * loops), Channel(capture.rate_hz, round(set_up["frequency_mhz"] * 1e6) - capture.centre_hz)


def log_text(bursts: Iterable[ReceivedBurst], trial: Mapping[str, Any]) -> str:
    start_ns = round(trial["start_gps_s"]) * NS_PER_S
    return csv_text(
        TimedBurst(start_ns + round(each.start_s * NS_PER_S), each.decoded.ssid, each.decoded.application_data)
        for each in bursts
        if each.decoded
    )
