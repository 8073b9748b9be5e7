"""One condition as a loop of I/Q samples, which ends as it begins."""

import hashlib
import math
import random
import string
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from conformance.catalogue.catalogue import Catalogue
from conformance.core.protocol import Json
from conformance.suite.trials.broadcast_files import channel_frequency_mhz
from conformance.suite.trials.trial import Bench, TimedFault, Trial
from conformance.suite.vdb_trials.conditions import (
    CO_CHANNEL_VDB,
    RATE,
    SAMPLE,
    Condition,
    Undesired,
    conditions,
    strongest_db,
)
from conformance.suite.vdb_trials.stations import LoopBurst, LoopedStation
from gbas_ref.files.times import NS_PER_S
from gbas_ref.iq import sigmf
from gbas_ref.iq.modulator import Transmitter, modulate_data
from gbas_ref.iq.pulse import ROLL_OFF, Samples
from gbas_ref.iq.sample_formats import sample_format

KIND = "vdb"

_SAMPLE_FORMAT = "ci16"
# Of random symbols, where a symbol's own is 1
_MEAN_POWER = 1 - ROLL_OFF / 4


class VdbTrial(Trial):
    """Its stations have GBAS IDs that follow from its condition, by which a log is known."""

    kind = KIND
    returns = ("messages.csv",)

    def __init__(self, catalogue: Catalogue, condition: Condition, bench: Bench) -> None:
        self.catalogue, self.condition, self.bench, self.name = catalogue, condition, bench, condition.name
        self.plan = {"condition": condition.name, "types": list(map(str, condition.types))}
        self._sample = catalogue.samples[SAMPLE]
        self.loop_s = self._sample["frames_in_loop"] * catalogue["B-3.6.3.1.1"].parameters["frame_s"]
        self.duration_s = self._sample["least_loops"] * self.loop_s
        self._desired_dbfs = self._sample["strongest_dbfs"] - strongest_db(conditions(catalogue, condition.types))

    @cached_property
    def gbas_ids(self) -> list[str]:
        """The desired station's, and then one for each undesired signal."""
        seeded = random.Random(repr(self.condition))
        characters = string.ascii_uppercase + string.digits
        return ["".join(seeded.choices(characters, k=4)) for _ in range(1 + len(self.condition.undesired))]

    @cached_property
    def desired(self) -> Sequence[LoopBurst]:
        return self._bursts(0, self.condition.slots)

    def stimulus(self) -> object:
        """The undesired stations' messages are built as the desired one's are."""
        messages = hashlib.sha256(b"".join(each.data for each in self.desired)).hexdigest()
        return [self.condition, self._sample, self._desired_dbfs, messages]

    def set_up(self) -> Json:
        return {
            "channel": self._sample["channel"],
            "frequency_mhz": self._frequency_mhz,
            "gbas_ids": self.gbas_ids,
            "loop_s": self.loop_s,
            "desired_mean_power_dbfs": self._desired_dbfs,
            "desired_level_between_dbm": self.level_range_dbm,
        }

    @property
    def level_range_dbm(self) -> list[float]:
        """Where the standard demands the failure rate in every trial, so that one setting of a generator serves."""
        rate = self.catalogue[RATE]
        highest = [rate.limit("strongest_signal", "dBm").value - rate.limit("burst_to_burst_variation", "dB").value]
        if CO_CHANNEL_VDB in self.catalogue:
            others_dbm = self.catalogue[CO_CHANNEL_VDB].limit("other_slots_level", "dBm").value
            highest.append(others_dbm - self._sample["other_slots_over_desired_db"])
        return [rate.limit("weakest_signal", "dBm").value, min(highest)]

    def faults(self) -> Sequence[TimedFault]:
        return [TimedFault(self.name, self.condition.clauses, 0.0, self.duration_s, self.injected)]

    @property
    def injected(self) -> str:
        return f"Throughout, {self.condition}."

    def files(self, iq: bool) -> dict[str, str | bytes]:
        stored, sample = sample_format(_SAMPLE_FORMAT), self._sample
        centre_hz = round(self._frequency_mhz * 1e6) - sample["channel_above_centre_hz"]
        description = f"The trial {self.name}, to be played in a loop with no gap. {self.injected}"
        meta = sigmf.meta_text(stored, sample["sample_rate_hz"], centre_hz, round(self.start_s) * NS_PER_S, description)
        return {f"loop{sigmf.DATA}": stored.write(self._samples()), f"loop{sigmf.META}": meta}

    @property
    def _frequency_mhz(self) -> float:
        return channel_frequency_mhz(self.catalogue, self._sample["channel"])

    def _bursts(self, number: int, slots: str) -> Sequence[LoopBurst]:
        types = self.condition.types[: 1 if number else None]
        return LoopedStation(self.catalogue, self.gbas_ids[number], slots, types, can_be_selected=not number).bursts

    def _samples(self) -> Samples:
        condition = self.condition
        samples = np.zeros(round(self.loop_s * self._sample["sample_rate_hz"]), complex)
        for level_db in {0.0, condition.step_db}:
            bursts = [each for each in self.desired if each.frame % 2 * condition.step_db == level_db]
            samples += self._vdb(bursts, condition.slots[:1], condition.carrier_offset_hz, level_db, 0.0)
        for number, signal in enumerate(condition.undesired, start=1):
            if signal.kind == "VOR":
                samples += self._vor(signal, len(samples))
            else:
                bursts, delay_s = list(self._bursts(number, signal.slots)), self._sample["undesired_delay_s"]
                samples += self._vdb(bursts, signal.slots[0], signal.offset_hz, signal.over_desired_db, delay_s)
        return samples

    def _vdb(self, bursts: Sequence[LoopBurst], ssid: str, offset_hz: float, over_db: float, delay_s: float) -> Samples:
        transmitter = Transmitter(
            amplitude=self._rms(over_db) / math.sqrt(_MEAN_POWER),
            carrier_offset_hz=self._sample["channel_above_centre_hz"] + offset_hz,
        )
        timed = ((each.start_s + delay_s, ssid, each.data) for each in bursts)
        return np.concatenate(list(modulate_data(timed, self.loop_s, self._sample["sample_rate_hz"], transmitter)))

    def _vor(self, signal: Undesired, count: int) -> Samples:
        """Its power is taken with its sidebands, which is the milder reading."""
        vor, turns = self._sample["vor"], 2 * np.pi * np.arange(count) / self._sample["sample_rate_hz"]
        tone = vor["tone_hz"] * turns
        subcarrier = vor["subcarrier_hz"] * turns + vor["deviation_ratio"] * np.sin(tone)
        envelope = (1 + vor["depth"] * (np.cos(tone) + np.cos(subcarrier))) / math.hypot(1, vor["depth"])
        carrier = np.exp(1j * (self._sample["channel_above_centre_hz"] + signal.offset_hz) * turns)
        samples: Samples = self._rms(signal.over_desired_db) * envelope * carrier
        return samples

    def _rms(self, over_desired_db: float) -> float:
        return float(10 ** ((self._desired_dbfs + over_desired_db) / 20))
