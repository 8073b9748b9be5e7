"""The messages that do not change from frame to frame: Types 2 and 4 (B-3.6.7.2.3, B-3.6.7.2.4, B-3.6.7.4)."""

from dataclasses import replace

from gbas_ref.ground.settings import Settings
from gbas_ref.vdb import messages as vdb
from gbas_ref.vdb.codings import SLOT_LETTERS

_PATH_LETTERS = dict(zip(SLOT_LETTERS, "AXZJCVPT", strict=True))


def type_2(settings: Settings) -> vdb.Type2:
    """A multiplier is zero for a constellation or a service that the station lacks (B-3.6.4.3.1)."""
    positioning = settings.reference_station_data_selector is not None
    k_md_e_gps = settings.k_md_e if settings.corrects_gps else 0.0
    k_md_e_glonass = settings.k_md_e if settings.corrects_glonass else 0.0
    blocks: list[vdb.AdditionalBlock] = []
    if settings.fast_d:
        blocks.append(
            vdb.AdditionalBlock3(
                k_md_e_d_gps=k_md_e_gps,
                k_md_e_d_glonass=k_md_e_glonass,
                sigma_vert_iono_gradient_d_m_per_m=settings.sigma_vert_iono_gradient_m_per_m,
            )
        )
    if settings.authenticates:
        blocks.append(vdb.AdditionalBlock4(slot_group=settings.slots))
    return vdb.Type2(
        gbas_id=settings.gbas_id,
        reference_receivers=len(settings.antennas_m) if len(settings.antennas_m) > 1 else None,
        accuracy_designator=settings.accuracy_designator,
        gcid=2 if settings.fast_d else 1,
        magnetic_variation_deg=None,
        sigma_vert_iono_gradient_m_per_m=settings.sigma_vert_iono_gradient_m_per_m,
        refractivity_index=settings.refractivity_index,
        scale_height_m=settings.scale_height_m,
        refractivity_uncertainty=settings.refractivity_uncertainty,
        latitude_deg=settings.latitude_deg,
        longitude_deg=settings.longitude_deg,
        height_m=settings.height_m,
        additional_block_1=vdb.AdditionalBlock1(
            reference_station_data_selector=settings.reference_station_data_selector,
            max_use_distance_km=settings.max_use_distance_km,
            k_md_e_pos_gps=k_md_e_gps if positioning else 0.0,
            k_md_e_gps=k_md_e_gps,
            k_md_e_pos_glonass=k_md_e_glonass if positioning else 0.0,
            k_md_e_glonass=k_md_e_glonass,
        ),
        additional_blocks=tuple(blocks),
    )


def type_4_messages(settings: Settings) -> list[vdb.Type4]:
    """One for each approach. With authentication, each path identifier gets the first letter for the SSID."""
    approaches = list(settings.approaches)
    if settings.authenticates:
        letter = _PATH_LETTERS[settings.slots[0]]
        approaches = [replace(each, reference_path_id=letter + each.reference_path_id[1:]) for each in approaches]
    return [vdb.Type4(gbas_id=settings.gbas_id, data_sets=(each,)) for each in approaches]
