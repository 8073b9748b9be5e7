- id: B-3.6.4.4.2
  title: Type 3 message
  statement: The null message is a filler of alternating ones and zeros, 10 bytes shorter than its message length.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  when: {type-3: true}
  verification: [test, recording]
  interpretation: The clause does not say which bit comes first, so octets of AA and of 55 both conform.
  implemented_by: [gbas_ref.vdb.messages:Type3, gbas_ref.vdb.structures:Filler]
  parameters: {filler_octets: [0xAA, 0x55]}
  cases:
    - {name: no-filler, operation: message, sample: type-3, input: {filler_bytes: 0}, may_reject: true}
    - {name: one-byte, operation: message, sample: type-3, input: {filler_bytes: 1}}
    - {name: a-whole-slot, operation: message, sample: type-3, input: {filler_bytes: 212}}
    - {name: more-than-a-slot, operation: message, sample: type-3, input: {filler_bytes: 213}, forbidden: a block of 223 bytes}

- id: B-3.6.4.5
  title: Type 4 message
  statement: >-
    Type 4 holds one or more data sets, each defining an approach: the set's length in bytes, a FAS data block,
    FASVAL and FASLAL. A FASVAL of all ones forbids vertical deviations, and a FASLAL of all ones forbids the
    approach. The scale of FASVAL depends on the approach performance designator.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  when: {type-4: true}
  verification: [test, recording]
  interpretation: The definition of FASLAL is lost from our copy; the second "do not use" coding is its own.
  implemented_by: [gbas_ref.vdb.messages:Type4, gbas_ref.vdb.structures:DataSet]
  parameters:
    special_codes: {fasval_m: 0xFF, faslal_m: 0xFF}
  cases:
    - {name: two-data-sets, operation: message, sample: type-4}
    - {name: no-vertical-deviations, operation: message, sample: type-4, input: {data_sets.0.fasval_m: null}}
    - {name: do-not-use-approach, operation: message, sample: type-4, input: {data_sets.0.faslal_m: null}}
    - name: fasval-scale-for-designator-0
      operation: message
      sample: type-4
      input: {data_sets.0.approach_performance_designator: 0, data_sets.0.fasval_m: 20}
      applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B]
      when: {gast-a-or-b: true}

