"""The monitors of ranging sources, reference receivers and the broadcast (B-3.6.7.2.2.5, B-3.6.7.3)."""

from collections.abc import Collection, Mapping, Sequence
from statistics import median

from gbas_ref.ground.channels import Channel
from gbas_ref.ground.settings import Thresholds

DISAGREEMENT_S = 3.0
FAST_D_DISAGREEMENT_S = 1.0


def stepped(code_surprise_m: float, carrier_surprise_m: float, interval_s: float, limits: Thresholds) -> bool:
    """A step or an excessive acceleration. Each surprise is a measurement less its prediction from the last epoch."""
    carrier_limit_m = limits.carrier_step_m + limits.normal_acceleration_m_s2 * interval_s * interval_s
    return abs(code_surprise_m) > limits.code_step_m or abs(carrier_surprise_m) > carrier_limit_m


def diverging(channel: Channel, rate_m_s: float, gain: float, limits: Thresholds) -> bool:
    """Takes the newest rate of code minus carrier through two low-pass filters, and tests the result."""
    channel.divergence_input_m_s += gain * (rate_m_s - channel.divergence_input_m_s)
    channel.divergence_m_s += gain * (channel.divergence_input_m_s - channel.divergence_m_s)
    return abs(channel.divergence_m_s) > limits.divergence_m_s


def implausible(corrections_m: Mapping[int, float], limits: Thresholds) -> list[int]:
    """The sources whose correction is too far from one receiver's others for its ephemeris or clock to be right."""
    middle_m = median(corrections_m.values()) if corrections_m else 0.0
    return [source_id for source_id, each in corrections_m.items() if abs(each - middle_m) > limits.correction_m]


def receiver_failed(tracked: Collection[int], suspect: Collection[int]) -> bool:
    """Faults on most of a receiver's sources at once are taken to be the receiver's own."""
    return 2 * len(suspect) > len(tracked)


class BroadcastMonitor:
    """Compares what was heard with what was meant to be sent (B-3.6.7.3.1.1). Once tripped, it stays so."""

    def __init__(self, fast_d: bool) -> None:
        self._allowed_s = FAST_D_DISAGREEMENT_S if fast_d else DISAGREEMENT_S
        self._disagreeing_since_s: float | None = None
        self.tripped = False

    def compare(self, time_s: float, meant: Sequence[bytes], heard: Sequence[bytes]) -> None:
        if list(meant) == list(heard):
            self._disagreeing_since_s = None
        elif self._disagreeing_since_s is None:
            self._disagreeing_since_s = time_s
        elif time_s - self._disagreeing_since_s >= self._allowed_s:
            self.tripped = True
