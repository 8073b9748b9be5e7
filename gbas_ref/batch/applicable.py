"""The broadcast data that holds at each of the rover's epochs: the batch form of `gbas_ref.airborne.sources`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from gbas_ref.airborne.services import APPROACH_TIME_OUT_S
from gbas_ref.airborne.settings import Settings
from gbas_ref.airborne.sources import EPHEMERIS_DATA_LIFE_S
from gbas_ref.batch.packing import measurement_dtype, unpack
from gbas_ref.batch.reception import Stream
from gbas_ref.gnss.arrays import PRNS, Flags, Floats, Integers
from gbas_ref.gnss.lnav import ephemeris_crc, has_exact_bits
from gbas_ref.gnss.navigation import NONE, Navigation

# The solution for an epoch is made this long after it, so a message that arrives by then is used.
OUTPUT_DELAY_S = 0.2


@dataclass(frozen=True, eq=False)
class Applicable:
    """`correction_m` is PRC + RRC × age, and is NaN for a source that may not be used."""

    current: Flags
    correction_m: Floats
    sigma_m: Floats
    b_m: Floats
    decorrelation: Floats
    ephemeris: Integers
    crc_mismatch: Flags


def latest(received_s: Floats, time_s: Floats) -> Integers:
    """The last item received for each epoch; -1 before the first. A recording need not be in order."""
    order = np.argsort(received_s, kind="stable")
    return np.append(order, -1)[np.searchsorted(received_s[order], time_s + OUTPUT_DELAY_S, side="right") - 1]


def in_force(versions: Sequence[tuple[float, Any]], time_s: Floats) -> list[Any]:
    """The version of a message that holds at each epoch. The first also stands for the time before it came."""
    indexes = np.maximum(latest(np.array([received_s for received_s, _ in versions]), time_s), 0)
    return [versions[index][1] for index in indexes.tolist()]


class Source:
    def __init__(self, stream: Stream, navigation: Navigation, settings: Settings) -> None:
        self._stream, self._navigation, self._settings = stream, navigation, settings
        self.sets = np.frombuffer(stream.sets).reshape(-1, 5)
        leads = np.frombuffer(stream.leads).reshape(-1, 6)
        self._leads = [np.vstack([leads[leads[:, 2] == prn], np.full(6, np.nan)]) for prn in range(1, PRNS + 1)]
        crcs = [ephemeris_crc(each) if has_exact_bits(each) else np.nan for each in navigation.ephemerides]
        self._crcs = np.array(crcs, dtype=float)

    def at(self, time_s: Floats) -> Applicable:
        newest = latest(self.sets[:, 0], time_s)
        _, oldest_s, applies_s, first, count = self.sets[newest].T
        current = (newest >= 0) & (time_s + OUTPUT_DELAY_S - oldest_s <= APPROACH_TIME_OUT_S)
        epoch, place = np.nonzero(np.arange(count.max()) < (count * current)[:, None])
        blocks = np.frombuffer(self._stream.octets, measurement_dtype(self._stream.layout))[
            first[epoch].astype(int) + place
        ]
        gps = (blocks["ranging_source_id"] >= 1) & (blocks["ranging_source_id"] <= PRNS)
        values, epoch = unpack(self._stream.layout, blocks[gps]), epoch[gps]

        at, shape = (epoch, values.source_id - 1), (len(time_s), PRNS)
        correction_m, sigma_m, iod = np.full(shape, np.nan), np.full(shape, np.nan), np.full(shape, -1)
        b_m = np.full((*shape, 4), np.nan)
        correction_m[at] = values.prc_m + values.rrc_m_s * (time_s - applies_s)[epoch]
        sigma_m[at], iod[at], b_m[at] = values.sigma_m, values.iod, values.b_m
        ephemeris = self._navigation.with_iod(time_s, iod)
        allowed, mismatch, decorrelation = self._ephemeris_checks(time_s, iod, ephemeris)
        allowed &= np.isfinite(sigma_m) & (ephemeris != NONE)
        if self._stream.layout.has_b_values:
            allowed &= np.isfinite(b_m).sum(axis=2) >= 2
        correction_m[~allowed] = np.nan
        return Applicable(current, correction_m, sigma_m, b_m, decorrelation, ephemeris, mismatch)

    def _ephemeris_checks(self, time_s: Floats, iod: Integers, ephemeris: Integers) -> tuple[Flags, Flags, Floats]:
        """B-3.6.8.3.1.7 and B-3.6.8.3.3.2. The CRC is checked where the navigation file gives back the bits."""
        lead = np.stack([own[latest(own[:-1, 0], time_s)] for own in self._leads], axis=1)
        _, applies_s, _, lead_iod, decorrelation, crc = np.moveaxis(lead, -1, 0)
        acquiring = time_s + OUTPUT_DELAY_S - self.sets[:, 0].min() < self._settings.acquisition_s
        checkable = np.isfinite(self._crcs[ephemeris]) & (ephemeris != NONE)
        mismatch = checkable & (lead_iod == iod) & (crc != self._crcs[ephemeris])
        verified = ~checkable | (lead_iod == iod) & ~mismatch
        fresh = time_s[:, None] - applies_s < EPHEMERIS_DATA_LIFE_S
        return (
            np.where(np.isnan(applies_s), acquiring[:, None], fresh & verified),
            mismatch,
            np.nan_to_num(decorrelation),
        )
