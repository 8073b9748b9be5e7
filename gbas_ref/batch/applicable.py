"""The broadcast data that holds at each of the rover's epochs: the batch form of `gbas_ref.airborne.sources`."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from gbas_ref.airborne.services import APPROACH_TIME_OUT_S
from gbas_ref.airborne.settings import Settings
from gbas_ref.airborne.sources import EPHEMERIS_DATA_LIFE_S
from gbas_ref.batch.packing import measurement_dtype, unpack
from gbas_ref.batch.reasons import Reason, Reasons, first_reasons
from gbas_ref.batch.reception import Stream
from gbas_ref.gnss.arrays import Flags, Floats, Integers
from gbas_ref.gnss.lnav import ephemeris_crc, has_exact_bits
from gbas_ref.gnss.navigation import NONE, Navigation
from gbas_ref.gnss.satellites import COLUMN_OF_SOURCE_ID, COLUMNS, NO_COLUMN, SBAS, SOURCE_ID_OF_COLUMN, column_count

# The solution for an epoch is made this long after it, so a message that arrives by then is used.
OUTPUT_DELAY_S = 0.2

_SBAS = COLUMNS[SBAS]


class Applicable(NamedTuple):
    """`correction_m` is PRC + RRC × age. `reasons` says which sources may not be used.

    `received_ago_s` is infinite before the first message. For Type 11, `sigma_m` is σ_pr_gnd_D.
    """

    received_ago_s: Floats
    applies_s: Floats
    correction_m: Floats
    rrc_m_s: Floats
    sigma_m: Floats
    sigma_30_m: Floats
    b_m: Floats
    decorrelation: Floats
    ephemeris: Integers
    reasons: Reasons

    @property
    def current(self) -> Flags:
        return self.received_ago_s <= APPROACH_TIME_OUT_S


def latest(received_s: Floats, time_s: Floats) -> Integers:
    """The last item received for each epoch; -1 before the first. A recording need not be in order."""
    order = np.argsort(received_s, kind="stable")
    return np.append(order, -1)[np.searchsorted(received_s[order], time_s + OUTPUT_DELAY_S, side="right") - 1]


def index_in_force(versions: Sequence[tuple[float, Any]], time_s: Floats) -> Integers:
    """The version of a message that holds at each epoch. The first also stands for the time before it came."""
    return np.maximum(latest(np.array([received_s for received_s, _ in versions]), time_s), 0)


def in_force(versions: Sequence[tuple[float, Any]], time_s: Floats) -> list[Any]:
    return [versions[index][1] for index in index_in_force(versions, time_s).tolist()]


class Source:
    """One stream of corrections."""

    def __init__(self, stream: Stream, navigation: Navigation, settings: Settings) -> None:
        self._stream, self._navigation, self._settings = stream, navigation, settings
        self._columns = column_count(navigation.systems)
        self.sets = np.frombuffer(stream.sets).reshape(-1, 5)
        leads = np.frombuffer(stream.leads).reshape(-1, 6)
        source_ids = SOURCE_ID_OF_COLUMN[: self._columns]
        self._leads = [np.vstack([leads[leads[:, 2] == each], np.full(6, np.nan)]) for each in source_ids]
        # The CRC is checked where the navigation file gives back the bits, and so never for GLONASS (Table B-65).
        crcs = [ephemeris_crc(each) if has_exact_bits(each) else np.nan for each in navigation.ephemerides]
        self._crcs = np.array([*crcs, *[np.nan] * (len(navigation.state_vectors) + 1)])

    def at(self, time_s: Floats) -> Applicable:
        layout, newest = self._stream.layout, latest(self.sets[:, 0], time_s)
        _, oldest_s, applies_s, first, count = self.sets[newest].T
        ago_s = np.where(newest >= 0, time_s + OUTPUT_DELAY_S - oldest_s, np.inf)
        epoch, place = np.nonzero(np.arange(count.max()) < (count * (ago_s <= APPROACH_TIME_OUT_S))[:, None])
        blocks = np.frombuffer(self._stream.octets, measurement_dtype(layout))[first[epoch].astype(int) + place]
        column = COLUMN_OF_SOURCE_ID[blocks["ranging_source_id"]]
        wanted = (column != NO_COLUMN) & (column < self._columns)
        values, epoch = unpack(layout, blocks[wanted]), epoch[wanted]

        at, shape = (epoch, column[wanted]), (len(time_s), self._columns)
        correction_m, rrc_m_s, sigma_m, sigma_30_m = np.full((4, *shape), np.nan)
        iod, b_m = np.full(shape, -1), np.full((*shape, 4), np.nan)
        correction_m[at] = values.prc_m + values.rrc_m_s * (time_s - applies_s)[epoch]
        rrc_m_s[at], sigma_m[at], iod[at], b_m[at] = values.rrc_m_s, values.sigma_m, values.iod, values.b_m
        valid = np.isfinite(sigma_m)
        if values.sigma_30_m is not None:
            sigma_30_m[at] = values.sigma_30_m
            valid &= np.isfinite(sigma_30_m)
        if layout.has_b_values:
            valid &= np.isfinite(b_m).sum(axis=2) >= 2
        reasons = first_reasons({Reason.NO_CORRECTION: np.isnan(correction_m), Reason.INVALID: ~valid})
        correction_m[~valid] = rrc_m_s[~valid] = np.nan
        ephemeris = self._ephemerides(time_s, applies_s, iod)
        objections, decorrelation = self._ephemeris_checks(time_s, iod, ephemeris)
        broadcast = (correction_m, rrc_m_s, sigma_m, sigma_30_m, b_m, decorrelation)
        return Applicable(ago_s, applies_s, *broadcast, ephemeris, first_reasons(objections, reasons))

    def _ephemerides(self, time_s: Floats, applies_s: Floats, iod: Integers) -> Integers:
        """An SBAS source's IOD never changes, so its ephemeris is the newest at the time of the correction."""
        if self._stream.layout.message_type == 11:
            return np.full(iod.shape, NONE)
        ephemeris = self._navigation.with_iod(time_s, iod)
        if self._columns > _SBAS.start:
            moments_s, of_epoch = np.unique(applies_s, return_inverse=True)
            ephemeris[:, _SBAS] = self._navigation.in_use(moments_s)[of_epoch, _SBAS]
        return ephemeris

    def _ephemeris_checks(
        self, time_s: Floats, iod: Integers, ephemeris: Integers
    ) -> tuple[dict[Reason, Flags], Floats]:
        """B-3.6.8.3.1.7, B-3.6.8.3.3.1 and B-3.6.8.3.3.2. SBAS sources need no ephemeris data."""
        lead = np.stack([own[latest(own[:-1, 0], time_s)] for own in self._leads], axis=1)
        _, applies_s, _, lead_iod, decorrelation, crc = np.moveaxis(lead, -1, 0)
        acquiring = time_s + OUTPUT_DELAY_S - self.sets[:, 0].min() < self._settings.acquisition_s
        checkable = np.isfinite(self._crcs[ephemeris])
        fresh = (time_s[:, None] - applies_s < EPHEMERIS_DATA_LIFE_S) & (~checkable | (lead_iod == iod))
        has_data = np.where(np.isnan(applies_s), acquiring[:, None], fresh)
        has_data[:, _SBAS] = True
        objections = {
            Reason.IOD: (ephemeris == NONE) & (self._stream.layout.message_type != 11),
            Reason.CRC: checkable & (lead_iod == iod) & (crc != self._crcs[ephemeris]),
            Reason.NO_EPHEMERIS_DATA: ~has_data,
        }
        return objections, np.nan_to_num(decorrelation)
