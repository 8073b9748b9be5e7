"""A study, from its file and from the options that override it."""

from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any

from conformance.analyses.availability.constellation import read_satellites
from conformance.analyses.availability.recorded_station import RecordedStation, read_station, station_offset_m
from conformance.analyses.input_file import check, chosen, entries, name_of, placed_at, prepare
from conformance.files.yaml_file import Document, as_written, load_yaml
from gbas_ref.analysis.methods import default_study
from gbas_ref.analysis.study import Airborne, Mask, Method, Positioning, Raim, Runway, Site, Study
from gbas_ref.errors import InputError
from gbas_ref.protocols.service_types import ServiceType

DEFAULT_TARGET = 0.999
MAX_THRESHOLD_DISTANCE_M = 100_000
GLIDE_PATH_RANGE_DEG = (0.5, 30)

_RUNWAY_KEYS = [field.name for field in fields(Runway) if field.name not in ("name", "site", "mask")]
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
    """`stated` names the station's parameters that are not defaults, and `sources` says where things came from."""

    name: str
    document: str
    study: Study
    runways: list[Runway]
    own_target: float | None
    sweep: str | None
    stated: frozenset[str]
    sources: list[str]

    @property
    def target(self) -> float:
        return self.own_target or DEFAULT_TARGET


def read_request(path: Path | None, options: Overrides) -> Request:
    file = load_yaml(path) if path else Document({}, Path())
    prepare(file)
    check(file, "study")
    for section, first, second in _ALTERNATIVES:
        for entry in entries(file, section) if section == "runways" else [file.at(section)] * (section in file.data):
            if first in entry.data and second in entry.data:
                raise entry.error(f"give either {first} or {second}, not both", [second])
    try:
        return _request(file, options)
    except InputError as error:
        raise (InputError(error.cause) if path is None and str(error).startswith(".:") else error) from None


def _request(file: Document, options: Overrides) -> Request:
    data = file.data
    method = Method(data.get("method", Method.GUIDANCE))
    for key, methods in _ONLY_FOR.items():
        if key in data and method not in methods:
            raise file.error(f"{key} has no meaning for the method {method}", [key])
    recording = options.recording or _beside(file, data.get("recording"))
    recorded = read_station(recording, options.station) if recording else RecordedStation()
    service = ServiceType(data.get("service", "C" if recording and not recorded.offers_gast_d else "D"))
    study = default_study(method, service)
    if recording and study.service == ServiceType.D and not recorded.offers_gast_d:
        raise file.error("the recording has no additional data block 3, so it offers no GAST D", ["service"])

    constellation = data.get("constellation", {})
    almanac = options.almanac or _beside(file, constellation.get("almanac"))
    satellites, sources = read_satellites(file, study.satellites, almanac)
    stated = _station(file, recorded)
    runways = _runways(file, options, recorded, study)
    sweep = options.sweep or data.get("sweep")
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
    )


def _beside(file: Document, name: object) -> Path | None:
    return None if name is None else file.file.parent / as_written(name).replace("\\", "/")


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


def _runways(file: Document, options: Overrides, recorded: RecordedStation, study: Study) -> list[Runway]:
    place = (vars(recorded.site) if recorded.site else {}) | file.data.get("site", {})
    given = {"latitude_deg": options.latitude, "longitude_deg": options.longitude}
    place |= {key: value for key, value in given.items() if value is not None}
    site = Site(**place) if place.keys() >= given.keys() else None
    known = recorded.runways(site, study.service == ServiceType.D) if site else {}
    mask = _mask(file.at("mask")) if "mask" in file.data else Mask()

    if listed := entries(file, "runways"):
        runways = [_runway(entry, site, mask, known) for entry in listed]
    elif site is None:
        raise file.error("no site is given: use --latitude and --longitude, a recording, or a study with `site`")
    elif study.method == Method.POSITIONING or recorded.site is None:
        runways = [Runway(name="Site" if study.method == Method.POSITIONING else "Runway", site=site, mask=mask)]
    elif not (runways := [replace(runway, mask=mask) for runway in known.values()]):
        raise file.error(f"the recording has no usable approach for GAST {study.service}", ["recording"])

    for index, runway in enumerate(runways):
        with placed_at(file, ["runways", index]):
            _check_runway(runway, runways[:index])
    return runways if options.eig is None else [replace(runway, eig_m=options.eig) for runway in runways]


def _runway(entry: Document, site: Site | None, mask: Mask, recorded: dict[str, Runway]) -> Runway:
    data, name = entry.data, name_of(entry)
    site = Site(**data["site"]) if "site" in data else site
    if site is None:
        raise entry.error("neither this runway nor the study has a `site`")
    changes = chosen(data, _RUNWAY_KEYS)
    if "threshold" in data:
        changes |= station_offset_m(site, Site(**{"height_m": site.height_m} | data["threshold"]), data["heading_deg"])
    elif "distance_m" in data:
        changes |= {"along_m": data["distance_m"], "across_m": 0.0}
    elif recorded and name not in recorded:
        raise entry.error(f"give this runway's place, or name one of the recording's: {', '.join(recorded)}")
    runway = recorded.get(name) or Runway(name=name, site=site)
    return replace(runway, site=site, mask=_mask(entry.at("mask")) if "mask" in data else mask, **changes)


def _check_runway(runway: Runway, earlier: list[Runway]) -> None:
    if any(runway.name == each.name for each in earlier):
        raise InputError(f"two runways are named {runway.name}")
    if runway.distance_m > MAX_THRESHOLD_DISTANCE_M:
        raise InputError(f"the threshold of {runway.name} is {runway.distance_m / 1000:.0f} km from the station")
    if not GLIDE_PATH_RANGE_DEG[0] <= runway.glide_path_angle_deg <= GLIDE_PATH_RANGE_DEG[1]:
        raise InputError(f"{runway.name} has a glide path angle of {runway.glide_path_angle_deg:g}°")


def _mask(entry: Document) -> Mask:
    terrain = tuple((each["azimuth_deg"], each["elevation_deg"]) for each in entry.data.get("terrain", ()))
    heights: dict[float, float] = {}
    for index, (azimuth_deg, elevation_deg) in enumerate(terrain):
        if heights.setdefault(azimuth_deg % 360, elevation_deg) != elevation_deg:
            raise entry.error(f"the azimuth {azimuth_deg:g}° has two elevations", ["terrain", index])
    return Mask(terrain_deg=tuple(heights.items()), **chosen(entry.data, ["elevation_deg"]))


def _check_sweep(sweep: str | None, study: Study, runways: list[Runway], stated: dict[str, Any], eig: Any) -> None:
    if (sweep or eig is not None) and not study.depends_on_eig:
        raise InputError("E_IG and sweeps need GAST D, without max_s_vert or max_s_vert2")
    if sweep == "distance" and ("m_eig_m_per_km" not in stated or any(each.eig_m is not None for each in runways)):
        raise InputError("a sweep of distance needs the station's y_eig_m and m_eig_m_per_km, and no fixed E_IG")
