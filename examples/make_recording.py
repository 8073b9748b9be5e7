"""Makes recording.csv: 24 s of an invented FAST D station, across UTC midnight and a reset of the Z-count.

python examples/make_recording.py > examples/recording.csv
"""

import sys
from collections.abc import Sequence
from dataclasses import replace

from gbas_ref.files.times import parse_time
from gbas_ref.recordings.bursts import TimedBurst
from gbas_ref.recordings.plain import csv_text
from gbas_ref.vdb import messages
from gbas_ref.vdb.blocks import MIN_BLOCK_BYTES, encode_message
from gbas_ref.vdb.bursts import MAX_APPLICATION_BYTES, SLOTS

GBAS_ID = "DEMO"
START_NS = parse_time("2026-05-01T23:59:38Z").gps_ns
FRAME_NS, SLOT_NS, BURST_START_NS = 500_000_000, 62_500_000, 95_200
SATELLITES = (2, 5, 7, 9, 13, 15, 18, 20, 24, 26, 29, 30)

TYPE_2 = messages.Type2(
    gbas_id=GBAS_ID,
    reference_receivers=4,
    accuracy_designator="C",
    gcid=2,
    magnetic_variation_deg=2.0,
    sigma_vert_iono_gradient_m_per_m=6e-6,
    refractivity_index=319,
    scale_height_m=7500,
    refractivity_uncertainty=30,
    latitude_deg=45.0,
    longitude_deg=5.0,
    height_m=200.0,
    additional_block_1=messages.AdditionalBlock1(
        reference_station_data_selector=None,
        max_use_distance_km=44,
        k_md_e_pos_gps=0,
        k_md_e_gps=5.0,
        k_md_e_pos_glonass=0,
        k_md_e_glonass=0,
    ),
    additional_blocks=(
        messages.AdditionalBlock3(k_md_e_d_gps=5.5, k_md_e_d_glonass=0, sigma_vert_iono_gradient_d_m_per_m=4e-6),
        messages.AdditionalBlock4(slot_group="CD"),
    ),
)
NORTHBOUND = messages.FasDataSet(
    sbas_provider_id=14,
    airport_id="DEMO",
    runway_number=36,
    runway_letter="",
    approach_performance_designator=2,
    route_indicator="",
    reference_path_data_selector=1,
    reference_path_id="Z36A",
    ltp_latitude_deg=44.985,
    ltp_longitude_deg=5.005,
    ltp_height_m=198.0,
    delta_fpap_latitude_deg=0.03,
    delta_fpap_longitude_deg=0.0,
    threshold_crossing_height=15.0,
    threshold_crossing_height_unit="m",
    glide_path_angle_deg=3.0,
    course_width_m=105.0,
    delta_length_offset_m=0,
    fasval_m=10.0,
    faslal_m=40.0,
)
SOUTHBOUND = replace(
    NORTHBOUND,
    runway_number=18,
    reference_path_data_selector=2,
    reference_path_id="Z18A",
    ltp_latitude_deg=45.015,
    delta_fpap_latitude_deg=-0.03,
)
TYPE_4 = messages.Type4(gbas_id=GBAS_ID, data_sets=(NORTHBOUND, SOUTHBOUND))


def z_count_s(frame: int) -> float:
    return (START_NS + frame * FRAME_NS) // 10**8 % 12_000 / 10


def in_turn(frame: int, sources: Sequence[int] = SATELLITES) -> tuple[int, ...]:
    turn = frame % len(sources)
    return (*sources[turn:], *sources[:turn])


def type_1(frame: int, sources: Sequence[int]) -> messages.Type1:
    return messages.Type1(
        gbas_id=GBAS_ID,
        modified_z_count_s=z_count_s(frame),
        ephemeris_decorrelation_m_per_m=1.8e-4,
        ephemeris_crc=1000 + sources[0],
        measurements=tuple(
            messages.Measurement(
                ranging_source_id=source,
                iod=40 + source,
                prc_m=source / 2 - 8,
                rrc_m_s=0.002,
                sigma_pr_gnd_m=0.24,
                b_values_m=(0.05, -0.05, 0.0, 0.0),
            )
            for source in sources
        ),
    )


def type_11(frame: int, sources: Sequence[int]) -> messages.Type11:
    return messages.Type11(
        gbas_id=GBAS_ID,
        modified_z_count_s=z_count_s(frame),
        ephemeris_decorrelation_m_per_m=1.5e-4,
        measurements=tuple(
            messages.Measurement30(
                ranging_source_id=source,
                prc_m=source / 2 - 8,
                rrc_m_s=0.003,
                sigma_pr_gnd_d_m=0.2,
                sigma_pr_gnd_30_m=0.26,
            )
            for source in sources
        ),
    )


def frame_messages(frame: int) -> dict[str, list[messages.Message]]:
    """By slot. Types 2 and 4 come at their slowest rate."""
    return {
        "C": [type_1(frame, in_turn(frame)), *([TYPE_2] if frame % 20 == 2 else [])],
        "D": [type_11(frame, in_turn(frame)), *([TYPE_4] if frame % 20 == 3 else [])],
    }


def filler(used_bytes: int) -> bytes:
    room = MAX_APPLICATION_BYTES - used_bytes - MIN_BLOCK_BYTES
    return encode_message(messages.Type3(gbas_id=GBAS_ID, filler_bytes=room)) if room >= 0 else b""


def burst_start_ns(frame: int, slot: str) -> int:
    return START_NS + frame * FRAME_NS + SLOTS.index(slot) * SLOT_NS + BURST_START_NS


def recording(frames: int = 48) -> str:
    bursts = []
    for frame in range(frames):
        for slot, sent in frame_messages(frame).items():
            data = b"".join(map(encode_message, sent))
            bursts.append(TimedBurst(burst_start_ns(frame, slot), "C", data + filler(len(data))))
    return csv_text(bursts)


if __name__ == "__main__":
    sys.stdout.write(recording())
