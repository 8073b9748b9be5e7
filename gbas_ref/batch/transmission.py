"""The station's corrections as a broadcast: messages in every frame, whatever the rate of the measurements."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Protocol

import numpy as np

from gbas_ref.accuracy import ground_accuracy_m
from gbas_ref.airborne.corrections import FIRST_OF_PAIR, SECOND_OF_PAIR, SINGLE
from gbas_ref.batch.error_model import by_elevation
from gbas_ref.batch.leaders import Leaders
from gbas_ref.batch.packing import Measurements, message_fields, pack
from gbas_ref.batch.station import Corrections
from gbas_ref.batch.tracking import GAP_INTERVALS
from gbas_ref.errors import InputError
from gbas_ref.files.times import NS_PER_S
from gbas_ref.gnss.arrays import Flags, Floats, Integers, batches, compact
from gbas_ref.gnss.gps_time import DAY_S
from gbas_ref.gnss.lnav import ephemeris_crc
from gbas_ref.gnss.navigation import NONE, Navigation
from gbas_ref.gnss.orbits import ephemeris_steps_m
from gbas_ref.gnss.satellites import COLUMNS, SBAS, SOURCE_ID_OF_COLUMN, systems_in
from gbas_ref.ground import station_data
from gbas_ref.ground.messages import MOST_MEASUREMENTS
from gbas_ref.ground.schedule import BURST_DELAY_S, FRAME_S, SLOT_S
from gbas_ref.ground.settings import Settings
from gbas_ref.protocols.corrections import Z_COUNT_PERIOD_S
from gbas_ref.protocols.smoothing import LONG_SMOOTHING_S, SHORT_SMOOTHING_S
from gbas_ref.ranging_sources import Constellation
from gbas_ref.recordings.bursts import TimedBurst
from gbas_ref.vdb.blocks import HEADER_BYTES, encode_message
from gbas_ref.vdb.codings import SLOT_LETTERS
from gbas_ref.vdb.correction_layout import CorrectionLayout, correction_layout
from gbas_ref.vdb.crc import message_crc
from gbas_ref.vdb.tables import NOT_PROVIDED

MAX_DAYS = 7

_FRAME_NS, _SLOT_NS, _DELAY_NS = (round(each * NS_PER_S) for each in (FRAME_S, SLOT_S, BURST_DELAY_S))


class MeasuredSite(Protocol):
    def measured_sigma_m(self, elevation_deg: Floats) -> Floats: ...


def transmit(corrections: Corrections, sigma_m: Floats, settings: Settings, navigation: Navigation) -> list[TimedBurst]:
    """Each correction message has a slot, and Types 2 and 4 the next. Rates carry corrections on to the next epoch."""
    first_s, last_s = corrections.time_s[[0, -1]]
    if last_s - first_s > MAX_DAYS * DAY_S:
        raise InputError(f"the reference files span more than the limit of {MAX_DAYS} days")
    frames_s = np.arange(first_s, last_s + FRAME_S / 2, FRAME_S)
    halves = 1 + int(np.isfinite(corrections.prc_m).sum(axis=1).max() > MOST_MEASUREMENTS)
    last_slot = halves * len(settings.message_types)
    settings = replace(settings, slots=SLOT_LETTERS[: last_slot + 1])
    composer = _Composer(corrections, sigma_m, settings, navigation)
    slow_data = b"".join(map(encode_message, [station_data.type_2(settings), *station_data.type_4_messages(settings)]))
    first_ns, bursts = round(first_s / FRAME_S) * _FRAME_NS + _DELAY_NS, []
    for rows in batches(len(frames_s)):
        sent = [
            (rows.start + frame, half + halves * kind, block)
            for frame, half, kind, block in composer.blocks(frames_s[rows])
        ]
        every = settings.station_data_every_frames
        sent += [(frame, last_slot, slow_data) for frame in range(rows.start, rows.stop) if frame % every == 0]
        bursts += [
            TimedBurst(first_ns + frame * _FRAME_NS + slot * _SLOT_NS, "A", data) for frame, slot, data in sorted(sent)
        ]
    return bursts


def sigma_pr_gnd_m(corrections: Corrections, sites: Mapping[Constellation, MeasuredSite], settings: Settings) -> Floats:
    """Of a settled filter: the GAD's curve, or the measured σ where that is larger."""
    installed, sigma_m = len(settings.antennas_m), compact(np.full(corrections.prc_m.shape, np.nan))
    for system in systems_in(sigma_m.shape[1]):
        own, site = np.s_[:, COLUMNS[system]], sites.get(system)
        for count in range(1, installed + 1):
            at = (corrections.receivers[own] == count) & np.isfinite(corrections.prc_m[own])
            elevation_deg = corrections.elevation_deg[own][at]
            curve_m = by_elevation(ground_accuracy_m, elevation_deg, system, settings.accuracy_designator, count)
            measured_m = site.measured_sigma_m(elevation_deg) * math.sqrt(installed / count) if site else 0.0
            sigma_m[own][at] = settings.sigma_inflation * np.maximum(curve_m, measured_m)
    return sigma_m


def less_smoothed_m(sigma_m: Floats, age_s: Floats, smoothing_s: float, settings: Settings) -> Floats:
    """Scaled as white noise would be, for a filter that is short or has not settled."""
    least_s = LONG_SMOOTHING_S / settings.start_up_inflation**2
    return np.asarray(sigma_m * np.sqrt(LONG_SMOOTHING_S / np.maximum(np.minimum(age_s, smoothing_s), least_s)))


