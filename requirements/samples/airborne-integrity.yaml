# Protection levels, ephemeris data, smoothing and the position solution.
airborne-scenarios-integrity:
  # In motion, with corrections that change at their rates and are each a little wrong.
  weighted-solution:
    clauses: [B-3.6.8.3.6]
    setups: &every-service [gast-a, gast-b, gast-c, gast-d, positioning, positioning-101]
    sites: [a-plateau, a-valley, the-date-line, the-equator]
    <<: &in-motion
      place: descending
      range_rates: true
      position_tolerance_m: 3
      broadcast:
        - {from_s: 0, types: [1, 101], sources: {3: {error_m: 0.4}, 7: {error_m: -0.6}, 14: {error_m: 0.8}, 26: {error_m: -0.7}}}
        - {from_s: 0, types: [11], sources: {3: {error_m: 0.2}, 7: {error_m: -0.8}, 14: {error_m: 0.5}, 19: {error_m: 0.7}}}
    expect: [{that: weighted-position, at_s: [0, 1.5], tolerance_m: 0.02}]

  weights-of-gast-d:
    <<: *in-motion
    clauses: [D-7.19.3/guidance]
    setups: [gast-d]
    expect: [{that: weighted-position, at_s: [0, 1.5], tolerance_m: 0.02}]

  # The other hemispheres, and so far north that a rough conversion to latitude and height shows.
  weighted-solution-in-the-arctic:
    <<: *in-motion
    clauses: [B-3.6.8.3.6]
    setups: [gast-a, gast-b, gast-c, gast-d]
    world:
      type_2.latitude_deg: 78.2645
      type_2.longitude_deg: 15.6265
      approach.ltp_latitude_deg: 78.245625
      approach.ltp_longitude_deg: 15.475
      approach.delta_fpap_longitude_deg: 0.1175
      other_approach.ltp_latitude_deg: 78.243875
      other_approach.ltp_longitude_deg: 15.475
      other_approach.delta_fpap_longitude_deg: 0.1175
    expect: [{that: weighted-position, at_s: [0, 1.5], tolerance_m: 0.02}]

  # The receiver's clock lags the station's, so each Z-count is still ahead of it at the next epoch.
  z-count-ahead-of-the-clock:
    clauses: [B-3.6.8.3.6]
    setups: *every-service
    range_rates: true
    broadcast: [{from_s: 0, applies_after_s: 0.6}]
    expect: [{that: served, at_s: [0.5, 1, 1.5, 5]}]

  # From one epoch to the next, and from 12 km out to 4 km.
  fault-free-approach:
    stays_at_home: true
    clauses: [B-3.6.8.3.6]
    setups: [gast-a, gast-b, gast-c, gast-d, positioning]
    place: long-final
    expect: [{that: served, at_s: [0.5, 1, 1.5, 55, 110]}]

  # Four satellites at one elevation cannot tell height from time, so the height behind lateral guidance may be anything.
  singular-geometry:
    clauses: [B-3.6.8.3.2.2]
    setups: [gast-a, gast-b, gast-c, gast-d]
    place: on-the-threshold
    position_tolerance_m: 1e9
    from_start: true
    world: {sky.7.elevation_deg: 30, sky.11.elevation_deg: 30, sky.22.elevation_deg: 30, sky.26.elevation_deg: 30}
    broadcast: [{from_s: 0, sources: {3: &gone {absent: true}, 14: *gone, 19: *gone, 31: *gone}}]
    expect:
      - {that: served, at_s: [0], advisory: true}
      - {that: no-vertical-guidance, at_s: [1, 1.5]}

  fault-free-levels:
    <<: *in-motion
    clauses: [B-3.6.8.3.2.2]
    also_shows: [B-3.6.8.3.1.2.1/navigation]
    setups: *every-service
    expect: &levels [{that: protection-levels, at_s: [1.5], tolerance_m: 0.01}]

  # B values large enough for H1 to decide, one of them marked as not used.
  faulted-receiver-levels:
    clauses: [B-3.6.8.3.2.2]
    setups: &approach-services [gast-a, gast-b, gast-c, gast-d]
    place: above-the-path
    broadcast:
      - &one-not-used
        from_s: -2
        sources:
          all: {b_values_m: [0, 0, 0, 0], sigma_pr_gnd_m: 0.6, sigma_pr_gnd_d_m: 0.56}
          26: {b_values_m: [0.2, null, -0.2, 0]}
      - from_s: 0
        sources:
          3: {b_values_m: [-0.4, 1.2, -0.4, -0.4]}
          11: {b_values_m: [-0.6, 1.8, -0.6, -0.6]}
          14: {b_values_m: [-0.2, 0.6, -0.2, -0.2]}
          19: {b_values_m: [-0.2, 0.6, -0.2, -0.2]}
          22: {b_values_m: [0.6, -1.8, 0.6, 0.6]}
    expect: *levels

  # The satellites behind the aircraft count for little, so that the error along the track tells in the VPL.
  levels-on-a-steep-path:
    clauses: [B-3.6.8.3.2.2]
    setups: *approach-services
    place: above-the-path
    broadcast:
      - {types: [4], set: {data_sets.1.glide_path_angle_deg: 7.5}}
      - from_s: 0
        sources: {14: &poor {sigma_pr_gnd_m: 1.2, sigma_pr_gnd_d_m: 1.2}, 19: *poor, 22: *poor}
    expect: *levels

  # σ_tropo is the largest term. Over the station, every way of taking the height above it agrees.
  levels-in-an-uncertain-troposphere:
    clauses: [B-3.6.8.3.2.2]
    setups: [positioning, positioning-101]
    place: over-the-station
    broadcast: [{types: [2], set: {refractivity_uncertainty: 255}}]
    expect: *levels

  # Of what Type 2 holds, only the GCID is frozen in the final stages.
  gradient-raised-in-the-final-stages:
    clauses: [B-3.6.8.3.2.2]
    setups: [gast-a, gast-b, gast-c]
    place: sloped-limits
    broadcast: [{from_s: 0, types: [2], set: {sigma_vert_iono_gradient_m_per_m: 25.5e-6}}]
    expect: [{that: protection-levels, at_s: [4], tolerance_m: 0.01}]

  levels-with-four-satellites:
    clauses: [B-3.6.8.3.2.2]
    setups: [gast-a, gast-b, gast-c]
    broadcast: [{from_s: 0, sources: {7: *gone, 11: *gone, 14: *gone, 26: *gone}}]
    expect: *levels

  two-reference-receivers:
    clauses: [B-3.6.8.3.2.2]
    setups: [gast-b, gast-c]
    broadcast:
      - {types: [2], set: {reference_receivers: 2}}
      - sources:
          all: {b_values_m: [0.1, -0.1, null, null]}
          11: {b_values_m: [-0.6, 0.6, null, null]}
    expect: *levels

  faulted-receiver-in-positioning:
    clauses: [B-3.6.8.3.2.2]
    setups: &positioning [positioning, positioning-101]
    broadcast:
      - *one-not-used
      - {from_s: 0, sources: {11: {b_values_m: [-1.8, 5.4, -1.8, -1.8]}, 22: {b_values_m: [1.8, -5.4, 1.8, 1.8]}}}
    expect: *levels

  # The sigmas grow in two steps: to a tenth inside the alert limit, and to just outside it. GAST C is
  # no way out of GAST D here, as its levels are no smaller.
  vpl-passes-val:
    clauses: [B-3.6.8.3.2.2]
    also_shows: [B-3.6.8.3.1.8.9.2]
    setups: [gast-a, gast-b]
    <<: &vertical
      place: sloped-limits
      limit_below: vpl_m
      broadcast:
        - {from_s: 0, sources: {all: {sigma_pr_gnd_m: 1.8, sigma_pr_gnd_d_m: 1.8, sigma_pr_gnd_30_m: 1.8}}}
        - {from_s: 1.5, sources: {all: {sigma_pr_gnd_m: 2, sigma_pr_gnd_d_m: 2, sigma_pr_gnd_30_m: 2}}}
      expect:
        - &inside {that: served, at_s: [1.5], advisory: true}
        - {that: no-vertical-guidance, at_s: [3]}

  vpl-passes-the-val-of-a-database:
    <<: *vertical
    clauses: [B-3.6.8.3.1.8.9.3]
    setups: [gast-a-database, gast-b-database]

  vpl-passes-a-sloped-val:
    <<: *vertical
    clauses: [B-3.6.8.3.2.2]
    setups: &precision [gast-c, gast-d]

  vpl-passes-val-below-200-ft:
    <<: *vertical
    sites: [a-plateau]
    clauses: [B-3.6.8.3.2.2]
    setups: *precision
    place: final
    broadcast:
      - {from_s: 0, sources: {all: {sigma_pr_gnd_m: 0.84, sigma_pr_gnd_d_m: 0.84, sigma_pr_gnd_30_m: 0.84}}}
      - {from_s: 1.5, sources: {all: {sigma_pr_gnd_m: 1, sigma_pr_gnd_d_m: 1, sigma_pr_gnd_30_m: 1}}}

  lpl-passes-lal:
    place: sloped-limits
    clauses: [B-3.6.8.3.2.2]
    setups: [gast-a, gast-b]
    limit_below: lpl_m
    broadcast:
      - {from_s: 0, sources: {all: {sigma_pr_gnd_m: 1.6}}}
      - {from_s: 1.5, sources: {all: {sigma_pr_gnd_m: 1.8}}}
    expect: &lateral
      - *inside
      - {that: no-guidance, at_s: [3]}

  lpl-passes-a-sloped-lal:
    clauses: [B-3.6.8.3.2.2]
    setups: *precision
    place: sloped-limits
    limit_below: lpl_m
    broadcast:
      - {types: [4], set: {data_sets.1.fasval_m: 25.4}}
      - {from_s: 0, sources: {all: {sigma_pr_gnd_m: 2.5, sigma_pr_gnd_d_m: 2.5, sigma_pr_gnd_30_m: 2.5}}}
      - {from_s: 1.5, sources: {all: {sigma_pr_gnd_m: 2.8, sigma_pr_gnd_d_m: 2.8, sigma_pr_gnd_30_m: 2.8}}}
    expect: *lateral

  lpl-passes-lal-without-vertical-guidance:
    clauses: [B-3.6.8.3.2.2]
    setups: *approach-services
    when: {type-4: true}
    place: final
    final_stages_from_s: 2
    broadcast: [{from_s: 0, types: [4], set: {data_sets.1.fasval_m: null, data_sets.1.faslal_m: 0.4}}]
    expect: [{that: no-guidance, at_s: [2.5, 4]}]

  # Zero is a limit like any other, though in D_max it means none.
  lateral-limit-of-zero:
    clauses: [B-3.6.8.3.2.2]
    setups: [gast-b, gast-c]
    when: {type-4: true}
    place: final
    from_start: true
    broadcast: [{types: [4], set: {data_sets.1.faslal_m: 0}}, {sources: {all: {sigma_pr_gnd_m: 0.02, b_values_m: [0, 0, 0, 0], ephemeris_decorrelation_m_per_m: 0}}}]
    expect: [{that: no-guidance, at_s: [0]}]

  vertical-limit-of-zero:
    clauses: [B-3.6.8.3.2.2]
    setups: [gast-b, gast-c]
    when: {type-4: true}
    place: final
    from_start: true
    broadcast: [{types: [4], set: {data_sets.1.fasval_m: 0}}]
    expect: [{that: no-vertical-guidance, at_s: [0]}]

  # These sigmas put the limit at FASVAL 0.
  vertical-limit-of-zero-on-the-slope:
    clauses: [B-3.6.8.3.2.2]
    setups: [gast-c]
    place: sloped-limits
    limit_below: vpl_m
    broadcast: [{from_s: 0, sources: {all: {sigma_pr_gnd_m: 1.18}}}]
    expect: [{that: no-vertical-guidance, at_s: [1.5]}]

  # Both levels are above FASVAL and FASLAL, and a third below the limits that hold here.
  inside-the-sloped-limits:
    clauses: [B-3.6.8.3.2.2]
    setups: [gast-c]
    place: sloped-limits
    broadcast:
      - {types: [4], set: {data_sets.1.faslal_m: 2}}
      - {from_s: 0, sources: {all: {sigma_pr_gnd_m: 1.5}}}
    expect: [{that: served, at_s: [1.5]}]

  # VPL is about 25 m: above the 20 m that holds on course here, and below the 43 m that holds off course.
  nearly-off-course:
    clauses: [B-3.6.8.3.2.2]
    setups: *precision
    place: nearly-off-course
    broadcast: &large-sigmas
      - &sigmas-of-3-m {from_s: 0, sources: {all: {sigma_pr_gnd_m: 3, sigma_pr_gnd_d_m: 3, sigma_pr_gnd_30_m: 3}}}
    expect: &on-course-limits [{that: no-vertical-guidance, at_s: [1.5]}]

  far-below-the-path:
    clauses: [B-3.6.8.3.2.2]
    setups: [gast-c]
    place: far-below-the-path
    broadcast: *large-sigmas
    expect: *on-course-limits

  off-course-to-the-right:
    clauses: [B-3.6.8.3.2.2]
    setups: [gast-c]
    place: off-course-to-the-right
    broadcast: *large-sigmas
    expect: &off-course-limits [{that: served, at_s: [1.5]}]

  off-course-above:
    clauses: [B-3.6.8.3.2.2]
    setups: [gast-c]
    place: off-course-above
    broadcast: *large-sigmas
    expect: *off-course-limits

  # With runway number 0, the course width is 38 m whatever its field says (Table B-66).
  nearly-off-a-heliport-course:
    clauses: [B-3.6.8.3.2.2]
    setups: [gast-c]
    place: nearly-off-a-heliport-course
    broadcast: &heliport
      - {types: [4], set: {data_sets.1.runway_number: 0, data_sets.1.runway_letter: ""}}
      - *sigmas-of-3-m
    expect: *on-course-limits

  off-a-heliport-course:
    clauses: [B-3.6.8.3.2.2]
    setups: [gast-c]
    place: off-a-heliport-course
    broadcast: *heliport
    expect: *off-course-limits

  # The last message with satellite 19 first has the Z-count of -0.6 s, and comes 0.12 s after that.
  old-ephemeris-data:
    may_decline: true
    stays_at_home: true
    clauses: [B-3.6.8.3.1.7]
    setups: [gast-a, gast-b, gast-c, gast-d, positioning]
    latencies_s: [0.02]
    broadcast:
      - &last-turn {from_s: -0.5, until_s: 0, first: 19, applies_after_s: -0.1}
      - {from_s: 0, types: [1, 101], never_first: 19}
    expect:
      - {that: served, at_s: [110]}
      - &too-old
        that: unused
        sources: [19]
        deadline: {limit: [B-3.6.8.3.1.7, age], since_s: -0.6, watched_from_s: 117.5}

  # That message has the Z-count of 0, so its age comes out as exactly 120 s.
  ephemeris-data-at-its-limit:
    clauses: [B-3.6.8.3.1.7]
    setups: [gast-a, gast-b, gast-c]
    broadcast: [{from_s: 1, until_s: 1.5, first: 19}, {from_s: 1.5, never_first: 19}]
    expect: [{that: unused, sources: [19], deadline: {limit: [B-3.6.8.3.1.7, age], since_s: 1, watched_from_s: 120}}]

  old-ephemeris-data-in-type-11:
    may_decline: true
    stays_at_home: true
    clauses: [B-3.6.8.3.1.7]
    setups: [gast-d]
    latencies_s: [0.02]
    broadcast:
      - *last-turn
      - {from_s: 0, types: [11], never_first: 19}
    expect:
      - {that: served, at_s: [110], or_fallback: true}
      - {<<: *too-old, or_fallback: true}

  # No CRC comes for the new ephemeris, so only the IOD can show the change.
  station-changes-iod-first:
    clauses: [B-3.6.8.3.3.1]
    setups: *every-service
    broadcast: [{from_s: 0, never_first: 19, sources: {19: {iod: 131, error_m: -20}}}]
    expect:
      - {that: unused, sources: [19], at_s: [1, 2]}
      - &carries-on {that: served, at_s: [2], advisory: true}

  aircraft-has-the-new-ephemeris-first:
    may_decline: true
    clauses: [B-3.6.8.3.3.1]
    setups: *approach-services
    signals: &new-ephemeris [{from_s: 0.5, new_ephemeris: [19]}]
    broadcast:
      - {from_s: 0, until_s: 2, never_first: 19}
      - {from_s: 2, first: 19, sources: {19: {iod: 131, error_m: -20}}}
    expect:
      - {that: served, at_s: [1.5, 3.5]}
      - {that: used, sources: [19], at_s: [3.5], advisory: true}

  wrong-ephemeris-crc:
    clauses: [B-3.6.8.3.3.2]
    also_shows: [B-3.6.4.2.2/first-source]
    setups: [gast-b, gast-c, gast-d, positioning]
    <<: &wrong-crc
      broadcast:
        - {from_s: 0, until_s: 0.5, first: 19}
        - {from_s: 0, sources: {19: {crc_error: 0x0001}}}
      expect:
        - &dropped {that: unused, sources: [19], deadline: {limit: [B-3.6.8.3.3.2, time_to_check], since_frame_s: 0}}
        - *carries-on

  wrong-ephemeris-crc-in-type-101:
    <<: *wrong-crc
    clauses: [B-3.6.8.3.3.2]
    also_shows: [B-3.6.4.10.2/first-source]
    setups: [gast-a, positioning-101]

  wrong-ephemeris-crc-from-the-start:
    clauses: [B-3.6.8.3.3.2]
    setups: *approach-services
    from_start: true
    broadcast: [{sources: {3: {crc_error: 0x8000}}}]
    expect: [{that: unused, sources: [3], at_s: [-28, 0]}]

  wrong-crc-for-a-new-ephemeris:
    clauses: [B-3.6.8.3.3.2]
    setups: *approach-services
    signals: [{from_s: -2, new_ephemeris: [19]}]
    broadcast: [{from_s: 0, first: 19, sources: {19: {iod: 131, error_m: -20, crc_error: 0x0100}}}]
    expect: [*dropped]

  # The three messages that announced the change are lost, and the satellite's turn to be first has not come again.
  new-iod-before-its-crc:
    clauses: [B-3.6.8.3.3.2]
    setups: *every-service
    signals: [{from_s: -20, new_ephemeris: [19]}]
    broadcast:
      - {from_s: 0, until_s: 1.5, drop: all}
      - {from_s: 1.5, never_first: 19, sources: {19: {iod: 131, error_m: -20}}}
    expect: [{that: unused, sources: [19], at_s: [2.5, 4]}]

  new-satellite-without-its-crc:
    clauses: [B-3.6.8.3.3.2]
    setups: *approach-services
    broadcast:
      - {until_s: 0, sources: {26: {absent: true}}}
      - {from_s: 0, never_first: 26}
    expect: [{that: unused, sources: [26], at_s: [0.5, 2]}]

  # One satellite's P grows in two steps: to inside the alert limit, and to just outside it.
  veb-passes-val:
    clauses: [B-3.6.8.3.3.3.1]
    also_shows: [B-3.6.4.2.2/first-source]
    setups: [gast-b, gast-c]
    <<: &veb
      place: final
      limit_below: veb_m
      broadcast:
        - &even-sigmas {from_s: -2, sources: {all: {sigma_pr_gnd_m: 0.4, sigma_pr_gnd_d_m: 0.4, sigma_pr_gnd_30_m: 0.4}}}
        - {from_s: 0, until_s: 2, first: 3, sources: {3: {ephemeris_decorrelation_m_per_m: 1e-3}}}
        - {from_s: 1.5, sources: {3: {ephemeris_decorrelation_m_per_m: 1.275e-3}}}
      expect:
        - {that: used, sources: [3], at_s: [1.5], advisory: true}
        - that: unused
          sources: [3]
          or_fallback: true
          deadline: &within-a-second {limit: [B-3.6.8.3.3.3.1, time_to_compute], since_frame_s: 1.5}

  veb-passes-val-with-type-101:
    <<: *veb
    clauses: [B-3.6.8.3.3.3.1]
    also_shows: [B-3.6.4.10.2/first-source]
    setups: [gast-a]

  veb-passes-val-with-type-11:
    <<: *veb
    clauses: [B-3.6.8.3.3.3.1]
    also_shows: [B-3.6.4.11.2/first-source]
    setups: [gast-d]
    broadcast:
      - *even-sigmas
      - {from_s: 0, until_s: 2, first: 3, sources: {3: {ephemeris_decorrelation_d_m_per_m: 1e-3}}}
      - {from_s: 1.5, sources: {3: {ephemeris_decorrelation_d_m_per_m: 1.275e-3}}}

  leb-passes-lal:
    clauses: [B-3.6.8.3.3.3.1]
    setups: *approach-services
    place: final
    limit_below: leb_m
    broadcast:
      - *even-sigmas
      - {from_s: 1.5, until_s: 2, first: 26}
      - {from_s: 1.5, sources: {26: {ephemeris_decorrelation_m_per_m: 1.275e-3, ephemeris_decorrelation_d_m_per_m: 1.275e-3}}}
    expect: [{that: unused, sources: [26], or_fallback: true, deadline: *within-a-second}]

  # IDs up to 36 are GPS, and take its multiplier. This station's multipliers for GLONASS are zero.
  veb-of-the-last-gps-source:
    clauses: [B-3.6.8.3.3.3.1]
    setups: *approach-services
    place: final
    limit_below: veb_m
    world:
      sky.36: {bearing_deg: 200, elevation_deg: 81, range_km: 20250, iod: 239, clock_offset_s: -4.1e-4, prc_m: -2.87, rrc_m_s: 0.01, sigma_pr_gnd_m: 0.2, sigma_pr_gnd_d_m: 0.14, sigma_pr_gnd_30_m: 0.2, b_values_m: [0, 0, 0, 0], ephemeris_decorrelation_m_per_m: 5e-5, ephemeris_decorrelation_d_m_per_m: 3e-5}
    broadcast:
      - *even-sigmas
      - {from_s: 1.5, until_s: 2, first: 36}
      - {from_s: 1.5, sources: {36: {ephemeris_decorrelation_m_per_m: 1.275e-3, ephemeris_decorrelation_d_m_per_m: 1.275e-3}}}
    expect: [{that: unused, sources: [36], or_fallback: true, deadline: *within-a-second}]

  heb-above-hpl:
    clauses: [B-3.6.8.3.3.3.2]
    setups: *positioning
    broadcast: [{from_s: 0, first: 22, sources: {22: {ephemeris_decorrelation_m_per_m: 1.1e-3}}}]
    expect: [{that: protection-levels, at_s: [0, 1.5]}]

  # The code alone moves, too gently for a divergence monitor: during the filter's start-up, and again after it.
  smoothing-from-a-cold-start:
    stays_at_home: true
    clauses: [B-3.6.8.3.5.1]
    setups: [gast-a, gast-b, gast-c, positioning]
    cold_start: true
    from_start: true
    position_tolerance_m: 4
    signals:
      - {until_s: -10, code_shift_m: [1.2, -0.8, 2]}
      - {from_s: 100, code_shift_m: [-1.6, 1.2, 1.4]}
    expect:
      - {that: smoothed-position, time_constant_of: B-3.6.8.3.5.1, tolerance_m: 0.015, at_s: [-15, 10, 69.5, 100, 140], unless_settling: true}
      - {that: smoothed-position, time_constant_of: B-3.6.8.3.5.1, tolerance_m: 0.015, at_s: [190, 200]}

  smoothing-over-30-s:
    clauses: [B-3.6.8.3.5.2]
    also_shows: [D-7.19.3/guidance]
    setups: [gast-d]
    position_tolerance_m: 4
    signals: [{from_s: 0.5, code_shift_m: [1, -0.8, 1.4]}]
    expect:
      - {that: served, at_s: [10, 30, 45], or_not_shown: true}
      - {that: smoothed-position, time_constant_of: B-3.6.8.3.5.2, tolerance_m: 0.012, at_s: [10, 30, 45]}
