"""The monitors that can find a wedge. Each has normal noise on a statistic that grows with the wedge's slope."""

from dataclasses import dataclass

from gbas_ref.airborne.settings import MonitorSettings
from gbas_ref.ground.settings import Thresholds

# A monitor gets no credit for an alert older than this, however long it bars a satellite.
LONGEST_HOLD_S = 600.0
ON_THE_GROUND = ("gradient", "ground_divergence")


@dataclass(frozen=True, kw_only=True)
class Monitor:
    """`threshold` and `sigma` are in the statistic's unit. An alert bars the satellite for at least `hold_s`."""

    threshold: float
    sigma: float
    latency_s: float
    hold_s: float = 0.0

    def detectable(self, k_md: float) -> float:
        """The statistic that is missed with the probability Q(k_md)."""
        return self.threshold + k_md * self.sigma

    def credited_s(self, time_to_flag_s: float = 0.0) -> tuple[float, float]:
        """The first and last time at which an alert bars the satellite at time zero, or within `time_to_flag_s`.

        A quick monitor gets no credit for what it sees after time zero.
        """
        last_s = -max(self.latency_s - time_to_flag_s, 0.0)
        return last_s - min(self.hold_s, LONGEST_HOLD_S), last_s


@dataclass(frozen=True, kw_only=True)
class Divergence(Monitor):
    """The rate of code minus carrier in m/s, which is twice the rate of the delay, through two first-order filters."""

    time_constant_s: float


@dataclass(frozen=True, kw_only=True)
class Gradient(Monitor):
    """The slope in mm/km, between the reference point and an antenna `baseline_m` away, on the side that sees less.

    It sees only the part of the slope that lies along the runway, unless it has baselines in `all_directions`.
    """

    baseline_m: float
    all_directions: bool = False


@dataclass(frozen=True, kw_only=True)
class Monitors:
    """`dual_solution` tests one satellite's 30 s corrected range less its 100 s one, in metres."""

    gradient: Gradient | None = None
    ground_divergence: Divergence | None = None
    airborne_divergence: Divergence | None = None
    dual_solution: Monitor | None = None

    @property
    def present(self) -> dict[str, Monitor]:
        return {name: monitor for name, monitor in vars(self).items() if monitor}


def assumed_monitors() -> Monitors:
    """The reference station's and receiver's, with a sixth of each threshold as noise. None is the standard's.

    The reference station has no gradient monitor. This one just finds the 300 mm/km of the note to B-3.6.7.3.4.
    """
    ground, air = Thresholds(), MonitorSettings()
    return Monitors(
        gradient=Gradient(threshold=150, sigma=24, latency_s=1.5, hold_s=ground.quarantine_s, baseline_m=200),
        ground_divergence=Divergence(
            threshold=ground.divergence_m_s,
            sigma=ground.divergence_m_s / 6,
            latency_s=1.5,
            hold_s=ground.quarantine_s,
            time_constant_s=ground.divergence_time_constant_s,
        ),
        airborne_divergence=Divergence(
            threshold=air.divergence_threshold_m_s,
            sigma=air.divergence_threshold_m_s / 6,
            latency_s=0.5,
            hold_s=air.exclusion_s,
            time_constant_s=air.divergence_time_constant_s,
        ),
        dual_solution=Monitor(
            threshold=air.dsigma_threshold_m, sigma=air.dsigma_threshold_m / 6, latency_s=0.5, hold_s=air.exclusion_s
        ),
    )
