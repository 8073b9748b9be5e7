"""From each receiver's preliminary corrections to one correction and its B values (B-3.6.7.2.2.3)."""

from collections.abc import Mapping, Sequence
from statistics import fmean, median
from typing import NamedTuple

from gbas_ref.ground.channels import Channel
from gbas_ref.ground.settings import Settings


class Combined(NamedTuple):
    """There is a B value for each receiver: None where it was not used, or was the only one."""

    prc_m: float
    rrc_m_s: float
    prc_30_m: float
    rrc_30_m_s: float
    b_values_m: tuple[float | None, ...]
    receivers: int
    age_s: float


def consistent_corrections(trusted: Sequence[Mapping[int, Channel]], settings: Settings) -> dict[int, Combined]:
    """Leaves out the measurement with the largest B value until all are within the limit (B-3.6.7.2.2.5)."""
    remaining = [dict(channels) for channels in trusted]
    while True:
        combined = _combined(remaining, settings)
        sizes = [
            (abs(value_m), receiver, source_id)
            for source_id, each in combined.items()
            for receiver, value_m in enumerate(each.b_values_m)
            if value_m is not None
        ]
        size_m, receiver, source_id = max(sizes, default=(0.0, 0, 0))
        if size_m <= settings.thresholds.b_value_m:
            return combined
        del remaining[receiver][source_id]


def _combined(trusted: Sequence[Mapping[int, Channel]], settings: Settings) -> dict[int, Combined]:
    by_source: dict[int, dict[int, Sequence[float]]] = {}
    for receiver, estimates in _clock_adjusted(trusted, settings).items():
        for source_id, estimate in estimates.items():
            by_source.setdefault(source_id, {})[receiver] = estimate
    combined = {}
    for source_id, estimates in by_source.items():
        if (count := len(estimates)) >= settings.fewest_receivers:
            prc_m, rrc_m_s, prc_30_m, rrc_30_m_s = [sum(each) / count for each in zip(*estimates.values(), strict=True)]
            b_values_m = tuple(
                b_value_m(prc_m, estimates[receiver][0], count) if count > 1 and receiver in estimates else None
                for receiver in range(len(trusted))
            )
            age_s = min([trusted[receiver][source_id].age_s for receiver in estimates])
            combined[source_id] = Combined(prc_m, rrc_m_s, prc_30_m, rrc_30_m_s, b_values_m, count, age_s)
    return combined


def b_value_m(prc_m: float, own_estimate_m: float, receivers: int) -> float:
    """The correction less the one that the other receivers alone would give (B-3.6.5.5.1.2)."""
    return prc_m - (receivers * prc_m - own_estimate_m) / (receivers - 1)


def _clock_adjusted(
    trusted: Sequence[Mapping[int, Channel]], settings: Settings
) -> dict[int, dict[int, Sequence[float]]]:
    """Each receiver's clock is estimated from the same sources, so that the estimates can be averaged."""
    centre = fmean if settings.clock_adjustment == "mean" else median
    receivers, common = _common_view(trusted)
    adjusted: dict[int, dict[int, Sequence[float]]] = {}
    for receiver in receivers:
        preliminary = {
            source_id: (
                each.residual_m - each.long_m,
                each.long_rate_m_s,
                each.residual_m - each.short_m,
                each.short_rate_m_s,
            )
            for source_id, each in trusted[receiver].items()
        }
        clock = [centre(column) for column in zip(*(preliminary[each] for each in common), strict=True)]
        adjusted[receiver] = {
            source_id: (own[0] - clock[0], own[1] - clock[1], own[2] - clock[2], own[3] - clock[3])
            for source_id, own in preliminary.items()
        }
    return adjusted


def _common_view(trusted: Sequence[Mapping[int, Channel]]) -> tuple[list[int], set[int]]:
    """The receivers to use and the sources that they all track. One that shares none with the rest is left out."""
    receivers: list[int] = []
    common: set[int] = set()
    for receiver in sorted(range(len(trusted)), key=lambda each: -len(trusted[each])):
        if shared := (common & trusted[receiver].keys() if receivers else set(trusted[receiver])):
            receivers.append(receiver)
            common = shared
    return receivers, common
