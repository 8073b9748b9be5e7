"""The monitors of ranging sources, reference receivers and the broadcast (B-3.6.7.2.2.5, B-3.6.7.3)."""

from collections.abc import Collection, Mapping, Sequence
from statistics import median

from gbas_ref.errors import InputError
from gbas_ref.ground.channels import Channel
from gbas_ref.ground.settings import Thresholds
from gbas_ref.ranging_sources import GLONASS_IDS
from gbas_ref.vdb.codings import SLOT_LETTERS

DISAGREEMENT_S = 3.0
FAST_D_DISAGREEMENT_S = 1.0
UNASSIGNED_SLOT_LIMIT_DBC = -105.0

_FEWEST_FOR_A_MEDIAN = 3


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
    """The sources whose correction is too far from one receiver's others for its ephemeris or clock to be right.

    GLONASS keeps its own time, so its sources are compared with each other wherever there are enough of them.
    """
    glonass_m = {source_id: each for source_id, each in corrections_m.items() if source_id in GLONASS_IDS}
    if _FEWEST_FOR_A_MEDIAN <= len(glonass_m) < len(corrections_m):
        others_m = {source_id: each for source_id, each in corrections_m.items() if source_id not in glonass_m}
        return implausible(glonass_m, limits) + implausible(others_m, limits)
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


class TransmitterMonitor:
    """Watches the transmitter's slots (B-3.6.7.3.1.2) and its power (B-3.6.7.3.1.3). Once tripped, it stays so.

    One emission in an unassigned slot trips it. Too much power must be seen in two frames running, so that it ends
    within the second that the standard allows, and one wild reading ends nothing.
    """

    def __init__(self, slots: str, limits: Thresholds) -> None:
        self._slots, self._limits = slots, limits
        self._was_too_strong = False
        self.tripped = False

    def measure(self, powers_db: Sequence[float]) -> None:
        """A reading that is not a number counts as one above its limit."""
        if len(powers_db) != len(SLOT_LETTERS):
            raise InputError(f"a frame has {len(SLOT_LETTERS)} slots, and {len(powers_db)} powers were given")
        by_slot = dict(zip(SLOT_LETTERS, powers_db, strict=True))
        too_strong = not all(by_slot[slot] <= self._limits.excess_power_db for slot in self._slots)
        in_its_slots = all(by_slot[slot] <= UNASSIGNED_SLOT_LIMIT_DBC for slot in by_slot.keys() - set(self._slots))
        self.tripped |= (too_strong and self._was_too_strong) or not in_its_slots
        self._was_too_strong = too_strong
