# The message blocks of Attachment D 7.15, by table: each one's values, and its octets with the first bit sent
# as the least significant. They show coding, not a conforming station.
worked-examples:
  D-7:
    - hex: "AA0C5308013DE84304140000FF02FF640038FF310203FB80047E9CFFC800110406F6800CDE6F0038FF330205FB8017500FFF40FC080406F680CA0BF3C2"
      message:
        block_identifier: 170
        gbas_id: BELL
        message_type: 1
        modified_z_count_s: 100.0
        additional_message_flag: 1
        measurement_type: 0
        ephemeris_decorrelation_m_per_m: 0.0001
        ephemeris_crc: 0
        source_availability_duration_s: null
        measurements:
          - {ranging_source_id: 2, iod: 255, prc_m: 1.0, rrc_m_s: -0.2, sigma_pr_gnd_m: 0.98, b_values_m: [0.1, 0.15, -0.25, null]}
          - {ranging_source_id: 4, iod: 126, prc_m: -1.0, rrc_m_s: 0.2, sigma_pr_gnd_m: 0.34, b_values_m: [0.2, 0.3, -0.5, null]}
          - {ranging_source_id: 12, iod: 222, prc_m: 1.11, rrc_m_s: -0.2, sigma_pr_gnd_m: 1.02, b_values_m: [0.1, 0.25, -0.25, null]}
          - {ranging_source_id: 23, iod: 80, prc_m: -2.41, rrc_m_s: -0.96, sigma_pr_gnd_m: 0.16, b_values_m: [0.2, 0.3, -0.5, null]}
  D-7A:
    - hex: "AACE2515652EE84304170000FF0002FF6401F5FF31047E9CFF0200110CDE9B01E3FF3317500FFFA0FF0804789F88"
      message:
        block_identifier: 170
        gbas_id: ERWN
        message_type: 101
        modified_z_count_s: 100.0
        additional_message_flag: 1
        measurement_type: 0
        ephemeris_decorrelation_m_per_m: 0.000115
        ephemeris_crc: 0
        source_availability_duration_s: null
        measurements:
          - {ranging_source_id: 2, iod: 255, prc_m: 3.56, rrc_m_s: -0.011, sigma_pr_gnd_m: 9.8, b_values_m: []}
          - {ranging_source_id: 4, iod: 126, prc_m: -1.0, rrc_m_s: 0.002, sigma_pr_gnd_m: 3.4, b_values_m: []}
          - {ranging_source_id: 12, iod: 222, prc_m: 4.11, rrc_m_s: -0.029, sigma_pr_gnd_m: 10.2, b_values_m: []}
          - {ranging_source_id: 23, iod: 80, prc_m: -2.41, rrc_m_s: -0.096, sigma_pr_gnd_m: 1.6, b_values_m: []}
        has_b_values: false
  D-8:
    - hex: "AA0C5308011CE8C301000000FF7A02640038FF620203FB8052BCD0B5"
      message:
        block_identifier: 170
        gbas_id: BELL
        message_type: 1
        modified_z_count_s: 100.0
        additional_message_flag: 3
        measurement_type: 0
        ephemeris_decorrelation_m_per_m: 0.0
        ephemeris_crc: 0
        source_availability_duration_s: null
        measurements:
          - {ranging_source_id: 122, iod: 2, prc_m: 1.0, rrc_m_s: -0.2, sigma_pr_gnd_m: 1.96, b_values_m: [0.1, 0.15, -0.25, null]}
    - hex: "AA0C5308022225E80000F9011400119A13B08AE8D7A75C010519786400001E23765D"
      message:
        block_identifier: 170
        gbas_id: BELL
        message_type: 2
        reference_receivers: 3
        accuracy_designator: B
        gcid: 1
        magnetic_variation_deg: 58.0
        sigma_vert_iono_gradient_m_per_m: 0.0
        refractivity_index: 379
        scale_height_m: 100
        refractivity_uncertainty: 20
        latitude_deg: 45.675555556
        longitude_deg: -93.420277778
        height_m: 892.55
        additional_block_1: {reference_station_data_selector: 5, max_use_distance_km: 50, k_md_e_pos_gps: 6.0, k_md_e_gps: 5.0, k_md_e_pos_glonass: 0.0, k_md_e_glonass: 0.0}
  D-8A:
    - hex: "AACE2515011CE8C301000000FF7A02D10038FF620203FB8030CBA432"
      message:
        block_identifier: 170
        gbas_id: ERWN
        message_type: 1
        modified_z_count_s: 100.0
        additional_message_flag: 3
        measurement_type: 0
        ephemeris_decorrelation_m_per_m: 0.0
        ephemeris_crc: 0
        source_availability_duration_s: null
        measurements:
          - {ranging_source_id: 122, iod: 2, prc_m: 2.09, rrc_m_s: -0.2, sigma_pr_gnd_m: 1.96, b_values_m: [0.1, 0.15, -0.25, null]}
    - hex: "AACE2515022825E80000F9011400119A13B08AE8D7A75C010519786400000602A9611AEF241D72E0"
      message:
        block_identifier: 170
        gbas_id: ERWN
        message_type: 2
        reference_receivers: 3
        accuracy_designator: B
        gcid: 1
        magnetic_variation_deg: 58.0
        sigma_vert_iono_gradient_m_per_m: 0.0
        refractivity_index: 379
        scale_height_m: 100
        refractivity_uncertainty: 20
        latitude_deg: 45.675555556
        longitude_deg: -93.420277778
        height_m: 892.55
        additional_block_1: {reference_station_data_selector: 5, max_use_distance_km: 50, k_md_e_pos_gps: 6.0, k_md_e_gps: 5.0, k_md_e_pos_glonass: 0.0, k_md_e_glonass: 0.0}
        additional_blocks:
          - {block_number: 2, stations: [{channel: 25001, delta_latitude_deg: 5.2, delta_longitude_deg: -3.4}]}
  D-8B:
    - hex: "AA0C5308022B45E80028F9011400119A13B08AE8D7A75C0105197864000003043006036F002800F3FF7002"
      message:
        block_identifier: 170
        gbas_id: BELL
        message_type: 2
        reference_receivers: 3
        accuracy_designator: B
        gcid: 2
        magnetic_variation_deg: 58.0
        sigma_vert_iono_gradient_m_per_m: 4.0e-06
        refractivity_index: 379
        scale_height_m: 100
        refractivity_uncertainty: 20
        latitude_deg: 45.675555556
        longitude_deg: -93.420277778
        height_m: 892.55
        additional_block_1: {reference_station_data_selector: 5, max_use_distance_km: 50, k_md_e_pos_gps: 6.0, k_md_e_gps: 5.0, k_md_e_pos_glonass: 0.0, k_md_e_glonass: 0.0}
        additional_blocks:
          - {block_number: 4, slot_group: EF}
          - {block_number: 3, k_md_e_d_gps: 5.55, k_md_e_d_glonass: 0.0, sigma_vert_iono_gradient_d_m_per_m: 4.0e-06}
    - hex: "AA0C530803A4AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAE4E4B96D"
      message:
        block_identifier: 170
        gbas_id: BELL
        message_type: 3
        filler_bytes: 154
  D-9:
    - hex: "AAA0D20C045C29F00F02060C4F19031302140786E2BA1290DE9300B51BCC3CFD2CE00255812C0164004DA8A5A264C829100F02060C610915200E1407BCC1B7121CA39700D21BFB62023C84FD31812D016400D7A04DAF64C89BFE0357"
      message:
        block_identifier: 170
        gbas_id: CMJ
        message_type: 4
        data_sets:
          - operation_type: 0
            sbas_provider_id: 15
            airport_id: LFBO
            runway_number: 15
            runway_letter: R
            approach_performance_designator: 1
            route_indicator: C
            reference_path_data_selector: 3
            reference_path_id: GTBS
            ltp_latitude_deg: 43.6441075
            ltp_longitude_deg: 1.34594
            ltp_height_m: 197.3
            delta_fpap_latitude_deg: -0.025145
            delta_fpap_longitude_deg: 0.026175
            threshold_crossing_height: 17.05
            threshold_crossing_height_unit: m
            glide_path_angle_deg: 3.0
            course_width_m: 105.0
            delta_length_offset_m: 0
            fasval_m: 10.0
            faslal_m: 40.0
          - operation_type: 0
            sbas_provider_id: 1
            airport_id: LFBO
            runway_number: 33
            runway_letter: R
            approach_performance_designator: 1
            route_indicator: A
            reference_path_data_selector: 21
            reference_path_id: GTN
            ltp_latitude_deg: 43.615635
            ltp_longitude_deg: 1.380235
            ltp_height_m: 200.2
            delta_fpap_latitude_deg: 0.02172375
            delta_fpap_longitude_deg: -0.022605
            threshold_crossing_height: 15.25
            threshold_crossing_height_unit: m
            glide_path_angle_deg: 3.01
            course_width_m: 105.0
            delta_length_offset_m: 0
            fasval_m: 10.0
            faslal_m: 40.0
  D-10:
    - hex: "AAA0D20C051CE80302040A03290215020C320EC80E010C2C09122FDB"
      message:
        block_identifier: 170
        gbas_id: CMJ
        message_type: 5
        modified_z_count_s: 100.0
        impacted_sources:
          - {ranging_source_id: 4, sense: cease, duration_s: 50}
          - {ranging_source_id: 3, sense: start, duration_s: 200}
        obstructed_approaches:
          - {reference_path_data_selector: 21, impacted_sources: [{ranging_source_id: 12, sense: cease, duration_s: 250}, {ranging_source_id: 14, sense: cease, duration_s: 1000}]}
          - {reference_path_data_selector: 14, impacted_sources: [{ranging_source_id: 12, sense: cease, duration_s: 220}]}
  D-10B:
    - hex: "AA0C53080B31E80305140C68004CFF30320494FFB4000C1E0278002C01202517F8FE02FE04077A500006FF2E360CD9052F"
      message:
        block_identifier: 170
        gbas_id: BELL
        message_type: 11
        modified_z_count_s: 100.0
        additional_message_flag: 0
        measurement_type: 0
        ephemeris_decorrelation_m_per_m: 0.0001
        measurements:
          - {ranging_source_id: 12, prc_m: 1.04, rrc_m_s: -0.18, sigma_pr_gnd_d_m: 0.96, sigma_pr_gnd_30_m: 1.0}
          - {ranging_source_id: 4, prc_m: -1.08, rrc_m_s: 0.18, sigma_pr_gnd_d_m: 0.24, sigma_pr_gnd_30_m: 0.6}
          - {ranging_source_id: 2, prc_m: 1.2, rrc_m_s: 0.3, sigma_pr_gnd_d_m: 0.64, sigma_pr_gnd_30_m: 0.74}
          - {ranging_source_id: 23, prc_m: -2.64, rrc_m_s: -0.51, sigma_pr_gnd_d_m: 0.08, sigma_pr_gnd_30_m: 0.14}
          - {ranging_source_id: 122, prc_m: 0.8, rrc_m_s: -0.25, sigma_pr_gnd_d_m: 0.92, sigma_pr_gnd_30_m: 1.08}