- id: B-3.6.4.5.1
  title: FAS data block
  statement: >-
    The block defines one approach path by its LTP/FTP, FPAP, threshold crossing height and glide path angle,
    with the fields of Table B-66. The airport and path identifiers take eight bits a character, and the route
    indicator five, never I or O. Runway 0 is a heliport. The LTP/FTP height is offset by −512 m and the course
    width by 80 m, and a length offset of all ones is not provided. A 32-bit CRC over the other 272 bits, with
    the message CRC's generator, ends the block.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  when: {type-4: true}
  verification: [test, recording]
  interpretation: That selectors are unique on a frequency is asked only in a note, so a clash is a doubt and no failure.
  implemented_by: [gbas_ref.vdb.messages:FasDataSet, gbas_ref.vdb.structures:FasBlock, gbas_ref.vdb.crc:fas_crc]
  descriptive: [sbas_provider_codes, heliport_course_width_m, garp_beyond_fpap_m, assumed_for_doubts.offset_approach_deg.other]
  parameters:
    generator_powers: [32, 31, 24, 22, 16, 14, 8, 7, 5, 3, 1, 0]
    special_codes: {delta_length_offset_m: 0xFF}
    sbas_provider_codes: {gbas_only: 14, any: 15}
    approach_performance_designators: {0: GAST A or B, 1: GAST C, 2: GAST C and D, 3: "C, D and one future type", 4: "C, D and two future types"}
    heliport_course_width_m: 38
    garp_beyond_fpap_m: 305
    tables:
      # Table B-66
      fas-block:
        - {field: operation_type, bits: 4, low: 0, high: 15, defined: [0]}
        - {field: sbas_provider_id, bits: 4, low: 0, high: 15, unused_by_receivers: true}
        - {field: airport_id, bits: 32, character_bits: 6}
        - {field: runway_number, bits: 6, low: 0, high: 36}
        - {field: runway_letter, bits: 2, codes: ["", R, C, L]}
        - {field: approach_performance_designator, bits: 3, low: 0, high: 7, defined: [1]}
        - {field: route_indicator, bits: 5, character_bits: 5}
        - {field: reference_path_data_selector, bits: 8, low: 0, high: 48}
        - {field: reference_path_id, bits: 32, character_bits: 6}
        - {field: ltp_latitude_deg, bits: 32, low: -90, high: 90, step_arcsec: 0.0005}
        - {field: ltp_longitude_deg, bits: 32, low: -180, high: 180, step_arcsec: 0.0005, period: 360}
        - {field: ltp_height_m, bits: 16, low: -512, high: 6041.5, step: 0.1, offset: -512}
        - {field: delta_fpap_latitude_deg, bits: 24, low: -1, high: 1, step_arcsec: 0.0005}
        - {field: delta_fpap_longitude_deg, bits: 24, low: -1, high: 1, step_arcsec: 0.0005}
        - {field: threshold_crossing_height, bits: 15, low: 0, high: 1638.35, step: 0.05, if: {threshold_crossing_height_unit: [m]}}
        - {field: threshold_crossing_height, bits: 15, low: 0, high: 3276.7, step: 0.1, if: {threshold_crossing_height_unit: [ft]}}
        - {field: threshold_crossing_height_unit, bits: 1, codes: [ft, m]}
        - {field: glide_path_angle_deg, bits: 16, low: 0, high: 90, step: 0.01}
        - {field: course_width_m, bits: 8, low: 80, high: 143.75, step: 0.25, offset: 80}
        - {field: delta_length_offset_m, bits: 8, low: 0, high: 2032, step: 8}
    # Our assumptions, and no figures of the standard
    assumed_for_doubts:
      runway:
        glide_path_deg: [2, 10]
        crossing_height_m: [6, 30]
        fpap_distance_m: [300, 8000]
        stop_end_m: [300, 6000]
        height_from_reference_point_m: 30
      heliport:
        glide_path_deg: [2, 20]
        crossing_height_m: [0, 150]
        fpap_distance_m: [10, 8000]
        height_from_reference_point_m: 300
      course_from_runway_number_deg: {precision: 30, other: 50, more_without_variation: 30}
      polar_latitude_deg: 60
      threshold_distance_km: {precision: 100, other: 510}
      ground_slope: 0.02
      off_centre_line_m: 10
      offset_approach_deg: {precision: 10, other: 30}
      offset_crosses_centre_line_m: 1500
      threshold_beyond_fpap_m: 500
      height_at_one_threshold_m: 2
  parts:
    coding: {what: the coding of the fields}
    fas-crc: {what: the FAS CRC}
    content: {what: no spare code is broadcast, by: [recording], applies_to: [FAST A, FAST B, FAST C, FAST D]}
  cases:
    - {name: length-offset-not-provided, part: coding, operation: message, sample: type-4, input: {data_sets.0.delta_length_offset_m: null}}
    - {name: three-character-identifiers, part: coding, operation: message, sample: type-4, input: {data_sets.0.airport_id: Z09, data_sets.0.reference_path_id: G27}}
    - {name: blank-route-indicator, part: coding, operation: message, sample: type-4, input: {data_sets.0.route_indicator: ""}}
    - {name: route-indicator-z, part: coding, operation: message, sample: type-4, input: {data_sets.0.route_indicator: Z}}
    - {name: route-indicator, part: coding, operation: message, sample: type-4, each: {data_sets.0.route_indicator: [I, O]}, forbidden: a route indicator of I or O}
    - {name: gast-d-approach, part: coding, operation: message, sample: type-4, input: {data_sets.0.approach_performance_designator: 2}, applies_to: [FAST D, GAEC D]}

- id: B-3.6.4.6
  title: Type 5 message
  statement: >-
    Type 5 predicts which visible or nearly visible sources will start or cease to be corrected, and how soon
    after its modified Z-count (all ones is 1270 s or more). It lists those that affect every approach, and
    then those that affect single obstructed approaches, named by their selectors.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  when: {type-5: true}
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.messages:Type5]
  cases:
    - {name: typical, operation: message, sample: type-5}
    - {name: only-obstructed-approaches, operation: message, sample: type-5, input: {impacted_sources: []}}
    - {name: duration-1270-s-or-more, operation: message, sample: type-5, input: {impacted_sources.0.duration_s: 1270}}
