- id: B-3.6.4.3
  title: Type 2 message
  statement: >-
    Type 2 locates the GBAS reference point (north, east and height above the WGS-84 ellipsoid are positive).
    It also gives the number of reference receivers (2 to 4, or not applicable), the accuracy designator (A to
    C), the GCID (1 to 4, or 7 for unhealthy), the magnetic variation (east positive, with a code for true
    bearings), σ_vert_iono_gradient, the refractivity index (offset by 400), the scale height and the
    refractivity uncertainty.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.messages:Type2]
  descriptive: [assumed_for_doubts.out_of_service_after_s, assumed_for_doubts.installed_data.within_s, assumed_for_doubts.resurvey_m]
  parameters:
    gcid_codes: [1, 2, 3, 4, 7]
    special_codes: {reference_receivers: 3, magnetic_variation_deg: 0x400}
    # Our assumptions, and no figures of the standard
    assumed_for_doubts:
      out_of_service_after_s: 60
      resurvey_m: {horizontal: 0.4, vertical: 0.25}
      installed_data: {returns: 1, changes: 3, within_s: 600}
      operating_data: {returns: 4, within_s: 21}
  parts:
    coding: {what: the coding of the fields}
    content: {what: no spare code is broadcast, by: [recording], applies_to: [FAST A, FAST B, FAST C, FAST D]}
  cases:
    - {name: typical, part: coding, operation: message, sample: type-2}
    - {name: receivers-not-applicable, part: coding, operation: message, sample: type-2, input: {reference_receivers: null}}
    - {name: true-bearing, part: coding, operation: message, sample: type-2, input: {magnetic_variation_deg: null}}
    - {name: unhealthy, part: coding, operation: message, sample: type-2, input: {gcid: 7}}
    - {name: refractivity-400-is-code-zero, part: coding, operation: message, sample: type-2, input: {refractivity_index: 400}}
    - {name: north-east-and-below-the-ellipsoid, part: coding, operation: message, sample: type-2, input: {latitude_deg: 6.9125, longitude_deg: 79.8875, height_m: -91.27, magnetic_variation_deg: 2.25}}

- id: B-3.6.4.3.1
  title: Additional data block 1
  statement: >-
    Block 1 gives the selector of the positioning service (all ones if there is none), the maximum use
    distance (zero for no limit), and the ephemeris missed detection multipliers for GPS and GLONASS, each for
    the positioning service and for GAST A to C. A multiplier is zero where the station does not correct that
    constellation or does not offer that service.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  when: {block-1: true}
  verification: [test, recording]
  interpretation: That selectors are unique on a frequency is asked only in a note, so a clash is a doubt and no failure.
  implemented_by: [gbas_ref.vdb.messages:AdditionalBlock1]
  parameters:
    special_codes: {reference_station_data_selector: 0xFF, max_use_distance_km: 0}
  parts:
    coding: {what: the coding of the fields}
    content: {what: multipliers are zero where they are not used, by: [recording], applies_to: [FAST A, FAST B, FAST C, FAST D]}
  cases:
    - {name: typical, part: coding, operation: message, sample: type-2-block-1}
    - name: no-positioning-service
      part: coding
      operation: message
      sample: type-2-block-1
      input:
        additional_block_1.reference_station_data_selector: null
        additional_block_1.k_md_e_pos_gps: 0
        additional_block_1.k_md_e_pos_glonass: 0
    - {name: no-distance-limit, part: coding, operation: message, sample: type-2-block-1, input: {additional_block_1.max_use_distance_km: null}}

- id: B-3.6.4.3.2
  title: Further additional data blocks
  statement: >-
    Every block after the first begins with its length in bytes, which counts the length and number fields,
    and its number: 2 for GRAS broadcast stations, 3 for GAST D and 4 for authentication. Numbers 0 and 1 are
    reserved and the rest are spare.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  when: {block-1: true}
  verification: [test, recording]
  interpretation: >-
    A receiver that needs none of the numbered blocks is judged on stepping over them. A station that sends
    none has nothing to show: state the conditions block-2 and authentication as false.
  implemented_by: [gbas_ref.vdb.structures:NumberedBlock]
  parameters:
    block_numbers: {2: GRAS broadcast stations, 3: GAST D parameters, 4: VDB authentication}
  parts:
    reading: {what: numbered blocks are read or stepped over, by: [test], applies_to: [GAEC A, GAEC B, GAEC C, GAEC D]}
    block-2: {what: the length and number of block 2, applies_to: [FAST A, FAST B, FAST C, FAST D], when: {block-2: true}}
    block-3: {what: the length and number of block 3, applies_to: [FAST D]}
    block-4: {what: the length and number of block 4, applies_to: [FAST A, FAST B, FAST C, FAST D], when: {authentication: true}}
  cases:
    - {name: block-2, part: block-2, operation: message, sample: type-2-block-2}
    - {name: blocks-3-and-4, part: block-3, operation: message, sample: type-2-gast-d}
    - {name: block-4, part: block-4, operation: message, sample: type-2-block-4}
    - {name: block-3-then-4, part: reading, operation: message, sample: type-2-gast-d}
    - name: block-4-then-2-then-3
      part: reading
      operation: message
      sample: type-2-gast-d
      input:
        additional_blocks:
          - {block_number: 4, slot_group: BC}
          - {block_number: 2, stations: [{channel: 25001, delta_latitude_deg: 5.2, delta_longitude_deg: -3.4}]}
          - {block_number: 3, k_md_e_d_gps: 5.55, k_md_e_d_glonass: 0, sigma_vert_iono_gradient_d_m_per_m: 4e-6}

