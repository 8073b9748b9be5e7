# Messages that cases start from. No two neighbouring fields are alike, so a swap or a shift shows.
type-1:
  block_identifier: 0xAA
  gbas_id: TS7K
  message_type: 1
  modified_z_count_s: 734.5
  additional_message_flag: 0
  measurement_type: 0
  ephemeris_decorrelation_m_per_m: 0.00018
  ephemeris_crc: 0x5AC3
  source_availability_duration_s: 870
  measurements:
    - {ranging_source_id: 7, iod: 91, prc_m: -12.34, rrc_m_s: 0.057, sigma_pr_gnd_m: 0.26, b_values_m: [0.15, -0.2, 0.35, -0.3]}
    - {ranging_source_id: 30, iod: 202, prc_m: 45.67, rrc_m_s: -1.203, sigma_pr_gnd_m: 1.14, b_values_m: [-0.05, 0.6, -0.45, -0.1]}

type-101:
  block_identifier: 0xAA
  gbas_id: TS7K
  message_type: 101
  modified_z_count_s: 734.5
  additional_message_flag: 0
  measurement_type: 0
  ephemeris_decorrelation_m_per_m: 0.00018
  ephemeris_crc: 0x5AC3
  source_availability_duration_s: 870
  has_b_values: true
  measurements:
    - {ranging_source_id: 7, iod: 91, prc_m: -12.34, rrc_m_s: 0.057, sigma_pr_gnd_m: 2.6, b_values_m: [0.6, -0.8, 1.4, -1.2]}
    - {ranging_source_id: 30, iod: 202, prc_m: 45.67, rrc_m_s: -1.203, sigma_pr_gnd_m: 11.4, b_values_m: [-0.2, 2.4, -1.8, -0.4]}

type-11:
  block_identifier: 0xAA
  gbas_id: TS7K
  message_type: 11
  modified_z_count_s: 734.5
  additional_message_flag: 0
  measurement_type: 0
  ephemeris_decorrelation_m_per_m: 0.00015
  measurements:
    - {ranging_source_id: 7, prc_m: -12.41, rrc_m_s: 0.063, sigma_pr_gnd_d_m: 0.22, sigma_pr_gnd_30_m: 0.34}
    - {ranging_source_id: 30, prc_m: 45.52, rrc_m_s: -1.188, sigma_pr_gnd_d_m: 0.96, sigma_pr_gnd_30_m: 1.38}

type-2: &type-2
  block_identifier: 0xAA
  gbas_id: TS7K
  message_type: 2
  reference_receivers: 4
  accuracy_designator: B
  gcid: 1
  magnetic_variation_deg: -11.75
  sigma_vert_iono_gradient_m_per_m: 6.4e-6
  refractivity_index: 319
  scale_height_m: 7600
  refractivity_uncertainty: 33
  latitude_deg: -33.94625
  longitude_deg: -70.785125
  height_m: 512.37

type-2-block-1: &type-2-block-1
  <<: *type-2
  additional_block_1:
    reference_station_data_selector: 13
    max_use_distance_km: 86
    k_md_e_pos_gps: 6.35
    k_md_e_gps: 3.8
    k_md_e_pos_glonass: 7.05
    k_md_e_glonass: 4.15

type-2-block-2:
  <<: *type-2-block-1
  additional_blocks:
    - block_number: 2
      stations:
        - {channel: 25343, delta_latitude_deg: -1.4, delta_longitude_deg: 2.6}
        - {channel: 31207, delta_latitude_deg: 7.2, delta_longitude_deg: -0.8}

type-2-block-4:
  <<: *type-2-block-1
  additional_blocks:
    - {block_number: 4, slot_group: CD}

type-2-gast-d:
  <<: *type-2-block-1
  gcid: 2
  additional_blocks:
    - {block_number: 3, k_md_e_d_gps: 5.6, k_md_e_d_glonass: 4.85, sigma_vert_iono_gradient_d_m_per_m: 4.3e-6}
    - {block_number: 4, slot_group: CD}

type-3: {block_identifier: 0xAA, gbas_id: TS7K, message_type: 3, filler_bytes: 37}

type-4:
  block_identifier: 0xAA
  gbas_id: TS7K
  message_type: 4
  data_sets:
    - &approach
      operation_type: 0
      sbas_provider_id: 14
      airport_id: XK4Q
      runway_number: 17
      runway_letter: L
      approach_performance_designator: 1
      route_indicator: W
      reference_path_data_selector: 22
      reference_path_id: G17A
      ltp_latitude_deg: -33.931375
      ltp_longitude_deg: -70.790625
      ltp_height_m: 507.9
      delta_fpap_latitude_deg: -0.03125
      delta_fpap_longitude_deg: 0.004375
      threshold_crossing_height: 16.45
      threshold_crossing_height_unit: m
      glide_path_angle_deg: 3.15
      course_width_m: 106.75
      delta_length_offset_m: 136
      fasval_m: 9.4
      faslal_m: 38.6
    - <<: *approach
      runway_number: 35
      runway_letter: R
      reference_path_data_selector: 23
      reference_path_id: G35B
      ltp_latitude_deg: -33.9615
      delta_fpap_latitude_deg: 0.03125
      delta_fpap_longitude_deg: -0.004375
      threshold_crossing_height: 54.3
      threshold_crossing_height_unit: ft

type-5:
  block_identifier: 0xAA
  gbas_id: TS7K
  message_type: 5
  modified_z_count_s: 734.5
  impacted_sources:
    - {ranging_source_id: 7, sense: cease, duration_s: 430}
    - {ranging_source_id: 19, sense: start, duration_s: 90}
  obstructed_approaches:
    - reference_path_data_selector: 22
      impacted_sources: [{ranging_source_id: 30, sense: cease, duration_s: 710}]
