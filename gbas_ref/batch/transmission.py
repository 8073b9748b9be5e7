"""The station's corrections as a broadcast: a message in every frame, whatever the rate of the measurements."""

import math
from collections import deque
from collections.abc import Iterator
from typing import Protocol

import numpy as np

from gbas_ref.accuracy import ground_accuracy_m
from gbas_ref.batch.error_model import by_elevation
from gbas_ref.batch.packing import Measurements, message_fields, pack
from gbas_ref.batch.station import Corrections
from gbas_ref.batch.tracking import GAP_INTERVALS
from gbas_ref.errors import InputError
from gbas_ref.files.times import NS_PER_S
from gbas_ref.gnss.arrays import PRNS, Flags, Floats, Integers
from gbas_ref.gnss.gps_time import DAY_S
from gbas_ref.gnss.lnav import ephemeris_crc
from gbas_ref.gnss.navigation import CHANGE_TURN_S, NONE, Navigation
from gbas_ref.gnss.orbits import ephemeris_steps_m
from gbas_ref.ground import station_data
from gbas_ref.ground.messages import MOST_MEASUREMENTS
from gbas_ref.ground.schedule import BURST_DELAY_S, FRAME_S, SLOT_S
from gbas_ref.ground.settings import Settings
from gbas_ref.protocols.corrections import Z_COUNT_PERIOD_S
from gbas_ref.protocols.smoothing import LONG_SMOOTHING_S
from gbas_ref.ranging_sources import Constellation
from gbas_ref.recordings.bursts import TimedBurst
from gbas_ref.vdb.blocks import HEADER_BYTES, MIN_BLOCK_BYTES, encode_message
from gbas_ref.vdb.correction_layout import correction_layout
from gbas_ref.vdb.crc import message_crc
from gbas_ref.vdb.tables import NOT_PROVIDED

MAX_DAYS = 7

_FRAMES_A_BATCH = 7200
_LED_FRAMES = round(CHANGE_TURN_S / FRAME_S)


class MeasuredSite(Protocol):
    def measured_sigma_m(self, elevation_deg: Floats) -> Floats: ...


def transmit(
    corrections: Corrections, site: MeasuredSite | None, settings: Settings, navigation: Navigation
) -> list[TimedBurst]:
    """Corrections go in slot A, carried forward by their rates until the next epoch. Types 2 and 4 go in slot B."""
    first_s, last_s = corrections.time_s[[0, -1]]
    if last_s - first_s > MAX_DAYS * DAY_S:
        raise InputError(f"the reference files span more than the limit of {MAX_DAYS} days")
    frames_s = np.arange(first_s, last_s + FRAME_S / 2, FRAME_S)
    composer = _Composer(corrections, sigma_pr_gnd_m(corrections, site, settings), settings, navigation)
    batches_s = np.split(frames_s, range(_FRAMES_A_BATCH, len(frames_s), _FRAMES_A_BATCH))
    blocks = (block for batch_s in batches_s for block in composer.blocks(batch_s))
    slow_data = b"".join(map(encode_message, [station_data.type_2(settings), *station_data.type_4_messages(settings)]))
    first_ns = round(first_s / FRAME_S) * round(FRAME_S * NS_PER_S) + round(BURST_DELAY_S * NS_PER_S)
    bursts = []
    for frame, block in enumerate(blocks):
        start_ns = first_ns + frame * round(FRAME_S * NS_PER_S)
        bursts.append(TimedBurst(start_ns, "A", block))
        if frame % settings.station_data_every_frames == 0:
            bursts.append(TimedBurst(start_ns + round(SLOT_S * NS_PER_S), "A", slow_data))
    return bursts


def sigma_pr_gnd_m(corrections: Corrections, site: MeasuredSite | None, settings: Settings) -> Floats:
    """The GAD's curve, or the measured σ where that is larger, and more while a filter settles."""
    installed = len(settings.antennas_m)
    sigma_m = np.full(corrections.prc_m.shape, np.nan)
    for count in range(1, installed + 1):
        at = (corrections.receivers == count) & np.isfinite(corrections.prc_m)
        elevation_deg = corrections.elevation_deg[at]
        curve_m = by_elevation(ground_accuracy_m, elevation_deg, Constellation.GPS, settings.accuracy_designator, count)
        measured_m = site.measured_sigma_m(elevation_deg) * math.sqrt(installed / count) if site else 0.0
        sigma_m[at] = np.maximum(curve_m, measured_m)
    age_s = np.clip(corrections.age_s, LONG_SMOOTHING_S / settings.start_up_inflation**2, LONG_SMOOTHING_S)
    sigma_m *= np.sqrt(LONG_SMOOTHING_S / age_s)
    return sigma_m


