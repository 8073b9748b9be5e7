"""Corrections and station data as messages (B-3.6.7.2)."""

import math
from collections.abc import Sequence
from typing import Any

from gbas_ref.ground.combination import Combined
from gbas_ref.ground.corrections import Correction, CorrectionSet
from gbas_ref.ground.settings import Settings
from gbas_ref.ranging_sources import Constellation, constellation_of
from gbas_ref.vdb import messages as vdb

MOST_MEASUREMENTS = 18

_Z_COUNT_TENTHS = 12000
_LARGEST_PRC_M, _LARGEST_RRC_M_S, _LARGEST_B_VALUE_M = 327.67, 32.767, 6.35
_SIGMA_STEPS_M = {1: 0.02, 11: 0.02, 101: 0.2}
_LARGEST_SIGMA_STEPS = 254
_NO_CORRECTION = Combined(0.0, 0.0, 0.0, 0.0, (), 0, 0.0)


class Composer:
    """Takes the monitors' actions, and chooses the source that leads each message."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._previous: list[Correction] = []
        self._last_led_s: dict[int, float] = {}

    def compose(self, corrected: CorrectionSet) -> list[vdb.Corrections]:
        """One frame's Type 1 or 101, and then its Type 11. Each is one message or a linked pair."""
        sources = self._previous = self._sources(corrected)
        count = 1 if len(sources) <= MOST_MEASUREMENTS else 2
        in_turn = sorted(
            sources[: count * MOST_MEASUREMENTS],
            key=lambda each: (each.source_id != corrected.announced, self._last_led_s.get(each.source_id, -math.inf)),
        )
        self._last_led_s |= {each.source_id: corrected.time_s for each in in_turn[:count]}
        flags = (0,) if count == 1 else (1, 3)
        return [
            self._message(message_type, corrected.time_s, flag, in_turn[index::count])
            for message_type in self._settings.message_types
            for index, flag in enumerate(flags)
        ]

    def _sources(self, corrected: CorrectionSet) -> list[Correction]:
        if corrected.station_fault:
            return [_withdrawn(each) for each in self._previous if self._settings.station_action == "flag"]
        sources = [each if self._fits(each) else _withdrawn(each) for each in corrected.corrections]
        return [each for each in sources if each.combined or self._settings.source_action == "flag"]

    def _fits(self, source: Correction) -> bool:
        """A value that its field cannot hold withdraws the source. It is never clipped."""
        values, settings = source.combined or _NO_CORRECTION, self._settings
        sigma_m = source.sigma_pr_gnd_30_m if settings.fast_d else source.sigma_pr_gnd_m
        return (
            max(abs(values.prc_m), abs(values.prc_30_m)) <= _LARGEST_PRC_M
            and max(abs(values.rrc_m_s), abs(values.rrc_30_m_s)) <= _LARGEST_RRC_M_S
            and all(abs(each) <= _LARGEST_B_VALUE_M for each in values.b_values_m if each)
            and sigma_m <= _LARGEST_SIGMA_STEPS * _SIGMA_STEPS_M[settings.message_types[0]]
        )

    def _message(self, message_type: int, time_s: float, flag: int, sources: Sequence[Correction]) -> vdb.Corrections:
        shared: dict[str, Any] = {
            "gbas_id": self._settings.gbas_id,
            "modified_z_count_s": round(time_s * 10) % _Z_COUNT_TENTHS / 10,
            "additional_message_flag": flag,
            "ephemeris_decorrelation_m_per_m": self._decorrelation(message_type, sources[0]) if sources else 0.0,
        }
        if message_type == 11:
            return vdb.Type11(**shared, measurements=tuple(map(_measurement_30, sources)))
        has_b_values = len(self._settings.antennas_m) > 1
        shared["ephemeris_crc"] = sources[0].ephemeris_crc if sources else 0
        shared["measurements"] = tuple([_measurement(each, message_type, has_b_values) for each in sources])
        return vdb.Type1(**shared) if message_type == 1 else vdb.Type101(**shared, has_b_values=has_b_values)

    def _decorrelation(self, message_type: int, source: Correction) -> float:
        if constellation_of(source.source_id) is Constellation.SBAS:
            return 0.0
        by_source = self._settings.source_decorrelations_m_per_m.get(message_type, {})
        return by_source.get(source.source_id, self._settings.decorrelation_m_per_m)


def _withdrawn(source: Correction) -> Correction:
    return source._replace(combined=None)


def _broadcast_sigma_m(source: Correction, sigma_m: float, message_type: int) -> float | None:
    """Rounded up, so that it still bounds the error."""
    step_m = _SIGMA_STEPS_M[message_type]
    return None if source.combined is None else math.ceil(sigma_m / step_m - 1e-9) * step_m


def _measurement(source: Correction, message_type: int, has_b_values: bool) -> vdb.Measurement:
    values = source.combined or _NO_CORRECTION
    return vdb.Measurement(
        ranging_source_id=source.source_id,
        iod=source.iod,
        prc_m=values.prc_m,
        rrc_m_s=values.rrc_m_s,
        sigma_pr_gnd_m=_broadcast_sigma_m(source, source.sigma_pr_gnd_m, message_type),
        b_values_m=(*values.b_values_m, None, None, None, None)[:4] if has_b_values else (),
    )


def _measurement_30(source: Correction) -> vdb.Measurement30:
    source = source if source.fit_for_gast_d else _withdrawn(source)
    values = source.combined or _NO_CORRECTION
    return vdb.Measurement30(
        ranging_source_id=source.source_id,
        prc_m=values.prc_30_m,
        rrc_m_s=values.rrc_30_m_s,
        sigma_pr_gnd_d_m=_broadcast_sigma_m(source, source.sigma_pr_gnd_m, 11),
        sigma_pr_gnd_30_m=_broadcast_sigma_m(source, source.sigma_pr_gnd_30_m, 11),
    )