class _Composer:
    def __init__(self, corrections: Corrections, sigma_m: Floats, settings: Settings, navigation: Navigation) -> None:
        self._known, self._sigma_m, self._settings, self._navigation = corrections, sigma_m, settings, navigation
        has_b_values = len(settings.antennas_m) > 1
        self._layouts = [correction_layout(each, has_b_values and each != 11) for each in settings.message_types]
        self._address = encode_message(station_data.type_2(settings))[: HEADER_BYTES - 2]
        # As in the reference station, the CRC is zero where the ephemeris bits are not known.
        self._crcs = np.array([*map(ephemeris_crc, navigation.ephemerides), *[0] * (len(navigation.state_vectors) + 1)])
        self._leaders = Leaders()

    def blocks(self, frames_s: Floats) -> Iterator[tuple[int, int, int, bytes]]:
        """Each with its frame, its half of a linked pair, and the place of its type among the station's."""
        known, navigation, settings = self._known, self._navigation, self._settings
        epoch = np.searchsorted(known.time_s, frames_s, side="right") - 1
        held_s = frames_s - known.time_s[epoch]
        chosen, measured_with = navigation.in_use(frames_s), navigation.in_use(known.time_s[epoch])
        steps_m = ephemeris_steps_m(navigation, measured_with, chosen, frames_s, np.mean(settings.antennas_m, axis=0))
        sent = (
            np.isfinite(known.prc_m[epoch]) & (chosen != NONE) & (held_s <= GAP_INTERVALS * known.interval_s)[:, None]
        )
        if sent.sum(axis=1).max() > 2 * MOST_MEASUREMENTS:
            sent &= np.argsort(np.argsort(np.where(sent, -known.elevation_deg[epoch], 0))) < 2 * MOST_MEASUREMENTS
        leaders = self._leaders.of(frames_s, sent, chosen != navigation.in_use(frames_s - FRAME_S))

        frame, column = _in_message_order(sent, leaders)
        at = epoch[frame], column
        b_m = np.full((len(frame), 4), np.nan)
        b_m[:, : len(known.b_m)] = known.b_m[:, at[0], at[1]].T
        sigmas_m = [
            less_smoothed_m(self._sigma_m[at], known.age_s[at], each, settings)
            for each in (LONG_SMOOTHING_S, SHORT_SMOOTHING_S)
        ]
        names = SOURCE_ID_OF_COLUMN[column], navigation.issues.iod[chosen[frame, column]]
        pairs = [(known.prc_m, known.rrc_m_s), (known.prc_30_m, known.rrc_30_m_s)]
        for kind, (layout, (prc_m, rrc_m_s)) in enumerate(zip(self._layouts, pairs, strict=False)):
            assert prc_m is not None and rrc_m_s is not None
            carried_m = prc_m[at] + rrc_m_s[at] * held_s[frame] + steps_m[frame, column]
            octets = pack(layout, Measurements(*names, carried_m, rrc_m_s[at], sigmas_m[0], b_m, sigmas_m[1]))
            for own_frame, half, block in self._framed(layout, octets, frames_s, sent.sum(axis=1), leaders, chosen):
                yield own_frame, half, kind, block

    def _framed(
        self,
        layout: CorrectionLayout,
        octets: bytes,
        frames_s: Floats,
        totals: Integers,
        leaders: Integers,
        chosen: Integers,
    ) -> Iterator[tuple[int, int, bytes]]:
        paired = totals > MOST_MEASUREMENTS
        frame, half = np.nonzero(np.column_stack([np.ones_like(paired), paired]))
        counts, leader = np.where(paired[frame], (totals[frame] + 1 - half) // 2, totals[frame]), leaders[frame, half]
        decorrelation = layout.fields["ephemeris_decorrelation_m_per_m"].coding.encode(
            self._settings.decorrelation_m_per_m
        )
        fields = message_fields(
            layout,
            modified_z_count_s=np.rint(
                frames_s[frame] % Z_COUNT_PERIOD_S / layout.fields["modified_z_count_s"].number.step
            ),
            additional_message_flag=np.where(paired[frame], np.where(half, SECOND_OF_PAIR, FIRST_OF_PAIR), SINGLE),
            measurements=counts,
            ephemeris_decorrelation_m_per_m=decorrelation * ((counts > 0) & (leader < COLUMNS[SBAS].start)),
            ephemeris_crc=self._crcs[chosen[frame, leader]] * (counts > 0),
            source_availability_duration_s=NOT_PROVIDED.code,
            has_b_values=layout.has_b_values,
        )
        header = np.tile([*self._address, layout.message_type], (len(frame), 1))
        starts = np.column_stack([header, layout.block_length(0) + layout.stride * counts, fields]).astype(np.uint8)
        ends = (np.cumsum(counts) * layout.stride).tolist()
        for own_frame, own_half, start, first, end in zip(
            frame.tolist(), half.tolist(), starts, [0, *ends], ends, strict=False
        ):
            block = start.tobytes() + octets[first:end]
            yield own_frame, own_half, block + message_crc(block)


def _in_message_order(sent: Flags, leaders: Integers) -> tuple[Integers, Integers]:
    """The frame and column of each measurement block. The halves of a linked pair take the sources in turn."""
    frame, column = np.nonzero(sent)
    column = column[np.lexsort((column != leaders[frame, 1], column != leaders[frame, 0], frame))]
    turn = np.arange(len(frame)) - np.searchsorted(frame, frame)
    return frame, column[np.lexsort((turn % 2 * (sent.sum(axis=1) > MOST_MEASUREMENTS)[frame], frame))]
