"""A trial's broadcast, as a plain recording and as I/Q samples for a signal generator."""

from collections.abc import Sequence
from typing import NamedTuple

from conformance.catalogue.catalogue import Catalogue
from conformance.suite.trials.trial import Trial
from gbas_ref.files.times import NS_PER_S
from gbas_ref.iq import sigmf
from gbas_ref.iq.modulator import Transmitter, modulate_data
from gbas_ref.iq.sample_formats import sample_format
from gbas_ref.recordings.bursts import TimedBurst
from gbas_ref.recordings.plain import csv_text

_RATE_HZ, _SAMPLE_FORMAT = 52_500, "ci16"


class Burst(NamedTuple):
    """Its start is counted from the trial's."""

    start_s: float
    ssid: str
    data: bytes


def recording_text(trial: Trial, bursts: Sequence[Burst]) -> str:
    start_ns = round(trial.start_s) * NS_PER_S
    return csv_text(TimedBurst(start_ns + round(each.start_s * NS_PER_S), each.ssid, each.data) for each in bursts)


def channel_frequency_mhz(catalogue: Catalogue, channel: int) -> float:
    numbers = catalogue["B-3.6.5.7"].parameters
    steps = (channel - numbers["base_channel"]) % numbers["channels_per_selector"]
    return float(numbers["base_mhz"] + steps / numbers["channels_per_mhz"])


def sigmf_files(trial: Trial, bursts: Sequence[Burst], frequency_mhz: float) -> dict[str, str | bytes]:
    """The first sample is at the trial's start."""
    stored, description = sample_format(_SAMPLE_FORMAT), f"The synthetic GBAS broadcast of the trial {trial.name}"
    meta = sigmf.meta_text(stored, _RATE_HZ, round(frequency_mhz * 1e6), round(trial.start_s) * NS_PER_S, description)
    samples = b"".join(map(stored.write, modulate_data(bursts, trial.duration_s, _RATE_HZ, Transmitter())))
    return {f"broadcast{sigmf.DATA}": samples, f"broadcast{sigmf.META}": meta}
