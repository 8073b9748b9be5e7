"""Wang, Macabiau, Zhang and Escher, "Prediction and analysis of GBAS integrity monitoring availability" (2014)."""

from dataclasses import replace

from conformance.studies.validation.figures import Figure, Section
from gbas_ref.analysis.availability import Estimate, estimate
from gbas_ref.analysis.methods import default_study
from gbas_ref.analysis.study import Method, Runway, Site, Study
from gbas_ref.protocols.service_types import ServiceType

# Table 2: the station is at the glide path's intercept point, which 15 m over the threshold puts 286 m past it.
_LINZHI = Runway(site=Site(29.2955, 94.3222, 2952), heading_deg=52, along_m=286, above_m=2)
_SATELLITES, _LEVEL = 0.01, 0.10


def sections() -> list[Section]:
    return [
        Section(
            "Wang et al. (2014), Table 6: two points under an open sky",
            "GAST D with GAD C3, AAD B and AMD B, a 5° mask, and all 24 slots working, for a day in steps of 10 s. "
            "The paper gives neither its glide path angle nor AMD B. We take 3°, on which its points lie, and half "
            "the standard multipath. D_V is added outside the root. The rows with terrain, here and in the other "
            "tables, cannot be reproduced, because the terrain is not published.",
            [*_point("Point 2", 314, "4.45"), *_point("Point 3", 45, "3.39")],
        ),
        Section(
            "Wang et al. (2014), Table 7: a day of approaches under an open sky",
            "From 500 m down to 65 m for GAST C (GAD B3, AAD A, standard multipath) and to 15 m for GAST D (as "
            "above), in steps of 1 s. The paper's 7.61 satellites are those of Table 6, so these rows cannot include "
            "its 200 s wait for a rising satellite, and we leave that out too.",
            [*_approaches(ServiceType.C), *_approaches(ServiceType.D)],
        ),
    ]


def _case_2(method: Method, service: ServiceType) -> Study:
    """Table 3."""
    study = default_study(method, service)
    gad, aad, amd = "CBB" if service == ServiceType.D else "BAA"
    return replace(
        study,
        ground=replace(study.ground, accuracy_designator=gad, reference_receivers=3),
        airborne=replace(study.airborne, accuracy_designator=aad, multipath_designator=amd, rising_delay_s=0),
    )


def _means(name: str, found: Estimate, printed_vpl: str, why: str = "") -> list[Figure]:
    timeline = found.timeline
    return [
        Figure(f"{name}: mean satellites", "7.61", float(timeline.satellites.mean()), tolerance=_SATELLITES),
        Figure(f"{name}: mean VPL (m)", printed_vpl, float(timeline.level_m.mean()), why, tolerance=_LEVEL),
    ]


def _point(name: str, height_m: float, printed_vpl: str) -> list[Figure]:
    found = estimate(replace(_case_2(Method.POINT, ServiceType.D), height_m=height_m), _LINZHI)
    why = (
        "The paper weights its constellation's states, with probabilities that it does not give. We fail no satellite."
    )
    return [
        *_means(name, found, printed_vpl),
        Figure(f"{name}: epochs without GAST D", "0", int(found.timeline.outage.sum())),
        Figure(f"{name}: availability (%)", "99.999", 100 * found.availability, why),
    ]


def _approaches(service: ServiceType) -> list[Figure]:
    height_m, vpl, flown, lost = (15, "4.21", "666", "6") if service == ServiceType.D else (65, "3.55", "788", "0")
    study = replace(_case_2(Method.APPROACHES, service), height_m=height_m)
    found = estimate(study, _LINZHI)
    no_bound = replace(study.ground, k_md_e_gps=0, k_md_e_d_gps=0, ephemeris_decorrelation_m_per_m=0)
    unbounded = replace(study, step_s=5, ground=replace(no_bound, ephemeris_decorrelation_d_m_per_m=0))
    bound = (
        "We take the larger of VPL and the ephemeris bound, as the paper says it does. VPL alone averages "
        f"{estimate(unbounded, _LINZHI).timeline.level_m.mean():.2f} m."
    )
    name = f"GAST {service}"
    rounding = "An approach lasts a whole number of steps, and one step more or less moves the count by 1%."
    unexplained = (
        "Not reproduced. No epoch fails at the paper's own open-sky points either, and it does not say what failed "
        "here."
    )
    return [
        *_means(name, found, vpl, bound),
        Figure(f"{name}: approaches", flown, len(found.approaches_lost), rounding),
        Figure(f"{name}: approaches lost", lost, int(found.approaches_lost.sum()), unexplained),
    ]
