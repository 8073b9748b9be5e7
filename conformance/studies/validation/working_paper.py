"""The NSP/6 working paper on E_IG (2020)."""

from conformance.studies.validation.figures import Figure, Section
from gbas_ref.analysis.availability import estimate
from gbas_ref.analysis.study import EIG_LIMIT_M, Runway, Site, Study

# The almanac is not part of the project, so these are stored. A test works them out again where the file is at hand.
ALMANAC_UNAVAILABILITY = {Site(60, 0): 4.960e-5, Site(60, 30): 4.217e-3}

_LATITUDES_DEG = (0, 15, 30, 45, 75)
_LONGITUDES_DEG = range(-180, 180, 30)


def unavailability(study: Study, site: Site) -> float:
    return 1 - estimate(study, Runway(site=site, eig_m=EIG_LIMIT_M)).screening_availability


def sections() -> list[Section]:
    why = "For some minutes a day, the slots leave a geometry here that fails the limit for two satellites."
    sites = [*(Site(each, 0) for each in _LATITUDES_DEG), *(Site(60, each) for each in _LONGITUDES_DEG)]
    figures = [
        Figure(f"Unavailability at {_place(site)}", "<1e-3", unavailability(Study(), site), why) for site in sites
    ]
    missed = sum(not each.agrees for each in figures[len(_LATITUDES_DEG) :])
    stored = [
        Figure(f"With the almanac of 31 March 2016, at {_place(site)}", "<1e-3", ours, "The real sky misses it too.")
        for site, ours in ALMANAC_UNAVAILABILITY.items()
    ]
    return [
        Section(
            "The NSP/6 working paper (2020): availability at the limit on E_IG",
            "The paper says that an E_IG of 2.75 m keeps 0.999 at Category III airports, which it does not list, "
            "counting only geometry screening. These are the defaults of `gbas availability`, with the 27 slots. At "
            f"60° N they miss it at {missed} of {len(_LONGITUDES_DEG)} longitudes, so latitude alone does not decide. "
            "They come in pairs, because a day's geometries repeat 180° away. Which they are depends on where the "
            "slots stand over the earth, which is unconfirmed. The last two rows have the real GPS constellation, "
            "with the same probabilities of failure. Its almanac (Orekit's `20160331.alm`) is not part of the "
            "project, so those two figures are stored. `gbas availability` gives them with `--almanac`.",
            [*figures, *stored],
        )
    ]


def _place(site: Site) -> str:
    return f"{site.latitude_deg:g}° N, {abs(site.longitude_deg):g}° {'W' if site.longitude_deg < 0 else 'E'}"
