"""The moving wedge of ionospheric delay (D 7.5.6.1.7), and the gradients that a station must find in it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

_MM_PER_M = 1000


@dataclass(frozen=True)
class WedgeModel:
    """Each of `speed_classes` gives the `steepest_mm_km` of the wedges that move at up to `up_to_m_s`."""

    speed_classes: Sequence[Mapping[str, float]]
    narrowest_km: float
    widest_km: float
    most_delay_m: float

    @property
    def steepest_mm_km(self) -> float:
        by_delay = self.most_delay_m * _MM_PER_M / self.narrowest_km
        return min(by_delay, max(each["steepest_mm_km"] for each in self.speed_classes))

    def widest_km_at(self, gradient_mm_km: float) -> float:
        return min(self.widest_km, self.most_delay_m * _MM_PER_M / gradient_mm_km)

    def fastest_m_s_at(self, gradient_mm_km: float) -> float:
        speeds = [each["up_to_m_s"] for each in self.speed_classes if each["steepest_mm_km"] >= gradient_mm_km]
        return max(speeds, default=0.0)

    def includes(self, other: "WedgeModel") -> bool:
        return (
            all(self.fastest_m_s_at(each["steepest_mm_km"]) >= each["up_to_m_s"] for each in other.speed_classes)
            and self.narrowest_km <= other.narrowest_km
            and self.widest_km >= other.widest_km
            and self.most_delay_m >= other.most_delay_m
        )


def critical_gradient_mm_km(delay_m: float, distance_m: float) -> float:
    """The gradient that builds up `delay_m` between the station and a threshold (B-3.6.7.3.4)."""
    return delay_m * _MM_PER_M * 1000 / distance_m
