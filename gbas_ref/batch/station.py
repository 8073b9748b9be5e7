"""Every epoch's corrections and B values at once: the batch form of `gbas_ref.ground.combination`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any

import numpy as np

from gbas_ref.batch.inputs import FileSummary
from gbas_ref.batch.reasons import Reason, exclusions_of
from gbas_ref.batch.references import Reference
from gbas_ref.errors import InputError
from gbas_ref.gnss.arrays import (
    EPOCHS_A_BATCH,
    PRNS,
    Flags,
    Floats,
    Integers,
    batches,
    masked_mean,
    overall_median,
    row_median,
    spread,
)
from gbas_ref.gnss.positions import geodetic
from gbas_ref.gnss.satellites import COLUMNS, GLONASS
from gbas_ref.ground.settings import Settings
from gbas_ref.protocols.smoothing import LONG_SMOOTHING_S
from gbas_ref.vdb.messages import FasDataSet


@dataclass(frozen=True, eq=False)
class Corrections:
    """NaN where there is no correction. B values have a first axis for the receiver.

    `unscreened_b_m` is before the monitors, whose cuts would flatter a noisy site. `files` name what was left out
    at each receiver. `glonass_biases_m` were taken from each receiver's GLONASS corrections, to match the first's.
    """

    time_s: Floats
    interval_s: float
    files: list[FileSummary]
    glonass_biases_m: Floats
    screened_out: int
    prc_m: Floats
    rrc_m_s: Floats
    b_m: Floats
    receivers: Integers
    age_s: Floats
    elevation_deg: Floats
    unscreened_b_m: Floats
    prc_30_m: Floats | None = None
    rrc_30_m_s: Floats | None = None


def station_settings(
    antennas_m: Sequence[Floats], approach: FasDataSet | None = None, fast_d: bool = False, **chosen: Any
) -> Settings:
    """The reference point is the middle of the antennas. Until the site is measured, its GAD is taken as A."""
    if fast_d and len(antennas_m) < 2:
        raise InputError("GAST D needs B values, and so two or more reference receivers")
    latitude_deg, longitude_deg, height_m = map(float, geodetic(np.mean(antennas_m, axis=0)))
    chosen.setdefault("accuracy_designator", "A")
    return Settings(
        antennas_m=np.array(antennas_m).tolist(),
        latitude_deg=latitude_deg,
        longitude_deg=longitude_deg,
        height_m=height_m,
        message_types=(1, 11) if fast_d else (1,) if len(antennas_m) > 1 else (101,),
        approaches=(approach,) if approach else (),
        source_action="drop",
        **chosen,
    )


def combine(references: Sequence[Reference], settings: Settings) -> Corrections:
    time_s = _station_epochs_s(references, settings.fewest_receivers)
    biases_m = _glonass_biases_m(references, time_s[spread(len(time_s), EPOCHS_A_BATCH)])
    whole: dict[str, Any] = {}
    for rows in batches(len(time_s)):
        for name, part in _combined(references, time_s[rows], biases_m, settings).items():
            if name not in whole:
                dtype = np.float32 if part.dtype == float else part.dtype
                whole[name] = np.empty((*part.shape[:-2], len(time_s), part.shape[-1]), dtype)
            whole[name][..., rows, :] = part
    inconsistent = whole.pop("inconsistent")
    files = [
        replace(each.summary, exclusions=each.summary.exclusions + exclusions_of(time_s, own * np.int8(Reason.B_VALUE)))
        for each, own in zip(references, inconsistent, strict=True)
    ]
    interval_s = float(np.median(np.diff(time_s))) if len(time_s) > 1 else 1.0
    return Corrections(time_s, interval_s, files, biases_m, int(inconsistent.sum()), **whole)


def _combined(
    references: Sequence[Reference], time_s: Floats, biases_m: Floats, settings: Settings
) -> dict[str, np.ndarray]:
    def aligned(name: str) -> Floats:
        values = _aligned(references, name, time_s)
        if name.startswith("correction"):
            values[..., COLUMNS[GLONASS]] -= biases_m[:, None, None]
        return values

    own_m = aligned("correction_m")
    passed = np.isfinite(own_m) & (aligned("reasons") == Reason.USED)
    trusted = _consistent(own_m, passed, settings.thresholds.b_value_m)
    prc_m, b_m = _averaged(own_m, trusted)
    receivers = trusted.sum(axis=0, dtype=np.int8)
    prc_m[receivers < settings.fewest_receivers] = np.nan
    age_s = aligned("age_s")
    averaged = {"rrc_m_s": "rate_m_s"}
    averaged |= {"prc_30_m": "correction_30_m", "rrc_30_m_s": "rate_30_m_s"} if settings.fast_d else {}
    return {
        "prc_m": prc_m,
        "b_m": b_m,
        "receivers": receivers,
        "age_s": np.where(trusted, age_s, np.inf).min(axis=0),
        "elevation_deg": np.fmax.reduce(aligned("elevation_deg")),
        "unscreened_b_m": _averaged(own_m, np.isfinite(own_m) & (trusted | (age_s >= 2 * LONG_SMOOTHING_S)))[1],
        "inconsistent": passed & ~trusted,
        **{name: _averaged(aligned(own), trusted)[0] for name, own in averaged.items()},
    }


def _glonass_biases_m(references: Sequence[Reference], time_s: Floats) -> Floats:
    """Receivers of different makes delay GLONASS differently from GPS. A real station's are calibrated."""
    own_m = _aligned(references, "correction_m", time_s)
    differences_m = own_m - own_m[0]
    return np.array(
        [overall_median(each[:, COLUMNS[GLONASS]] - row_median(each[:, :PRNS])[:, None]) for each in differences_m]
    )