class _Composer:
    def __init__(self, corrections: Corrections, sigma_m: Floats, settings: Settings, navigation: Navigation) -> None:
        self._corrections, self._sigma_m, self._navigation = corrections, sigma_m, navigation
        self._site_m = np.mean(settings.antennas_m, axis=0)
        self._layout = layout = correction_layout(settings.message_types[0], len(settings.antennas_m) > 1)
        self._header = encode_message(station_data.type_2(settings))[: HEADER_BYTES - 2] + bytes([layout.message_type])
        self._decorrelation = layout.fields["ephemeris_decorrelation_m_per_m"].coding.encode(
            settings.decorrelation_m_per_m
        )
        self._crcs = [ephemeris_crc(each) for each in navigation.ephemerides]
        self._iods = np.array([each.iode % 256 for each in navigation.ephemerides])
        self._last_led_s = [-math.inf] * PRNS
        self._announcing: deque[int] = deque()

    def blocks(self, frames_s: Floats) -> Iterator[bytes]:
        known, navigation = self._corrections, self._navigation
        epoch = np.searchsorted(known.time_s, frames_s, side="right") - 1
        held_s = frames_s - known.time_s[epoch]
        chosen, measured_with = navigation.in_use(frames_s), navigation.in_use(known.time_s[epoch])
        prc_m = known.prc_m[epoch] + known.rrc_m_s[epoch] * held_s[:, None]
        prc_m += ephemeris_steps_m(navigation, measured_with, chosen, frames_s, self._site_m)
        sent = np.isfinite(prc_m) & (chosen != NONE) & (held_s <= GAP_INTERVALS * known.interval_s)[:, None]
        sent &= np.argsort(np.argsort(np.where(sent, -known.elevation_deg[epoch], 0))) < MOST_MEASUREMENTS
        leaders = self._leaders(frames_s, sent, chosen != navigation.in_use(frames_s - FRAME_S))

        frame, column = np.nonzero(sent)
        column = column[np.lexsort((column != leaders[frame], frame))]
        at = epoch[frame], column
        b_m = np.full((len(frame), 4), np.nan)
        b_m[:, : len(known.b_m)] = known.b_m[:, at[0], at[1]].T
        values = (self._iods[chosen[frame, column]], prc_m[frame, column], known.rrc_m_s[at], self._sigma_m[at], b_m)
        octets = pack(self._layout, Measurements(column + 1, *values))
        z_counts = np.rint(frames_s % Z_COUNT_PERIOD_S / self._layout.fields["modified_z_count_s"].number.step).astype(
            int
        )
        leading = chosen[np.arange(len(frames_s)), leaders]
        return self._framed(octets, z_counts, sent.sum(axis=1), leading)

    def _leaders(self, frames_s: Floats, sent: Flags, changed: Flags) -> Integers:
        """A satellite whose ephemeris has changed leads three frames; otherwise, the one that has waited longest."""
        leaders = np.zeros(len(frames_s), np.int64)
        renewed = set(np.nonzero(np.diff(sent, axis=0, prepend=~sent[:1]))[0].tolist())
        announces = set(np.nonzero(sent & changed)[0].tolist())
        columns: list[int] = []
        for frame, time_s in enumerate(frames_s.tolist()):
            if frame in renewed:
                columns = np.flatnonzero(sent[frame]).tolist()
            if frame in announces:
                self._announcing.extend(np.flatnonzero(sent[frame] & changed[frame]).repeat(_LED_FRAMES))
            leader = self._announcing.popleft() if self._announcing else None
            if columns:
                leader = leader if leader in columns else min(columns, key=self._last_led_s.__getitem__)
                leaders[frame], self._last_led_s[leader] = leader, time_s
        return leaders

    def _framed(self, octets: bytes, z_counts: Integers, counts: Integers, leading: Integers) -> Iterator[bytes]:
        layout, end = self._layout, 0
        for z_count, count, ephemeris in zip(z_counts.tolist(), counts.tolist(), leading.tolist(), strict=True):
            start, end = end, end + count * layout.stride
            body = message_fields(
                layout,
                modified_z_count_s=z_count,
                measurements=count,
                ephemeris_decorrelation_m_per_m=self._decorrelation if count else 0,
                ephemeris_crc=self._crcs[ephemeris] if count else 0,
                source_availability_duration_s=NOT_PROVIDED.code,
                has_b_values=layout.has_b_values,
            )
            body += octets[start:end]
            block = self._header + bytes([len(body) + MIN_BLOCK_BYTES]) + body
            yield block + message_crc(block)
