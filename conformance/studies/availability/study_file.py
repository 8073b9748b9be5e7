"""A study, from its file and from the options that override it."""

import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from conformance.core.yaml_file import Document, as_written, load_yaml
from conformance.studies.availability.constellation import read_satellites
from conformance.studies.availability.grid_file import read_grid
from conformance.studies.availability.recorded_station import RecordedStation, read_station
from conformance.studies.availability.runways import read_runways
from conformance.studies.input_file import check, chosen, entries, name_of, placed_at, prepare, take_equipment
from gbas_ref.analysis.maps import Grid
from gbas_ref.analysis.methods import default_study
from gbas_ref.analysis.study import Airborne, Method, Positioning, Raim, Runway, Study
from gbas_ref.errors import InputError
from gbas_ref.protocols.service_types import ServiceType

DEFAULT_TARGET = 0.999

_SIGMAS = ("sigma_pr_gnd_m", "sigma_pr_gnd_d_m", "sigma_pr_gnd_30_m")
_ONLY_FOR = {
    "positioning": [Method.POSITIONING],
    "service": [Method.GUIDANCE, Method.POINT, Method.APPROACHES],
    "runways": [Method.GUIDANCE, Method.POINT, Method.APPROACHES],
    "height_m": [Method.POINT, Method.APPROACHES],
    "start_height_m": [Method.APPROACHES],
}
_ALTERNATIVES = (
    ("constellation", "slots", "almanac"),
    ("aircraft", "accuracy_designator", "sigma_receiver_m"),
    ("aircraft", "max_ev_m", "max_s_vert"),
    ("aircraft", "max_ev_m", "max_s_vert2"),
    ("positioning", "raim", "raim_availability"),
    ("runways", "threshold", "distance_m"),
)


@dataclass(frozen=True, kw_only=True)
class Overrides:
    """What the command line says. It takes the place of what the file says."""

    latitude: float | None = None
    longitude: float | None = None
    eig: float | None = None
    almanac: Path | None = None
    recording: Path | None = None
    station: str | None = None
    target: float | None = None
    sweep: str | None = None


@dataclass(frozen=True, kw_only=True)
class Request:
    """`stated` names the station's parameters that are not defaults, and `sources` says where things came from.

    With a `grid`, the runway ends are moved to each of its sites.
    """

    name: str
    document: str
    study: Study
    runways: list[Runway]
    own_target: float | None
    sweep: str | None
    stated: frozenset[str]
    sources: list[str]
    grid: Grid | None
    equipment: dict[str, Any]

    @property
    def target(self) -> float:
        return self.own_target or DEFAULT_TARGET


def read_request(path: Path | None, options: Overrides) -> Request:
    try:
        return request_of(load_yaml(path) if path else Document({}, Path()), options)
    except InputError as error:
        raise (InputError(error.cause) if path is None and str(error).startswith(".:") else error) from None


def request_of(file: Document, options: Overrides) -> Request:
    prepare(file)
    equipment = take_equipment(file)
    check(file, "study")
    for section, first, second in _ALTERNATIVES:
        for entry in entries(file, section) if section == "runways" else [file.at(section)] * (section in file.data):
            if first in entry.data and second in entry.data:
                raise entry.error(f"give either {first} or {second}, not both", [second])
    return _request(file, options, equipment)