def _station_epochs_s(references: Sequence[Reference], fewest: int) -> Floats:
    for one, other in combinations([each.summary for each in references], 2):
        if one.is_same_receiver(other):
            raise InputError(f"holds the same measurements as {one.path}; give each receiver once", other.path)
    time_s, receivers = np.unique(np.concatenate([each.frame_s for each in references]), return_counts=True)
    shared_s: Floats = time_s[receivers >= fewest]
    for each in references:
        if not np.isin(each.frame_s, shared_s).any():
            spans = "; ".join(f"{other.summary.path} runs from {other.summary.span}" for other in references)
            raise InputError(f"does not overlap the other reference files in time: {spans}", each.summary.path)
    return shared_s


def _aligned(references: Sequence[Reference], name: str, time_s: Floats) -> Floats:
    values = np.full((len(references), len(time_s), references[0].age_s.shape[1]), np.nan)
    for own, reference in zip(values, references, strict=True):
        rows = np.minimum(np.searchsorted(reference.frame_s, time_s), len(reference.frame_s) - 1)
        present = reference.frame_s[rows] == time_s
        own[present] = getattr(reference, name)[rows[present]]
    return values


def _common(trusted: Flags) -> Flags:
    """The satellites that every working receiver tracks."""
    return np.asarray((trusted | ~trusted.any(axis=2, keepdims=True)).all(axis=0) & trusted.any(axis=0))


def _averaged(own: Floats, trusted: Flags) -> tuple[Floats, Floats]:
    """The mean over the receivers once their clocks are out, and the B values (B-3.6.5.5.1.2)."""
    adjusted = own - masked_mean(own, trusted & _common(trusted))[..., None]
    mean, count = masked_mean(adjusted, trusted, axis=0), trusted.sum(axis=0)
    return mean, np.where(trusted & (count > 1), (adjusted - mean) / np.maximum(count - 1, 1), np.nan)


def _consistent(own_m: Floats, measured: Flags, limit_m: float) -> Flags:
    """Leaves out the measurement with the largest B value until all are within the limit (B-3.6.7.2.2.5)."""
    trusted, epochs = measured.copy(), np.arange(own_m.shape[1])
    while len(epochs):
        sizes_m = np.nan_to_num(np.abs(_averaged(own_m[:, epochs], trusted[:, epochs])[1]))
        sizes_m = sizes_m.swapaxes(0, 1).reshape(len(epochs), -1)
        failed = sizes_m.max(axis=1) > limit_m
        receiver, column = np.divmod(sizes_m[failed].argmax(axis=1), own_m.shape[2])
        epochs = epochs[failed]
        trusted[receiver, epochs, column] = False
    return trusted
