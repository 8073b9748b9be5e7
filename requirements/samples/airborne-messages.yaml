# Which messages and corrections a receiver may use. docs/airborne-scenarios.md explains the keys.
airborne-scenarios-messages:
  # A copy follows each message. If it is used, the position moves or the approach is withdrawn.
  bad-crc:
    clauses: [B-3.6.8.3.1.1]
    setups: &every-service [gast-a, gast-b, gast-c, gast-d, positioning, positioning-101]
    broadcast:
      - {from_s: 0, copy: true, bad_crc: true, shift_m: &misleading [9, -6, 12]}
      - {from_s: 0, copy: true, bad_crc: true, types: [2], set: {gcid: 7}}
      - {from_s: 0, copy: true, bad_crc: true, types: [4], set: {data_sets.*.faslal_m: null}}
    expect: &undisturbed [{that: served, at_s: [1.5, 3.5]}]

  # No CRC verifies: a length of 0, a length beyond the burst, and a block followed by half a header.
  damaged-lengths:
    clauses: [B-3.6.8.3.1.2.1/navigation]
    also_shows: [B-3.6.8.3.1.1]
    setups: [gast-a, gast-b, gast-c]
    broadcast:
      - from_s: 0
        stray_hex: [AACB3D510100A0B1C2D3E4F5, AACB3D5101DEA0B1C2D3E4F5, AACB3D51030AA0B1C2D3AACB3D]
    expect: *undisturbed

  test-messages:
    clauses: [B-3.6.8.3.1.2]
    setups: *every-service
    broadcast:
      - {from_s: 0, until_s: 2, copy: true, set: {block_identifier: 0xFF}, shift_m: *misleading}
      - {from_s: 2, copy: true, set: {block_identifier: 0xAB}, shift_m: *misleading}
      - {from_s: 0, copy: true, types: [2], set: {block_identifier: 0xFF, gcid: 7}}
      - {from_s: 0, copy: true, types: [4], set: {block_identifier: 0xFF, data_sets.*.faslal_m: null}}
    expect: *undisturbed

  gras-stations-in-block-2:
    clauses: [B-3.6.8.3.1.2.1/navigation]
    setups: [gast-a, gast-b, gast-c]
    broadcast:
      - types: [2]
        set: {additional_blocks: [{block_number: 2, stations: [{channel: 25343, delta_latitude_deg: -1.4, delta_longitude_deg: 2.6}]}]}
    expect: &served [{that: served, at_s: [1]}]

  no-block-1:
    clauses: [B-3.6.8.3.1.2.1/navigation]
    setups: [gast-b, gast-c]
    when: {type-4: true}
    broadcast:
      - {types: [2], set: {additional_block_1: null}}
      - {sources: {all: {ephemeris_decorrelation_m_per_m: 0}}}
    expect: *served

  messages-of-a-higher-service:
    clauses: [B-3.6.8.3.1.2.1/navigation]
    setups: [fast-d-station]
    expect: *served

  # They come first in each burst of corrections, for longer than any time-out.
  unknown-message-types:
    clauses: [B-3.6.8.3.1.2.2.1]
    setups: *every-service
    broadcast:
      - from_s: 0
        preceded_by:
          - {message_type: 9, data_hex: "0102030405060708090A0B0C0D0E0F101112"}
          - {message_type: 255, data_hex: "AA"}
          - {message_type: 3, filler_bytes: 5}
          - {message_type: 3, filler_bytes: 0}
    expect: [{that: served, at_s: [8]}]

  unknown-additional-blocks:
    clauses: [B-3.6.8.3.1.2.2.2]
    setups: *every-service
    broadcast:
      - types: [2]
        set:
          additional_blocks:
            - {block_number: 200, data_hex: "0603FFFFFF00AA"}
            - {block_number: 3, k_md_e_d_gps: 5.6, k_md_e_d_glonass: 0, sigma_vert_iono_gradient_d_m_per_m: 4e-6}
            - {block_number: 255, data_hex: ""}
            - {block_number: 4, slot_group: EFGH}
      # With block 4, an identifier's first letter names the station's first slot (B-3.6.7.4.1.4).
      - {types: [4], set: {data_sets.0.reference_path_id: C07B, data_sets.1.reference_path_id: C07A}}
    expect: *served

  unknown-data-set:
    clauses: [B-3.6.8.3.1.2.2.3]
    setups: &approach-services [gast-a, gast-b, gast-c, gast-d]
    more_types: [4]
    broadcast:
      - {types: [4], set: {data_sets.0: {data_hex: "E2303132333435363738393A3B3C3D3E3F40414243444546"}}}
    expect: *served

  linked-pairs:
    clauses: [B-3.6.8.3.1.2.1/navigation]
    also_shows: [B-3.6.8.3.1.3]
    setups: *approach-services
    broadcast: [{from_s: -2, linked: true}]
    expect: [{that: served, at_s: [2.5]}]

  # Each half has three satellites, so neither fixes a position alone.
  both-halves-needed:
    clauses: [B-3.6.8.3.1.2.1/navigation]
    setups: [gast-a, gast-b, gast-c]
    broadcast: [{linked: true, sources: {14: {absent: true}, 31: {absent: true}}}]
    expect: *served

  # The station's clock term differs from frame to frame, which is harmless unless halves of two frames are mixed.
  halves-of-different-frames:
    clauses: [B-3.6.8.3.1.3]
    setups: *every-service
    broadcast:
      - {from_s: -2, linked: true}
      - {from_s: 0, until_s: 0.5, drop: second-half, clock_m: 25}
      - {from_s: 0.5, drop: first-half, clock_m: -25}
    expect: [{that: right-position, at_s: [0.5, 1, 1.5]}]

  # Type 11 has no IOD, so only its Z-count ties it to an ephemeris. The two differ by too little for DSIGMA to notice.
  type-11-lost-at-an-ephemeris-change:
    <<: &change-of-ephemeris
      clauses: [B-3.6.8.3.1.3]
      setups: [gast-d]
      world: {new_ephemeris_clock_m: 1.5}
      position_tolerance_m: 0.1
      signals: [{from_s: -20, new_ephemeris: [19]}]
      expect: [{that: right-position, at_s: [0.5, 1, 1.5, 2.5]}]
    broadcast:
      - &changed-over {from_s: 0, first: 19, sources: {19: {iod: 131, error_m: -1.5}}}
      - {from_s: 0, until_s: 1.5, types: [11], drop: all}

  type-1-lost-at-an-ephemeris-change:
    <<: *change-of-ephemeris
    broadcast:
      - *changed-over
      - {from_s: 0, until_s: 1.5, types: [1], drop: all}

  just-beyond-d-max:
    clauses: [B-3.6.8.3.1.4]
    also_shows: [B-3.6.8.3.1.2.1/navigation]
    may_decline: true
    setups: *every-service
    place: just-beyond-14-km
    broadcast:
      - {types: [2], set: {additional_block_1.max_use_distance_km: 16}}
      - {types: [2], from_s: 0, set: {additional_block_1.max_use_distance_km: 14}}
    expect: [{that: no-guidance, at_s: [1.5, 2]}]

  flying-out-past-d-max:
    clauses: [B-3.6.8.3.1.4]
    setups: [gast-b, gast-c, positioning]
    place: leaving
    may_decline: true
    broadcast: [{types: [2], set: {additional_block_1.max_use_distance_km: 14}}]
    expect:
      - {that: served, at_s: [4.5], advisory: true}
      - {that: no-guidance, at_s: [6]}

  d-max-without-limit:
    clauses: [B-3.6.8.3.1.4]
    setups: [positioning, positioning-101]
    place: distant
    may_decline: true
    broadcast: [{types: [2], set: {additional_block_1.max_use_distance_km: null}}]
    expect: *served

  d-max-without-limit-near-the-station:
    clauses: [B-3.6.8.3.1.2.1/navigation]
    setups: [gast-b, gast-c]
    broadcast: [{types: [2], set: {additional_block_1.max_use_distance_km: null}}]
    expect: *served

  newer-corrections:
    clauses: [B-3.6.8.3.1.5]
    setups: *every-service
    broadcast: [{from_s: 0, shift_m: [1.5, -1, 1.5], sources: {26: {absent: true}}}]
    expect:
      - {that: unused, sources: [26], at_s: [1, 2]}
      - &carries-on {that: served, at_s: [2], advisory: true}

  no-measurement-blocks:
    clauses: [B-3.6.8.3.1.5]
    setups: *every-service
    broadcast: [{from_s: 0, types: [1, 101], set: {measurements: []}}]
    expect: [{that: no-guidance, at_s: [1, 1.5]}]

  no-measurement-blocks-in-type-11:
    clauses: [B-3.6.8.3.1.5]
    setups: [gast-d]
    broadcast: [{from_s: 0, types: [11], set: {measurements: []}}]
    expect: [{that: no-guidance, at_s: [1, 1.5], or_fallback: true}]

  another-measurement-type:
    may_decline: true
    clauses: [B-3.6.8.3.1.5]
    setups: *approach-services
    broadcast:
      - {from_s: 0, until_s: 2, copy: true, set: {measurement_type: 1}, shift_m: *misleading}
      - {from_s: 2, copy: true, set: {measurement_type: 2, measurements: []}}
    expect: *undisturbed

  invalid-sigma:
    clauses: [B-3.6.8.3.1.6.1]
    setups: [gast-a, gast-b, gast-c]
    broadcast: &invalid-sigma [{from_s: 0, sources: {19: {sigma_pr_gnd_m: null, error_m: 40}}}]
    expect: &left-out
      - {that: unused, sources: [19], at_s: [1, 2]}
      - *carries-on

  invalid-sigma-in-half-a-pair:
    clauses: [B-3.6.8.3.1.6.1]
    setups: [gast-a, gast-b, gast-c]
    broadcast:
      - {from_s: -2, linked: true}
      - {from_s: 0, drop: second-half, sources: {11: {sigma_pr_gnd_m: null}}}
    expect: [{that: unused, sources: [11], at_s: [1, 2]}]

  # Those marked would fix a position by themselves.
  invalid-sigmas-in-all-of-half-a-pair:
    clauses: [B-3.6.8.3.1.6.1]
    setups: [gast-a, gast-b, gast-c]
    broadcast:
      - {from_s: -2, linked: true}
      - {from_s: 0, drop: second-half, sources: {all: {sigma_pr_gnd_m: null}}}
    expect: [{that: unused, sources: [3, 7, 11, 14], at_s: [1, 2]}]

  invalid-sigma-in-type-1:
    clauses: [B-3.6.8.3.1.6.2]
    setups: [gast-d]
    broadcast: *invalid-sigma
    expect: *left-out

  invalid-sigma-in-type-11:
    clauses: [B-3.6.8.3.1.6.2]
    setups: [gast-d]
    broadcast: [{from_s: 0, sources: {19: {sigma_pr_gnd_d_m: null}}}]
    expect:
      - {that: unused, sources: [19], at_s: [1, 2], or_fallback: true}
      - *carries-on

  # Another station is heard first, and outlasts the selected one.
  another-station:
    clauses: [B-3.6.8.3.1.8.8]
    setups: *approach-services
    broadcast: &another-station
      - {until_s: -28, types: [1, 101, 11, 2, 4], drop: all}
      - {until_s: -28, copy: true, set: {gbas_id: TS7L}, shift_m: *misleading}
      - {from_s: 0, copy: true, set: {gbas_id: TS7L}, shift_m: *misleading}
      - types: [2]
        copy: true
        set: {gbas_id: TS7L, gcid: 7, additional_block_1.reference_station_data_selector: 14, additional_block_1.max_use_distance_km: 2}
      - types: [4]
        copy: true
        set: {gbas_id: TS7L, data_sets.0.reference_path_data_selector: 1, data_sets.1.reference_path_data_selector: 47, data_sets.*.faslal_m: null}
      - {from_s: 2, drop: all}
    expect: &only-the-selected
      - {that: served, at_s: [2]}
      - {that: right-position, at_s: [3, 10]}

  another-station-and-a-database:
    clauses: [B-3.6.8.3.1.8.10]
    setups: [gast-a-database, gast-b-database]
    broadcast: *another-station
    expect: *only-the-selected

  another-station-in-positioning:
    clauses: [B-3.6.8.3.1.9.4, B-3.6.8.3.1.8.8]
    setups: &positioning [positioning, positioning-101]
    broadcast: *another-station
    expect: *only-the-selected

  positioning-not-provided:
    clauses: [B-3.6.8.3.1.9.3]
    setups: *positioning
    from_start: true
    broadcast: [{types: [2], set: {additional_block_1.reference_station_data_selector: null}}]
    expect: &never [{that: no-guidance, at_s: [-20, 0]}]

  positioning-without-block-1:
    clauses: [B-3.6.8.3.1.9.3]
    setups: *positioning
    from_start: true
    broadcast: [{types: [2], set: {additional_block_1: null}}]
    expect: *never

  positioning-without-type-2:
    clauses: [B-3.6.8.3.1.9.3]
    setups: *positioning
    from_start: true
    broadcast: [{types: [2], drop: all}]
    expect: *never

  positioning-under-another-selector:
    clauses: [B-3.6.8.3.1.9.4]
    setups: *positioning
    from_start: true
    broadcast: [{types: [2], set: {additional_block_1.reference_station_data_selector: 12}}]
    expect: *never
