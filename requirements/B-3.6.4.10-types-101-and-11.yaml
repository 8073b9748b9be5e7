- id: B-3.6.4.10.1
  title: Type 101 message
  statement: >-
    Type 101 carries the corrections for each ranging source, for 100 s smoothing, in three sections: message
    information, low-frequency information, and measurement blocks.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  when: {type-101: true}
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.messages:Type101]
  cases:
    - {name: typical, operation: message, sample: type-101}
    - {name: no-measurements, operation: message, sample: type-101, input: {measurements: []}}

- id: B-3.6.4.10.2
  title: Low-frequency data in Type 101
  statement: >-
    Each Type 101 message has one ephemeris decorrelation parameter, ephemeris CRC and source availability
    duration, and they belong to its first ranging source.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  when: {type-101: true}
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.messages:Corrections100]
  parts:
    coding: {what: the three fields are in the message}
    first-source: {what: they are tied to the first ranging source, by: [test]}
  cases:
    - name: all-three-fields
      part: coding
      operation: message
      sample: type-101
      input: {ephemeris_decorrelation_m_per_m: 0.000385, ephemeris_crc: 0x1234, source_availability_duration_s: 1230}

- id: B-3.6.4.10.3
  title: Type 101 message parameters
  statement: >-
    The parameters are those of Type 1 (3.6.4.2.3), and one bit that says whether each measurement block has
    four B values or none.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  when: {type-101: true}
  verification: [test, recording, inspection]
  missing: The GLONASS ephemeris mask (Table B-65) is not in our sources. An amendment can give it, as glonass_ephemeris_mask of B-3.6.4.2.3.
  implemented_by: [gbas_ref.vdb.messages:Type101, gbas_ref.vdb.crc:gps_ephemeris_crc, gbas_ref.vdb.crc:glonass_ephemeris_crc]
  parts:
    coding: {what: the coding of the fields, by: [test, recording]}
    gps-ephemeris-crc: {what: the GPS ephemeris CRC, by: [test, recording], when: {gps: true}}
    glonass-ephemeris-crc: {what: the GLONASS ephemeris CRC, by: [inspection, test], when: {glonass: true}}
    content: {what: "no spare codes, and zeros where they are due", by: [recording], applies_to: [FAST A, FAST B, FAST C, FAST D]}
  cases:
    - {name: with-b-values, part: coding, operation: message, sample: type-101}
    - {name: without-b-values, part: coding, operation: message, sample: type-101, input: {has_b_values: false, measurements.*.b_values_m: []}}
    - {name: second-of-a-pair, part: coding, operation: message, sample: type-101, input: {additional_message_flag: 3}, when: {linked-pairs: true}}
    - {name: duration-not-provided, part: coding, operation: message, sample: type-101, input: {source_availability_duration_s: null}}

- id: B-3.6.4.10.4
  title: Type 101 measurement block
  statement: >-
    The block is that of Type 1 (3.6.4.2.4), except for the range and resolution of σ_pr_gnd, and that the
    B values may be left out.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  when: {type-101: true}
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.messages:Measurement]
  parts:
    coding: {what: the coding of the fields}
    content: {what: only defined source IDs and IODs are broadcast, by: [recording], applies_to: [FAST A, FAST B, FAST C, FAST D]}
    receiver-order: {what: "each B index, if there are any, stays with its reference receiver", by: [test], applies_to: [FAST A, FAST B, FAST C, FAST D]}
  cases:
    - {name: correction-invalid, part: coding, operation: message, sample: type-101, input: {measurements.1.sigma_pr_gnd_m: null}}
    - {name: receivers-not-used, part: coding, operation: message, sample: type-101, input: {measurements.0.b_values_m: [null, 0.4, null, -0.4]}}

- id: B-3.6.4.11.1
  title: Type 11 message
  statement: >-
    Type 11 carries the corrections for each ranging source, for 30 s smoothing, in three sections: message
    information, the ephemeris decorrelation parameter, and measurement blocks.
  level: shall
  applies_to: [FAST D, GAEC D]
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.messages:Type11]
  cases:
    - {name: typical, operation: message, sample: type-11}
    - {name: no-measurements, operation: message, sample: type-11, input: {measurements: []}}

- id: B-3.6.4.11.2
  title: Low-frequency data in Type 11
  statement: Each Type 11 message has one ephemeris decorrelation parameter, which belongs to its first ranging source.
  level: shall
  applies_to: [FAST D, GAEC D]
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.messages:Corrections]
  parts:
    coding: {what: the field is in the message}
    first-source: {what: it is tied to the first ranging source, by: [test]}
  cases:
    - {name: decorrelation-parameter, part: coding, operation: message, sample: type-11, input: {ephemeris_decorrelation_m_per_m: 0.000385}}

- id: B-3.6.4.11.3
  title: Type 11 message parameters
  statement: >-
    The modified Z-count, additional message flag, number of measurements and measurement type work as in
    Type 1. The decorrelation parameter P_D may differ from Type 1's, and is zero for an SBAS source.
  level: shall
  applies_to: [FAST D, GAEC D]
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.messages:Type11]
  parts:
    coding: {what: the coding of the fields}
    content: {what: "no spare codes, and zeros where they are due", by: [recording], applies_to: [FAST D]}
  cases:
    - {name: late-z-count, part: coding, operation: message, sample: type-11, input: {modified_z_count_s: 1199.5}}
    - {name: first-of-a-pair, part: coding, operation: message, sample: type-11, input: {additional_message_flag: 1}, when: {linked-pairs: true}}
    - {name: second-of-a-pair, part: coding, operation: message, sample: type-11, input: {additional_message_flag: 3}, when: {linked-pairs: true}}

- id: B-3.6.4.11.4
  title: Type 11 measurement block
  statement: >-
    A block names its ranging source, and gives the correction and its rate for 30 s smoothing, σ_pr_gnd_D
    (which bounds the error of the 100 s correction) and σ_pr_gnd_30 (the nominal accuracy of the 30 s one).
    All ones in either sigma marks the correction invalid.
  level: shall
  applies_to: [FAST D, GAEC D]
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.messages:Measurement30]
  parameters:
    special_codes: {sigma_pr_gnd_d_m: 0xFF, sigma_pr_gnd_30_m: 0xFF}
  parts:
    coding: {what: the coding of the fields}
    content: {what: only defined source IDs are broadcast, by: [recording], applies_to: [FAST D]}
  cases:
    - {name: sigma-d-invalid, part: coding, operation: message, sample: type-11, input: {measurements.1.sigma_pr_gnd_d_m: null}}
    - {name: sigma-30-invalid, part: coding, operation: message, sample: type-11, input: {measurements.0.sigma_pr_gnd_30_m: null}}