def _request(file: Document, options: Overrides, equipment: dict[str, Any]) -> Request:
    data = file.data
    method = Method(data.get("method", Method.GUIDANCE))
    for key, methods in _ONLY_FOR.items():
        if key in data and method not in methods:
            raise file.error(f"{key} has no meaning for the method {method}", [key])
    recording = options.recording or _named_file(file, "recording")
    recorded = read_station(recording, options.station) if recording else RecordedStation()
    service = ServiceType(data.get("service", "C" if recording and not recorded.offers_gast_d else "D"))
    study = default_study(method, service)
    if recording and study.service == ServiceType.D and not recorded.offers_gast_d:
        raise file.error("the recording has no additional data block 3, so it offers no GAST D", ["service"])

    almanac = options.almanac or _named_file(file, "constellation", "almanac")
    satellites, sources = read_satellites(file, study.satellites, almanac)
    stated = _station(file, recorded)
    place = {"latitude_deg": options.latitude, "longitude_deg": options.longitude}
    sweep = options.sweep or data.get("sweep")
    grid = None if any(each is not None for each in place.values()) else read_grid(file, recording, sweep)
    runways = read_runways(file, place if grid is None else vars(next(grid.sites())), recorded, study)
    if options.eig is not None:
        runways = [replace(runway, eig_m=options.eig) for runway in runways]
    names_eig = bool(sweep or "y_eig_m" in stated or any(runway.eig_m is not None for runway in runways))
    study = replace(
        study,
        satellites=satellites,
        ground=replace(study.ground, **stated),
        airborne=_airborne(file, study.airborne, names_eig),
        positioning=_positioning(data.get("positioning", {})),
        **chosen(data, ("height_m", "start_height_m", "duration_s", "step_s")),
    )
    if satellites.geostationary_longitudes_deg and study.airborne.sigma_receiver_geostationary_m is None:
        cause = "geostationary satellites need aircraft.sigma_receiver_geostationary_m, which our sources lack"
        raise file.error(cause, ["constellation", "geostationary_longitudes_deg"])
    with placed_at(file, ["sweep"]):
        _check_sweep(sweep, study, runways, stated, options.eig)
    if recording:
        sources.append(f"The station as recorded in {recording.name}, with the largest of each value broadcast.")
    return Request(
        name=name_of(file, "Availability"),
        document=f"gbas availability {file.file.name}".strip(),
        study=study,
        runways=runways,
        own_target=options.target or data.get("target"),
        sweep=sweep,
        stated=frozenset(stated),
        sources=sources,
        grid=grid,
        equipment=_identity(file, equipment, recorded),
    )


def _identity(file: Document, named: dict[str, Any], recorded: RecordedStation) -> dict[str, Any]:
    if not (gbas_id := (recorded.gbas_id or "").strip()):
        return named
    if named.get("gbas_id", gbas_id) != gbas_id:
        raise file.error(f"the study is for {named['gbas_id']}, but the recording is of {gbas_id}", ["recording"])
    return named | {"gbas_id": gbas_id}


def _named_file(file: Document, *keys: str) -> Path | None:
    entry = file.at(*keys)
    if isinstance(entry.data, dict):
        return None
    path = file.file.parent / as_written(entry.data).replace("\\", "/")
    if not os.path.exists(path):  # noqa: PTH110  (Path.exists raises on a name that is too long)
        raise entry.error(f"there is no file {path}")
    return path


def _station(file: Document, recorded: RecordedStation) -> dict[str, Any]:
    own = file.data.get("station", {})
    curve = dict.fromkeys(_SIGMAS) if "accuracy_designator" in own else {}
    stated: dict[str, Any] = recorded.ground | curve | own
    if "reference_receivers" in stated:
        stated["reference_receivers"] = int(stated["reference_receivers"])
    return stated


def _airborne(file: Document, default: Airborne, names_eig: bool) -> Airborne:
    """What a study states displaces any default that would hide it."""
    own = dict(file.data.get("aircraft", {}))
    if names_eig or own.keys() & {"max_ev_m", "max_el_m"}:
        default = replace(default, max_s_vert=None, max_s_vert2=None)
    if "sigma_receiver_m" in own:
        default = replace(default, accuracy_designator=None)
    airborne = replace(default, **own)
    if "max_dv_m" in own and not airborne.k_dv:
        raise file.error("max_dv_m needs k_dv, which sets the size of D_V", ["aircraft", "max_dv_m"])
    return airborne


def _positioning(data: dict[str, Any]) -> Positioning:
    raim = Raim(**data["raim"]) if "raim" in data else data.get("raim_availability", 0.0)
    return Positioning(raim=raim, **chosen(data, ("distance_m", "height_m", "alert_limit_m")))


def _check_sweep(sweep: str | None, study: Study, runways: list[Runway], stated: dict[str, Any], eig: Any) -> None:
    if (sweep or eig is not None) and not study.depends_on_eig:
        raise InputError("E_IG and sweeps need GAST D, without max_s_vert or max_s_vert2")
    if sweep == "distance" and ("m_eig_m_per_km" not in stated or any(each.eig_m is not None for each in runways)):
        raise InputError("a sweep of distance needs the station's y_eig_m and m_eig_m_per_km, and no fixed E_IG")
