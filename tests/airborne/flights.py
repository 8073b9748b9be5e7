"""A noiseless station and sky for driving the receiver directly."""

import math
from dataclasses import replace

import numpy as np
import pymap3d

from gbas_ref.airborne.observations import Epoch, Observation, SatelliteState
from gbas_ref.airborne.receiver import Receiver
from gbas_ref.airborne.settings import Settings
from gbas_ref.protocols.channels import channel_number
from gbas_ref.vdb import messages
from gbas_ref.vdb.blocks import encode_message

LTP = (47.0, 8.0, 400.0)
CHANNEL = channel_number(113.0, 5)
SKY = {2: (10, 70), 5: (60, 25), 9: (130, 45), 12: (190, 15), 17: (240, 50), 23: (300, 20), 28: (340, 35), 31: (95, 10)}

# Runway 36: the FPAP is 3001.6 m north of the LTP.
FAS = messages.FasDataSet(
    sbas_provider_id=14,
    airport_id="TEST",
    runway_number=36,
    runway_letter="",
    approach_performance_designator=2,
    route_indicator="",
    reference_path_data_selector=5,
    reference_path_id="A36A",
    ltp_latitude_deg=LTP[0],
    ltp_longitude_deg=LTP[1],
    ltp_height_m=LTP[2],
    delta_fpap_latitude_deg=0.027,
    delta_fpap_longitude_deg=0.0,
    threshold_crossing_height=15.0,
    threshold_crossing_height_unit="m",
    glide_path_angle_deg=3.0,
    course_width_m=105.0,
    delta_length_offset_m=0,
    fasval_m=10.0,
    faslal_m=40.0,
)
TYPE_2 = messages.Type2(
    gbas_id="TEST",
    reference_receivers=4,
    accuracy_designator="C",
    gcid=2,
    magnetic_variation_deg=0.0,
    sigma_vert_iono_gradient_m_per_m=4e-6,
    refractivity_index=319,
    scale_height_m=0,
    refractivity_uncertainty=0,
    latitude_deg=LTP[0],
    longitude_deg=LTP[1],
    height_m=LTP[2],
    additional_block_1=messages.AdditionalBlock1(
        reference_station_data_selector=1,
        max_use_distance_km=None,
        k_md_e_pos_gps=5,
        k_md_e_gps=3.8,
        k_md_e_pos_glonass=0,
        k_md_e_glonass=0,
    ),
    additional_blocks=(
        messages.AdditionalBlock3(k_md_e_d_gps=5, k_md_e_d_glonass=0, sigma_vert_iono_gradient_d_m_per_m=4e-6),
    ),
)


def place(east_m, north_m, up_m):
    return np.array(pymap3d.enu2ecef(east_m, north_m, up_m, *LTP))


ON_PATH = place(0, -2000, 15 + 2000 * math.tan(math.radians(3)))


class Flight:
    """Change its attributes between calls of `fly`. Errors are in metres, by satellite."""

    def __init__(self, channel=CHANNEL, interval_s=0.5, **settings):
        self.receiver = Receiver(channel, Settings(**settings))
        self.interval_s, self.time_s = interval_s, 1_300_000_000.0
        self.sky, self.position_m, self.velocity_m_s = dict(SKY), ON_PATH, np.zeros(3)
        self.type_2, self.fas = TYPE_2, FAS
        self.code_errors_m, self.carrier_errors_m, self.prc_30_errors_m, self.b_values_m = {}, {}, {}, {}
        self.code_clock_m = self.carrier_clock_m = 0.0
        self.lost_lock = set()

    @property
    def error_m(self):
        return math.dist(self.output.position_m, self.position_m)

    def fly(self, epochs=1):
        for _ in range(epochs):
            self.time_s += self.interval_s
            self.position_m = self.position_m + self.velocity_m_s * self.interval_s
            self.receiver.receive(self.time_s, b"".join(map(encode_message, self._messages())))
            self.output = self.receiver.process(Epoch(self.time_s, list(map(self._observation, self.sky))))
        return self.output

    def _messages(self):
        yield self.type_2
        yield messages.Type4(gbas_id="TEST", data_sets=(self.fas,))
        ids = list(self.sky)
        header = {"gbas_id": "TEST", "modified_z_count_s": self.time_s % 1200}
        for turn in range(len(ids)):
            order = ids[turn:] + ids[:turn]
            yield messages.Type1(**header, measurements=tuple(map(self._block, order)))
            yield messages.Type11(**header, measurements=tuple(map(self._block_30, order)))

    def _block(self, prn):
        block = messages.Measurement(ranging_source_id=prn, iod=prn, prc_m=-prn, rrc_m_s=0, sigma_pr_gnd_m=0.2)
        return replace(block, b_values_m=self.b_values_m.get(prn, (0, 0, 0, 0)))

    def _block_30(self, prn):
        prc_m = self.prc_30_errors_m.get(prn, 0) - prn
        return messages.Measurement30(
            ranging_source_id=prn, prc_m=prc_m, rrc_m_s=0, sigma_pr_gnd_d_m=0.2, sigma_pr_gnd_30_m=0.3
        )

    def _observation(self, prn):
        satellite_m = pymap3d.aer2ecef(*self.sky[prn], 2.2e7, *LTP)
        range_m = math.dist(satellite_m, self.position_m) + prn - 299_792_458 * 1e-5 * prn
        return Observation(
            prn,
            range_m + self.code_clock_m + self.code_errors_m.get(prn, 0),
            range_m + self.carrier_clock_m + self.carrier_errors_m.get(prn, 0) - 1e6 * prn,
            [SatelliteState(prn, satellite_m, 1e-5 * prn)],
            prn in self.lost_lock,
        )
