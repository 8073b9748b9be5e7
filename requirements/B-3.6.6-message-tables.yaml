- id: B-3.6.6
  title: Message tables
  statement: Every message is coded as its table, B-70 to B-73, lays out.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test, recording]
  interpretation: >-
    A spare or reserved code may be refused. A measured value too large for its field may be refused or held
    at the limit, and a sigma may be marked invalid, but none may wrap round. A longer source
    availability duration takes the highest code. Where any other value outside its range is sent on, the encoder
    alone does not show that the broadcast keeps to the table, so the case is partial.
  implemented_by: [gbas_ref.vdb.tables:MESSAGES]
  parts:
    type-1: {what: Table B-70, when: {type-1: true}}
    type-101: {what: Table B-70A, when: {type-101: true}}
    type-11: {what: Table B-70B, applies_to: [FAST D, GAEC D]}
    type-2: {what: Table B-71}
    block-1: {what: additional data block 1 in Table B-71, when: {block-1: true}}
    type-3: {what: Table B-71B, applies_to: [FAST A, FAST B, FAST C, FAST D], when: {type-3: true}}
    type-4: {what: Table B-72, when: {type-4: true}}
    type-5: {what: Table B-73, applies_to: [FAST A, FAST B, FAST C, FAST D], when: {type-5: true}}
  cases:
    - {name: type-3, part: type-3, operation: message, sample: type-3}
  descriptive: [tables.type-4-limits.1.if, tables.type-5.4.high]
  parameters:
    # `defined` lists the codes that every implementation must take; it may refuse the others.
    # A value with a `period` may be brought into its range by whole periods.
    # With `or_more`, the highest code stands for any larger value.
    # `special_code_stands_for` is a value just outside the range that has a code of its own.
    tables:
      type-1:
        - {field: modified_z_count_s, bits: 14, low: 0, high: 1199.9, step: 0.1, period: 1200}
        - {field: additional_message_flag, bits: 2, low: 0, high: 3, defined: [0]}
        - {count: measurements, bits: 5, low: 0, high: 18}
        - {field: measurement_type, bits: 3, low: 0, high: 7, defined: [0]}
        - {field: ephemeris_decorrelation_m_per_m, bits: 8, low: 0, high: 1.275e-3, step: 5e-6}
        - {field: ephemeris_crc, bits: 16, low: 0, high: 65535}
        - {field: source_availability_duration_s, bits: 8, low: 0, high: 2540, step: 10, or_more: true}
        - {repeat: measurements, table: type-1-measurement}
      type-1-measurement:
        - {field: ranging_source_id, bits: 8, low: 1, high: 255, defined: [1]}
        - {field: iod, bits: 8, low: 0, high: 255}
        - {field: prc_m, bits: 16, low: -327.67, high: 327.67, step: 0.01, measured: true}
        - {field: rrc_m_s, bits: 16, low: -32.767, high: 32.767, step: 0.001, measured: true}
        - {field: sigma_pr_gnd_m, bits: 8, low: 0, high: 5.08, step: 0.02, measured: true}
        - {field: b_values_m, times: 4, bits: 8, low: -6.35, high: 6.35, step: 0.05, measured: true}
      type-101:
        - {field: modified_z_count_s, bits: 14, low: 0, high: 1199.9, step: 0.1, period: 1200}
        - {field: additional_message_flag, bits: 2, low: 0, high: 3, defined: [0]}
        - {count: measurements, bits: 5, low: 0, high: 18}
        - {field: measurement_type, bits: 3, low: 0, high: 7, defined: [0]}
        - {field: ephemeris_decorrelation_m_per_m, bits: 8, low: 0, high: 1.275e-3, step: 5e-6}
        - {field: ephemeris_crc, bits: 16, low: 0, high: 65535}
        - {field: source_availability_duration_s, bits: 8, low: 0, high: 2540, step: 10, or_more: true}
        - {field: has_b_values, bits: 1}
        - {spare: 7}
        - {repeat: measurements, table: type-101-measurement}
      type-101-measurement:
        - {field: ranging_source_id, bits: 8, low: 1, high: 255, defined: [1]}
        - {field: iod, bits: 8, low: 0, high: 255}
        - {field: prc_m, bits: 16, low: -327.67, high: 327.67, step: 0.01, measured: true}
        - {field: rrc_m_s, bits: 16, low: -32.767, high: 32.767, step: 0.001, measured: true}
        - {field: sigma_pr_gnd_m, bits: 8, low: 0, high: 50.8, step: 0.2, measured: true}
        - {field: b_values_m, times: 4, bits: 8, low: -25.4, high: 25.4, step: 0.2, measured: true}
      type-11:
        - {field: modified_z_count_s, bits: 14, low: 0, high: 1199.9, step: 0.1, period: 1200}
        - {field: additional_message_flag, bits: 2, low: 0, high: 3, defined: [0]}
        - {count: measurements, bits: 5, low: 0, high: 18}
        - {field: measurement_type, bits: 3, low: 0, high: 7, defined: [0]}
        - {field: ephemeris_decorrelation_m_per_m, bits: 8, low: 0, high: 1.275e-3, step: 5e-6}
        - {repeat: measurements, table: type-11-measurement}
      type-11-measurement:
        - {field: ranging_source_id, bits: 8, low: 1, high: 255, defined: [1]}
        - {field: prc_m, bits: 16, low: -327.67, high: 327.67, step: 0.01, measured: true}
        - {field: rrc_m_s, bits: 16, low: -32.767, high: 32.767, step: 0.001, measured: true}
        - {field: sigma_pr_gnd_d_m, bits: 8, low: 0, high: 5.08, step: 0.02, measured: true}
        - {field: sigma_pr_gnd_30_m, bits: 8, low: 0, high: 5.08, step: 0.02, measured: true}
      type-2:
        - {field: reference_receivers, bits: 2, low: 2, high: 4, offset: 2, special_code_stands_for: 1}
        - {field: accuracy_designator, bits: 2, codes: [A, B, C]}
        - {spare: 1}
        - {field: gcid, bits: 3, low: 0, high: 7, defined: [1, 7]}
        - {field: magnetic_variation_deg, bits: 11, low: -180, high: 180, step: 0.25, period: 360}
        - {spare: 5}
        - {field: sigma_vert_iono_gradient_m_per_m, bits: 8, low: 0, high: 25.5e-6, step: 0.1e-6}
        - {field: refractivity_index, bits: 8, low: 16, high: 781, step: 3, offset: 400}
        - {field: scale_height_m, bits: 8, low: 0, high: 25500, step: 100}
        - {field: refractivity_uncertainty, bits: 8, low: 0, high: 255, step: 1}
        - {field: latitude_deg, bits: 32, low: -90, high: 90, step_arcsec: 0.0005}
        - {field: longitude_deg, bits: 32, low: -180, high: 180, step_arcsec: 0.0005, period: 360}
        - {field: height_m, bits: 24, low: -83886.07, high: 83886.07, step: 0.01}
      block-1:
        - {field: reference_station_data_selector, bits: 8, low: 0, high: 48}
        - {field: max_use_distance_km, bits: 8, low: 2, high: 510, step: 2, special_code_stands_for: 0}
        - {field: k_md_e_pos_gps, bits: 8, low: 0, high: 12.75, step: 0.05}
        - {field: k_md_e_gps, bits: 8, low: 0, high: 12.75, step: 0.05}
        - {field: k_md_e_pos_glonass, bits: 8, low: 0, high: 12.75, step: 0.05}
        - {field: k_md_e_glonass, bits: 8, low: 0, high: 12.75, step: 0.05}
      block-2:
        - {repeat: stations, table: broadcast-station}
      # What follows the data set's length and its FAS data block
      type-4-limits:
        - {field: fasval_m, bits: 8, low: 0, high: 50.8, step: 0.2, if: {approach_performance_designator: [0]}}
        - {field: fasval_m, bits: 8, low: 0, high: 25.4, step: 0.1, if: {approach_performance_designator: [1, 2, 3, 4, 5, 6, 7]}}
        - {field: faslal_m, bits: 8, low: 0, high: 50.8, step: 0.2}
      type-5:
        - {field: modified_z_count_s, bits: 14, low: 0, high: 1199.9, step: 0.1, period: 1200}
        - {spare: 2}
        - {count: impacted_sources, bits: 8, low: 0, high: 31}
        - {repeat: impacted_sources, table: impacted-source}
        - {count: obstructed_approaches, bits: 8, low: 0, high: 255}
        - {repeat: obstructed_approaches, table: obstructed-approach}
      obstructed-approach:
        - {field: reference_path_data_selector, bits: 8, low: 0, high: 48}
        - {count: impacted_sources, bits: 8, low: 1, high: 31}
        - {repeat: impacted_sources, table: impacted-source}
      impacted-source:
        - {field: ranging_source_id, bits: 8, low: 1, high: 255, defined: [1]}
        - {field: sense, bits: 1, codes: [cease, start]}
        - {field: duration_s, bits: 7, low: 0, high: 1270, step: 10, or_more: true}
