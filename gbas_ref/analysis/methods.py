"""The assumptions with which each method's source uses it."""

import math

from gbas_ref.analysis.constellations import standard_constellation
from gbas_ref.analysis.study import DECISION_HEIGHT_M, Airborne, Ground, Method, Satellites, Study
from gbas_ref.protocols.service_types import ServiceType
from gbas_ref.protocols.smoothing import LONG_SMOOTHING_S, SHORT_SMOOTHING_S


def default_study(method: Method, service: ServiceType = ServiceType.D) -> Study:
    """D 7.5.13.1 for the guidance, Braff for positioning, and Wang et al. for a point and for approaches."""
    if method == Method.GUIDANCE:
        return Study(service=service)
    if method == Method.POSITIONING:
        return Study(
            method=method,
            service=ServiceType.POSITIONING,
            satellites=Satellites(orbits=standard_constellation(24)),
            ground=Ground(reference_receivers=3),
            airborne=Airborne(accuracy_designator="B"),
        )
    gast_d, flown = service == ServiceType.D, method == Method.APPROACHES
    return Study(
        method=method,
        service=service,
        satellites=Satellites(orbits=standard_constellation(24), state_probabilities=(1.0,)),
        ground=Ground(k_b=5.6),
        airborne=Airborne(
            speed_m_s=72.0 if gast_d else 77.0,
            accuracy_designator="B",
            gast_d_noise_factor=math.sqrt(LONG_SMOOTHING_S / SHORT_SMOOTHING_S),
            max_s_vert=4.0,
            max_s_vert2=6.0,
            remove_satellites=True,
            k_dv=5.5,
            max_dv_m=2.0,
            rising_delay_s=200.0 if flown else 0.0,
        ),
        height_m=15.0 if gast_d and flown else DECISION_HEIGHT_M,
        step_s=1.0 if flown else 10.0,
    )
