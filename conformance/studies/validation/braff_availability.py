"""Braff (2001): the figures that come from a model of the constellation, beside our own geometry."""

from dataclasses import replace
from statistics import fmean

from conformance.studies.validation.figures import Figure, Section
from gbas_ref.analysis.availability import estimate, with_fallback
from gbas_ref.analysis.few_in_view import few_in_view
from gbas_ref.analysis.methods import default_study
from gbas_ref.analysis.study import Ground, Method, Positioning, Raim, Runway, Site, Study

_YEAR_H = 8766
_AIRPORTS = {
    "Seattle": Site(47.45, -122.31),
    "Los Angeles": Site(33.94, -118.41),
    "Denver": Site(39.86, -104.67),
    "Dallas": Site(32.90, -97.04),
    "Chicago": Site(41.98, -87.90),
    "Atlanta": Site(33.64, -84.43),
    "Miami": Site(25.80, -80.29),
    "New York": Site(40.64, -73.78),
}
_PLACES = [Runway(site=site) for site in _AIRPORTS.values()]
_STEP_S = 300
_TABLE_B_1_STATES = (0.9373, 0.0618, 0.0009)
# By satellites failed: five in view, and four
_TABLE_B_1 = {
    0: ("0.0000", "0.0000"),
    1: ("0.0172", "0.0000"),
    2: ("0.0747", "0.0101"),
    3: ("0.1096", "0.0179"),
    4: ("0.1725", "0.0413"),
}
_INMARSAT_DEG = (-54.0, -178.0)
_RAIM = Raim(sigma_m=8, false_alert_probability=1e-5, missed_detection_probability=1e-3)


def sections() -> list[Section]:
    return [
        Section(
            "Braff (2001), Table B-1: few satellites in view",
            "The paper names neither its sites nor its mask. We take the 24 slots, a 5° mask, and a day in steps of "
            f"60 s at {', '.join(_AIRPORTS)}. Each satellite is as likely to fail as any other. The paper's zeros are "
            "read to four places, like the rest of its table.",
            _few_in_view(),
        ),
        Section(
            "Braff (2001), Appendices B and C: RAIM and geometry",
            "The paper gives σ = 8 m and an alert limit of 0.1 NM. All the rest is assumed: the sites and mask above, "
            f"steps of {_STEP_S} s, Table B-1's probabilities of failures, a chi-squared test with false alerts at "
            "1e-5 and misses at 1e-3, and geostationary satellites at 54° W and 178° W with the same σ. Exclusion "
            "needs detection to hold, at those same probabilities, with any one satellite left out. The paper's own "
            "model of outages and repairs is not given, so each row also says what other assumptions would give. "
            "The paper's figures are not reproduced: with these assumptions ours are all more hopeful.",
            [*_raim(), _geometry()],
        ),
        Section(
            "Braff (2001), Appendix C: availability",
            "The paper's own geometry and RAIM availabilities, combined with its station, which takes 4.5 h to "
            "restore.",
            _combined(),
        ),
    ]


def _study(states: tuple[float, ...] = _TABLE_B_1_STATES, geostationary_deg: tuple[float, ...] = ()) -> Study:
    study = default_study(Method.POSITIONING)
    satellites = replace(study.satellites, state_probabilities=states, geostationary_longitudes_deg=geostationary_deg)
    return replace(study, satellites=satellites, step_s=_STEP_S)


def _few_in_view() -> list[Figure]:
    study, figures = replace(_study(), step_s=60), []
    by_place = [few_in_view(study, [place], _TABLE_B_1) for place in _PLACES]
    for failed, row in _TABLE_B_1.items():
        for column, (name, printed) in enumerate(zip(("five", "four"), row, strict=True)):
            shares = [place[failed][column] for place in by_place]
            why = f"Our sites give from {min(shares):.4f} to {max(shares):.4f}."
            figures.append(Figure(f"{24 - failed} working: {name} in view", printed, fmean(shares), why))
    return figures


def _raim() -> list[Figure]:
    def figure(what: str, printed: str, geostationary_deg: tuple[float, ...], exclusion: bool) -> Figure:
        def availability(states: tuple[float, ...] = _TABLE_B_1_STATES, **changes: float) -> float:
            raim = replace(_RAIM, exclusion=exclusion, **changes)
            study = replace(_study(states, geostationary_deg), positioning=Positioning(raim=raim))
            return fmean(estimate(study, place).raim_availability for place in _PLACES)

        why = (
            f"False alerts at 1e-7 give {availability(false_alert_probability=1e-7):.4f}, and two satellites "
            f"always out give {availability((0, 0, 1)):.4f}."
        )
        ours = availability()
        outage = f"The paper's RAIM is out {(1 - float(printed)) / (1 - ours):.1f} times as often."
        return Figure(what, printed, ours, f"{outage} {why}")

    with_geostationary = figure("Detection, with two geostationary satellites (C-3)", "0.98705", _INMARSAT_DEG, False)
    return [
        figure("Detection, GPS alone (C-3)", "0.95132", (), False),
        with_geostationary,
        replace(with_geostationary, what="The same, as Appendix B gives it", printed="0.987", why="As above."),
        figure("Exclusion, with two geostationary satellites (Appendix B)", "0.822", _INMARSAT_DEG, True),
    ]


def _geometry() -> Figure:
    ours = fmean(estimate(_study(), place).geometry_availability for place in _PLACES)
    why = "With two failures at most, HPL almost never reaches 185 m."
    return Figure("The station's own service, GPS alone (C-2)", "0.999801", ours, why)


def _combined() -> list[Figure]:
    def figure(what: str, printed: str, years: float, geometry: float, raim: float) -> Figure:
        station = Ground(mean_time_between_outages_h=years * _YEAR_H, mean_time_to_restore_h=4.5)
        return Figure(what, printed, with_fallback(station.availability, geometry, raim), is_arithmetic=True)

    return [
        figure("GPS, an outage every 3 months", "0.9997", 0.25, 0.999801, 0.95132),
        figure("GPS, an outage every 3 years", "0.9998", 3, 0.999801, 0.95132),
        figure("With two geostationary satellites, 3 months", "0.99996", 0.25, 0.999986, 0.98705),
        figure("With two geostationary satellites, 3 years", "0.99998", 3, 0.999986, 0.98705),
    ]