- id: B-3.6.4.3.2.1
  title: Additional data block 2
  statement: >-
    Block 2 lists one or more broadcast stations, each by its channel number and by how far north and east of
    the reference point it lies, in degrees.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  when: {block-2: true}
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.messages:AdditionalBlock2]
  parameters:
    tables:
      # Table B-65A
      broadcast-station:
        - {field: channel, bits: 16, low: 20001, high: 39999}
        - {field: delta_latitude_deg, bits: 8, low: -25.4, high: 25.4, step: 0.2}
        - {field: delta_longitude_deg, bits: 8, low: -25.4, high: 25.4, step: 0.2}
  cases:
    - {name: two-stations, operation: message, sample: type-2-block-2}

- id: B-3.6.4.3.2.2
  title: Additional data block 3
  statement: >-
    Block 3 gives what GAST D uses in place of the other service types' values: the ephemeris missed detection
    multipliers for GPS and GLONASS (zero for a constellation that is not corrected) and σ_vert_iono_gradient_D.
  level: shall
  applies_to: [FAST D, GAEC D]
  verification: [test, recording]
  interpretation: >-
    Table B-75A lets FAST A to C broadcast this block too. It serves only GAST D, so it is judged only for FAST D.
  implemented_by: [gbas_ref.vdb.messages:AdditionalBlock3]
  parameters:
    tables:
      # Table B-65B
      block-3:
        - {field: k_md_e_d_gps, bits: 8, low: 0, high: 12.75, step: 0.05}
        - {field: k_md_e_d_glonass, bits: 8, low: 0, high: 12.75, step: 0.05}
        - {field: sigma_vert_iono_gradient_d_m_per_m, bits: 8, low: 0, high: 25.5e-6, step: 0.1e-6}
        - {spare: 8}
  parts:
    coding: {what: the coding of the fields}
    content: {what: multipliers are zero where they are not used, by: [recording], applies_to: [FAST D]}
  cases:
    - {name: typical, part: coding, operation: message, sample: type-2-gast-d}

- id: B-3.6.4.3.2.3
  title: Additional data block 4
  statement: >-
    Block 4 has one bit for each slot, from A as the least significant to H, set where the slot is assigned
    to the station.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D, GAEC A, GAEC B, GAEC C, GAEC D]
  when: {authentication: true}
  verification: [test, recording]
  implemented_by: [gbas_ref.vdb.messages:AdditionalBlock4, gbas_ref.vdb.codings:SlotGroup]
  descriptive: [tables.block-4.0.bits]
  parameters:
    tables:
      # Table B-65C
      block-4:
        - {field: slot_group, bits: 8, flags: ABCDEFGH}
  cases:
    - {name: slots-a-b-c-and-d, operation: message, sample: type-2-block-4, input: {additional_blocks.0.slot_group: ABCD}}
    - {name: slots-a-b-e-and-f, operation: message, sample: type-2-block-4, input: {additional_blocks.0.slot_group: ABEF}}
    - {name: slots-a-c-e-and-g, operation: message, sample: type-2-block-4, input: {additional_blocks.0.slot_group: ACEG}}
    - {name: every-slot, operation: message, sample: type-2-block-4, input: {additional_blocks.0.slot_group: ABCDEFGH}, may_reject: true}
    - {name: slots-g-and-h, operation: message, sample: type-2-block-4, input: {additional_blocks.0.slot_group: GH}}
    - {name: a-ninth-slot, operation: message, sample: type-2-block-4, input: {additional_blocks.0.slot_group: HI}, forbidden: a slot after H}
