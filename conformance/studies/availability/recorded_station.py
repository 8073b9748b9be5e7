"""A station's parameters and runway ends, as a recording of its broadcast gives them."""

import math
from dataclasses import astuple, dataclass, field
from pathlib import Path
from typing import Any

from gbas_ref.analysis.study import Runway, Site
from gbas_ref.errors import InputError
from gbas_ref.gnss.positions import east_north_up_m, ecef_m
from gbas_ref.protocols.alert_limits import METRES_PER_FOOT
from gbas_ref.ranging_sources import Constellation, constellation_of
from gbas_ref.recordings.reading import read_bursts
from gbas_ref.recordings.stations import read_messages
from gbas_ref.vdb.messages import FasDataSet, Message, Type1, Type2, Type4, Type11

_GAST_C_DESIGNATORS = (1, 2, 3, 4)
_GAST_D_DESIGNATORS = (2, 3, 4)


@dataclass
class RecordedStation:
    """`ground` holds fields of Ground. Where one changed during the recording, it has the largest value."""

    gbas_id: str | None = None
    site: Site | None = None
    ground: dict[str, Any] = field(default_factory=dict)
    approaches: dict[str, FasDataSet] = field(default_factory=dict)

    @property
    def offers_gast_d(self) -> bool:
        return "k_md_e_d_gps" in self.ground

    def runways(self, site: Site, gast_d: bool) -> dict[str, Runway]:
        """The approaches that offer the service, and are not withdrawn."""
        designators = _GAST_D_DESIGNATORS if gast_d else _GAST_C_DESIGNATORS
        return {
            name: _runway(name, fas, site)
            for name, fas in self.approaches.items()
            if fas.approach_performance_designator in designators and None not in (fas.fasval_m, fas.faslal_m)
        }


def read_station(path: Path, gbas_id: str | None) -> RecordedStation:
    station = RecordedStation()
    for _, message in read_messages(read_bursts(path), gbas_id, types=(1, 2, 4, 11)):
        for name, value in _parameters(message):
            if value is not None:
                station.ground[name] = max(value, station.ground.get(name, value))
        if isinstance(message, Type2):
            station.gbas_id = message.gbas_id
            station.site = Site(message.latitude_deg, message.longitude_deg, message.height_m)
            station.ground["reference_receivers"] = message.reference_receivers or 1
            if message.accuracy_designator in ("A", "B", "C"):
                station.ground["accuracy_designator"] = message.accuracy_designator
        for fas in message.data_sets if isinstance(message, Type4) else ():
            if isinstance(fas, FasDataSet) and fas.mismatched_fas_crc_hex is None:
                station.approaches[f"{fas.runway_number:02}{fas.runway_letter} {fas.reference_path_id}".strip()] = fas
    if station.site is None:
        raise InputError("the recording has no usable Type 2 message", path)
    return station


def station_offset_m(site: Site, threshold: Site, heading_deg: float) -> dict[str, float]:
    """The fields of Runway that place the station."""
    east, north, _ = _seen_from(threshold, site)
    sine, cosine = math.sin(math.radians(heading_deg)), math.cos(math.radians(heading_deg))
    along_m, across_m = east * sine + north * cosine, north * sine - east * cosine
    return {"along_m": along_m, "across_m": across_m, "above_m": site.height_m - threshold.height_m}


def _parameters(message: Message) -> list[tuple[str, float | None]]:
    found: list[tuple[Any, tuple[str, ...]]] = []
    if isinstance(message, Type2):
        found = [(message, ("sigma_vert_iono_gradient_m_per_m", "refractivity_uncertainty", "scale_height_m"))]
        if message.additional_block_1:
            found.append((message.additional_block_1, ("k_md_e_gps", "k_md_e_pos_gps")))
        if block := message.gast_d_parameters:
            found.append((block, ("k_md_e_d_gps", "sigma_vert_iono_gradient_d_m_per_m")))
            # Both are zero at a station built before they existed, which says nothing about E_IG.
            found.append((block, ("y_eig_m", "m_eig_m_per_km") if block.y_eig_m or block.m_eig_m_per_km else ()))
    if not isinstance(message, Type1 | Type11):
        return [(name, getattr(source, name)) for source, names in found for name in names]
    gast_d = isinstance(message, Type11)
    decorrelation = "ephemeris_decorrelation_d_m_per_m" if gast_d else "ephemeris_decorrelation_m_per_m"
    return [(decorrelation, message.ephemeris_decorrelation_m_per_m)] + [
        (name, getattr(each, name))
        for each in message.measurements
        if constellation_of(each.ranging_source_id) == Constellation.GPS
        for name in (("sigma_pr_gnd_d_m", "sigma_pr_gnd_30_m") if gast_d else ("sigma_pr_gnd_m",))
    ]


def _runway(name: str, fas: FasDataSet, site: Site) -> Runway:
    threshold = Site(fas.ltp_latitude_deg, fas.ltp_longitude_deg, fas.ltp_height_m)
    alignment = Site(
        fas.ltp_latitude_deg + fas.delta_fpap_latitude_deg,
        fas.ltp_longitude_deg + fas.delta_fpap_longitude_deg,
        fas.ltp_height_m,
    )
    heading_deg = math.degrees(math.atan2(*_seen_from(threshold, alignment)[:2])) % 360
    unit_m = 1 if fas.threshold_crossing_height_unit == "m" else METRES_PER_FOOT
    offset: dict[str, Any] = station_offset_m(site, threshold, heading_deg)
    return Runway(
        name=name,
        site=site,
        heading_deg=heading_deg,
        glide_path_angle_deg=fas.glide_path_angle_deg,
        threshold_crossing_height_m=fas.threshold_crossing_height * unit_m,
        fasval_m=fas.fasval_m or 0.0,
        faslal_m=fas.faslal_m or 0.0,
        **offset,
    )


def _seen_from(origin: Site, place: Site) -> list[float]:
    """East, north and up."""
    offsets = east_north_up_m(ecef_m(*astuple(place)), ecef_m(*astuple(origin)))
    return [float(each) for each in offsets]
