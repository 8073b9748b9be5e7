"""An ionosphere budget, from its file."""

from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import NormalDist
from typing import Any

from conformance.catalogue.catalogue import Catalogue
from conformance.catalogue.loading import load_catalogue
from conformance.catalogue.records import Record
from conformance.core.yaml_file import Document, as_written
from conformance.studies.input_file import chosen, entries, name_of
from conformance.studies.ionosphere_budget.linked_study import LinkedStudy, read_linked_study
from gbas_ref.analysis.ionosphere.encounter import ASSUMED_PROFILES, Scenario, SpeedProfile
from gbas_ref.analysis.ionosphere.monitors import Monitors, assumed_monitors
from gbas_ref.analysis.ionosphere.search import USUAL_FINENESS
from gbas_ref.analysis.wedge import WedgeModel
from gbas_ref.protocols.service_types import ServiceType

CLAUSE = "B-3.6.7.3.4"
THREAT_MODEL = "D-7.5.6.1.7"
RISK = "unreported_error_risk"
# Each monitor's name for a reader, the unit of its statistic, and that unit in the file's keys
MONITORS = {
    "gradient": ("ground gradient monitor", "mm/km", "_mm_km"),
    "ground_divergence": ("ground divergence monitor", "m/s", "_m_s"),
    "airborne_divergence": ("airborne divergence monitor", "m/s", "_m_s"),
    "dual_solution": ("dual-solution monitor", "m", "_m"),
}
MOST_RUNWAYS = 100

_FIRST_EDITION_WITH_E_IG = "eig-limit"
# The risk must be below its limit, not at it.
_SHARE_OF_THE_LIMIT = 0.99


@dataclass(frozen=True, kw_only=True)
class Budget:
    """`record` is the clause in the edition asked for. `assumed_monitors` are those that the file leaves to us."""

    scenario: Scenario
    thresholds_m: dict[str, float]
    record: Record
    standard_threat: WedgeModel
    threat_document: str
    risk: float
    prior: float
    is_prior_stated: bool
    fineness: int
    assumed_monitors: list[str]
    study: LinkedStudy | None
    gast_c: dict[str, Any]

    @property
    def has_gast_d(self) -> bool:
        return self.study is None or self.study.request.study.service == ServiceType.D


def read_budget(file: Document, catalogue: Catalogue) -> Budget:
    data, aircraft = file.data, file.data.get("aircraft", {})
    if ("study" in data) == ("runways" in data):
        raise file.error("give either `runways`, or a `study` that has them", ["runways"])
    if "gast_c" in data and "study" not in data:
        raise file.error("gast_c needs a `study`, for the site and what the station broadcasts", ["gast_c"])
    study = read_linked_study(file.at("study")) if "study" in data else None
    record = catalogue[CLAUSE]
    amended = record if RISK in record.limits else load_catalogue(_FIRST_EDITION_WITH_E_IG)[CLAUSE]
    risk = float(f"{_SHARE_OF_THE_LIMIT * amended.limit(RISK, 'per landing').value:.6g}")
    prior = data.get("prior_per_landing", 1.0)
    if not 0 < 2 * risk <= prior:
        raise file.error(f"the prior must be at least twice the risk allowed, {risk:g}", ["prior_per_landing"])
    standard = WedgeModel(**catalogue[THREAT_MODEL].parameters["wedge"])
    monitors, assumed = _monitors(data.get("monitors", {}))
    scenario = Scenario(
        threat=_threat(file, standard),
        monitors=monitors,
        k_md=-NormalDist().inv_cdf(risk / prior),
        profiles=tuple(map(_profile, entries(file, "aircraft", "speed_profiles"))) or ASSUMED_PROFILES,
        time_to_flag_s=amended.limit("time_to_flag", "s").value,
        **chosen(aircraft, ["correction_age_s"]),
        **chosen(data.get("threat_space", {}), ["pierce_point_speed_m_s"]),
    )
    budget = Budget(
        scenario=scenario,
        thresholds_m=_thresholds_m(file, study),
        record=record,
        standard_threat=standard,
        threat_document=as_written(data.get("threat_space", {}).get("document", "")).strip(),
        risk=risk,
        prior=prior,
        is_prior_stated="prior_per_landing" in data,
        fineness=int(data.get("fineness", USUAL_FINENESS)),
        assumed_monitors=assumed,
        study=study,
        gast_c=data.get("gast_c", {}),
    )
    if not (budget.has_gast_d or budget.gast_c):
        raise file.error("the study offers no GAST D, and so has no E_IG: add `gast_c`", ["study"])
    return budget


def _thresholds_m(file: Document, study: LinkedStudy | None) -> dict[str, float]:
    thresholds_m = {each.name: each.distance_m for each in study.request.runways} if study else {}
    if not len(thresholds_m) <= MOST_RUNWAYS:
        raise file.error(f"the study has more than {MOST_RUNWAYS} runway ends", ["study"])
    for entry in entries(file, "runways"):
        if name_of(entry) in thresholds_m:
            raise entry.error(f"two runways are named {name_of(entry)}")
        thresholds_m[name_of(entry)] = float(entry.data["distance_m"])
    return thresholds_m


def _threat(file: Document, standard: WedgeModel) -> WedgeModel:
    threat = replace(standard, **chosen(file.data.get("threat_space", {}), vars(standard)))
    if threat.widest_km < threat.narrowest_km:
        cause = f"the narrowest wedge, {threat.narrowest_km:g} km, is wider than the widest, {threat.widest_km:g} km"
        raise file.error(cause, ["threat_space"])
    return threat


def _monitors(described: dict[str, Any] | str) -> tuple[Monitors, list[str]]:
    """A monitor is described whole, or is `none`, or is left to our assumption."""
    if isinstance(described, str):
        return Monitors(), []
    assumed = assumed_monitors()
    own: dict[str, Any] = dict.fromkeys(described)
    for name, data in described.items():
        if isinstance(data, dict):
            keys = {f"{each}{MONITORS[name][2]}": each for each in ("threshold", "sigma")}
            own[name] = type(assumed.present[name])(**{str(keys.get(key, key)): each for key, each in data.items()})
    return replace(assumed, **own), [name for name in MONITORS if name not in own]


def _profile(entry: Document) -> SpeedProfile:
    points = entry.data["points"]
    times_s = tuple(-float(each["before_threshold_s"]) for each in points)
    if times_s[-1] or any(later <= earlier for earlier, later in pairwise(times_s)):
        raise entry.error("before_threshold_s must fall from each point to the next, and end at 0", ["points"])
    return SpeedProfile(name_of(entry), times_s, tuple(float(each["speed_m_s"]) for each in points))
