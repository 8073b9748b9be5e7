- id: B-3.6.7.2.3.1
  title: Tropospheric parameters
  statement: >-
    Type 2 gives a refractivity index, scale height and refractivity uncertainty with which the protection level
    integrity risk of 3.6.7.1.2.2 is met.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [analysis]
  parameters:
    # Our assumptions, and no figures of the standard
    assumed_for_doubts:
      refractivity_index: [100, 550]
      scale_height_m: [1000, 25500]
      refractivity_uncertainty: [1, 255]

- id: B-3.6.7.2.3.2.1
  title: GCID for FAST A to C
  statement: The GCID is 1 while the station meets 3.6.7.1.2.1.1, 3.6.7.1.2.2.1 and 3.6.7.1.3.1, and 7 otherwise.
  level: shall
  applies_to: [FAST A, FAST B, FAST C]
  verification: [recording]
  interpretation: The GCID fails if it is broadcast while a clause that it vouches for fails in the same run.
  implemented_by: [gbas_ref.ground.station_data:type_2]
  parameters:
    healthy_gcid: 1
    unhealthy_gcid: 7
    vouches_for: [B-3.6.7.1.2.1.1, B-3.6.7.1.2.2.1, B-3.6.7.1.3.1]

- id: B-3.6.7.2.3.2.2
  title: GCID for FAST D
  statement: >-
    The GCID is 2 while the station meets 3.6.7.1.2.1.1.1, 3.6.7.1.2.1.1.2, 3.6.7.1.2.2.1, 3.6.7.1.3.1,
    3.6.7.1.3.2 and 3.6.7.3.2. Otherwise it is set as for FAST C.
  level: shall
  applies_to: [FAST D]
  verification: [recording]
  interpretation: The GCID fails if it is broadcast while a clause that it vouches for fails in the same run.
  implemented_by: [gbas_ref.ground.station_data:type_2]
  parameters:
    healthy_gcid: 2
    fallback_gcids: [1, 7]
    vouches_for: [B-3.6.7.1.2.1.1.1, B-3.6.7.1.2.1.1.2, B-3.6.7.1.2.2.1, B-3.6.7.1.3.1, B-3.6.7.1.3.2, B-3.6.7.3.2]

- id: B-3.6.7.2.3.2.3
  title: Reserved GCIDs
  statement: GCID 3 and 4 are kept for future service types and are not broadcast.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [recording]
  parameters: {reserved_gcids: [3, 4]}

- id: B-3.6.7.2.3.3
  title: Antenna phase centre accuracy
  statement: Each reference antenna's phase centre is known to better than 8 cm, relative to the reference point.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [measurement]
  parameters:
    phase_centre_error: {below: 0.08, unit: m}

- id: B-3.6.7.2.3.4
  title: Reference point survey
  statement: The reference point should be surveyed in WGS-84 to better than 0.25 m vertically and 1 m horizontally.
  level: should
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [measurement]
  parameters:
    vertical_error: {below: 0.25, unit: m}
    horizontal_error: {below: 1, unit: m}

- id: B-3.6.7.2.3.5.1
  title: Ionospheric gradient parameter
  statement: Type 2 gives an ionospheric gradient parameter with which the protection level integrity risk of 3.6.7.1.2.2 is met.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [analysis]
  parameters:
    # Our assumptions, and no figures of the standard
    assumed_for_doubts:
      least_mm_per_km: 1

- id: B-3.6.7.2.3.5.2
  title: Ionospheric gradient parameter for FAST D
  statement: >-
    Additional data block 3 gives an ionospheric gradient parameter with which the protection level integrity
    risk of 3.6.7.1.2.2 is met.
  level: shall
  applies_to: [FAST D]
  verification: [analysis]

- id: B-3.6.7.2.3.6
  title: Block 1 for the positioning service
  statement: A station that provides the positioning service broadcasts the ephemeris bound parameters in additional data block 1.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  when: {positioning: true}
  verification: [recording]
  implemented_by: [gbas_ref.ground.station_data:type_2]

- id: B-3.6.7.2.3.7
  title: Block 1 for all stations
  statement: Every station should broadcast the ephemeris bound parameters in additional data block 1.
  level: should
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  verification: [recording]
  implemented_by: [gbas_ref.ground.station_data:type_2]

- id: B-3.6.7.2.3.8.1
  title: Maximum use distance
  statement: The station gives a distance D_max within which the integrity risks of 3.6.7.1.2.1 and 3.6.7.1.2.2 are met.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  when: {block-1: true}
  verification: [analysis]

- id: B-3.6.7.2.3.8.2
  title: Ephemeris missed detection parameters
  statement: The station gives each core constellation missed detection multipliers with which the integrity risk of 3.6.7.1.2.1 is met.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  when: {block-1: true}
  verification: [analysis]
  parameters:
    # Our assumptions, and no figures of the standard
    assumed_for_doubts:
      least_multiplier: 1

- id: B-3.6.7.2.3.8.3
  title: Saying that there is no positioning service
  statement: A station that does not meet the positioning service's two integrity risks codes its RSDS to say that the service is not provided.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  when: {block-1: true}
  verification: [recording, analysis]
  interpretation: The clause cites 3.6.7.1.2.1.2, which the redline renumbers as 3.6.7.1.2.1.4.
  parts:
    not-provided: {what: the RSDS says that there is no positioning service, by: [recording], when: {positioning: false}}
    provided:
      what: the positioning service meets its integrity risks
      by: [analysis]
      when: {positioning: true}
      follows: [B-3.6.7.1.2.1.4, B-3.6.7.1.2.2.2]

- id: B-3.6.7.2.3.9
  title: Blocks 1 and 2 in a GRAS
  statement: Where a GRAS broadcasts on more than one frequency, each of its stations broadcasts additional data blocks 1 and 2.
  level: shall
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  when: {multi-frequency-gras: true}
  verification: [recording]

- id: B-3.6.7.2.3.9.1
  title: Neighbours in a GRAS
  statement: Additional data block 2 should give the channels and places of the GRAS's neighbouring and nearby stations.
  level: should
  applies_to: [FAST A, FAST B, FAST C, FAST D]
  when: {gras: true}
  verification: [inspection]
