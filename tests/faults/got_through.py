"""Bugs that pass any suite whose cases share one site, one range of ages or the middle of a range."""

from conformance.subjects.reference import ranges as range_operations
from gbas_ref.airborne import corrections, integrity, services
from gbas_ref.airborne.navigation import Navigation
from gbas_ref.airborne.sources import SourceScreen
from gbas_ref.protocols import ephemeris_bounds
from gbas_ref.ranging_sources import Constellation, constellation_of
from tests.faults import Fault


def z_count_never_ahead(monkeypatch):
    for module in (corrections, range_operations):
        monkeypatch.setattr(module, "z_count_age_s", lambda time_s, z_count_s: round(time_s - z_count_s, 6) % 1200)


def new_iod_trusted(monkeypatch):
    passes = SourceScreen._passes_crc_check

    def trusting(screen, source_id, state):
        heard = screen.corrections.ephemeris_data.get(source_id)
        return (heard is not None and heard.iod != state.iod) or passes(screen, source_id, state)

    monkeypatch.setattr(SourceScreen, "_passes_crc_check", trusting)


def gps_ends_at_32(monkeypatch):
    def constellation(source_id):
        return Constellation.GLONASS if 33 <= source_id <= 36 else constellation_of(source_id)

    monkeypatch.setattr(ephemeris_bounds, "constellation_of", constellation)


def heights_from_the_reference_point(monkeypatch):
    output, check, limits_at = Navigation.output, services.check_low_gast_d_corrections, integrity.limits_at
    threshold_above_m = [0.0]

    def noting(navigation, *given):
        if navigation.fas:
            threshold_above_m[0] = navigation.fas.ltp_height_m - navigation.type_2.height_m
        return output(navigation, *given)

    def raised_limits(service_type, fas, at):
        return limits_at(service_type, fas, at._replace(path_height_m=at.path_height_m + threshold_above_m[0]))

    def raised_check(station, time_s, height_m):
        return check(station, time_s, height_m + threshold_above_m[0])

    monkeypatch.setattr(Navigation, "output", noting)
    monkeypatch.setattr(integrity, "limits_at", raised_limits)
    monkeypatch.setattr(services, "check_low_gast_d_corrections", raised_check)


FAULTS = [
    Fault("a Z-count just ahead read as 1,200 s old", "GAEC C", "B-3.6.5.2", z_count_never_ahead),
    Fault("a new IOD used before its CRC", "GAEC C", "B-3.6.8.3.3.2", new_iod_trusted),
    Fault("sources 33 to 36 taken for GLONASS", "GAEC C", "B-3.6.5.8.1 B-3.6.5.8.2", gps_ends_at_32),
    Fault("200 ft from the reference point", "GAEC D", "B-3.6.8.3.4.3 B-3.6.8.3.2.2", heights_from_the_reference_point),
]
