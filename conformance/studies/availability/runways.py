"""The runway ends of a study, from its file or from a recording."""

from dataclasses import fields, replace

from conformance.core.yaml_file import Document
from conformance.studies.availability.recorded_station import RecordedStation, station_offset_m
from conformance.studies.input_file import chosen, entries, name_of, placed_at
from gbas_ref.analysis.study import Mask, Method, Runway, Site, Study
from gbas_ref.errors import InputError
from gbas_ref.protocols.service_types import ServiceType

MAX_THRESHOLD_DISTANCE_M = 100_000
GLIDE_PATH_RANGE_DEG = (0.5, 30)

_RUNWAY_KEYS = [field.name for field in fields(Runway) if field.name not in ("name", "site", "mask")]


def read_runways(
    file: Document, given: dict[str, float | None], recorded: RecordedStation, study: Study
) -> list[Runway]:
    """`given` has the latitude and longitude from the command line."""
    place = (vars(recorded.site) if recorded.site else {}) | file.data.get("site", {})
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
    return runways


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
