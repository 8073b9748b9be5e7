# Guidance. The real thresholds are not in our sources, so each fault is gross.
airborne-scenarios-guidance:
  deviations-on-channel:
    clauses: [D-7.11.3/in-metres]
    setups: [gast-a, gast-b, gast-c, gast-d]
    when: {type-4: true}
    for_each: {of: [B-3.6.8.3.1.8.9.2, channels]}
    channel: $value
    place: above-the-path
    expect: [{that: deviations, at_s: [0, 2], tolerance_m: 0.5}]

  # Table B-66 allows an angle of 0, at which the path never meets the ground.
  deviations-on-a-level-path:
    clauses: [D-7.11.3/in-metres]
    setups: [gast-c]
    place: final
    from_start: true
    broadcast: [{types: [4], set: {data_sets.1.glide_path_angle_deg: 0}}]
    expect: [{that: deviations, at_s: [0], tolerance_m: 0.5}]

  fallback-without-type-11:
    clauses: [D-7.1.2.1.2/selection]
    setups: [gast-d]
    broadcast: [{from_s: 0, types: [11], drop: all}]
    expect: &falls-back [{that: no-guidance, or_fallback: true, at_s: [4, 5]}, {that: served, service_types: [C], at_s: [5], advisory: true}]

  station-without-block-3:
    clauses: [D-7.1.2.1.2/selection]
    setups: [gast-d]
    from_start: true
    broadcast: [{types: [2], set: {additional_blocks: []}}]
    expect: *falls-back

  approach-without-gast-d:
    clauses: [D-7.1.2.1.2/selection]
    setups: [gast-d]
    from_start: true
    broadcast: [{types: [4], set: {data_sets.1.approach_performance_designator: 1}}]
    expect: *falls-back

  # Category I equipment may ignore the designator (the note to B-3.6.4.5.1), so GAST C is let pass.
  approach-without-gast-c:
    clauses: [D-7.1.2.1.2/selection]
    setups: [gast-d]
    from_start: true
    broadcast: [{types: [4], set: {data_sets.1.approach_performance_designator: 0}}]
    expect: [{that: no-guidance, or_fallback: true, at_s: [4, 5]}]

  approach-with-future-services:
    clauses: [D-7.1.2.1.2/selection]
    setups: [gast-c]
    for_each: {of: [D-7.1.2.1.2, designators_with_gast_d]}
    broadcast: [{types: [4], set: {data_sets.1.approach_performance_designator: $value}}]
    expect: [{that: served, at_s: [1]}]

  gast-d-with-future-services:
    clauses: [D-7.1.2.1.2/selection]
    setups: [gast-d]
    for_each: {of: [D-7.1.2.1.2, designators_with_gast_d]}
    broadcast: [{types: [4], set: {data_sets.1.approach_performance_designator: $value}}]
    expect: [{that: served, at_s: [1]}]

  position-from-type-11:
    clauses: [D-7.19.3/guidance]
    setups: [gast-d]
    position_tolerance_m: 0.1
    broadcast: [{from_s: 0, types: [11], shift_m: [0.8, -0.8, 1.2]}]
    expect: [{that: served, at_s: [1.5], or_not_shown: true}]

  one-set-of-satellites:
    clauses: [D-7.19.3/guidance]
    setups: [gast-d]
    broadcast:
      - {from_s: 0, types: [1], sources: {11: {absent: true}}}
      - {from_s: 0, types: [11], sources: {26: {absent: true}}}
    expect: [{that: unused, sources: [11, 26], at_s: [1.5], or_fallback: true}]

  # No threshold is stated, so the guidance moves by more than the alert limit, which any threshold must catch.
  solutions-part-vertically:
    clauses: [D-7.5.6.1.5]
    also_shows: [D-7.19.3/second-solution]
    setups: [gast-d]
    place: final
    broadcast: [{from_s: 0, types: [11], shift_m: [0, 0, 11]}]
    expect: &not-gast-d [{that: no-vertical-guidance, or_fallback: true, at_s: [2]}]

  solutions-part-laterally:
    clauses: [D-7.5.6.1.5]
    setups: [gast-d]
    place: final
    broadcast: [{from_s: 0, types: [11], shift_m: [0, 41, 0]}]
    expect: [{that: no-guidance, or_fallback: true, at_s: [2]}]

  solutions-part-with-no-satellite-to-spare:
    clauses: [D-7.5.6.1.5]
    setups: [gast-d]
    place: final
    broadcast:
      - {from_s: 0, sources: {7: &gone {absent: true}, 11: *gone, 14: *gone, 26: *gone}}
      - {from_s: 0, types: [11], shift_m: [0, 0, 11]}
    expect: *not-gast-d

  one-satellite-parts-the-solutions:
    clauses: [D-7.5.6.1.5]
    setups: [gast-d]
    place: above-the-path
    broadcast: [{from_s: 0, until_s: 2, types: [11], sources: {22: {error_m: 120}}}]
    expect: [{that: unused, sources: [22], at_s: [1.5, 2, 10], or_fallback: true}]

  # The satellite has so little weight that DSIGMA does not notice. The faults of this clause are flown near the
  # runway, since the concept paper (D.2) asks for its monitors only there.
  code-carrier-divergence:
    clauses: [D-7.5.6.1.3/divergence]
    setups: [gast-d]
    <<: &diverging
      place: final
      broadcast: [{from_s: 0, sources: {26: {sigma_pr_gnd_m: 5, sigma_pr_gnd_d_m: 5, sigma_pr_gnd_30_m: 5}}}]
      expect: [{that: unused, sources: [26], at_s: [45], or_fallback: true}]
    signals: [{from_s: 0, divergence_m_s: {26: 0.5}}]

  code-carrier-divergence-the-other-way:
    <<: *diverging
    clauses: [D-7.5.6.1.3/divergence]
    setups: [gast-d]
    signals: [{from_s: 0, divergence_m_s: {26: -0.5}}]

  # Its code steps by 0.4 m and then keeps pace with the carrier, as when multipath changes.
  no-lasting-divergence:
    stays_at_home: true
    clauses: [D-7.5.6.1.3/divergence]
    setups: [gast-d]
    place: above-the-path
    signals: [{from_s: 0, until_s: 2, divergence_m_s: {26: 0.2}}]
    expect: [{that: served, at_s: [240], or_not_shown: true}, {that: used, sources: [26], at_s: [240], advisory: true}]

  # Four satellites at much the same elevation are left, and VPL is still below VAL.
  weak-geometry:
    clauses: [D-7.5.6.1.3/geometry]
    setups: [gast-d]
    place: final
    broadcast:
      - {types: [4], set: {data_sets.1.fasval_m: 25.4}}
      - {from_s: 0, sources: {3: *gone, 11: *gone, 19: *gone, 31: *gone}}
    expect: *not-gast-d

  faulty-reference-receiver:
    clauses: [D-7.19]
    setups: [gast-d]
    broadcast:
      - from_s: 0
        sources:
          3: {b_values_m: [-2, 6, -2, -2]}
          19: {b_values_m: [-2, 6, -2, -2]}
          14: {b_values_m: [2, -6, 2, 2]}
          31: {b_values_m: [2, -6, 2, 2]}
    expect: *not-gast-d
