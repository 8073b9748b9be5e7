- id: B-3.6.4.2.1
  title: Type 1 message
  statement: >-
    Type 1 carries the corrections for each ranging source, for 100 s smoothing, in three sections: message
    information, low-frequency information, and measurement blocks.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  when: {type-1: true}
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.messages:Type1]
  cases:
    - {name: typical, operation: message, sample: type-1}
    - {name: no-measurements, operation: message, sample: type-1, input: {measurements: []}}

- id: B-3.6.4.2.2
  title: Low-frequency data in Type 1
  statement: >-
    Each Type 1 message has one ephemeris decorrelation parameter, ephemeris CRC and source availability
    duration, and they belong to its first ranging source.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  when: {type-1: true}
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.messages:Corrections100]
  parts:
    coding: {what: the three fields are in the message}
    first-source: {what: they are tied to the first ranging source, by: [test]}
  cases:
    - name: all-three-fields
      part: coding
      operation: message
      sample: type-1
      input: {ephemeris_decorrelation_m_per_m: 0.000385, ephemeris_crc: 0x1234, source_availability_duration_s: 1230}

- id: B-3.6.4.2.3
  title: Type 1 message parameters
  statement: >-
    The modified Z-count is the time of applicability, and resets at 0, 20 and 40 minutes past each GPS hour.
    The additional message flag is 0 for a lone message, and 1 and 3 for the first and second of a linked pair.
    Measurement type 0 is L1 C/A or CSA. The decorrelation parameter P is zero for an SBAS source, and at a
    station without additional data block 1. The 16-bit ephemeris CRC covers the masked ephemeris behind the
    first correction (for GPS, 576 bits with each byte reversed), is sent as r9 to r16 and then r1 to r8, and
    is zero for an SBAS source. The availability duration has codes for 2540 s or more, and for no prediction.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  when: {type-1: true}
  verification: [test, recording, inspection]
  missing: The GLONASS ephemeris mask (Table B-65) is not in our sources. An amendment can give it, as glonass_ephemeris_mask of B-3.6.4.2.3.
  implemented_by: [gbas_ref.vdb.messages:Type1, gbas_ref.vdb.crc:gps_ephemeris_crc, gbas_ref.vdb.crc:glonass_ephemeris_crc]
  descriptive: [z_count_period_s, glonass_ephemeris_bits]
  parameters:
    z_count_period_s: 1200
    additional_message_flags: {alone: 0, first: 1, second: 3}
    measurement_types: {l1: [0], reserved: [1, 2, 3]}
    special_codes: {source_availability_duration_s: 0xFF}
    ephemeris_crc_powers: [16, 12, 5, 0]
    glonass_ephemeris_bits: 340
    # Table B-64: words 3 to 10 of subframes 1, 2 and 3
    gps_ephemeris_mask:
      - "000003 000000 000000 000000 0000FF FFFFFF FFFFFF FFFFFC"
      - "FFFFFF FFFFFF FFFFFF FFFFFF FFFFFF FFFFFF FFFFFF FFFF00"
      - "FFFFFF FFFFFF FFFFFF FFFFFF FFFFFF FFFFFF FFFFFF FFFFFC"
  parts:
    coding: {what: the coding of the fields, by: [test, recording]}
    gps-ephemeris-crc: {what: the GPS ephemeris CRC, by: [test, recording], when: {gps: true}}
    glonass-ephemeris-crc: {what: the GLONASS ephemeris CRC, by: [inspection, test], when: {glonass: true}}
    content: {what: "no spare codes, and zeros where they are due", by: [recording], applies_to: [FAST A, FAST B, FAST C, FAST D]}
  cases:
    - {name: first-of-a-pair, part: coding, operation: message, sample: type-1, input: {additional_message_flag: 1}, when: {linked-pairs: true}}
    - {name: second-of-a-pair, part: coding, operation: message, sample: type-1, input: {additional_message_flag: 3}, when: {linked-pairs: true}}
    - {name: duration-not-provided, part: coding, operation: message, sample: type-1, input: {source_availability_duration_s: null}}
    - {name: duration-2540-s-or-more, part: coding, operation: message, sample: type-1, input: {source_availability_duration_s: 2540}}

- id: B-3.6.4.2.4
  title: Type 1 measurement block
  statement: >-
    A block names its ranging source (GPS 1 to 36, GLONASS slot plus 37, SBAS 120 to 138) and the issue of data
    of the ephemeris used (IODE for GPS, t_b for GLONASS, all ones for SBAS). It gives the correction, its
    rate, σ_pr_gnd (all ones marks the correction invalid) and four B values (1000 0000 marks a receiver that
    was not used). While a station keeps running, each B index stays with one reference receiver.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  when: {type-1: true}
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.messages:Measurement, gbas_ref.ranging_sources:constellation_of]
  parameters:
    source_ids: {GPS: [1, 36], GLONASS: [38, 61], SBAS: [120, 138]}
    sbas_iod: 0xFF
    max_glonass_iod: 0x7F
    special_codes: {sigma_pr_gnd_m: 0xFF, b_values_m: 0x80}
  parts:
    coding: {what: the coding of the fields}
    content: {what: only defined source IDs and IODs are broadcast, by: [recording], applies_to: [FAST A, FAST B, FAST C, FAST D]}
    receiver-order: {what: each B index stays with its reference receiver, by: [test], applies_to: [FAST A, FAST B, FAST C, FAST D]}
  cases:
    - {name: correction-invalid, part: coding, operation: message, sample: type-1, input: {measurements.1.sigma_pr_gnd_m: null}}
    - {name: first-receiver-not-used, part: coding, operation: message, sample: type-1, input: {measurements.0.b_values_m: [null, 0.05, -0.1, 0.15]}}
    - {name: two-receivers-not-used, part: coding, operation: message, sample: type-1, input: {measurements.1.b_values_m: [-0.35, null, 0.35, null]}}
    - {name: last-gps-source, part: coding, operation: message, sample: type-1, input: {measurements.1.ranging_source_id: 36}, may_reject: true}
    - {name: glonass-source, part: coding, operation: message, sample: type-1, input: {measurements.1.ranging_source_id: 61, measurements.1.iod: 95}, when: {glonass: true}}
    - {name: sbas-source, part: coding, operation: message, sample: type-1, input: {measurements.1.ranging_source_id: 138, measurements.1.iod: 255}, when: {sbas: true}}
