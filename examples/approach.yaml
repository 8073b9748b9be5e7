# For `gbas evaluate --approach`: a Type 4 message, as `gbas encode` takes it, for the site of simulate_site.py.
message_type: 4
gbas_id: DEMO
data_sets:
  - sbas_provider_id: 14
    airport_id: DEMO
    runway_number: 36
    runway_letter: ""
    approach_performance_designator: 1
    route_indicator: ""
    reference_path_data_selector: 1
    reference_path_id: G36A
    ltp_latitude_deg: 44.99
    ltp_longitude_deg: 10.005
    ltp_height_m: 100
    delta_fpap_latitude_deg: 0.027
    delta_fpap_longitude_deg: 0
    threshold_crossing_height: 15
    threshold_crossing_height_unit: m
    glide_path_angle_deg: 3
    course_width_m: 105
    delta_length_offset_m: 0
    fasval_m: 10
    faslal_m: 40
